"""The operators, functions and constants of OpenQASM, computed exactly."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

import sympy

from revqram.errors import InputError, LimitError
from revqram.formats.angles import Real
from revqram.formats.qasm.values import (
    MAX_BITS,
    Value,
    Word,
    as_word,
    converted,
    floor,
    is_angle,
    number,
    sign,
    truncated,
    whole,
    wrapped,
)

_MAX_OPERATIONS = 200  # in one value; gate parameters could otherwise double it at every level
_ARGUMENT_BITS = 20

_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_BITWISE: dict[str, Callable[[int, int], int]] = {
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
}
RING: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}
CONSTANTS = {
    **dict.fromkeys(("pi", "π"), sympy.pi),
    **dict.fromkeys(("tau", "τ"), 2 * sympy.pi),
    **dict.fromkeys(("euler", "ℇ"), sympy.E),
}
REAL_FUNCTIONS = {
    **{name: getattr(sympy, name) for name in ("sin", "cos", "tan", "exp", "sqrt", "log", "ln")},
    **{name: getattr(sympy, name) for name in ("acos", "asin", "atan")},
    "arccos": sympy.acos,
    "arcsin": sympy.asin,
    "arctan": sympy.atan,
}


def unary(symbol: str, value: Value) -> Value:
    if symbol == "!":
        return sign(number(value)) == 0
    if symbol == "-":
        return wrapped(value.type, -value.held) if is_angle(value) else -number(value)
    if isinstance(value, bool):
        raise InputError("'~' does not apply to a 'bool'; use '!'")
    return wrapped(value.type, ~_bits(value)) if isinstance(value, Word) else ~whole(value)


def binary(symbol: str, left: Value, right: Value) -> Value:
    if symbol in ("<<", ">>"):
        return _shifted(symbol, left, whole(right))
    if symbol in _BITWISE:
        return _bitwise(symbol, left, right)
    if symbol in ("/", "%") and sign(number(right)) == 0:
        raise InputError("this divides by zero")
    if is_angle(left) or is_angle(right):
        return _on_angles(symbol, left, right)
    return _on_numbers(symbol, number(left), number(right))


def call(name: str, arguments: Sequence[Value]) -> Value:
    match name, arguments:
        case _, [value] if name in REAL_FUNCTIONS:
            if abs(number(value)) > 2**_ARGUMENT_BITS:
                raise LimitError(f"this argument is over 2^{_ARGUMENT_BITS}, the limit; reduce it")
            return checked(REAL_FUNCTIONS[name](number(value)))
        case "floor", [value]:
            return sympy.Integer(floor(number(value)))
        case "ceiling", [value]:
            return sympy.Integer(-floor(-number(value)))
        case "mod", [left, right]:
            return binary("%", left, right)
        case "popcount", [value]:
            return as_word(value)[0].held.bit_count()
        case (("rotl" | "rotr"), [value, distance]):
            word, width = as_word(value)
            by = whole(distance) * (1 if name == "rotl" else -1) % width
            return wrapped(word.type, word.held << by | word.held >> width - by)
    raise InputError(
        f"this call of '{name}' is not supported; mod, rotl and rotr take two arguments, and "
        f"floor, ceiling, popcount, {', '.join(REAL_FUNCTIONS)} take one"
    )


def _on_numbers(symbol: str, left: Real, right: Real) -> Value:
    """Integers give an integer of whatever width it takes. It wraps only when it is stored."""
    if symbol in _COMPARISONS:
        return _COMPARISONS[symbol](sign(left - right), 0)
    if symbol in RING:
        return checked(RING[symbol](left, right))
    are_integers = isinstance(left, int) and isinstance(right, int)
    if symbol == "**":
        if abs(right) * max(_size(left) - 1, 1) > MAX_BITS:
            raise LimitError(f"this power has over {MAX_BITS} bits, the limit; simplify it")
        return checked((left if are_integers and right >= 0 else sympy.sympify(left)) ** right)
    if are_integers:
        quotient = abs(left) // abs(right) * sign(left * right)
        return quotient if symbol == "/" else left - quotient * right
    ratio = checked(sympy.sympify(left) / right)
    return ratio if symbol == "/" else checked(left - truncated(ratio) * right)


def _on_angles(symbol: str, left: Value, right: Value) -> Value:
    """Angles add, scale and divide as the unsigned integers of their bits do."""
    types = [value.type for value in (left, right) if is_angle(value)]
    type = max(types, key=lambda type: type.width or MAX_BITS + 1)
    if symbol in ("+", "-") or symbol in _COMPARISONS or (symbol == "/" and len(types) == 2):
        first, second = converted(left, type).held, converted(right, type).held
        if symbol == "/":
            return floor(sympy.sympify(first) / second)
        result = _on_numbers(symbol, first, second)
        return result if symbol in _COMPARISONS else wrapped(type, result)
    angle, factor = (left, number(right)) if is_angle(left) else (right, number(left))
    if symbol == "*" and isinstance(factor, int):
        return wrapped(type, checked(angle.held * factor))
    if symbol == "/" and is_angle(left) and isinstance(factor, int) and factor > 0:
        return Word(type, _on_numbers("/", angle.held, factor))
    return _on_numbers(symbol, number(left), number(right))  # the language defines no others


def _shifted(symbol: str, value: Value, distance: int) -> Value:
    if not 0 <= distance <= MAX_BITS:
        raise InputError(f"a shift must be by 0 to {MAX_BITS} bits")
    bits = _bits(value) << distance if symbol == "<<" else _bits(value) >> distance
    return wrapped(value.type, bits) if isinstance(value, Word) else checked(bits)


def _bitwise(symbol: str, left: Value, right: Value) -> Value:
    """The result has the wider declared type, if it fits that."""
    bits = _BITWISE[symbol](_bits(left), _bits(right))
    if types := [value.type for value in (left, right) if isinstance(value, Word)]:
        word = wrapped(max(types, key=lambda type: type.width or 0), bits)
        return word if _bits(word) == bits else bits
    return bool(bits) if isinstance(left, bool) and isinstance(right, bool) else bits


def _bits(value: Value) -> int:
    """With the sign extended."""
    return whole(as_word(value)[0].held if is_angle(value) else value)


def _size(value: Real) -> int:
    """The bits of the longest integer in it."""
    if isinstance(value, int):
        return value.bit_length()
    rationals = value.atoms(sympy.Rational)
    return max((max(abs(r.p), r.q).bit_length() for r in rationals), default=1)


def checked(value: Real) -> Real:
    """Refuses what is not real, or is too large to go on with."""
    is_plain = isinstance(value, int) or value.is_Rational or value.as_coeff_Mul()[1] is sympy.pi
    if not is_plain:
        if value.count_ops() > _MAX_OPERATIONS:
            raise LimitError(f"this value takes over {_MAX_OPERATIONS} operations, the limit")
        if not (value.is_real or value.evalf().is_real):
            raise InputError("this is no finite real number")
    if _size(value) > MAX_BITS or (not is_plain and abs(value.evalf()) > 2**MAX_BITS):
        raise LimitError(f"this value has over {MAX_BITS} bits, the limit; simplify it")
    return value
