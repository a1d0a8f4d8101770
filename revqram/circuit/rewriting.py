"""Replacing gates throughout a circuit while its routines stay shared."""

from collections.abc import Callable, Iterable, Iterator, Sequence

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
    root: Routine, extra: int, replace: Callable[[Step, Wires], Iterable[Operation] | None]
) -> Routine:
    """`root` on `extra` more wires, with each step for which `replace(step, extra_wires)` gives
    operations replaced by them. All routines see the same extra wires, after their own."""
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
        added = tuple(range(routine.width, routine.width + extra))
        operations = tuple(rewrite(routine.operations, added))
        if operations != routine.operations or routine is root:
            changed[routine] = evolve(routine, width=routine.width + extra, operations=operations)
    return changed[root]


def with_rags_as(root: Routine, stand_in: Routine, extra: int) -> Routine:
    """`root` with each RAG replaced by a routine on its address, its bit and `extra` more wires."""

    def replace(step: Step, added: Wires) -> list[Operation] | None:
        if not isinstance(step, Rag):
            return None
        wires = (*step.address, step.bit, *added)
        return [Call(stand_in, wires[: stand_in.width], origin=step.origin)]

    return rewritten(root, extra, replace)


def flattened(routine: Routine, at: Sequence[int] | None = None) -> Iterator[Step]:
    """Every step of a run in order, with no calls left."""
    for step in routine.steps:
        step = step if at is None else rewired(step, at)
        if isinstance(step, Call):
            for _ in range(step.times):
                yield from flattened(step.routine, step.wires)
        else:
            yield step
