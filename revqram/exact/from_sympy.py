"""Reading sympy expressions as amplitudes."""

from fractions import Fraction
from math import prod
from typing import Any

import sympy

from revqram.errors import InexactError
from revqram.exact.amplitude import ONE, ZERO, Amplitude, I, as_fraction


def amplitude_of(x: Any) -> Amplitude:
    x = sympy.sympify(x, strict=True)
    if x.is_Rational:
        return Amplitude(as_fraction(x))
    if x is sympy.I:
        return I
    if x.is_Add:
        return sum(map(amplitude_of, x.args), ZERO)
    if x.is_Mul:
        return prod(map(amplitude_of, x.args), start=ONE)
    if x.is_Pow and x.exp.is_Rational:
        if x.base == -1:
            return Amplitude.exp_i_pi(as_fraction(x.exp))
        if x.exp.q in (1, 2):
            base = amplitude_of(x.base)
            return (base if x.exp.q == 1 else _square_root(base)) ** int(x.exp.p)
    if x.func is sympy.exp and (a := x.args[0] / (sympy.I * sympy.pi)).is_Rational:
        return Amplitude.exp_i_pi(as_fraction(a))
    if x.func in (sympy.cos, sympy.sin) and (a := x.args[0] / sympy.pi).is_Rational:
        phasor = Amplitude.exp_i_pi(as_fraction(a))
        return phasor.real if x.func is sympy.cos else phasor.imag
    raise InexactError(
        f"{x} is not an exact amplitude; build it from rationals, square roots of rationals, "
        "and exp, cos and sin of pi a / (3 * 2^n)"
    )


def _square_root(x: Amplitude) -> Amplitude:
    """Also undoes the nested roots in which sympy writes the cosines of multiples of pi / 24."""
    for step in range(12):
        cosine = Amplitude.exp_i_pi(Fraction(step, 24)).real
        if (ratio := x / cosine**2).is_rational:
            return Amplitude.sqrt(ratio.as_fraction()) * cosine
    raise InexactError(f"the square root of {x} is not known to be an exact amplitude")
