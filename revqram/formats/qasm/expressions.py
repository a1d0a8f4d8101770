"""Constant expressions, evaluated exactly."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import sympy
from openqasm import ast

from revqram.errors import InputError, LimitError
from revqram.formats.angles import Real, from_double
from revqram.formats.qasm.source import MAX_STATEMENTS, Source, unsupported

# A name stands for a number, or for a sequence: of qubits, of measured bits, or of known bits.
Scope: TypeAlias = Mapping[str, Any]

_MAX_BITS = 2**12
_MAX_OPERATIONS = 200  # in one value; gate parameters could otherwise double it at every level
_DOUBLE_DIGITS = 12  # a shorter decimal is never taken for the rounding of something else

_CONSTANTS = {
    **dict.fromkeys(("pi", "π"), sympy.pi),
    **dict.fromkeys(("tau", "τ"), 2 * sympy.pi),
    **dict.fromkeys(("euler", "ℇ"), sympy.E),
}
_FUNCTIONS = {
    **{name: getattr(sympy, name) for name in ("sin", "cos", "tan", "exp", "sqrt", "log", "ln")},
    **{name: getattr(sympy, name) for name in ("acos", "asin", "atan", "floor", "ceiling")},
    "arccos": sympy.acos,
    "arcsin": sympy.asin,
    "arctan": sympy.atan,
}
_ON_REALS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "&&": lambda a, b: a != 0 and b != 0,
    "||": lambda a, b: a != 0 or b != 0,
}
_ON_INTEGERS: dict[str, Callable[[int, int], int]] = {
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": operator.lshift,
    ">>": operator.rshift,
    "%": lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1),
}


class Evaluator:
    def __init__(self, source: Source, exact_angles: Mapping[str, str]) -> None:
        self._source, self._exact_angles = source, exact_angles

    def real(self, node: ast.Node, scope: Scope) -> Real:
        with self._source.at(node):
            return _number(self._value(node, scope))

    def integer(self, node: ast.Node, scope: Scope) -> int:
        if type(node) is ast.IntegerLiteral:
            return node.value
        with self._source.at(node):
            return _whole(self.real(node, scope))

    def sequence(self, node: ast.Node, scope: Scope) -> Sequence[Any]:
        """A register, or a part of one."""
        with self._source.at(node):
            value = self._value(node, scope)
            if not isinstance(value, Sequence):
                raise InputError("a register is needed here, not a number")
            return value

    def iterable(self, node: ast.Node, scope: Scope) -> Sequence[Real]:
        if isinstance(node, ast.DiscreteSet):
            return [self.real(value, scope) for value in node.values]
        if not isinstance(node, ast.Range) or node.start is None or node.end is None:
            raise InputError("a 'for' loop needs a range such as [0:3] or a set such as {1, 5}")
        return self._range(
            node, scope, self.integer(node.start, scope), self.integer(node.end, scope)
        )

    def converted(self, value: Real, kind: ast.Type, scope: Scope) -> Any:
        """`value` as a variable of this type would hold it."""
        if isinstance(kind, ast.BoolType):
            return int(value != 0)
        if isinstance(kind, ast.FloatType | ast.AngleType):
            return value
        if not isinstance(kind, ast.IntType | ast.UintType | ast.BitType):
            raise unsupported(kind)
        default = 1 if isinstance(kind, ast.BitType) else 64
        width = default if kind.size is None else self.integer(kind.size, scope)
        if not 0 < width <= _MAX_BITS:
            raise InputError(f"a classical number needs 1 to {_MAX_BITS} bits, not {width}")
        whole = int(value) % (1 << width)
        return whole - (whole >> width - 1 << width) if isinstance(kind, ast.IntType) else whole

    def _value(self, node: ast.Node, scope: Scope) -> Any:
        match node:
            case ast.Identifier(name=name):
                if name in scope:
                    return scope[name]
                if name in _CONSTANTS:
                    return _CONSTANTS[name]
                raise InputError(f"'{name}' is not declared here; declare it first")
            case ast.IndexedIdentifier(name=name, indices=indices):
                value = self._value(name, scope)
                for index in indices:
                    value = self._indexed(value, index, scope)
                return value
            case ast.IndexExpression(collection=collection, index=index):
                return self._indexed(self._value(collection, scope), index, scope)
            case ast.IntegerLiteral() | ast.BooleanLiteral() | ast.BitstringLiteral():
                return int(node.value)
            case ast.FloatLiteral():
                return self._decimal(node)
            case ast.UnaryExpression(op=op, operand=operand):
                value = self.real(operand, scope)
                if op.value == "~":
                    raise InputError("'~' is not supported; use '!' on a bit, or '^' with a mask")
                return -value if op.value == "-" else int(value == 0)
            case ast.BinaryExpression(op=op, lhs=lhs, rhs=rhs):
                return binary(op.value, self.real(lhs, scope), self.real(rhs, scope))
            case ast.Cast(type=kind, operand=operand):
                return self.converted(self.real(operand, scope), kind, scope)
            case ast.FunctionCall(name=name, arguments=arguments):
                if name.name not in _FUNCTIONS or len(arguments) != 1:
                    raise InputError(
                        f"this call of '{name.name}' is not supported; the functions of one "
                        f"argument are {', '.join(_FUNCTIONS)}"
                    )
                return _checked(_FUNCTIONS[name.name](_moderate(self.real(arguments[0], scope))))
            case ast.Concatenation(lhs=lhs, rhs=rhs):
                joined = [*self.sequence(lhs, scope), *self.sequence(rhs, scope)]
                if len(set(joined)) < len(joined):
                    raise InputError("'++' joins a qubit to itself; the parts must not overlap")
                return joined
        raise unsupported(node)

    def _indexed(self, value: Any, index: ast.Index, scope: Scope) -> Sequence[Any]:
        if isinstance(value, int):
            length = max(value.bit_length() + 1, 64)
            value = [value >> i & 1 for i in range(length)]
        elif not isinstance(value, Sequence):
            raise InputError("only registers and integers can be indexed")
        size = len(value)

        def position(node: ast.Node) -> int:
            if not -size <= (at := self.integer(node, scope)) < size:
                raise InputError(f"the index is out of range; this register has 0 to {size - 1}")
            return at % size

        if isinstance(index, ast.DiscreteSet):
            return [value[position(node)] for node in index.values]
        if len(index) != 1:
            raise InputError("a register has one dimension; give one index")
        if not isinstance(part := index[0], ast.Range):
            return [value[position(part)]]
        backwards = part.step is not None and self.integer(part.step, scope) < 0
        start = (size - 1) * backwards if part.start is None else position(part.start)
        end = (size - 1) * (not backwards) if part.end is None else position(part.end)
        if not (chosen := self._range(part, scope, start, end)):
            raise InputError("this slice is empty; both of its ends are included")
        return [value[at] for at in chosen]

    def _range(self, node: ast.Range, scope: Scope, start: int, end: int) -> range:
        step = 1 if node.step is None else self.integer(node.step, scope)
        if step == 0:
            raise InputError("a range cannot have the step 0")
        if (end - start) // step >= MAX_STATEMENTS:
            raise LimitError(f"this range is longer than {MAX_STATEMENTS:,}, the limit; shorten it")
        return range(start, end + (1 if step > 0 else -1), step)

    def _decimal(self, node: ast.FloatLiteral) -> Real:
        text = self._source.text(node).strip("() ")
        if text in self._exact_angles:
            return self._spelled_out(text, node.value)
        if not math.isfinite(node.value) or len(text) > 400 or abs(Decimal(text).adjusted()) > 400:
            raise LimitError("this number is too long, too large or too small; simplify it")
        digits = len(Decimal(text).normalize().as_tuple().digits)
        if digits >= _DOUBLE_DIGITS and (exact := from_double(node.value)) is not None:
            return _checked(exact)
        return _checked(sympy.Rational(Fraction(Decimal(text))))

    def _spelled_out(self, text: str, rounded: float) -> Real:
        exact = self._exact_angles[text]
        try:
            line = Source(f"gphase({exact});", "its comment")
            call = next(line.statements())
            assert isinstance(call, ast.GlobalPhase)
            value = Evaluator(line, {}).real(call.argument, {})
        except InputError:
            value = None
        if value is None or not math.isclose(float(value), rounded, rel_tol=1e-6, abs_tol=1e-6):
            raise InputError("the comment 'revqram angle' disagrees with this angle; export again")
        return value


def binary(symbol: str, left: Real, right: Real) -> Real:
    if symbol in ("/", "%") and right == 0:
        raise InputError("this divides by zero")
    if symbol in _ON_INTEGERS:
        if symbol in ("<<", ">>") and not 0 <= _whole(right) <= _MAX_BITS:
            raise InputError(f"a shift must be by 0 to {_MAX_BITS} bits")
        return _checked(_ON_INTEGERS[symbol](_whole(left), _whole(right)))
    if symbol == "/":
        return _checked(sympy.sympify(left) / right)
    if symbol == "**":
        if abs(right) * max(_size(left) - 1, 1) > _MAX_BITS:
            raise LimitError(f"this power has over {_MAX_BITS} bits, the limit; simplify it")
        return _checked(sympy.sympify(left) ** right)
    try:
        result = _ON_REALS[symbol](left, right)
    except TypeError:
        raise InputError("this comparison cannot be decided exactly; simplify it") from None
    return _checked(result) if symbol in "+-*" else int(bool(result))


def _number(value: Any) -> Real:
    if not isinstance(value, Sequence):
        return value
    if not all(type(bit) is int for bit in value):
        raise InputError(
            "a constant is needed here; qubits have no value, and measured bits can only be "
            "tested by 'if'"
        )
    return sum(bit << i for i, bit in enumerate(value))


def _whole(value: Real) -> int:
    if not isinstance(value, int):
        raise InputError(f"a whole number is needed here, not {value!s:.40}")
    return value


def _size(value: Real) -> int:
    """The bits of the longest integer in it."""
    if isinstance(value, int):
        return value.bit_length()
    rationals = value.atoms(sympy.Rational)
    return max((max(abs(r.p), r.q).bit_length() for r in rationals), default=1)


def _moderate(value: Real) -> Real:
    if abs(value) > 2**20:
        raise LimitError("the argument of this function is over 2^20, the limit; reduce it")
    return value


def _checked(value: Real) -> Real:
    """A real of bounded size, as an int if it is whole."""
    if isinstance(value, int) or value.is_Integer:
        value = int(value)
    elif not (value.is_Rational or value.as_coeff_Mul()[1] is sympy.pi):
        if value.count_ops() > _MAX_OPERATIONS:
            raise LimitError(f"this value takes over {_MAX_OPERATIONS} operations, the limit")
        if not (value.is_real or value.evalf().is_real):
            raise InputError("this is no finite real number")
        if abs(value.evalf()) > 2**_MAX_BITS:
            raise LimitError(f"this value has over {_MAX_BITS} bits, the limit; simplify it")
    if _size(value) > _MAX_BITS:
        raise LimitError(f"this value has over {_MAX_BITS} bits, the limit; simplify it")
    return value
