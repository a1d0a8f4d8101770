"""The gates that other tools know only by name: rag, read, and two that exported programs use."""

import re

from revqram.circuit import Builder, Register
from revqram.circuit.operations import AssertRoom, Superpose
from revqram.errors import InputError

_SUPERPOSE = re.compile(r"superpose_c(\d{1,4})_k(\d{1,4})_j(\d{1,4})")
_OVERFLOW = re.compile(r"revqram_(overflow|spill)_m(\d{1,40})_c\d+")


def superpose_name(gate: Superpose) -> str:
    """U_superpose on its controls, then k, then j."""
    return f"superpose_c{len(gate.controls)}_k{len(gate.count)}_j{len(gate.index)}"


def overflow_name(assertion: AssertRoom) -> str:
    """An empty gate whose qubits are all 1 where a full tree was asked to grow."""
    kind = "overflow" if assertion.stops else "spill"
    return f"revqram_{kind}_m{assertion.capacity}_c{len(assertion.controls)}"


def is_primitive(name: str) -> bool:
    return name in ("rag", "read") or bool(_SUPERPOSE.fullmatch(name) or _OVERFLOW.fullmatch(name))


def apply_primitive(c: Builder, name: str, qubits: Register, origin: str) -> None:
    if sizes := _SUPERPOSE.fullmatch(name):
        controls, count, index = map(int, sizes.groups())
        if controls + count + index != len(qubits):
            raise InputError(f"'{name}' takes {controls + count + index} qubits, not {len(qubits)}")
        c.superpose(qubits[controls:][:count], qubits[controls + count :], where=qubits[:controls])
    elif overflow := _OVERFLOW.fullmatch(name):
        c.assert_room(int(overflow[2]), overflow=qubits, stops=overflow[1] == "overflow")
    elif len(qubits) < 2:
        raise InputError(f"'{name}' takes the address qubits and then one more")
    elif name == "read":
        c.read(qubits[:-1], qubits[-1])
    else:
        c.rag(qubits[:-1], qubits[-1], origin=origin)
