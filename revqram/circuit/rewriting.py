"""Replacing gates throughout a circuit while its routines stay shared."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from attrs import evolve

from revqram.circuit.operations import (
    Call,
    Frame,
    Operation,
    Rag,
    Routine,
    Step,
    Wires,
    routines_under,
)
from revqram.circuit.wiring import rewired


def rewritten(
    root: Routine,
    extra: int,
    replace: Callable[[Step, Wires], Iterable[Operation] | None],
    concerns: Callable[[Routine], object] = lambda _: True,
) -> Routine:
    """`root` on `extra` more wires, with each step for which `replace(step, extra_wires)` gives
    operations replaced by them. All routines see the same extra wires, after their own.

    A routine that `concerns` turns down is passed over: it may reach no step to replace.
    """
    changed: dict[Routine, Routine] = {}

    def rewrite(operations: Iterable[Operation], added: Wires) -> Iterator[Operation]:
        for operation in operations:
            if isinstance(operation, Frame):
                yield Frame(tuple(rewrite(operation.operations, added)))
            elif isinstance(operation, Call):
                if callee := changed.get(operation.routine):
                    operation = evolve(operation, routine=callee, wires=operation.wires + added)
                yield operation
            else:
                replacement = replace(operation, added)
                yield from (operation,) if replacement is None else replacement

    for routine in routines_under(root):
        if routine is not root and not concerns(routine):
            continue
        added = tuple(range(routine.width, routine.width + extra))
        operations = tuple(rewrite(routine.operations, added))
        if operations != routine.operations or routine is root:
            changed[routine] = evolve(routine, width=routine.width + extra, operations=operations)
    return changed[root]


class StandIn(NamedTuple):
    """A routine to run in place of a RAG. Its wires are the address, the value, `kept` wires that
    carry state from one call to the next, and scratch."""

    routine: Routine
    kept: int = 0


def with_rags_as(
    root: Routine, stand_ins: Mapping[str, StandIn], least_scratch: int = 0
) -> Routine:
    """`root` with the RAGs of the named memories replaced. After its own wires come those that each
    stand-in keeps, in their order, and then scratch that all share."""
    starts = list(accumulate((stand_in.kept for stand_in in stand_ins.values()), initial=0))
    kept = {name: slice(*span) for name, span in zip(stand_ins, pairwise(starts))}
    scratch = [
        stand_in.routine.width - stand_in.kept - shape.address_bits - shape.cell_bits
        for shape in root.memories
        if (stand_in := stand_ins.get(shape.name))
    ]

    def replace(step: Step, added: Wires) -> list[Operation] | None:
        if not isinstance(step, Rag) or step.memory not in stand_ins:
            return None
        routine = stand_ins[step.memory].routine
        wires = (*step.address, *step.value, *added[kept[step.memory]], *added[starts[-1] :])
        return [Call(routine, wires[: routine.width], origin=step.origin)]

    return rewritten(root, starts[-1] + max([least_scratch, *scratch]), replace, _has_rags)


def in_memory(root: Routine, name: str) -> Routine:
    """`root` with all its RAGs aimed at the memory of this name."""
    if all(shape.name == name for shape in root.memories):
        return root

    def replace(step: Step, _: Wires) -> list[Operation] | None:
        return [evolve(step, memory=name)] if type(step) is Rag else None

    return rewritten(root, 0, replace, _has_rags)


def _has_rags(routine: Routine) -> bool:
    return bool(routine.memories)


def flattened(routine: Routine, at: Sequence[int] | None = None) -> Iterator[Step]:
    """Every step of a run in order, with no calls left."""
    for step in routine.steps:
        step = step if at is None else rewired(step, at)
        if isinstance(step, Call):
            for _ in range(step.times):
                yield from flattened(step.routine, step.wires)
        else:
            yield step
