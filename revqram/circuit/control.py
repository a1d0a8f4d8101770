"""Lemma 1: any circuit can be put under a control, exactly and at a constant factor in gates."""

from collections.abc import Iterable, Iterator
from weakref import WeakKeyDictionary

from attrs import evolve

from revqram.circuit.operations import (
    AssertClean,
    Call,
    Flip,
    Frame,
    Operation,
    Rag,
    Read,
    Routine,
    Swap,
    Wires,
)
from revqram.circuit.wires import wire_of


def needs_spare(operations: Iterable[Operation]) -> bool:
    """Whether a control would reach a RAG or a READ, which then needs one clean wire."""
    return any(
        isinstance(operation, Rag | Read)
        or (type(operation) is Call and _routine_needs_spare(operation.routine))
        for operation in operations
    )


def with_controls(
    operations: Iterable[Operation], controls: Wires, spare: int
) -> Iterator[Operation]:
    """The same operations where all `controls` hold, and the identity elsewhere."""
    for operation in operations:
        if isinstance(operation, Flip):  # by far the commonest, and `evolve` is slow
            yield Flip(operation.target, operation.controls + controls)
        elif isinstance(operation, Frame | AssertClean):
            yield operation
        elif isinstance(operation, Rag):
            fetch = Frame((evolve(operation, bit=spare),))
            yield from (fetch, Swap(operation.bit, spare, controls), fetch)
        elif isinstance(operation, Read):
            fetch = Frame((evolve(operation, target=spare),))
            yield from (fetch, Flip(operation.target, (spare, *controls)), fetch)
        elif isinstance(operation, Call):
            callee = _controlled(operation.routine, tuple(control >= 0 for control in controls))
            wires = (*operation.wires, *map(wire_of, controls), spare)
            yield evolve(operation, routine=callee, wires=wires[: callee.width])
        else:
            yield evolve(operation, controls=operation.controls + controls)


_variants: WeakKeyDictionary[Routine, dict[tuple[bool, ...], Routine]] = WeakKeyDictionary()
_spare_needed: WeakKeyDictionary[Routine, bool] = WeakKeyDictionary()


def _routine_needs_spare(routine: Routine) -> bool:
    if routine not in _spare_needed:
        _spare_needed[routine] = needs_spare(routine.operations)
    return _spare_needed[routine]


def _controlled(routine: Routine, values: tuple[bool, ...]) -> Routine:
    """`routine` with a control wire for each of `values` after its own, and then any spare."""
    variants = _variants.setdefault(routine, {})
    if values not in variants:
        controls = tuple(w if value else ~w for w, value in enumerate(values, routine.width))
        spare = routine.width + len(controls)
        operations = tuple(with_controls(routine.operations, controls, spare))
        width = spare + _routine_needs_spare(routine)
        variants[values] = Routine(routine.name, width, operations, routine.guard + controls)
    return variants[values]
