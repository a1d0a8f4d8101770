"""What a call of a shared routine passes: wires, and the shape for which the routine is built."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeAlias, TypeGuard

from revqram.circuit.wires import Register, Wire, described, wires_in
from revqram.errors import InputError

# (Register, its width), (Wire, None), or a constant after its type, which keeps 1 and True apart.
Shape: TypeAlias = tuple[type, Any]


def wires_and_shapes(function: str, arguments: Iterable[object]) -> tuple[Register, list[Shape]]:
    wires: list[Wire] = []
    shapes: list[Shape] = []
    for value in arguments:
        if isinstance(value, Wire):
            wires.append(value)
            shapes.append((Wire, None))
        elif isinstance(value, Register) or _holds_wires(value):
            wires += wires_in(function, "an argument", value)
            shapes.append((Register, len(value)))
        else:
            shapes.append((type(value), _hashable(function, value)))
    return Register(wires), shapes


def _holds_wires(value: object) -> TypeGuard[Sequence[Any]]:
    """As a constant, such a value would name the routine's own wires, not the caller's."""
    return isinstance(value, tuple | list) and any(
        type(part) is Wire or _holds_wires(part) for part in value
    )


def _hashable(function: str, value: object) -> Hashable:
    try:
        hash(value)
    except TypeError:
        raise InputError(
            f"{function} was given {described(value)} that is not hashable; a routine takes "
            "registers, wires and hashable constants, such as tuples"
        ) from None
    return value
