"""Qubits, gates and depth, taken from the circuits that run."""

from revqram.compiler.costs.comparison import CostComparison
from revqram.compiler.costs.pricing import cost
from revqram.compiler.costs.program import ProgramCost
from revqram.compiler.costs.store import Cost

__all__ = ["Cost", "CostComparison", "ProgramCost", "cost"]
