"""The ways to draw j uniformly below k, which is the one source of error in the paper."""

from revqram.errors import InputError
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
    "draw_named",
]

APPROXIMATE_DRAWS: dict[str, type[HadamardDraw]] = {"interval": Interval, "amplified": Amplified}


def draw_named(name: str, bits: int | None = None, lowest_slot: int = 1) -> Draw:
    """The draw that `--superpose name --bits bits` asks for."""
    if name in APPROXIMATE_DRAWS:
        if bits is None:
            raise InputError(f"superpose '{name}' is approximate; give --bits or --epsilon")
        return APPROXIMATE_DRAWS[name](bits)
    for draw in (Exact(), Predrawn(lowest_slot), FirstFit()):
        if draw.name == name:
            return draw
    raise InputError(
        f"there is no superpose '{name}'; choose exact, interval, amplified or predrawn"
    )
