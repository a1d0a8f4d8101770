"""Swap and lookup on a sorted array of m entries, with words of l bits and values of w.

A binary search brings the entry where a word belongs to the front, which is then the *head*. It
takes one pass of Fredkin gates, and only log m comparisons. Those have the same outcomes before and
after a swap, so the search can be run backwards afterwards.
"""

from itertools import pairwise

from revqram.circuit import Builder, Register, Wire, routine
from revqram.circuit.arithmetic import exchange, less_than, xor
from revqram.stores.sorted.array import SortedArray


@routine
def lookup(
    c: Builder, array: SortedArray, word: Register, value: Register, wires: Register
) -> None:
    """|e>|v>|A> -> |e>|v xor A[e]>|A>, in about 2m(l + w) Toffolis."""
    head = array.entries(wires)[0]
    with (
        c.temporary("turns", array.steps, search, array, word, wires),
        c.within(xor, word, array.word(head)),
        c.all_of(*array.word(head).equals(0)) as found,
        c.controlled(found),
    ):
        xor(c, array.value(head), value)


@routine
def swap(
    c: Builder, array: SortedArray, word: Register, value: Register, wires: Register, stops: bool
) -> None:
    """|e>|v>|A> -> |e>|A[e]>|A with v at e>, in about 4m(l + w) Toffolis.

    A full array is left alone where e is absent. A run then `stops`, or reports it, unless v is 0.
    """
    with (
        c.temporary("turns", array.steps, search, array, word, wires) as turns,
        # Putting the new value in is taking the old one out, backwards.
        c.temporary("old value", len(value), take_out, array, word, wires, turns) as hand,
        c.temporary("empty ends", array.steps + 1, _mark_empty_ends, array, wires) as empty,
        c.all_of(*empty.equals(0)) as full,
    ):
        with c.all_of(*value.equals(0)) as clearing:
            c.assert_room(array.capacity, overflow=(full, ~clearing), stops=stops)
        exchange(c, hand, value)
        exchange_if(c, full, hand, value)  # a full array hands v back


@routine
def search(
    c: Builder, array: SortedArray, word: Register, wires: Register, turns: Register
) -> None:
    """Bring to the head the first entry whose word is at most e, or else the last entry.

    Each step keeps the front of its window and sets the back aside. It *turns* if the entry lies in
    the back, by exchanging the two first. So what it sets aside belongs before the head if it
    turned, and after the head if not.
    """
    entries = array.entries(wires)
    for (size, kept), turn in zip(pairwise(array.windows), turns):
        less_than(c, word, array.word(entries[kept - 1]), turn)
        for front, back in zip(entries[2 * kept - size : kept], entries[kept:size]):
            exchange_if(c, turn, front, back)


@routine
def take_out(
    c: Builder, array: SortedArray, word: Register, wires: Register, turns: Register, hand: Register
) -> None:
    """|e>|A>|0> -> |e>|A without e>|A[e]>, on an array as `search` leaves it."""
    entries = array.entries(wires)
    head_word, head_value = array.word(entries[0]), array.value(entries[0])
    with c.scratch("found") as (found,):
        with c.within(xor, word, head_word), c.all_of(*head_value.equals(0)) as empty:
            c.x(found, where=(~empty, *head_word.equals(0)))
        exchange_if(c, found, head_value, hand)
        with c.controlled(found):
            xor(c, word, head_word)
        # The head, now empty, goes last, and each entry that belongs after it moves up by one.
        for (size, kept), turn in zip(pairwise(array.windows), turns):
            with c.all_of(found, ~turn) as moves:
                for entry in reversed(entries[kept:size]):
                    exchange_if(c, moves, entries[0], entry)
        c.x(found)
        c.x(found, where=hand.equals(0))


@routine
def exchange_if(c: Builder, flag: Wire, first: Register, second: Register) -> None:
    with c.controlled(flag):
        exchange(c, first, second)


def _mark_empty_ends(c: Builder, array: SortedArray, wires: Register, empty: Register) -> None:
    """The search leaves the array's last entry at the end of some window. If that entry is in use
    then all are, so the array is full exactly if no window ends in an empty one."""
    entries = array.entries(wires)
    for size, flag in zip(array.windows, empty):
        c.x(flag, where=array.value(entries[size - 1]).equals(0))
