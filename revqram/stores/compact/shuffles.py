"""Set-up: the forks in a list of every order, each with a leaf in every way, in O(m log m) gates.

A Fisher-Yates shuffle would leave its draws behind as garbage. This one keeps the inverse order
too, where each draw is just the place of the newest item. One last pass then clears the inverse.
Both tables hold item xor place, so all zeros is the order 0, 1, 2, ...
"""

from collections.abc import Callable, Sequence

from revqram.circuit import Builder, Register, routine
from revqram.circuit.arithmetic import exchange, increment, xor, xor_constant
from revqram.stores.compact.forest import Forest
from revqram.stores.draws import Draw


def counts(forest: Forest) -> range:
    """The k for which a shuffle draws below k. The first item has no choice."""
    return range(2, forest.capacity + 1)


def set_up(c: Builder, forest: Forest, draws: Sequence[Draw], free: Register) -> None:
    """|0> -> the equal superposition of the (m!)^2 layouts of the empty content."""
    _shuffle(c, forest, draws[0], 0)
    _for_each_place(c, forest, lambda place: list_fork(c, forest, place, free))
    _shuffle(c, forest, draws[1], 1)
    _for_each_place(c, forest, lambda place: lend_leaf(c, forest, place))


def _shuffle(c: Builder, forest: Forest, draw: Draw, number: int) -> None:
    """Every order in side 0 of the forks, and its inverse in the roots."""
    with c.scratch("newest item", forest.index_bits) as item:
        slots = forest.draw_slots(number)
        draw.series(c, slots, counts(forest), lambda place: deal(c, forest, item, place))
        xor_constant(c, forest.capacity - 1, item)


@routine
def deal(c: Builder, forest: Forest, item: Register, place: Register) -> None:
    """|k - 1>|j>|an order of k items> -> |k>|0>|that with k at place j <= k, and the item that
    stood there at place k>."""
    items, places = forest.side(0), forest.roots
    increment(c, item)
    with c.scratch("moved item", len(item)) as moved, c.scratch("entry", len(item)) as entry:
        _xor_both(c, item, place, moved)
        items.exchange(c, place, moved)
        xor(c, place, moved)

        _xor_both(c, moved, item, entry)
        places.exchange(c, moved, entry)
        _xor_both(c, moved, place, entry)

        xor(c, item, moved)
        items.exchange(c, item, moved)
    xor(c, item, place)
    places.exchange(c, item, place)


@routine
def list_fork(c: Builder, forest: Forest, place: Register, free: Register) -> None:
    """Put the fork that stands at this place of the order at the head of the free list."""
    with c.scratch("fork", forest.pointer_bits) as fork:
        _take_item(c, forest, place, fork[:-1])
        c.x(fork[-1])
        exchange(c, fork, free)
        forest.side(1).exchange(c, free[:-1], fork)


@routine
def lend_leaf(c: Builder, forest: Forest, place: Register) -> None:
    """Give the fork of this index the leaf that stands at this place of the order."""
    with c.scratch("leaf", forest.index_bits) as leaf:
        _take_item(c, forest, place, leaf)
        forest.side(0).exchange(c, place, leaf)


def _take_item(c: Builder, forest: Forest, place: Register, item: Register) -> None:
    """|place>|0> -> |place>|the item there>, which is struck from both tables."""
    forest.side(0).exchange(c, place, item)
    xor(c, place, item)
    with c.scratch("entry", len(item)) as entry:
        forest.roots.exchange(c, item, entry)
        _xor_both(c, item, place, entry)


def _for_each_place(c: Builder, forest: Forest, body: Callable[[Register], None]) -> None:
    with c.scratch("place", forest.index_bits) as place:
        with c.repeat(forest.capacity):
            body(place)
            increment(c, place)
        xor_constant(c, forest.capacity % (1 << len(place)), place)


def _xor_both(c: Builder, first: Register, second: Register, target: Register) -> None:
    xor(c, first, target)
    xor(c, second, target)
