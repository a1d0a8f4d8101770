"""The classical types of OpenQASM 3, and the casts between them."""

from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import sympy
from attrs import frozen

from revqram.errors import InputError
from revqram.formats.angles import Real

MAX_BITS = 2**12
DEFAULT_WIDTH = 64  # of an `int` or a `uint` that declares none

# A `bool` is a bool, an integer of no declared width an int, and a `float` a sympy expression, even
# if it is whole. Anything else is a `Word`.
Value: TypeAlias = Any


class Type(NamedTuple):
    kind: str  # its keyword
    width: int | None = None


@frozen
class Word:
    """A `bit`, `int`, `uint` or `angle` that wraps around."""

    type: Type
    # Its bits, as an unsigned integer. An `angle` of no declared width holds exact radians.
    held: Real


def wrapped(type: Type, held: Real) -> Word:
    if type.width is None:
        return Word(type, held - 2 * sympy.pi * floor(held / (2 * sympy.pi)))
    return Word(type, held % (1 << type.width))


def is_angle(value: Value) -> bool:
    return isinstance(value, Word) and value.type.kind == "angle"


def number(value: Value) -> Real:
    """The real number that a value stands for: an int if its type is an integer one."""
    if not isinstance(value, Word):
        return int(value) if isinstance(value, bool) else value
    kind, width = value.type
    if kind == "angle" and width:
        return sympy.pi * sympy.Rational(value.held, 1 << width - 1)
    if kind == "int" and width:
        return value.held - (value.held >> width - 1 << width)
    return value.held


def whole(value: Value) -> int:
    real = number(value)
    if not (isinstance(real, int) or real.is_Integer):
        raise InputError(f"a whole number is needed here, not {real!s:.40}")
    return int(real)


def as_word(value: Value) -> tuple[Word, int]:
    """A value whose single bits are wanted, and how many it has."""
    if not isinstance(value, Word):
        value = whole(value)
        value = wrapped(Type("int", max(value.bit_length() + 1, DEFAULT_WIDTH)), value)
    if value.type.width is None:
        raise InputError("an 'angle' of no declared width has no bits; declare it as angle[n]")
    return value, value.type.width


def sign(real: Real) -> int:
    if isinstance(real, int):
        return (real > 0) - (real < 0)
    for result, holds in ((0, real.is_zero), (1, real.is_positive), (-1, real.is_negative)):
        if holds:
            return result
    raise InputError("this comparison cannot be decided exactly; simplify it")


def floor(real: Real) -> int:
    if not (result := sympy.floor(real)).is_Integer:
        raise InputError("this value cannot be rounded exactly; simplify it")
    return int(result)


def truncated(real: Real) -> int:
    """Rounded towards 0, as in C."""
    return real if isinstance(real, int) else sign(real) * floor(abs(real))


def converted(value: Value, type: Type) -> Value:
    """`value` as a variable of this type holds it.

    >>> number(converted(7 * sympy.pi / 16, Type("angle", 2))), number(converted(9, Type("int", 4)))
    (pi/2, -7)
    """
    if type.kind == "bool":
        return sign(number(value)) != 0
    if type.kind == "float":
        return sympy.sympify(number(value))
    source = value.type if isinstance(value, Word) else Type("")
    if {source.kind, type.kind} == {"bit", "angle"} and source.width == type.width:
        return Word(type, value.held)
    if (source.kind, type.kind) == ("bit", "angle") or source.kind == "angle" != type.kind:
        raise InputError(
            f"this cast from '{source.kind}' to '{type.kind}' is not allowed; angle[n] casts to "
            "and from bit[n] of the same n"
        )
    if source.kind == type.kind == "bit" and value.held >> type.width:
        raise InputError(f"{source.width} bits do not fit in {type.width}; take a slice of them")
    if type.kind == "angle":
        radians = sympy.sympify(number(value))
        return wrapped(
            type, _nearest(radians / sympy.pi * 2 ** (type.width - 1)) if type.width else radians
        )
    integer = whole(value) if type.kind == "bit" else truncated(number(value))
    word = wrapped(Type(type.kind, type.width or DEFAULT_WIDTH), integer)
    return number(word) if type == Type("int") else word


def _nearest(real: Real) -> int:
    """Ties go to the even integer."""
    return (
        round(Fraction(int(real.p), int(real.q)))
        if real.is_Rational
        else floor(real + sympy.S.Half)
    )
