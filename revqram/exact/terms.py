"""The canonical form behind `Amplitude`, and arithmetic on it.

A number is a sorted tuple of terms (a, s, c), each meaning c * exp(i pi a) * sqrt(s), with a dyadic
in [0, 1), s odd and squarefree, and c a nonzero rational. The products exp(i pi a) * sqrt(s) are
linearly independent over the rationals, so equal numbers have equal tuples.
"""

from collections.abc import Iterable
from math import gcd, isqrt
from typing import Any, TypeAlias

from gmpy2 import mpq

from revqram.errors import InexactError, LimitError

Q: TypeAlias = Any  # gmpy2.mpq, which ships no type information
Term: TypeAlias = tuple[Q, int, Q]
Terms: TypeAlias = tuple[Term, ...]

_MAX_PRODUCTS = 2**20
_TRIAL_DIVISION_LIMIT = 2**22
_ZERO, _HALF, _ONE = mpq(0), mpq(1, 2), mpq(1)


def collect(terms: Iterable[Term]) -> Terms:
    """Add up like terms. Each `a` may lie in [0, 2), and no `c` is zero."""
    sums: list[Term] = []
    # Sorting brings like terms together. A dictionary is slower, since rationals hash slowly.
    for term in sorted([t if t[0] < _ONE else (t[0] - _ONE, t[1], -t[2]) for t in terms]):
        if not sums or sums[-1][0] != term[0] or sums[-1][1] != term[1]:
            sums.append(term)
        elif total := sums.pop()[2] + term[2]:
            sums.append((term[0], term[1], total))
    return tuple(sums)


def rational(value: Q) -> Terms:
    return ((_ZERO, 1, mpq(value)),) if value else ()


def as_rational(x: Terms) -> Q | None:
    if not x:
        return _ZERO
    return x[0][2] if len(x) == 1 and x[0][:2] == (0, 1) else None


def add(x: Terms, y: Terms) -> Terms:
    if len(x) == len(y) == 1 and x[0][:2] == y[0][:2]:  # most of what a Hadamard adds
        a, s, c = x[0]
        return ((a, s, total),) if (total := c + y[0][2]) else ()
    return collect(x + y)


def negate(x: Terms) -> Terms:
    return tuple([(a, s, -c) for a, s, c in x])


def multiply(x: Terms, y: Terms) -> Terms:
    if len(x) * len(y) > _MAX_PRODUCTS:
        raise LimitError(
            f"exact amplitudes have grown to {max(len(x), len(y)):,} terms, past the limit for a "
            "product; use fewer distinct rotation angles"
        )
    if len(x) < len(y):
        x, y = y, x
    if len(y) == 1 and y[0][:2] == (0, 1):
        factor = y[0][2]
        return tuple([(a, s, c * factor) for a, s, c in x])
    # In this order the products come in long sorted runs, which are quick to merge.
    products: list[Term] = []
    for b, t, d in y:
        if t == 1:
            products += [(a + b, s, c * d) for a, s, c in x]
        else:
            products += [(a + b, s * t // (g := gcd(s, t)) ** 2, c * (d * g)) for a, s, c in x]
    return collect(products)


def power(x: Terms, exponent: int) -> Terms:
    if exponent < 0:
        return power(reciprocal(x), -exponent)
    if exponent < 2:
        return x if exponent else rational(1)
    half = power(x, exponent // 2)
    return multiply(multiply(half, half), power(x, exponent % 2))


def conjugate(x: Terms) -> Terms:
    return tuple(sorted([(1 - a, s, -c) if a else (a, s, c) for a, s, c in x]))


def real_part(x: Terms) -> Terms:
    return multiply(add(x, conjugate(x)), rational(_HALF))


def reciprocal(x: Terms) -> Terms:
    """Multiply by Galois conjugates, each of which removes a generator, until x is rational."""
    if not x:
        raise ZeroDivisionError("division by an amplitude of zero")
    numerator = rational(1)
    while as_rational(x) is None:
        if (radicand := max(s for _, s, _ in x)) > 1:
            prime = next((p for p in range(3, isqrt(radicand) + 1) if radicand % p == 0), radicand)
            other = tuple((a, s, c if s % prime else -c) for a, s, c in x)
        else:
            finest = max(a.denominator for a, _, _ in x)
            other = tuple((a, s, -c if a.denominator == finest else c) for a, s, c in x)
        numerator, x = multiply(numerator, other), multiply(x, other)
    return multiply(numerator, rational(1 / x[0][2]))


def square_root(value: Q) -> Terms:
    """The square root of a rational; imaginary if it is negative."""
    if value < 0:
        return multiply(square_root(-value), root_of_unity(_HALF))
    if not value:
        return ()
    top, top_rest = _split_square(int(value.numerator))
    bottom, bottom_rest = _split_square(int(value.denominator))
    c, s = mpq(top, bottom * bottom_rest), top_rest * bottom_rest
    if s % 2:
        return ((_ZERO, s, c),)
    return ((mpq(1, 4), s // 2, c), (mpq(3, 4), s // 2, -c))


def root_of_unity(a: Q) -> Terms:
    """exp(i pi a), for a rational whose denominator is 2^n or 3 * 2^n."""
    sixth_root = ((_ZERO, 1, _HALF), (_HALF, 3, _HALF))
    factor = rational(1)
    for thirds in range(3):
        dyadic = a - mpq(thirds, 3)
        if int(dyadic.denominator).bit_count() == 1:
            return multiply(factor, collect([(dyadic % 2, 1, mpq(1))]))
        factor = multiply(factor, sixth_root)
    raise InexactError(f"{a} pi is not an exact angle: the denominator must be 2^n or 3 * 2^n")


def cosines(x: Terms) -> Terms:
    """The real part of x, as terms (a, s, c) that mean c * cos(pi a) * sqrt(s), with a < 1/2."""
    return collect((a, s, c) if a < _HALF else (1 - a, s, -c) for a, s, c in x if a != _HALF)


def _split_square(n: int) -> tuple[int, int]:
    """Write n as root^2 * rest, with rest squarefree."""
    root, rest, p = 1, 1, 2
    # What remains after dividing out primes up to its cube root is 1, p, p^2 or p * q.
    while p**3 <= n and isqrt(n) ** 2 != n:
        while n % p and p**3 <= n:
            if p > _TRIAL_DIVISION_LIMIT:
                raise LimitError(
                    f"an exact square root would need the factors of a {n.bit_length()}-bit "
                    "number; use a smaller number"
                )
            p += 1 + p % 2
        while n % (p * p) == 0:
            n, root = n // (p * p), root * p
        if n % p == 0:
            n, rest = n // p, rest * p
    return (root * isqrt(n), rest) if isqrt(n) ** 2 == n else (root, rest * n)
