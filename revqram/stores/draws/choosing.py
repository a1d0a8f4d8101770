"""The draw that a user's options ask for."""

from collections.abc import Callable

from revqram.errors import InputError, option
from revqram.exact import Amplitude, Distance
from revqram.exact.search import first
from revqram.stores.draws import APPROXIMATE_DRAWS, Draw, Exact, FirstFit, Predrawn
from revqram.stores.draws.base import fewest_bits, require_enough_bits
from revqram.stores.store import Options


def chosen_draw(options: Options, slots: range, steps: int, largest: int) -> Draw:
    """The draw for `steps` swaps that reach `slots`, with the fewest bits unless they are given."""
    return _chosen(options, slots.start, largest, lambda draw: draw.bound(slots, steps))


def chosen_series(options: Options, counts: range, times: int) -> Draw:
    """The draw for so many series over `counts`, with the fewest bits unless they are given."""
    largest = counts.stop - 1
    return _chosen(options, counts.start, largest, lambda draw: draw.series_bound(counts, times))


def _chosen(
    options: Options, lowest: int, largest: int, bound: Callable[[Draw], Amplitude | Distance]
) -> Draw:
    bits, epsilon = options.bits, options.epsilon
    if bits is not None and epsilon is not None:
        raise InputError(
            f"{option('epsilon')} stands in for {option('bits')}; give only one of them"
        )
    if bits is not None:
        require_enough_bits(bits, largest)
    name = options.superpose or ("exact" if bits is None and epsilon is None else "interval")
    if name in APPROXIMATE_DRAWS and epsilon is not None:
        kind = APPROXIMATE_DRAWS[name]
        # Neither bound ever rises with the number of bits.
        bits = first(lambda n: bound(kind(n)) <= epsilon, fewest_bits(largest))
    return draw_named(name, bits, lowest)


def draw_named(name: str, bits: int | None = None, lowest_slot: int = 1) -> Draw:
    if name in APPROXIMATE_DRAWS:
        if bits is None:
            raise InputError(
                f"superpose '{name}' is approximate; give {option('bits')} or {option('epsilon')}"
            )
        return APPROXIMATE_DRAWS[name](bits)
    for draw in (Exact(), Predrawn(lowest_slot), FirstFit()):
        if draw.name == name:
            return draw
    raise InputError(
        f"there is no superpose '{name}'; choose exact, interval, amplified or predrawn"
    )
