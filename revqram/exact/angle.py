"""Angles whose sine and cosine are exact amplitudes."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import atan2, isqrt, pi, sqrt

from attrs import frozen

from revqram.errors import InexactError
from revqram.exact.amplitude import Amplitude, I, Rational, as_fraction, exact_rational

# The only rational values of cos^2 at rational multiples of pi (Niven's theorem).
_PI_MULTIPLE_BY_SQUARED_COSINE = {
    Fraction(1): Fraction(0),
    Fraction(3, 4): Fraction(1, 6),
    Fraction(1, 2): Fraction(1, 4),
    Fraction(1, 4): Fraction(1, 3),
    Fraction(0): Fraction(1, 2),
}


@frozen(repr=False, cache_hash=True)
class Angle:
    """A rational multiple of pi, plus multiples of arccos(sqrt(p)) for rationals p.

    >>> theta = 2 * Angle.arccos_sqrt(Fraction(1, 3))
    >>> theta, (theta / 2).phasor().real
    (2*arccos(sqrt(1/3)), √3/3)
    >>> Angle.pi(Fraction(3, 4))
    3*pi/4
    """

    _pi_multiple: Fraction = Fraction(0)
    _arcs: tuple[tuple[Fraction, Fraction], ...] = ()  # (p, its multiple), sorted by p

    @staticmethod
    def pi(multiple: Rational = 1) -> Angle:
        return Angle(as_fraction(exact_rational(multiple)))

    @staticmethod
    def arccos_sqrt(squared_cosine: Rational) -> Angle:
        p = as_fraction(exact_rational(squared_cosine))
        if not 0 <= p <= 1:
            raise InexactError(f"arccos(sqrt({p})) is no real angle: {p} must lie in [0, 1]")
        if p in _PI_MULTIPLE_BY_SQUARED_COSINE:
            return Angle(_PI_MULTIPLE_BY_SQUARED_COSINE[p])
        cosine = Fraction(isqrt(p.numerator), isqrt(p.denominator))
        if cosine**2 == p:
            # A rational cosine has an exact half angle; keeping that lets ry and rz halve it.
            return 2 * Angle.arccos_sqrt((1 + cosine) / 2)
        return Angle(Fraction(0), ((p, Fraction(1)),))

    def __add__(self, other: Angle) -> Angle:
        arcs = dict(self._arcs)
        for p, multiple in other._arcs:
            arcs[p] = arcs.get(p, 0) + multiple
        kept = tuple(sorted(arc for arc in arcs.items() if arc[1]))
        return Angle(self._pi_multiple + other._pi_multiple, kept)

    def __mul__(self, factor: Rational) -> Angle:
        factor = as_fraction(exact_rational(factor))
        arcs = tuple((p, multiple * factor) for p, multiple in self._arcs if factor)
        return Angle(self._pi_multiple * factor, arcs)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Rational) -> Angle:
        return self * (1 / as_fraction(exact_rational(divisor)))

    def __neg__(self) -> Angle:
        return self * -1

    def __sub__(self, other: Angle) -> Angle:
        return self + -other

    @property
    def is_pi_multiple(self) -> bool:
        return not self._arcs

    @property
    def has_plain_half(self) -> bool:
        """Whether exp(i * angle / 2) needs no root or phase that exp(i * angle) does not."""
        return self._pi_multiple.denominator == 1 and all(n % 4 == 0 for _, n in self._arcs)

    def phasor(self) -> Amplitude:
        """exp(i * angle). Raises `InexactError` if that is not an exact amplitude."""
        return _phasor(self)

    def __float__(self) -> float:
        # An arccosine would round a small angle to 0.
        arcs = sum(float(multiple) * atan2(sqrt(1 - p), sqrt(p)) for p, multiple in self._arcs)
        return float(self._pi_multiple) * pi + arcs

    def __repr__(self) -> str:
        """The angle as an OpenQASM 3 expression."""
        parts = [(self._pi_multiple, "pi"), *((n, f"arccos(sqrt({p}))") for p, n in self._arcs)]
        text = "".join(
            ("-" if n < 0 else "+")
            + (f"{abs(n.numerator)}*" if abs(n.numerator) != 1 else "")
            + name
            + (f"/{n.denominator}" if n.denominator != 1 else "")
            for n, name in parts
            if n
        )
        return text.removeprefix("+") or "0"


QUARTER_TURN = Angle(Fraction(1, 2))

_MAX_ARC_MULTIPLE = 2**12  # a power of an arc's phasor has digits in proportion to the multiple


@lru_cache(maxsize=2**14)
def _phasor(angle: Angle) -> Amplitude:
    value = Amplitude.exp_i_pi(angle._pi_multiple)
    for p, multiple in angle._arcs:
        if multiple.denominator != 1 or abs(multiple) > _MAX_ARC_MULTIPLE:
            raise InexactError(f"the sine and cosine of {angle} are not exact amplitudes")
        # The doubled arc needs no root of p, which may be too long to factor.
        doubles, single = divmod(abs(multiple.numerator), 2)
        arc = (2 * I * Amplitude.sqrt(p * (1 - p)) + (2 * p - 1)) ** doubles
        if single:
            arc *= Amplitude.sqrt(p) + I * Amplitude.sqrt(1 - p)
        value *= arc if multiple > 0 else arc.conjugate()
    return value
