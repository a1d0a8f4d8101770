"""Qiskit circuits as programs, and back.

The modules that import Qiskit are loaded on first use, so `from revqram import *` needs no extra.
"""

from typing import Any

from revqram.circuit import UNNAMED, MemoryShape, Program
from revqram.circuit.lowering import with_rags_expanded
from revqram.circuit.memories import MAX_ADDRESS_BITS, named_memory
from revqram.circuit.program import require_program
from revqram.errors import InputError, missing_extra, require_count, require_kind
from revqram.exact import Number
from revqram.exact.parsing import parse_epsilon


def from_qiskit(circuit: Any, *, approximate: Number | None = None) -> Program:
    """A `QuantumCircuit` as a program, global phase included. `approximate` is as for `load`."""
    kind = _qiskit().QuantumCircuit
    require_kind("from_qiskit", circuit, kind, "for OpenQASM, use load or loads")
    from revqram.formats.qiskit.reader import program_of

    epsilon = None if approximate is None else parse_epsilon(approximate, "approximate")
    return program_of(circuit, epsilon)


def to_qiskit(program: Program, *, measure: bool = True, expand_rags: bool = False) -> Any:
    """A program as a `QuantumCircuit`, with routines as gates. `expand_rags` is as for `dumps`.

    What Qiskit has no place for, such as the program's input, is kept in the circuit's `metadata`.
    """
    require_program("to_qiskit", program)
    _qiskit()
    from revqram.formats.qiskit.writer import circuit_of

    return circuit_of(with_rags_expanded(program) if expand_rags else program, measure)


def rag_gate(address_bits: int, *, memory: str | None = None, cell_bits: int = 1) -> Any:
    """The random-access gate for Qiskit, on the address (least significant first) and one bit; or
    on the address and `cell_bits` bits, for the `memory` of that name."""
    require_count("the number of address bits", address_bits, most=MAX_ADDRESS_BITS)
    if memory is not None:
        shape = named_memory(memory, address_bits, cell_bits)
    elif cell_bits == 1:
        shape = MemoryShape(UNNAMED, address_bits)
    else:
        raise InputError(
            f"the plain memory has cells of 1 bit, not {cell_bits!r}; for words, name a memory, as "
            'in memory="table"'
        )
    _qiskit()
    from revqram.formats.qiskit.primitives import rag

    return rag(shape)


def read_gate(address_bits: int) -> Any:
    """The input query for Qiskit, on the address (least significant first) and one target."""
    require_count("the number of address bits", address_bits, most=MAX_ADDRESS_BITS)
    _qiskit()
    from revqram.formats.qiskit.primitives import read

    return read(address_bits)


def _qiskit() -> Any:
    try:
        import qiskit
    except ImportError:
        raise missing_extra("qiskit", "converting Qiskit circuits") from None
    return qiskit
