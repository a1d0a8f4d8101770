"""From the real numbers in other people's circuits to exact angles."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache, reduce
from operator import add, mul
from typing import Any, TypeAlias

import sympy
from attrs import define, evolve
from mpmath import iv, libmp

from revqram.circuit import Program
from revqram.errors import InexactError, InputError
from revqram.exact import Angle
from revqram.exact.amplitude import as_fraction

Real: TypeAlias = Any  # an int, or a real sympy expression

# A double has 53 bits. Guessing far fewer keeps a chance match below one in ten million.
_GUESSED_BITS = 24
_GUESSED_DENOMINATOR = 1024


@lru_cache(maxsize=2**14)
def from_double(value: float) -> Real | None:
    """The simple angle or fraction that double precision spells this way, if there is one.

    >>> from_double(0.7853981633974483), from_double(1.9106332362490186), from_double(0.785398)
    (pi/4, 2*acos(sqrt(3)/3), None)
    """
    if value < 0:
        return None if (positive := from_double(-value)) is None else -positive
    if not 2**-900 < value < 2**20:
        return None
    mantissa, exponent = math.frexp(3 * value / math.pi)
    scale = Fraction(2) ** (exponent - _GUESSED_BITS) / 3
    top, bottom = (round(math.ldexp(mantissa, _GUESSED_BITS)) * scale).as_integer_ratio()
    candidate = sympy.pi * top / bottom
    if value in (top * math.pi / bottom, top / bottom * math.pi, math.pi / bottom * top):
        return candidate
    if value == float(candidate.evalf(30)):
        return candidate

    p = Fraction(math.cos(value / 2) ** 2).limit_denominator(_GUESSED_DENOMINATOR)
    if 0 < p < 1 and abs(2 * math.acos(math.sqrt(p)) - value) < 1e-13:
        candidate = 2 * sympy.acos(sympy.sqrt(sympy.Rational(p)))
        spellings = 2 * math.acos(math.sqrt(p)), 2 * math.asin(math.sqrt(1 - p))
        if value in (*spellings, float(candidate.evalf(30))):
            return candidate
    fraction = Fraction(value).limit_denominator(_GUESSED_DENOMINATOR)
    return sympy.Rational(fraction) if float(fraction) == value else None


@lru_cache(maxsize=2**14)
def exact_angle(value: Real) -> Angle | None:
    """`value` as an angle whose sine and cosine are exact amplitudes, if it is one."""
    angle = Angle()
    for term, multiple in sympy.sympify(value).as_coefficients_dict().items():
        if not multiple:
            continue
        if (unit := _arc(term)) is None:
            return None
        angle += unit * as_fraction(multiple)
    try:
        angle.phasor()
    except InexactError:
        return None
    return angle


def _arc(term: Real) -> Angle | None:
    if term is sympy.pi:
        return Angle.pi()
    if term.func not in (sympy.acos, sympy.asin, sympy.atan):
        return None
    (argument,) = term.args
    if not (argument**2).is_Rational:
        return None
    square = as_fraction(argument**2)
    if term.func is sympy.acos:
        arc = Angle.arccos_sqrt(square)
        return Angle.pi() - arc if argument < 0 else arc
    arc = Angle.arccos_sqrt(1 - square if term.func is sympy.asin else 1 / (1 + square))
    return -arc if argument < 0 else arc


@define
class Angles:
    """Turns reals into angles. Given a `tolerance` it replaces inexact ones, and keeps count."""

    tolerance: Fraction | None = None
    replaced: int = 0
    error: Fraction = Fraction(0)  # no less than the total distance by which gates have moved

    def whole(self, value: Real) -> Angle:
        """An angle whose exp(i angle) is exact."""
        return self._exact_part(value, 1)

    def halvable(self, value: Real) -> Angle:
        """An angle whose exp(i angle / 2) is exact, as a rotation needs."""
        return 2 * self._exact_part(value, 2)

    def charge(self, other: "Angles", times: int = 1) -> None:
        """Account for running gates, so many times, whose angles `other` has turned."""
        self.replaced += other.replaced * times
        self.error += other.error * times

    def _exact_part(self, value: Real, parts: int) -> Angle:
        part = sympy.sympify(value) / parts
        if (angle := exact_angle(part)) is not None:
            return angle
        if self.tolerance is None:
            raise InexactError(
                f"the angle {float(value)!r} is not exact; write it as pi*a/(3*2^n) or "
                "2*arccos(sqrt(p/q)), or pass --approximate 1e-9"
            )
        angle, error = _nearby_angle(part, self.tolerance)
        self.replaced += 1
        self.error += error
        return angle


def within_tolerance(read: Callable[[Angles], Program], epsilon: Fraction | None) -> Program:
    """Read a program so that all its replaced angles together stay within `epsilon`."""
    angles = Angles(epsilon)
    try:
        program = read(angles)
    except InexactError:
        read(Angles(Fraction(1, 2)))  # an error that approximating would not mend comes first
        raise
    if epsilon is not None and angles.error > epsilon:
        angles = Angles(epsilon / angles.replaced)
        program = read(angles)
    return evolve(program, approximation_bound=program.approximation_bound + angles.error)


@lru_cache(maxsize=2**14)
def _nearby_angle(value: Real, tolerance: Fraction) -> tuple[Angle, Fraction]:
    """An angle with rational sine and cosine, and a certified bound on how far off it is.

    It is some quarter turns plus 2 atan(t), which moves by at most twice as much as t does.
    """
    grid = 1 << int(4 / tolerance).bit_length()
    for precision in _precisions(grid.bit_length()):
        saved, iv.prec = iv.prec, precision
        try:
            enclosed = _interval(value)
            quarters = round(_ends(enclosed / iv.pi * 2)[0])
            low, high = _ends(iv.tan(enclosed / 2 - iv.pi * quarters / 4))
        except (ArithmeticError, ValueError):
            continue
        finally:
            iv.prec = saved
        if (high - low) * grid < 1:
            t = Fraction(round((low + high) / 2 * grid), grid)
            arc = Angle.arccos_sqrt(1 / (1 + t * t)) * (2 if t > 0 else -2)
            error = Fraction(math.ceil(2 * max(high - t, t - low) * grid * 16), grid * 16)
            return Angle.pi(Fraction(quarters % 4, 2)) + arc, error
    raise InputError("this angle cannot be bounded closely enough to approximate it; simplify it")


def _precisions(needed: int) -> Iterator[int]:
    return (needed + (64 << doubling) for doubling in range(8))


def _ends(interval: Any) -> tuple[Fraction, Fraction]:
    if libmp.finf in interval._mpi_ or libmp.fninf in interval._mpi_:
        raise ArithmeticError
    low, high = (Fraction(*map(int, libmp.to_rational(end))) for end in interval._mpi_)
    return low, high


def _interval(x: Real) -> Any:
    """A rigorous enclosure of x."""
    if x.is_Rational:
        return iv.mpf(int(x.p)) / int(x.q)
    if x in (sympy.pi, sympy.E):
        return +(iv.pi if x is sympy.pi else iv.e)
    parts = [_interval(part) for part in x.args]
    if x.is_Add or x.is_Mul:
        return reduce(add if x.is_Add else mul, parts)
    if x.is_Pow:
        return parts[0] ** (int(x.exp) if x.exp.is_Integer else parts[1])
    if x.func is sympy.atan:
        return iv.atan2(parts[0], 1)
    if x.func in (sympy.acos, sympy.asin):
        arccos = iv.atan2(iv.sqrt(1 - parts[0] ** 2), parts[0])
        return arccos if x.func is sympy.acos else iv.pi / 2 - arccos
    if x.func in (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.exp, sympy.log):
        return getattr(iv, x.func.__name__)(parts[0])
    raise ValueError(x.func)
