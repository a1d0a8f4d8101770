"""Which wires an operation touches, and the same operation on other wires."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from attrs import evolve, fields

from revqram.circuit.operations import Flip, Frame, Operation, Step, steps_of
from revqram.circuit.wires import wire_of

_SINGLE = frozenset({"target", "first", "second"})
_SEVERAL = frozenset({"controls", "wires", "address", "value", "count", "index"})

AnyOperation = TypeVar("AnyOperation", bound=Operation)


def operands(step: Step) -> list[int]:
    """Every wire that a step touches."""
    if type(step) is Flip:  # by far the commonest
        return [step.target, *map(wire_of, step.controls)]
    wires = []
    for field in fields(type(step)):
        if field.name in _SINGLE:
            wires.append(getattr(step, field.name))
        elif field.name in _SEVERAL:
            several = getattr(step, field.name)
            wires.extend(map(wire_of, several) if field.name == "controls" else several)
    return wires


def wires_used(operations: Iterable[Operation]) -> set[int]:
    return {wire for step in steps_of(operations) for wire in operands(step)}


def moved(controls: Iterable[int], to: Mapping[int, int] | Sequence[int]) -> list[int]:
    """Wires or controls, with each wire w moved to `to[w]`."""
    return [to[control] if control >= 0 else ~to[~control] for control in controls]


def rewired(operation: AnyOperation, to: Mapping[int, int] | Sequence[int]) -> AnyOperation:
    """`operation` with each wire w moved to `to[w]`."""
    changes: dict[str, Any] = {}
    if isinstance(operation, Frame):
        changes["operations"] = tuple(rewired(inner, to) for inner in operation.operations)
    for field in fields(type(operation)):
        value = getattr(operation, field.name)
        if field.name in _SINGLE:
            changes[field.name] = to[value]
        elif field.name in _SEVERAL:
            changes[field.name] = tuple(moved(value, to))
    return evolve(operation, **changes)
