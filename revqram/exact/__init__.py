"""Exact numbers: amplitudes, angles, and distances between states."""

from revqram.exact.amplitude import HALF_ROOT, ONE, ZERO, Amplitude, I, Rational
from revqram.exact.angle import Angle
from revqram.exact.distance import Distance
from revqram.exact.parsing import Number, parse_integer, parse_rational

__all__ = [
    "HALF_ROOT",
    "ONE",
    "ZERO",
    "Amplitude",
    "Angle",
    "Distance",
    "I",
    "Number",
    "Rational",
    "parse_integer",
    "parse_rational",
]
