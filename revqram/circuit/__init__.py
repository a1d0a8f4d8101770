"""Descriptions of circuits in the paper's QRAM model. Nothing here runs a circuit."""

from revqram.circuit.builder import Builder, routine
from revqram.circuit.counting import GateCounts, count_gates
from revqram.circuit.memories import UNNAMED, Content, MemoryShape
from revqram.circuit.operations import Routine
from revqram.circuit.program import Program
from revqram.circuit.wires import Register, Wire

__all__ = [
    "UNNAMED",
    "Builder",
    "Content",
    "GateCounts",
    "MemoryShape",
    "Program",
    "Register",
    "Routine",
    "Wire",
    "count_gates",
    "routine",
]
