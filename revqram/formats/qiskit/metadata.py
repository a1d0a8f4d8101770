"""What Qiskit has no place for. A circuit's metadata keeps it, as the comments of a file would."""

from __future__ import annotations

import math
from typing import Any

from attrs import frozen

from revqram.circuit import Program
from revqram.errors import InputError
from revqram.exact import Angle
from revqram.formats.angles import Real, from_float
from revqram.formats.qasm.expressions import spelled_out
from revqram.formats.qasm.header import Header

_KEY = "revqram"


@frozen
class Notes:
    header: Header

    @staticmethod
    def of(program: Program) -> Notes:
        return Notes(Header.of(program))

    @staticmethod
    def read(circuit: Any) -> Notes:
        return Notes(Header.read(str(circuit.metadata.get(_KEY, "")), "the circuit's metadata"))

    def as_metadata(self) -> dict[str, str]:
        return {_KEY: "\n".join(self.header.lines())}

    def rounded(self, angle: Angle) -> float:
        """The angle as a double, from which `real` gets it back."""
        if angle.is_pi_multiple:
            return float(angle)
        return -self.rounded(-angle) if float(angle) < 0 else float(self.header.decimal(angle))

    def real(self, parameter: Any) -> Real:
        value = number(parameter)
        if (exact := self.header.angles.get(f"{abs(value):.16e}")) is None:
            return from_float(value)
        return spelled_out(exact, value) if value > 0 else -spelled_out(exact, -value)


def number(parameter: Any) -> float:
    try:
        value = float(parameter)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"the parameter {parameter} is no number; assign the parameters first"
        ) from None
    if not math.isfinite(value):
        raise InputError(f"the parameter {value} is no angle; give a finite number")
    return value
