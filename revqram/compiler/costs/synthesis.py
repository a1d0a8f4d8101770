"""The T gates that rotations and controlled Hadamards would take."""

from fractions import Fraction
from math import ceil
from typing import Any

from attrs import frozen

from revqram.circuit.counting import Turns
from revqram.display.tables import counted

# The error allowed to each approximation that a cost has to choose for itself.
DEFAULT_EPSILON = Fraction(1, 1000)


@frozen
class Synthesis:
    """A turn within δ takes about 10 + 4 log2(1/δ) T gates (Selinger, arXiv:1212.6253).

    The arbitrary turns share `DEFAULT_EPSILON` equally.
    """

    turns: Turns

    @property
    def t_gates_per_turn(self) -> int:
        if not self.turns.arbitrary:
            return 0
        return 10 + (ceil((self.turns.arbitrary / DEFAULT_EPSILON) ** 4) - 1).bit_length()

    @property
    def t_gates(self) -> int:
        return self.turns.t_gates + self.turns.arbitrary * self.t_gates_per_turn

    def json_fields(self) -> dict[str, Any]:
        return {
            "t_gates": self.t_gates,
            "exact_t_gates": self.turns.t_gates,
            "arbitrary_rotations": self.turns.arbitrary,
            "t_gates_per_rotation": self.t_gates_per_turn,
            "epsilon": str(DEFAULT_EPSILON),
        }

    def notes(self) -> list[str]:
        opening = "The T gates leave out rotations and controlled Hadamards, which would add"
        if not self.turns.arbitrary:
            return [f"{opening} {counted(self.t_gates)}."] if self.t_gates else []
        return [
            f"{opening} about {counted(self.t_gates)}. That is by Selinger's synthesis "
            f"(arXiv:1212.6253), at {self.t_gates_per_turn} for each arbitrary angle and a total "
            f"error of {DEFAULT_EPSILON}."
        ]
