"""The size of a hash table: its exact error bound, and the cheapest size that meets a given one."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from attrs import frozen
from gmpy2 import comb, mpq

from revqram.exact import ONE, ZERO, Amplitude, Distance
from revqram.exact.amplitude import as_fraction
from revqram.exact.root import Root
from revqram.exact.search import first
from revqram.exact.terms import Q

MAX_ENTRIES_PER_CELL = 8
# With 64-bit words, a multiplication and its inverse take about the gates of so many entries.
ENTRIES_PER_MULTIPLICATION = 4


@frozen
class Parameters:
    bucket_bits: int
    capacity: int  # B, the entries of one bucket
    powers: int  # t, the odd powers of a word that its hash is made from

    @property
    def buckets(self) -> int:
        return 1 << self.bucket_bits

    @property
    def entries(self) -> int:
        return self.buckets * self.capacity

    @property
    def independence(self) -> int:
        return 2 * self.powers + 1

    @property
    def price(self) -> int:
        """The Toffolis and RAGs of a swap, in units of what one entry of a bucket takes."""
        return self.capacity + ENTRIES_PER_MULTIPLICATION * max(self.powers - 1, 0)

    def overflow_bound(self, sparsity: int) -> Q:
        """p, a bound on the share of hash functions that overfill some bucket with m given words.

        A bucket is expected to hold C(m, k) / N^k sets of k words, and holds at least C(B + 1, k)
        if it overflows. So p = N C(m, k) / (N^k C(B + 1, k)), for any k up to the independence.

        >>> str(Parameters(bucket_bits=2, capacity=5, powers=2).overflow_bound(8))
        '7/192'
        """
        if self.capacity >= sparsity:
            return mpq(0)
        crowd, most = self.capacity + 1, min(self.independence, self.capacity + 1)
        # From k to k + 1, p changes by the factor (m - k) / (N (B + 1 - k)), which never falls.
        k = first(lambda k: k >= most or sparsity - k >= self.buckets * (crowd - k), 1)
        return min(mpq(comb(sparsity, k), comb(crowd, k) << self.bucket_bits * (k - 1)), mpq(1))

    def error_bound(self, sparsity: int, steps: int) -> Amplitude | Distance:
        """2T sqrt(p). A swap errs only on the part of the ideal state that overflows."""
        if not (steps and (overflow := _overflow_fraction(self, sparsity))):
            return ZERO
        bound = Root(times=2 * steps, square=overflow)
        return bound if bound < 1 else ONE


@lru_cache(maxsize=2**6)
def _overflow_fraction(table: Parameters, sparsity: int) -> Fraction:
    """Cached, since the search for the longest T asks for it hundreds of times."""
    return as_fraction(table.overflow_bound(sparsity))


@lru_cache(maxsize=2**6)
def cheapest(sparsity: int, steps: int, epsilon: Fraction) -> Parameters:
    """Of the tables with at most 8m entries and a bound within epsilon, the one of least price.

    Of two with one price, it is that with fewer entries.
    """
    allowed = mpq(epsilon / (2 * max(steps, 1))) ** 2
    best = Parameters(bucket_bits=0, capacity=sparsity, powers=0)  # it cannot overflow
    for bucket_bits in reversed(range(1, (MAX_ENTRIES_PER_CELL * sparsity).bit_length())):
        if sparsity >> bucket_bits > best.price:  # a bucket must hold the average load
            break
        for table in _tight_tables(sparsity, bucket_bits, allowed, best.price):
            best = min(best, table, key=lambda table: (table.price, table.entries))
    return best


def _tight_tables(sparsity: int, bucket_bits: int, allowed: Q, price: int) -> Iterator[Parameters]:
    """For each number of powers, the least capacity that will do; at least all up to a price."""

    def will_do(capacity: int, powers: int) -> bool:
        return bool(Parameters(bucket_bits, capacity, powers).overflow_bound(sparsity) <= allowed)

    capacity = min(MAX_ENTRIES_PER_CELL * sparsity >> bucket_bits, price)
    if not will_do(capacity, capacity):
        return
    powers = first(lambda powers: will_do(capacity, powers), 1)
    while (table := Parameters(bucket_bits, capacity, powers)).independence <= capacity + 2:
        if capacity > 1 and will_do(capacity - 1, powers):
            capacity -= 1
        else:
            yield table
            powers += 1
