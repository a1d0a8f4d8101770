"""Reversible arithmetic for your own routines. Each function takes the `Builder` first.

Registers are unsigned, and sums wrap around. To undo a step, run it in `c.inverse()`.
"""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from functools import wraps
from typing import Any, ParamSpec

from revqram.circuit import Builder, Register, Wire, arithmetic
from revqram.circuit.builder import require_builder
from revqram.circuit.lookup import lookup as unchecked_lookup
from revqram.circuit.wires import constant, described, wires_in
from revqram.errors import InputError

__all__ = [
    "add",
    "add_constant",
    "equal",
    "exchange",
    "increment",
    "less_than",
    "lookup",
    "xor",
    "xor_constant",
]

P = ParamSpec("P")


def _checked(function: Callable[P, None]) -> Callable[P, None]:
    """`function`, holding its arguments to their annotations. The package's own calls skip this."""
    name, signature = function.__name__, inspect.signature(function)

    @wraps(function)
    def checked(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            bound = signature.bind(*args, **kwargs)
        except TypeError as error:
            usage = f"{name}({', '.join(signature.parameters)})"
            raise InputError(f"{name}: {error}; write {usage}") from None
        for argument, given in bound.arguments.items():
            kind = signature.parameters[argument].annotation
            if kind is Builder:
                require_builder(name, given)
            else:
                bound.arguments[argument] = _READERS[kind](name, argument, given)
        function(*bound.args, **bound.kwargs)

    return checked


def _wire(function: str, argument: str, given: object) -> Wire:
    if type(given) is not Wire:
        raise InputError(
            f"{function} needs one wire as {argument}, not {described(given)}; write, say, q[0]"
        )
    return given


def _table(function: str, argument: str, given: object) -> list[int]:
    if not isinstance(given, Iterable) or isinstance(given, Mapping | Set):
        raise InputError(
            f"{function} needs a list of whole numbers as {argument}, not {described(given)}; "
            "list the entries from address 0 on"
        )
    return [constant(function, f"{argument}[{i}]", entry) for i, entry in enumerate(given)]


_READERS: dict[object, Callable[[str, str, Any], object]] = {
    Register: wires_in,
    Wire: _wire,
    int: constant,
    Sequence[int]: _table,
}

add = _checked(arithmetic.add)
add_constant = _checked(arithmetic.add_constant)
equal = _checked(arithmetic.equal)
exchange = _checked(arithmetic.exchange)
increment = _checked(arithmetic.increment)
less_than = _checked(arithmetic.less_than)
lookup = _checked(unchecked_lookup)
xor = _checked(arithmetic.xor)
xor_constant = _checked(arithmetic.xor_constant)
