"""The smallest ring of integer combinations that some amplitudes need."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from math import gcd
from typing import NamedTuple

from revqram.exact.amplitude import Amplitude, terms_of


class Ring(NamedTuple):
    """Spanned by exp(i pi j / order) * sqrt(s), for j below `order` and s among `radicands`.

    >>> ring = Ring.of([Amplitude.sqrt(6), Amplitude.sqrt(15)])
    >>> ring.order, ring.radicands, ring.degree
    (4, (1, 3, 5, 15), 16)
    """

    order: int = 1  # a power of 2
    factors: frozenset[int] = frozenset()  # odd, squarefree and coprime

    @staticmethod
    def of(values: Iterable[Amplitude]) -> Ring:
        terms = [term for value in values for term in terms_of(value)]
        order = max((a.denominator for a, _, _ in terms), default=1)
        return Ring(int(order), _refined(frozenset(), frozenset(s for _, s, _ in terms)))

    def __or__(self, other: Ring) -> Ring:
        if not other.factors and other.order <= self.order:
            return self
        return Ring(max(self.order, other.order), _refined(self.factors, other.factors))

    @property
    def degree(self) -> int:
        """How many integers one element takes."""
        return self.order << len(self.factors)

    @property
    def radicands(self) -> tuple[int, ...]:
        products = [1]
        for factor in self.factors:
            products += [product * factor for product in products]
        return tuple(sorted(products))


@lru_cache(maxsize=2**8)
def _refined(factors: frozenset[int], radicands: frozenset[int]) -> frozenset[int]:
    """Coprime factors, of which each old factor and each radicand is a product."""
    for rest in radicands:
        parts = set()
        for factor in factors:
            shared = gcd(factor, rest)
            parts |= {shared, factor // shared}
            rest //= shared
        factors = frozenset({*parts, rest} - {1})
    return factors
