"""Two structures for `check_structure`: a sorted array passes, and an append-only list fails.

Both hold up to three items from 0 to 7. A cell holds its item plus one, so that 0 means empty.

>>> from revqram import check_structure
>>> check_structure(insert_sorted, 8, capacity=3, faithful=True).ok
True
>>> check_structure(append, 8, capacity=3).counterexample
(+0 +1) and (+1 +0) reach one set, but their states overlap by 0, not 1
"""

from revqram import Builder, InputError, Register
from revqram.arithmetic import exchange, increment, less_than, xor, xor_constant

CELLS = 3
CELL_BITS = 4


def exchange_cell(c: Builder, index: Register, value: Register) -> None:
    """Swap `value` with the cell at a two-bit index."""
    for position, wire in enumerate(value):
        with c.temporary("position", 2, xor_constant, position) as low:
            c.rag(low + index, wire)


def as_cell(c: Builder, item: Register, cell: Register) -> None:
    if len(item) >= CELL_BITS:
        raise InputError(f"an item plus one must fit in {CELL_BITS} bits; keep to the items 0 to 7")
    xor(c, item, cell)
    increment(c, cell)


def insert_sorted(c: Builder, item: Register) -> None:
    """Keep the cells in falling order, by shifting those below the item along."""
    with (
        c.temporary("new", CELL_BITS, as_cell, item) as new,
        c.scratch("carried", CELL_BITS) as carried,
    ):
        xor(c, new, carried)
        for place in range(CELLS):
            with (
                c.temporary("index", 2, xor_constant, place) as index,
                c.temporary("cell", CELL_BITS, exchange_cell, index) as cell,
                c.scratch("stays") as (stays,),
            ):
                less_than(c, new, cell, stays)
                with c.controlled(~stays):
                    exchange(c, carried, cell)
                less_than(c, new, cell, stays)


def append(c: Builder, item: Register) -> None:
    """Write the item after the last one. A fourth cell holds the length."""
    with (
        c.temporary("length index", 2, xor_constant, CELLS) as last,
        c.temporary("length", 2, exchange_cell, last) as length,
    ):
        with c.scratch("cell", CELL_BITS) as cell:
            as_cell(c, item, cell)
            exchange_cell(c, length, cell)
        increment(c, length)
