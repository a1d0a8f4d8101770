"""Numbers as people type them, read exactly."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from revqram.errors import InputError, LimitError

Number: TypeAlias = int | Fraction | float | str

_MAX_BITS = 2**13
_DECIMAL = r"(?:\d+(?:_\d+)*\.?(?:\d+(?:_\d+)*)?|\.\d+(?:_\d+)*)(?:[eE][+-]?\d{1,9})?"
_FACTOR = re.compile(
    rf"\s*(?P<base>{_DECIMAL})\s*"
    r"(?:(?:\^|\*\*)\s*(?P<open>\()?\s*(?P<power>[+-]?\d{1,9})\s*(?(open)\)))?"
    r"\s*(?P<next>[*/]|\Z)"
)


def parse_rational(value: Number, name: str = "the value") -> Fraction:
    """Read decimals, powers, and their products and quotients. A float means what it prints as.

    >>> [str(parse_rational(text)) for text in ("1e-3", "1/1_000", "2^-4", "3*2**4", 0.1)]
    ['1/1000', '1/1000', '1/16', '48', '1/10']
    """
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        return Fraction(value)
    text = str(value).strip().replace("\N{MINUS SIGN}", "-")
    shown = repr(text if len(text) <= 40 else text[:37] + "...")
    result = Fraction(-1 if text.startswith("-") else 1)
    position, operator = int(text.startswith(("-", "+"))), "*"
    while operator:
        factor = _FACTOR.match(text, position)
        if factor is None:
            raise InputError(f"{name} is {shown}, which is no number; write 1000, 1e-9 or 2^40")
        base, power = Decimal(factor["base"]), int(factor["power"] or 1)
        too_long = max(abs(base.adjusted()), len(factor["base"])) > _MAX_BITS
        if too_long or (_bits(Fraction(base)) - 1) * abs(power) + _bits(result) > _MAX_BITS:
            raise LimitError(f"{name} is {shown}, past the limit of {_MAX_BITS:,} binary digits")
        power = power if operator == "*" else -power
        if not base and power < 0:
            raise InputError(f"{name} is {shown}, which divides by zero")
        result *= Fraction(base) ** power
        position, operator = factor.end(), factor["next"]
    return result


def parse_integer(value: Number, name: str = "the value") -> int:
    """Like `parse_rational`, for a value that must be whole."""
    number = parse_rational(value, name)
    if number.denominator != 1:
        raise InputError(f"{name} must be a whole number, not {value}")
    return number.numerator


def parse_epsilon(value: Number, name: str = "epsilon") -> Fraction:
    """Like `parse_rational`, for an error that must lie strictly between 0 and 1."""
    epsilon = parse_rational(value, name)
    if not 0 < epsilon < 1:
        raise InputError(f"{name} must lie strictly between 0 and 1, not {value!s:.40}")
    if epsilon < Fraction(1, 2**512):
        raise LimitError(f"{name} is below the limit of 2^-512; choose a larger one")
    return epsilon


def _bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())
