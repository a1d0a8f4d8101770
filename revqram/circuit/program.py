"""A whole QRAM program."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Self, TypeAlias

from attrs import Factory, evolve, frozen

from revqram.circuit.memories import UNNAMED, MemoryShape
from revqram.circuit.operations import Routine
from revqram.circuit.wires import Register
from revqram.errors import abbreviated, require_kind

# A classical register: for each bit, the wire measured into it, or None for a bit left at 0.
Readout: TypeAlias = tuple[int | None, ...]


@frozen(eq=False, repr=False, kw_only=True)
class Program:
    """A circuit on work qubits and memory qubits, all 0 at first, and what to measure after it.

    Get one from `Builder.build`, `load`, `from_qiskit` or `compress`.
    """

    body: Routine
    registers: Mapping[str, Register]
    readout: Mapping[str, Readout]
    memories: Mapping[str, MemoryShape] = Factory(dict)
    input: str = ""  # what READ sees unless a run is given other bits
    # Where gates stand in for inexact ones: a bound on the total variation distance they cause.
    approximation_bound: Fraction = Fraction(0)
    # An approximate U_superpose may leave a little weight in scratch. That is then no error.
    leaks_scratch: bool = False
    # Wires that stand for a measurement or a reset midway. Nothing interferes across their values.
    records: frozenset[int] = frozenset()

    @property
    def work_qubits(self) -> int:
        """The registers and the scratch together."""
        return self.body.width

    @property
    def memory_qubits(self) -> int:
        """Those of all memories together."""
        return sum(memory.qubits for memory in self.memories.values())

    @property
    def address_bits(self) -> int:
        """Those of the widest memory."""
        return max((memory.address_bits for memory in self.memories.values()), default=0)

    def trimmed(self, cells: int, name: str = UNNAMED) -> Self:
        """The same program, known to use no more than the first `cells` cells of a memory."""
        if name not in self.memories or cells >= self.memories[name].cells:
            return self
        memory = evolve(self.memories[name], cells=cells)
        return evolve(self, memories={**self.memories, name: memory})

    def __repr__(self) -> str:
        memory = abbreviated(self.memory_qubits)
        return f"<program on {self.work_qubits:,} work and {memory} memory qubits>"


def require_program(function: str, value: object) -> None:
    require_kind(function, value, Program, "get one from load, from_qiskit or Builder.build")


def unnamed_wires(program: Program) -> tuple[list[int], list[int]]:
    """The wires outside all registers: the scratch, and the records."""
    rest = sorted(set(range(program.work_qubits)).difference(*program.registers.values()))
    records = program.records
    return [w for w in rest if w not in records], [w for w in rest if w in records]
