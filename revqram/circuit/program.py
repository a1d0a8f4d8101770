"""A whole QRAM program."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeAlias

from attrs import frozen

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
    memory_qubits: int
    input: str = ""  # what READ sees unless a run is given other bits
    # Where gates stand in for inexact ones: a bound on the total variation distance they cause.
    approximation_bound: Fraction = Fraction(0)
    # An approximate U_superpose may leave a little weight in scratch. That is then no error.
    leaks_scratch: bool = False

    @property
    def work_qubits(self) -> int:
        """The registers and the scratch together."""
        return self.body.width

    @property
    def address_bits(self) -> int:
        return max(self.body.address_widths, default=0)

    def __repr__(self) -> str:
        memory = abbreviated(self.memory_qubits)
        return f"<program on {self.work_qubits:,} work and {memory} memory qubits>"


def require_program(function: str, value: object) -> None:
    require_kind(function, value, Program, "get one from load, from_qiskit or Builder.build")
