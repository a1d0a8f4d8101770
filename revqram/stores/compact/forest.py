"""The memory map: all that the circuits and the specification share.

An address is a *bucket*, its high bits, and a *key*, the rest. Each bucket has a crit-bit tree of
its keys. There are m leaves and m forks, and each cell that is not 0 takes one of each.

A pointer is an index, and above it a bit that is 1 for a fork. Where a fork is due, 0 means none.
"""

from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from attrs import evolve, frozen

from revqram.circuit.cells import Columns

SHUFFLES = 2  # one of the forks, and one of the leaves


class Widths(NamedTuple):
    """The bits in one row of each table, in the order of their addresses."""

    children: int
    keys: int
    roots: int
    positions: int
    cells: int


@frozen(slots=False, cache_hash=True)
class Forest:
    address_bits: int
    cell_bits: int
    capacity: int  # m, which is at most 2^address_bits
    draw_qubits: int = 0  # the memory that the draws of one shuffle keep

    @property
    def index_bits(self) -> int:
        """Of a leaf, a fork or a bucket."""
        return (self.capacity - 1).bit_length()

    @property
    def pointer_bits(self) -> int:
        return self.index_bits + 1

    @property
    def key_bits(self) -> int:
        return self.address_bits - self.index_bits

    @property
    def top(self) -> int:
        """The position just above a key's bits, where the first fork of each tree branches. Every
        key is 0 there, so that fork has one child; it gives the tree's first leaf a fork too."""
        return self.key_bits

    @property
    def widths(self) -> Widths:
        pointer = self.pointer_bits
        return Widths(pointer, self.key_bits, pointer, self.top.bit_length(), self.cell_bits)

    @property
    def memory_qubits(self) -> int:
        return self._starts[-1]

    @property
    def table_qubits(self) -> int:
        """All of memory but what the draws keep, which comes last."""
        return self._starts[len(self.widths)]

    @property
    def children(self) -> Columns:
        """By a fork's index, and above it the side. A free fork has a free leaf on side 0, and the
        next free fork on side 1."""
        return self._table(0, self.pointer_bits)

    @property
    def keys(self) -> Columns:
        """By pointer: a leaf's key, or the bits above a fork's position that its leaves share."""
        return self._table(1, self.pointer_bits)

    @property
    def roots(self) -> Columns:
        """By bucket: the first fork of its tree, if it has one."""
        return self._table(2, self.index_bits)

    @property
    def positions(self) -> Columns:
        """By a fork's index: the bit of the key on which it branches."""
        return self._table(3, self.index_bits)

    @property
    def cells(self) -> Columns:
        """By a leaf's index: the value of its cell."""
        return self._table(4, self.index_bits)

    def side(self, side: int) -> Columns:
        """Half of `children`, by a fork's index."""
        return evolve(self.children, first_row=side << self.index_bits)

    def draw_slots(self, shuffle: int) -> Columns:
        return self._table(len(self.widths) + shuffle, self.index_bits)

    def _table(self, number: int, row_bits: int) -> Columns:
        address_bits = (self.memory_qubits - 1).bit_length()
        return Columns(address_bits, row_bits, self._starts[number] >> row_bits)

    @cached_property
    def _starts(self) -> list[int]:
        """The address of each table, and the end of the last."""
        children, keys, *others = self.widths
        draw_columns = -(-self.draw_qubits >> self.index_bits)
        columns = 2 * children, 2 * keys, *others, *[draw_columns] * SHUFFLES
        return [start << self.index_bits for start in accumulate(columns, initial=0)]
