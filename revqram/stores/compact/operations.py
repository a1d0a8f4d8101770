"""Lookup and swap, as circuits. Each costs O((l - log m + 1) log(l m) + w) gates."""

from collections.abc import Iterator
from contextlib import contextmanager

from revqram.circuit import Builder, Register, Wire, routine
from revqram.circuit.arithmetic import exchange, xor, xor_constant
from revqram.stores.compact.descent import Cursor, descended
from revqram.stores.compact.forest import Forest


def lookup(c: Builder, forest: Forest, address: Register, value: Register) -> None:
    """|e>|v>|content> -> |e>|v xor cell e>|content>."""
    with (
        descended(c, forest, address) as cursor,
        forest.cells.opened(c, cursor.here, len(value)) as cell,
        c.controlled(cursor.alive[0]),
    ):
        xor(c, cell, value)


def swap(
    c: Builder, forest: Forest, address: Register, value: Register, free: Register, *, stops: bool
) -> None:
    """|e>|v>|content> -> |e>|cell e>|the content with v in cell e>, unless there is no room.

    `free` points to the first free fork. A run that finds no room `stops`, or only reports it.
    """
    with descended(c, forest, address) as cursor:
        swap_at(c, forest, address[: forest.key_bits], value, free, *cursor, stops=stops)


@routine
def swap_at(
    c: Builder,
    forest: Forest,
    key: Register,
    value: Register,
    free: Register,
    *cursor: Register,
    stops: bool,
) -> None:
    """Take the cell out, exchange it with the value, and put it in. A cell of 0 is not put in."""
    with _taken_out(c, forest, key, Cursor(*cursor), free) as cell:
        has_room = free[-1]
        with c.all_of(*value.equals(0)) as is_zero:
            c.assert_room(forest.capacity, overflow=(~has_room, ~is_zero), stops=stops)
        with c.controlled(has_room):
            exchange(c, cell, value)


@contextmanager
def _taken_out(
    c: Builder, forest: Forest, key: Register, cursor: Cursor, free: Register
) -> Iterator[Register]:
    """The key's cell, while all else is as if that cell were 0. Putting it in is this, backwards.

    The fork and the leaf that a key gives back are the very ones that it would take. So the same
    two blocks are opened whether or not it is found, and no RAG needs a control.
    """
    widths = forest.widths
    with (
        c.scratch("children", 2 * widths.children) as children,
        c.scratch("prefix", widths.keys) as prefix,
        c.scratch("position", widths.positions) as position,
        c.scratch("leaf's key", widths.keys) as leaf_key,
        c.scratch("cell", widths.cells) as cell,
        c.scratch("side") as (side,),
    ):
        leaf, next_free = children.fields(widths.children)

        def take_out(c: Builder) -> None:
            with c.scratch("found") as (found,):
                c.cx(cursor.alive[0], found)
                with c.controlled(found):
                    exchange(c, cursor.back, free)

                fork = free[:-1]
                forest.side(0).exchange(c, fork, leaf)
                forest.side(1).exchange(c, fork, next_free)
                forest.positions.exchange(c, fork, position)
                forest.keys.exchange(c, free, prefix)
                _erase_last_fork(c, found, key, prefix, position, cursor.alive, cursor.branched)

                # The fork holds the leaf's sibling on the key's side, and the way back opposite.
                _side_of_exit(c, key, cursor.alive, side)
                with c.all_of(found, side) as crossed, c.controlled(crossed):
                    exchange(c, leaf, next_free)
                with c.controlled(found):
                    exchange(c, cursor.here + cursor.back, children)

                forest.keys.exchange(c, leaf, leaf_key)
                forest.cells.exchange(c, leaf, cell)
                with c.controlled(found):
                    xor(c, key, leaf_key)
                with c.all_of(*cell.equals(0)) as is_zero:
                    c.ccx(free[-1], ~is_zero, found)

        with c.within(take_out):
            yield cell


@routine
def _erase_last_fork(
    c: Builder,
    found: Wire,
    key: Register,
    prefix: Register,
    position: Register,
    alive: Register,
    branched: Register,
) -> None:
    """Where the key is found: clear the prefix and position of the last fork that was passed, and
    make the flags those of a walk that left the tree at that position."""
    with c.scratch("sweep", 3) as (below, at, above):
        c.cx(found, below)
        for i in range(len(alive)):
            if i < len(key):
                c.ccx(above, key[i], prefix[i])
            c.cx(below, alive[i])
            c.ccx(below, branched[i], at)
            with c.controlled(at):
                xor_constant(c, i, position)
                for flag in (branched[i], below, above):
                    c.x(flag)
            c.ccx(above, ~alive[i], at)
        c.cx(found, above)


def _side_of_exit(c: Builder, key: Register, alive: Register, side: Wire) -> None:
    """side ^= the key's bit at the position where the walk left the tree."""
    for bit, is_alive, was_alive in zip(key, alive, alive[1:]):
        with c.within(Builder.cx, was_alive, is_alive):
            c.ccx(is_alive, bit, side)
