"""Integers divide as integers. But whoever writes sqrt(1/3) in an angle means a third."""

from enum import Enum, auto

import sympy
from openqasm import ast

from revqram.formats.angles import Real
from revqram.formats.qasm.operators import CONSTANTS, REAL_FUNCTIONS, binary
from revqram.formats.qasm.parsing import names_in
from revqram.formats.qasm.source import Source
from revqram.formats.qasm.values import Type, Value, converted


class Use(Enum):
    """What an expression is for."""

    OTHER = auto()
    FLOAT = auto()
    ANGLE = auto()

    def as_type(self, type: Type, node: ast.Node) -> "Use":
        """The use of a part that is stored in, or cast to, this type."""
        if type.kind != "float":
            return Use.ANGLE if type.kind == "angle" else Use.OTHER
        if self is Use.ANGLE or names_in(node) & {*CONSTANTS, *REAL_FUNCTIONS}:
            return Use.ANGLE
        return Use.FLOAT

    def in_function(self, name: str) -> "Use":
        return Use.FLOAT if self is Use.OTHER and name in REAL_FUNCTIONS else self


def quotient(
    source: Source, node: ast.BinaryExpression, left: Value, right: Value, use: Use
) -> Real:
    if source.code.is_version_two:  # which has only real numbers
        return binary("/", converted(left, Type("float")), right)
    result = binary("/", left, right)
    are_integers = type(left) is int and type(right) is int
    if use is Use.OTHER or not are_integers or left % right == 0 or names_in(node):
        return result
    text, mend = source.quote(node), f"write {left}.0/{right}"
    if use is Use.ANGLE and _is_literal(node.lhs) and _is_literal(node.rhs):
        message = f"{text} is read as a fraction, but other tools read it as {result}; {mend}"
        source.warn("real quotient", node, message)
        return sympy.Rational(left, right)
    message = f"{text} divides integers, and is {result}; {mend} for a fraction"
    source.warn("integer quotient", node, message)
    return result


def _is_literal(node: ast.Node) -> bool:
    if isinstance(node, ast.UnaryExpression) and node.op.value == "-":
        return _is_literal(node.operand)
    return isinstance(node, ast.IntegerLiteral)
