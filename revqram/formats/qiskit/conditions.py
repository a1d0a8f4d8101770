"""What an `if_test` or a `switch` looks at: a bit, a register, or an expression in them."""

import operator
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

from qiskit.circuit import Clbit
from qiskit.circuit.classical import expr, types

from revqram.errors import InputError, LimitError

MAX_EXPRESSION_BITS = 12  # an expression is tried on every value of its bits

_OPERATORS: dict[str, Callable[..., int]] = {
    "BIT_NOT": operator.invert,
    "LOGIC_NOT": operator.not_,
    "BIT_AND": operator.and_,
    "BIT_OR": operator.or_,
    "BIT_XOR": operator.xor,
    "LOGIC_AND": operator.and_,
    "LOGIC_OR": operator.or_,
    "EQUAL": operator.eq,
    "NOT_EQUAL": operator.ne,
    "LESS": operator.lt,
    "LESS_EQUAL": operator.le,
    "GREATER": operator.gt,
    "GREATER_EQUAL": operator.ge,
    "SHIFT_LEFT": operator.lshift,
    "SHIFT_RIGHT": operator.rshift,
    "ADD": operator.add,
    "SUB": operator.sub,
    "MUL": operator.mul,
}


def matching(tested: Any, wanted: Collection[int]) -> tuple[list[Any], list[int]]:
    """The clbits that `tested` reads, and the values of them for which it is one of `wanted`."""
    if not isinstance(tested, expr.Expr):
        return _clbits(tested), sorted(map(int, wanted))
    clbits = list(dict.fromkeys(_clbits_read(tested)))
    if len(clbits) > MAX_EXPRESSION_BITS:
        raise LimitError(
            f"this expression reads {len(clbits)} bits, past the limit of {MAX_EXPRESSION_BITS}; "
            "test (register, value), or nest the tests"
        )
    return clbits, [
        value
        for value in range(1 << len(clbits))
        if _value(tested, {bit: value >> i & 1 for i, bit in enumerate(clbits)}) in wanted
    ]


def _clbits(tested: Any) -> list[Any]:
    return [tested] if isinstance(tested, Clbit) else list(tested)


def _clbits_read(expression: Any) -> Iterator[Any]:
    for variable in expr.iter_vars(expression):
        if variable.standalone:
            raise InputError(
                f"the classical variable '{variable.name}' is not supported; test measured bits"
            )
        yield from _clbits(variable.var)


def _value(node: Any, bits: Mapping[Any, int]) -> int:
    if node.type.kind not in (types.Bool, types.Uint):
        raise InputError(f"a condition on a {node.type} is not supported; keep to Bool and Uint")
    if isinstance(node, expr.Value):
        value = node.value
    elif isinstance(node, expr.Var):
        value = sum(bits[bit] << i for i, bit in enumerate(_clbits(node.var)))
    elif isinstance(node, expr.Cast):
        value = _value(node.operand, bits)
    elif isinstance(node, expr.Index):
        value = _value(node.target, bits) >> _value(node.index, bits) & 1
    elif node.op.name in _OPERATORS:
        operands = [node.operand] if isinstance(node, expr.Unary) else [node.left, node.right]
        value = _OPERATORS[node.op.name](*(_value(operand, bits) for operand in operands))
    else:
        raise InputError(f"{node.op} is not supported in a condition; list the values in a switch")
    if node.type.kind is types.Uint:
        return int(value % (1 << node.type.width))
    return int(bool(value)) if isinstance(node, expr.Cast) else int(value & 1)
