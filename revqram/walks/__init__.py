"""Section 4 of the paper: three sparse structures, and one quantum walk that uses any of them."""

from revqram.walks.close_pair import ClosePair
from revqram.walks.costs import WalkCost, walk_cost
from revqram.walks.distinctness import Distinctness
from revqram.walks.outcomes import Walk
from revqram.walks.programs import walk_program
from revqram.walks.running import walk
from revqram.walks.search import closest_pair
from revqram.walks.structure import Structure
from revqram.walks.three_sum import ThreeSum

__all__ = [
    "ClosePair",
    "Distinctness",
    "Structure",
    "ThreeSum",
    "Walk",
    "WalkCost",
    "closest_pair",
    "walk",
    "walk_cost",
    "walk_program",
]
