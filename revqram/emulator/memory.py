"""Memory qubits, at a cost that follows what is set rather than how many addresses there are."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

import numpy as np

from revqram.circuit.memories import offset_bits
from revqram.emulator.planes import (
    Plane,
    constant,
    count_by,
    largest,
    split_constant,
    to_integers,
    unpack,
)


class Memory(Protocol):
    """Two basis states hold the same memory exactly when they agree on all of `columns()`."""

    def swap(self, address: list[Plane], bit: Plane, full: Plane) -> Plane:
        """Store `bit` at `address` in each basis state, and return what was there."""

    def columns(self) -> list[Plane]: ...

    def assign(self, columns: list[Plane]) -> None:
        """Replace the planes of `columns()`, in the same order, after basis states have moved."""

    def contents(self, size: int) -> list[frozenset[int]]:
        """The addresses that hold 1, in each basis state."""


def bit_by_bit(
    swap_qubit: Callable[[list[Plane], Plane, Plane], Plane],
    address: list[Plane],
    value: list[Plane],
    full: Plane,
) -> list[Plane]:
    """`swap_cell`, for a memory that can only swap one qubit at a time."""
    width = offset_bits(len(value))
    return [
        swap_qubit(constant(position, width, full) + address, bit, full)
        for position, bit in enumerate(value)
    ]


class Crowded(Exception):
    """So many distinct addresses are in use that listing them by basis state is cheaper."""


class PlaneMemory:
    """One plane for each address that is 1 in some basis state. Best for few distinct addresses."""

    def __init__(self, planes: dict[int, Plane] | None = None, *, may_crowd: bool = False) -> None:
        self.planes = planes or {}
        self._budget = 256 if may_crowd else None
        # A word is moved bit by bit under one pointer, so the last decoding is often needed again.
        self._decoded: list[tuple[int, Plane]] | None = None
        self._branches: list[tuple[int, Plane]] = []

    def swap(self, address: list[Plane], bit: Plane, full: Plane) -> Plane:
        shared, varying = split_constant(address, full)
        if varying != self._decoded:
            self._branches, self._decoded = self._decode(varying, full, len(address)), varying
        planes = self.planes
        self._require_room(len(planes) + len(self._branches), full, len(address))

        fetched = 0
        for offset, mask in self._branches:
            at = shared | offset
            plane = planes.get(at, 0)
            old, new = plane & mask, bit & mask
            if old:
                fetched |= old
            if old != new:
                if plane := plane ^ old ^ new:
                    planes[at] = plane
                else:
                    del planes[at]
        return fetched

    def _decode(
        self, varying: list[tuple[int, Plane]], full: Plane, address_bits: int
    ) -> list[tuple[int, Plane]]:
        """Each address that occurs, with the basis states in which it does."""
        branches = [(0, full)]
        for weight, plane in varying:
            self._require_room(len(branches), full, address_bits)
            split = []
            for offset, mask in branches:
                if ones := mask & plane:
                    split.append((offset | weight, ones))
                if ones != mask:
                    split.append((offset, mask ^ ones))
            branches = split
        return branches

    def _require_room(self, needed: int, full: Plane, address_bits: int) -> None:
        if self._budget is None or needed <= self._budget:
            return
        weight: list[Plane] = []
        for plane in self.planes.values():
            count_by(weight, plane, plane)
        self._budget = 2 * (largest(weight, full) + 1) * (address_bits + 1)
        if needed > self._budget:
            raise Crowded

    def columns(self) -> list[Plane]:
        return list(self.planes.values())

    def assign(self, columns: list[Plane]) -> None:
        self.planes = {at: plane for at, plane in zip(self.planes, columns) if plane}
        self._decoded = None

    def contents(self, size: int) -> list[frozenset[int]]:
        ones: list[list[int]] = [[] for _ in range(size)]
        for at, plane in self.planes.items():
            for row in np.flatnonzero(unpack(plane, size)).tolist():
                ones[row].append(at)
        return list(map(frozenset, ones))


def planes_of(memory: Memory) -> dict[int, Plane]:
    """The planes by address, of a memory that is known to be a `PlaneMemory`."""
    assert isinstance(memory, PlaneMemory)
    return memory.planes


class SortedMemory:
    """Each basis state's set addresses, in falling order. Best for many distinct addresses.

    Entry i of the list is a bit-sliced register: an address, and above it a bit for "in use".
    """

    def __init__(self, source: Memory, address_bits: int) -> None:
        self._width = address_bits + 1
        self._entries: list[list[Plane]] = []
        for at, waiting in sorted(planes_of(source).items(), reverse=True):
            ones = [i for i in range(address_bits) if at >> i & 1] + [address_bits]
            position = 0
            while waiting:
                if position == len(self._entries):
                    self._entries.append([0] * self._width)
                entry = self._entries[position]
                if placed := waiting ^ (waiting & entry[-1]):
                    for i in ones:
                        entry[i] |= placed
                waiting, position = waiting ^ placed, position + 1

    def swap(self, address: list[Plane], bit: Plane, full: Plane) -> Plane:
        key, empty = [*address, full], [0] * self._width
        entries = [*self._entries, empty]
        fetched, not_above = 0, []
        for entry in entries:
            equal, above = full, 0
            for mine, theirs in zip(reversed(entry), reversed(key)):
                differs = equal & (mine ^ theirs)
                equal, above = equal ^ differs, above | differs & mine
            fetched |= equal
            not_above.append(full ^ above)

        inserted, deleted = bit & ~fetched, fetched & ~bit
        self._entries = []
        for before, entry, after, passed, reached in zip(
            [empty, *entries], entries, [*entries[1:], empty], [0, *not_above], not_above
        ):
            pushed, pulled = inserted & passed, deleted & reached
            placed = inserted & (reached ^ passed)
            kept = full ^ pushed ^ pulled ^ placed
            moved = [
                old & kept | previous & pushed | following & pulled | new & placed
                for old, previous, following, new in zip(entry, before, after, key)
            ]
            if moved[-1]:
                self._entries.append(moved)
        return fetched

    def columns(self) -> list[Plane]:
        return [plane for entry in self._entries for plane in entry]

    def assign(self, columns: list[Plane]) -> None:
        starts = range(0, len(columns), self._width)
        self._entries = [columns[start : start + self._width] for start in starts]

    def contents(self, size: int) -> list[frozenset[int]]:
        in_use = 1 << self._width - 1
        entries = [to_integers(entry, size) for entry in self._entries]
        return [
            frozenset(entry[row] - in_use for entry in entries if entry[row]) for row in range(size)
        ]
