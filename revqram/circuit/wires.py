"""Work qubits, singly and in registers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, SupportsIndex, overload

from revqram.errors import InputError, abbreviated


class Wire(int):
    """One work qubit. As a control, `wire` asks for 1 and `~wire` asks for 0."""

    __slots__ = ()

    def __invert__(self) -> Wire:
        return Wire(-1 - self)


class Register(tuple[Wire, ...]):
    """Wires that hold an unsigned integer, least significant first. Slice it, or join with `+`."""

    __slots__ = ()

    @staticmethod
    def span(start: int, width: int) -> Register:
        return Register(map(Wire, range(start, start + width)))

    @overload
    def __getitem__(self, index: SupportsIndex) -> Wire: ...
    @overload
    def __getitem__(self, index: slice) -> Register: ...
    def __getitem__(self, index: Any) -> Any:
        part = super().__getitem__(index)
        return Register(part) if isinstance(index, slice) else part

    def __add__(self, higher: Iterable[Wire]) -> Register:  # type: ignore[override]
        return Register((*self, *higher))

    def fields(self, width: int) -> list[Register]:
        """This register cut into registers of `width` wires, the lowest first."""
        return [self[start : start + width] for start in range(0, len(self), width)]

    def equals(self, value: int) -> Register:
        """The controls that all hold exactly when this register holds `value`."""
        require_fit(value, len(self))
        return Register(wire if value >> i & 1 else ~wire for i, wire in enumerate(self))


def wire_of(control: int) -> int:
    """The wire that a control looks at, whichever value it asks for."""
    return control if control >= 0 else ~control


def require_fit(value: int, width: int) -> None:
    if value < 0 or value.bit_length() > width:
        raise InputError(
            f"{abbreviated(value)} does not fit in {width} unsigned bits; use a wider register"
        )
