"""The paper's footnote as a circuit: n Hadamards, and the range cut into k intervals.

With N = 2^n, q = N div k and r = N mod k, a value x < kq gives j = x div q and the offset x mod q.
The r values left over give the first r values of j, and the offset q. The offset cannot be erased,
so it waits in slot k until that block is freed.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import compress, product
from math import prod
from typing import Any

from attrs import frozen
from gmpy2 import mpq, mpz

from revqram.circuit import Builder, Register, Wire, routine
from revqram.circuit.arithmetic import add, divide, exchange, xor
from revqram.circuit.cells import Columns
from revqram.exact import ONE, Amplitude
from revqram.stores.draws.base import Draw, HadamardDraw, can_list, require_enough_bits
from revqram.stores.draws.predrawn import Predrawn
from revqram.stores.sizes import capped_product


@frozen
class Interval(HadamardDraw):
    name = "interval"
    keeps_offset = True

    def draw(self, c: Builder, slots: Columns, k: Register, j: Register) -> None:
        # Freeing may hand back a j and an offset that no x gives. So that the map stays a
        # permutation, the slot has room for all that it works on: x, j and one flag.
        with slots.opened(c, k, self.slot_bits(len(j))) as slot:
            self.draw_into(c, k, j, slot)

    def draw_into(self, c: Builder, k: Register, j: Register, slot: Register) -> None:
        x, drawn, leftover = slot[: self.bits + 1], slot[self.bits + 1 : -1], slot[-1]
        c.h(x[: self.bits])
        _cut_into_intervals(c, k, x, drawn, leftover)
        exchange(c, drawn, j)

    def slot_bits(self, row_bits: int) -> int:
        return self.bits + 1 + row_bits + 1

    def memory_qubits(self, row_bits: int) -> int:
        return self.slot_bits(row_bits) << row_bits

    def scratch_qubits(self, row_bits: int) -> int:
        return 4 * self.bits + 2 * row_bits + 4

    def basis_states(self, slots: range, drawn: range) -> int:
        return capped_product(1 << self.bits for _ in slots)

    def sectors(self, slots: range) -> tuple[int, int, Iterator[tuple[Fraction, Draw]]]:
        """Nothing ever changes whether a slot's offset is q. So in each sector, slot k is uniform
        over its k values or over the first r."""

        def each() -> Iterator[tuple[Fraction, Draw]]:
            uneven = [k for k in slots if self.remainder(k)]
            for leftover in product((False, True), repeat=len(uneven)):
                weights = (
                    self.remainder_weight(k) if narrow else self.fidelity(k)
                    for k, narrow in zip(uneven, leftover)
                )
                narrowed = tuple((k, self.remainder(k)) for k in compress(uneven, leftover))
                yield prod(weights, start=Fraction(1)), _Sector(slots.start, narrowed)

        count = 2 ** sum(map(bool, map(self.remainder, slots[:64])))
        return count, capped_product(k + self.remainder(k) for k in slots), each()

    def offsets(self, k: int) -> int:
        return (1 << self.bits) // k

    def remainder(self, k: int) -> int:
        return pow(2, self.bits, k)

    def remainder_weight(self, k: int) -> Fraction:
        """The probability r / N that x falls past the last whole interval."""
        require_enough_bits(self.bits, k)
        return Fraction(self.remainder(k), 1 << self.bits)

    def fidelity(self, k: int) -> Fraction:
        return 1 - self.remainder_weight(k)

    def least_fidelity(self, largest: int) -> Fraction:
        return 1 - Fraction(largest - 1, 1 << self.bits)

    def bound(self, slots: range, steps: int) -> Amplitude:
        """The weight of all sectors but the ideal one: 1 - prod(1 - r/N), or sum (k - 1)/N."""
        size, count = 1 << self.bits, slots.stop - slots.start
        if can_list(slots):
            ideal = _product([mpz(size - self.remainder(k)) for k in slots])
            return 1 - Amplitude(mpq(ideal, mpz(1) << self.bits * count))
        return Amplitude(min(Fraction(count * (slots[0] + slots[-1] - 2), 2 * size), Fraction(1)))

    def series_bound(self, counts: range, times: int) -> Amplitude:
        """Each series has slots of its own, so their sectors are independent."""
        return 1 - prod([1 - self.bound(counts, 1)] * times, start=ONE)


@frozen
class _Sector(Predrawn):
    """Its slots may be uneven, so paths that should have cancelled may overflow."""

    is_exact = False


@routine
def _cut_into_intervals(c: Builder, k: Register, x: Register, j: Register, leftover: Wire) -> None:
    """|k>|x>|0>|0> -> |k>|offset>|j>|0>."""
    with (
        c.scratch("q", len(x)) as q,
        c.scratch("r", len(x)) as r,
        c.within(_divide_range, k, q, r),
    ):
        # Adding r takes the leftover values to N + j, whose top bit singles them out.
        with c.within(add, r, x):
            c.cx(x[-1], leftover)
        with c.controlled(leftover):
            add(c, r, x)
            c.x(x[-1])
            exchange(c, x, j)
            xor(c, q, x)
        with c.controlled(~leftover):
            divide(c, x, q, j)
        with c.within(xor, q, x):
            c.x(leftover, where=x.equals(0))


def _divide_range(c: Builder, k: Register, q: Register, r: Register) -> None:
    c.x(r[-1])
    divide(c, r, k, q)


def _product(factors: list[Any]) -> Any:
    """By halves, since a running product of thousands of factors takes quadratic time."""
    if len(factors) < 2:
        return factors[0] if factors else 1
    return _product(factors[::2]) * _product(factors[1::2])
