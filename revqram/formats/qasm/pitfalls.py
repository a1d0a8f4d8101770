"""Operators that may not do what a file's author meant, or what another tool would do."""

from enum import Enum, auto

import sympy
from openqasm import ast

from revqram.errors import InputError
from revqram.formats.qasm.operators import CONSTANTS, REAL_FUNCTIONS, RING, binary
from revqram.formats.qasm.parsing import names_in
from revqram.formats.qasm.source import Source
from revqram.formats.qasm.values import DEFAULT_WIDTH, Type, Value, Word, converted, number


class Use(Enum):
    """What an expression is for."""

    OTHER = auto()
    STORED = auto()  # in an integer or in bits, where it is expected to wrap
    FLOAT = auto()
    ANGLE = auto()

    @property
    def is_real(self) -> bool:
        return self in (Use.FLOAT, Use.ANGLE)

    def as_type(self, type: Type, node: ast.Node) -> "Use":
        """The use of a part that is stored in, or cast to, this type."""
        if type.kind != "float":
            return {"angle": Use.ANGLE, "bool": Use.OTHER}.get(type.kind, Use.STORED)
        if self is Use.ANGLE or names_in(node) & {*CONSTANTS, *REAL_FUNCTIONS}:
            return Use.ANGLE
        return Use.FLOAT

    def under(self, operation: str) -> "Use":
        """The use of the operands of this operator or function."""
        if self.is_real or operation in RING:
            return self
        return Use.FLOAT if operation in REAL_FUNCTIONS else Use.OTHER


def operated(
    source: Source, node: ast.BinaryExpression, left: Value, right: Value, use: Use
) -> Value:
    """The value of `node`, from those of its sides."""
    symbol = node.op.value
    if symbol == "/":
        return _quotient(source, node, left, right, use)
    if symbol == "^" and use.is_real:
        message = f"{source.quote(node)} is an exclusive or; write ** for a power"
        if not all(sympy.sympify(number(side)).is_Integer for side in (left, right)):
            raise InputError(message)
        source.warn("^", node, message)
    result = binary(symbol, left, right)
    if symbol in (*RING, "**") and use is not Use.STORED and isinstance(result, int):
        _warn_of_overflow(source, node, result, left, right)
    return result


def _quotient(
    source: Source, node: ast.BinaryExpression, left: Value, right: Value, use: Use
) -> Value:
    """Integers divide as integers. But whoever writes sqrt(1/3) in an angle means a third."""
    if source.code.is_version_two:  # which has only real numbers
        return binary("/", converted(left, Type("float")), right)
    result, top, bottom = binary("/", left, right), number(left), number(right)
    if not (use.is_real and isinstance(top, int) and isinstance(bottom, int) and top % bottom):
        return result
    text, lhs, rhs = map(source.quote, (node, node.lhs, node.rhs))
    mend = f"write {top}.0/{rhs}" if _is_literal(node.lhs) else f"write float({lhs})/{rhs}"
    if use is Use.ANGLE and _is_literal(node.lhs) and _is_literal(node.rhs):
        message = f"{text} is read as a fraction, but other tools read it as {result}; {mend}"
        source.warn("real quotient", node, message)
        return sympy.Rational(top, bottom)
    message = f"{text} divides integers, and is {result}; {mend} for a fraction, or int({text})"
    source.warn("integer quotient", node, message)
    return result


def _is_literal(node: ast.Node) -> bool:
    if isinstance(node, ast.UnaryExpression) and node.op.value == "-":
        return _is_literal(node.operand)
    return isinstance(node, ast.IntegerLiteral)


def _warn_of_overflow(source: Source, node: ast.Node, result: int, *sides: Value) -> None:
    """The specification leaves open whether an integer wraps before it is stored."""
    types = [side.type for side in sides if isinstance(side, Word) and side.type.kind != "bit"]
    if not types:
        return
    if len(types) < len(sides):
        types.append(Type("int", DEFAULT_WIDTH))
    widest = max(types, key=lambda type: (type.width, type.kind == "uint"))  # as C chooses
    if number(converted(result, widest)) != result:
        name = f"{widest.kind}[{widest.width}]"
        message = f"{source.quote(node)} overflows {name}, and other tools may wrap it"
        source.warn("overflow", node, f"{message}; cast it to the type that you mean")
