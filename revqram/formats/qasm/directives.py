"""What a file asks of particular tools. Nothing that could change its result passes in silence."""

import re

from openqasm import ast

from revqram.errors import InputError
from revqram.formats.qasm.library import Gate, GateCall, built_ins_under
from revqram.formats.qasm.source import Source

_INCLUDES = ("qelib1.inc", "stdgates.inc", "hqslib1.inc")
_GATE = re.compile(r"\bunitary\b", re.IGNORECASE)
_NOISE = re.compile(r"\b(noise|kraus|povm)\b", re.IGNORECASE)


def check_include(node: ast.Include) -> None:
    if node.filename not in _INCLUDES:
        raise InputError(f"only {', '.join(_INCLUDES)} can be included; paste its gates in")


def check_pragma(source: Source, node: ast.Pragma) -> None:
    command = node.command.partition("//")[0]
    if _NOISE.search(command):
        raise InputError("a pragma that applies noise is not supported; remove it")
    if _GATE.search(command):
        raise InputError("a pragma that applies a matrix is not supported; write it as gates")
    words = command.split()
    if words[:2] == ["braket", "result"]:
        message = "the result has outcomes in the computational basis, not what this asks for"
        source.warn("result", node, f"skipped {source.quote(node)}; {message}")
    elif words != ["braket", "verbatim"]:  # which only forbids optimising
        source.warn(f"pragma {words[:2]}", node, f"skipped the unknown {source.quote(node)}")


def warn_of_annotations(source: Source, node: ast.Statement) -> None:
    for annotation in node.annotations:
        name = f"annotation @{annotation.keyword:.40}"
        source.warn(name, annotation, f"skipped the unknown {name}")


def warn_of_disputed_phases(source: Source, call: GateCall, gate: Gate) -> None:
    """For a gate under a control, where the global phases of its parts change the outcome."""
    if source.code.is_version_two:
        return
    for name in sorted(built_ins_under(call, gate)):
        if name in ("u2", "u3"):
            message = f"'{name}' has Qiskit's phase here, not that of stdgates.inc"
        elif name == "U" and (writer := _writer_with_another_u(source)):
            message = f"'U' has the phase of OpenQASM 3 here, not that of {writer}"
        else:
            continue
        source.warn(name, call, f"{message}, and a control tells them apart; use 'cu'")


def _writer_with_another_u(source: Source) -> str | None:
    if not source.code.includes:
        return "Braket"
    return "Qiskit" if source.code.has_qiskit_definitions else None
