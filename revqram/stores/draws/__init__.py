"""The ways to draw j uniformly below k, which is the one source of error in the paper."""

from revqram.stores.draws.amplified import Amplified
from revqram.stores.draws.base import Draw, Exact, FirstFit, HadamardDraw
from revqram.stores.draws.interval import Interval
from revqram.stores.draws.predrawn import Predrawn

__all__ = [
    "APPROXIMATE_DRAWS",
    "Amplified",
    "Draw",
    "Exact",
    "FirstFit",
    "HadamardDraw",
    "Interval",
    "Predrawn",
]

APPROXIMATE_DRAWS: dict[str, type[HadamardDraw]] = {"interval": Interval, "amplified": Amplified}
