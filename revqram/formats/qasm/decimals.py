"""What a decimal in a file stands for."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

import sympy

from revqram.errors import LimitError
from revqram.formats.angles import Real, from_double
from revqram.formats.qasm.operators import checked

_DOUBLE_DIGITS = 12  # a shorter decimal is never taken for the rounding of something else
_MAX_DIGITS = 400


@lru_cache(maxsize=2**14)
def from_decimal(text: str) -> Real:
    """
    >>> from_decimal("0.1"), from_decimal("1.5707963267948966")
    (1/10, pi/2)
    """
    is_short = len(text) <= _MAX_DIGITS and len(text.lower().partition("e")[2]) < 9
    if not (
        is_short and math.isfinite(float(text)) and abs(Decimal(text).adjusted()) <= _MAX_DIGITS
    ):
        raise LimitError("this number is too long, too large or too small; simplify it")
    digits = len(Decimal(text).normalize().as_tuple().digits)
    exact = from_double(float(text)) if digits >= _DOUBLE_DIGITS else None
    return checked(sympy.Rational(Fraction(Decimal(text))) if exact is None else exact)
