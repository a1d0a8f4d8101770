"""Measurement, reset and classical control, made unitary by deferring the measurements."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from revqram.circuit import Builder, Register, Wire
from revqram.errors import InputError, require_count

Bit: TypeAlias = tuple[str, int]  # a classical register and a position in it

MAX_CLASSICAL_BITS = 2**20


class Deferred:
    """Keeps each classical bit as a wire that nothing will change again.

    A measured qubit serves as that wire itself until a gate is about to touch it. Only then is it
    copied, so a circuit that measures at the end needs no extra wire.
    """

    def __init__(self, c: Builder) -> None:
        self._c = c
        self._bits: dict[str, list[Wire | None]] = {}  # None is a bit that is still 0
        self._bit_count = 0
        self._uncopied: dict[Wire, list[Bit]] = {}
        self._touched: set[Wire] = set()
        self._measured = False

    def declare(self, name: str, width: int) -> list[Bit]:
        self._bit_count += width
        require_count("the number of classical bits", self._bit_count, 0, MAX_CLASSICAL_BITS)
        if name in self._bits:
            raise InputError(f"the bit register '{name}' is declared twice; declare it once, first")
        self._bits[name] = [None] * width
        return [(name, position) for position in range(width)]

    def touch(self, qubits: Iterable[Wire]) -> None:
        """To be called before any gate on these qubits."""
        for qubit in qubits:
            self._touched.add(qubit)
            if qubit in self._uncopied:
                copy = self.fresh()
                self._c.cx(qubit, copy)
                for name, position in self._uncopied.pop(qubit):
                    if self._bits[name][position] == qubit:
                        self._bits[name][position] = copy

    def measure(self, qubit: Wire, bit: Bit | None, where: Register) -> None:
        self._measured |= bit is not None
        record = qubit
        if where:
            record = self.fresh()
            self._c.x(record, where=(*where, qubit))
        else:
            self._uncopied.setdefault(qubit, []).extend([bit] if bit else [])
        if bit is not None:
            self._store(bit, record, where)

    def assign(self, bit: Bit, value: bool, where: Register) -> None:
        record = self.fresh()
        if value:
            self._c.x(record, where=where)
        self._store(bit, record, where)

    def reset(self, qubit: Wire, where: Register) -> None:
        if qubit in self._touched:
            self.touch([qubit])
            self._c.swap(qubit, self.fresh(), where=where)

    def flag(self, bits: Sequence[Bit], values: Iterable[int]) -> Wire:
        """A wire that is 1 where `bits`, least significant first, spell one of the `values`."""
        flag = self.fresh()
        wires = [self._bits[name][position] for name, position in bits]
        for value in values:
            controls = {
                wire if value >> i & 1 else ~wire
                for i, wire in enumerate(wires)
                if wire is not None
            }
            ones = sum(1 << i for i, wire in enumerate(wires) if wire is not None)
            if not value & ~ones and not any(~control in controls for control in controls):
                self._c.x(flag, where=sorted(controls))
        return flag

    def finish(self) -> None:
        """Report the classical registers, if anything was measured into them."""
        if self._measured:
            for name, wires in self._bits.items():
                self._c.measure(name, wires)

    def fresh(self) -> Wire:
        return self._c.record()

    def _store(self, bit: Bit, record: Wire, where: Register) -> None:
        """`record` holds the new value where the condition holds. Elsewhere the old one stays."""
        name, position = bit
        if where and (old := self._bits[name][position]) is not None:
            self._c.cx(old, record)
            self._c.x(record, where=(*where, old))
        self._bits[name][position] = record
