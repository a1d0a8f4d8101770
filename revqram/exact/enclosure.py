"""Rational bounds on real numbers, from integer square roots alone.

The canonical form decides whether a number is zero. If it is not, tightening these bounds must
separate it from zero in the end, so signs and comparisons are exact.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import isqrt

from gmpy2 import mpq

from revqram.exact.terms import Q, Terms, as_rational


def bounds(x: Terms, bits: int) -> tuple[Q, Q]:
    """low <= x <= high for a real x, agreeing to so many bits. They coincide if x is rational."""
    if (value := as_rational(x)) is not None:
        return value, value
    return next(
        (low * unit, high * unit)
        for low, high, unit in _enclosures(x)
        if high - low << bits <= min(abs(low), abs(high))
    )


def sign(x: Terms) -> int:
    """The sign of a real x."""
    low, _ = bounds(x, 1)
    return int(low > 0) - int(low < 0)


def _enclosures(x: Terms) -> Iterator[tuple[int, int, Q]]:
    """Ever tighter bounds on a real x, in whole units, so that long rationals are never added."""
    # The terms of a real number come in conjugate pairs.
    real_part = [(a, s, 2 * c if a else c) for a, s, c in x if 2 * a < 1]
    largest = max(c.numerator.bit_length() - c.denominator.bit_length() for _, _, c in real_part)
    up, down = max(-largest, 0), max(largest, 0)
    bits = 128
    while True:
        low = high = 0
        for a, s, c in real_part:
            cos_low, cos_high = _cosine(a, bits)
            root_low, root_high = _roots(s << 2 * bits, s << 2 * bits)
            top, bottom = c.numerator << up, c.denominator << bits + down
            ends = top * cos_low * root_low // bottom, top * cos_high * root_high // bottom
            low, high = low + min(ends), high + max(ends) + 1
        yield low, high, mpq(2) ** (largest - bits)
        bits *= 2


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
