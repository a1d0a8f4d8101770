"""Measurement, reset and classical control, made unitary by deferring the measurements."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from revqram.circuit import Builder, Register, Wire
from revqram.errors import require_count

Bit: TypeAlias = tuple[str, int]  # a classical register and a position in it

MAX_CLASSICAL_BITS = 2**20


class Deferred:
    """Keeps each measured bit as a wire that nothing will change again.

    A measured qubit serves as that wire itself until a gate is about to touch it. Only then is it
    copied, so a circuit that measures at the end needs no extra wire.
    """

    def __init__(self, c: Builder) -> None:
        self._c = c
        self._registers: dict[str, list[Bit]] = {}
        self._bit_count = 0
        # A bit is on a wire, or was assigned a constant, or is in neither table and still 0.
        self._wires: dict[Bit, Wire] = {}
        self._constants: dict[Bit, bool] = {}
        self._uncopied: dict[Wire, list[Bit]] = {}
        self._touched: set[Wire] = set()
        self.measured: set[str] = set()  # the registers that something was measured into

    def declare(self, name: str, width: int) -> list[Bit]:
        self._bit_count += width
        require_count("the number of classical bits", self._bit_count, 0, MAX_CLASSICAL_BITS)
        self._registers[name] = [(name, position) for position in range(width)]
        return self._registers[name]

    def constant(self, bit: Bit) -> bool | None:
        """A bit's value, if no measurement has a say in it."""
        return None if bit in self._wires else self._constants.get(bit, False)

    def touch(self, qubits: Iterable[Wire]) -> None:
        """To be called before any gate on these qubits."""
        for qubit in qubits:
            self._touched.add(qubit)
            if qubit in self._uncopied:
                copy = self._c.record()
                self._c.cx(qubit, copy)
                for bit in self._uncopied.pop(qubit):
                    if self._wires.get(bit) == qubit:
                        self._wires[bit] = copy

    def measure(self, qubit: Wire, bit: Bit | None, where: Register) -> None:
        record = qubit
        if where:
            record = self._c.record()
            self._c.x(record, where=(*where, qubit))
        else:
            self._uncopied.setdefault(qubit, []).extend([bit] if bit else [])
        if bit is not None:
            self.measured.add(bit[0])
            self.store(bit, record, where)

    def assign(self, bit: Bit, value: bool, where: Register) -> None:
        if where:
            self.store(bit, self.flag_cases([{}] if value else [], where), where)
        else:
            self._wires.pop(bit, None)
            self._constants[bit] = value

    def store(self, bit: Bit, record: Wire, where: Register) -> None:
        """`record` holds the new value where the condition holds, and is 0 elsewhere. There the
        bit keeps its old value."""
        if where and (old := self._wire(bit)) is not None:
            self._c.cx(old, record)
            self._c.x(record, where=(*where, old))
        self._constants.pop(bit, None)
        self._wires[bit] = record

    def reset(self, qubit: Wire, where: Register) -> None:
        if qubit in self._touched:
            self.touch([qubit])
            self._c.swap(qubit, self._c.record(), where=where)

    def flag(self, bits: Sequence[Bit], values: Iterable[int]) -> Wire:
        """A wire that is 1 where `bits`, least significant first, spell one of the `values`."""
        spelled = (
            {(bit, bool(value >> i & 1)) for i, bit in enumerate(bits)}
            for value in values
            if not value >> len(bits)
        )
        # A bit that is listed twice cannot have two values.
        return self.flag_cases(dict(case) for case in spelled if len(dict(case)) == len(case))

    def flag_cases(self, cases: Iterable[Mapping[Bit, bool]], where: Iterable[Wire] = ()) -> Wire:
        """A wire that is 1 where the bits are as in one of the mutually exclusive `cases`."""
        flag = self._c.record()
        for case in cases:
            controls = {*where}
            for bit, value in case.items():
                if (wire := self._wires.get(bit)) is not None:
                    controls.add(wire if value else ~wire)
                elif self._constants.get(bit, False) != value:
                    break
            else:
                if not any(~control in controls for control in controls):
                    self._c.x(flag, where=sorted(controls))
        return flag

    def finish(self) -> None:
        """Report the classical registers, if anything was measured into them."""
        self.report(self._registers if self.measured else ())

    def report(self, names: Iterable[str]) -> None:
        for name in names:
            self._c.measure(name, [self._wire(bit) for bit in self._registers[name]])

    def _wire(self, bit: Bit) -> Wire | None:
        """A wire that holds the bit, or None for a constant 0."""
        return self.flag_cases([{}]) if self._constants.get(bit) else self._wires.get(bit)
