"""Walking down a tree by bit position, so that the key's bit is a fixed wire at every step.

The walk keeps no trail of pointers. Each fork that it passes holds the way back, in place of the
child that was taken, until the climb puts everything as it was.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from attrs import evolve

from revqram.circuit import Builder, Register, Wire, routine
from revqram.circuit.arithmetic import exchange
from revqram.circuit.cells import Columns
from revqram.exact.bits import ones_in
from revqram.stores.compact.forest import Forest


class Cursor(NamedTuple):
    """A place in a tree. Its flags have a wire for each position, the top included."""

    here: Register
    back: Register  # the parent of `here`
    alive: Register  # whether some key of the tree agrees with ours, from the top to this position
    branched: Register  # whether the walk passed a fork at this position


@contextmanager
def descended(c: Builder, forest: Forest, address: Register) -> Iterator[Cursor]:
    """A cursor on the address's leaf, or else on the first node whose key disagrees with it.

    The block may change the tree, if it leaves all as a descent of the new tree would.
    """
    with (
        c.scratch("here", forest.pointer_bits) as here,
        c.scratch("back", forest.pointer_bits) as back,
        c.scratch("alive", forest.top + 1) as alive,
        c.scratch("branched", forest.top + 1) as branched,
        c.within(descend, forest, address, here, back, alive, branched),
    ):
        yield Cursor(here, back, alive, branched)


@routine
def descend(c: Builder, forest: Forest, address: Register, *cursor: Register) -> None:
    here, back, alive, branched = cursor
    enter(c, forest, address[forest.key_bits :], here, back, alive[-1], branched[-1])
    for position in reversed(range(forest.top)):
        flags = alive[position + 1], alive[position], branched[position]
        step(c, forest, position, address[position], here, back, *flags)


@routine
def enter(
    c: Builder,
    forest: Forest,
    bucket: Register,
    here: Register,
    back: Register,
    alive: Wire,
    branched: Wire,
) -> None:
    """Take the bucket's root out of memory, and pass that fork if there is one."""
    forest.roots.exchange(c, bucket, here)
    c.cx(here[-1], alive)
    c.cx(here[-1], branched)
    with c.scratch("top bit") as (bit,):
        _move(c, forest, bit, here, back, branched)


@routine
def step(
    c: Builder,
    forest: Forest,
    position: int,
    bit: Wire,
    here: Register,
    back: Register,
    was_alive: Wire,
    alive: Wire,
    branched: Wire,
) -> None:
    """Pass `here` if it branches at this position. Then compare one bit of the key."""
    # A live walk is on no fork above this position. So one that has all its 1 bits is at it.
    ones = ones_in(position)
    with c.temporary("position", len(ones), _fetch_bits, forest.positions, here, ones) as found:
        c.x(branched, where=(was_alive, here[-1], *found))
    _move(c, forest, bit, here, back, branched)
    with (
        c.temporary("key bit", 1, _fetch_bits, forest.keys, here, [position]) as (differs,),
        c.within(Builder.cx, bit, differs),
    ):
        c.ccx(was_alive, ~differs, alive)


@routine
def _move(
    c: Builder, forest: Forest, side: Wire, here: Register, back: Register, moves: Wire
) -> None:
    """Where it `moves`: (here, back) <- (the child on this side, here). The fork is left with its
    other child on this side, and with the old `back` on the other.

    Elsewhere the two exchanges cancel, so no RAG needs a control.
    """
    child = here[:-1] + [side]
    with c.within(Builder.cx, moves, side):
        forest.children.exchange(c, child, back)
    forest.children.exchange(c, child, back)
    with c.controlled(moves):
        exchange(c, here, back)


def _fetch_bits(c: Builder, table: Columns, row: Register, bits: list[int], out: Register) -> None:
    for bit, wire in zip(bits, out):
        evolve(table, first=table.first + bit).exchange(c, row, Register([wire]))
