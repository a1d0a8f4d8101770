"""What a file asks of particular tools. Nothing that could change its result passes in silence."""

import re

from openqasm import ast

from revqram.errors import InputError
from revqram.formats.qasm.library import GateCall, name_of
from revqram.formats.qasm.source import Source

_INCLUDES = ("qelib1.inc", "stdgates.inc")
_GATE = re.compile(r"\bunitary\b", re.IGNORECASE)
_NOISE = re.compile(r"\b(noise|kraus|povm)\b", re.IGNORECASE)


def check_include(node: ast.Include) -> None:
    if node.filename not in _INCLUDES:
        raise InputError(f"only {' and '.join(_INCLUDES)} can be included; paste its gates in")


def check_pragma(source: Source, node: ast.Pragma) -> None:
    command = node.command.partition("//")[0]
    if _NOISE.search(command):
        raise InputError("a pragma that applies noise is not supported; remove it")
    if _GATE.search(command):
        raise InputError("a pragma that applies a matrix is not supported; write it as gates")
    words = command.split()
    if words != ["braket", "verbatim"]:  # which only forbids optimising
        source.warn(f"pragma {words[:2]}", node, f"skipped the unknown {source.quote(node)}")


def warn_of_annotations(source: Source, node: ast.Statement) -> None:
    for annotation in node.annotations:
        name = f"annotation @{annotation.keyword:.40}"
        source.warn(name, annotation, f"skipped the unknown {name}")


def warn_of_disputed_phase(source: Source, call: GateCall) -> None:
    """For a built-in gate under a control, where its global phase changes the outcome."""
    name = name_of(call)
    if source.code.is_version_two:
        return
    if name in ("u2", "u3"):
        message = f"'{name}' has Qiskit's phase here, not that of stdgates.inc"
    elif name == "U" and not source.code.includes:  # as in the files that Braket writes
        message = "'U' has the phase of OpenQASM 3 here, not that of Braket"
    else:
        return
    source.warn(name, call, f"{message}, and a control tells them apart; use 'cu'")
