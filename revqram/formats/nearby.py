"""Exact angles near a real number. Floats propose them, and intervals bound their distance."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial, reduce
from operator import add, mul
from typing import Any, TypeAlias

import sympy
from mpmath import iv, libmp

from revqram.errors import InputError
from revqram.exact import Angle

Real: TypeAlias = Any  # an int, or a real sympy expression

_NOISE = Fraction(1, 2**46)  # 1.4e-14: some 30 roundings of a double near pi
_LARGEST_GUESSED = 2**20

# Every real is near some angle with a large denominator, whose amplitudes are long. So past the
# plain denominators, an angle is proposed only if chance would rarely put it so near.
_PLAIN_TURNS, _FINEST_TURNS = 3 * 2**5, 3 * 2**20
_PLAIN_ARCS, _FINEST_ARCS = 16, 1024
_CHANCE = 2**-17


def rounding_noise(value: Real) -> Fraction:
    """How far arithmetic on doubles may have moved a value. It grows with their spacing."""
    return _NOISE * max(1, int(min(abs(float(value)), _LARGEST_GUESSED) / 4))


def simple_angle_near(value: Real, radius: Fraction) -> tuple[Angle, Fraction] | None:
    """The simplest pi*a/(3*2^n) or 2*arccos(sqrt(p/q)) within `radius`, and its distance at most.

    >>> simple_angle_near(sympy.Rational("1.047"), Fraction(1, 1000))[0]
    pi/3
    """
    if not abs(rounded := float(value)) < _LARGEST_GUESSED:
        return None
    grid = _grid(radius) << 24
    for angle, exact in _guesses(rounded, float(radius + rounding_noise(value))):
        low, high = _enclosed(partial(_interval, value - exact), grid)
        if (distance := _rounded_up(max(high, -low), grid)) <= radius:
            return angle, distance
    return None


def _guesses(value: float, radius: float) -> Iterator[tuple[Angle, Real]]:
    denominator = 3
    while denominator <= _FINEST_TURNS:
        multiple = round(value / math.pi * denominator)
        distance = abs(value - multiple * math.pi / denominator)
        if distance <= radius and (denominator <= _PLAIN_TURNS or distance * denominator < _CHANCE):
            yield Angle.pi(Fraction(multiple, denominator)), sympy.pi * multiple / denominator
        denominator *= 2

    turns = round(value / math.tau)
    rest = value - turns * math.tau
    twice = 2 if rest > 0 else -2
    for limit in (_PLAIN_ARCS, _FINEST_ARCS):
        p = Fraction(math.cos(rest / 2) ** 2).limit_denominator(limit)
        distance = abs(rest - twice * math.acos(math.sqrt(p)))
        if distance <= radius and (limit == _PLAIN_ARCS or distance * p.denominator**2 < _CHANCE):
            exact = 2 * turns * sympy.pi + twice * sympy.acos(sympy.sqrt(sympy.Rational(p)))
            yield Angle.pi(2 * turns) + twice * Angle.arccos_sqrt(p), exact


def rational_angle_near(value: Real, radius: Fraction) -> tuple[Angle, Fraction]:
    """An angle with rational sine and cosine within `radius`, and a bound on its distance.

    It is some quarter turns plus 2 atan(t), which moves by at most twice as much as t does. The
    work of a run grows with the digits of t, so t is a short fraction.
    """
    grid = _grid(radius) << 8
    quarters = round(_enclosed(lambda: _interval(value) / iv.pi * 2, grid)[0])
    low, high = _enclosed(lambda: iv.tan(_interval(value) / 2 - iv.pi * quarters / 4), grid)
    t, limit = Fraction(0), 1
    while (distance := 2 * max(high - t, t - low)) > radius / 4:
        limit *= 2
        t = low.limit_denominator(limit)
    arc = Angle.arccos_sqrt(1 / (1 + t * t)) * (2 if t > 0 else -2)
    return Angle.pi(Fraction(quarters % 4, 2)) + arc, _rounded_up(distance, grid)


def _grid(radius: Fraction) -> int:
    return 1 << int(1 / radius).bit_length()


def _rounded_up(distance: Fraction, grid: int) -> Fraction:
    """Bounds are added up by the thousand, so they share a short denominator."""
    return Fraction(math.ceil(distance * grid), grid)


def _enclosed(interval: Callable[[], Any], grid: int) -> tuple[Fraction, Fraction]:
    """The ends of an interval, computed precisely enough to be less than 1/grid apart."""
    for doubling in range(8):
        saved, iv.prec = iv.prec, grid.bit_length() + (64 << doubling)
        try:
            low, high = _ends(interval())
        except (ArithmeticError, ValueError):
            continue
        finally:
            iv.prec = saved
        if (high - low) * grid < 1:
            return low, high
    raise InputError("this angle cannot be bounded closely enough to approximate it; simplify it")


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
