"""Rational bounds on real numbers, from integer square roots alone.

The canonical form decides whether a number is zero. If it is not, tightening these bounds must
separate it from zero in the end, so signs and comparisons are exact.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import isqrt

from gmpy2 import mpq

from revqram.exact.terms import Q, Terms, cosines


def enclosures(x: Terms) -> Iterator[tuple[Q, Q]]:
    """Ever tighter bounds low <= Re(x) <= high. They coincide if Re(x) is rational."""
    real_part = cosines(x)
    bits = 64
    while True:
        low = high = mpq(0)
        for a, s, c in real_part:
            cos_low, cos_high = _cosine(a, bits)
            root_low, root_high = _roots(s << 2 * bits, s << 2 * bits)
            ends = c * cos_low * root_low, c * cos_high * root_high
            low, high = low + min(ends), high + max(ends)
        yield low / 4**bits, high / 4**bits
        bits *= 2


def sign(x: Terms) -> int:
    """The sign of Re(x)."""
    if not cosines(x):
        return 0
    return next(1 if low > 0 else -1 for low, high in enclosures(x) if low > 0 or high < 0)


def _roots(low: int, high: int) -> tuple[int, int]:
    return isqrt(max(low, 0)), isqrt(high - 1) + 1 if high > 0 else 0


@lru_cache(maxsize=2**16)
def _cosine(a: Q, bits: int) -> tuple[int, int]:
    """Bounds on cos(pi a) * 2^bits for a dyadic a in [0, 1), by the half-angle formula."""
    negative = []
    while a not in (0, mpq(1, 2)):
        negative.append(2 * a > 1)
        a = 2 * min(a, 1 - a)
    one = 1 << bits
    low = high = 0 if a else one
    for flip in reversed(negative):
        low, high = _roots(one + low << bits - 1, one + high << bits - 1)
        if flip:
            low, high = -high, -low
    return low, high
