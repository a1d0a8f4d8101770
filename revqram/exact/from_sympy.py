"""Reading sympy expressions as exact numbers."""

from contextlib import suppress
from functools import reduce
from itertools import chain
from typing import Any

from gmpy2 import mpq

from revqram.errors import InexactError, InputError
from revqram.exact import terms
from revqram.exact.terms import Q, Terms


def read(expression: Any) -> Terms:
    import sympy  # takes a third of a second, and few runs need it

    x = None
    with suppress(sympy.SympifyError):
        x = sympy.sympify(expression, strict=True)
    if not isinstance(x, sympy.Expr):
        raise InputError(
            f"from_sympy takes a sympy expression, not {type(expression).__name__}; "
            "read text with sympy.sympify first"
        )
    if x.is_Rational:
        return terms.rational(_rational(x))
    if x is sympy.I:
        return terms.root_of_unity(mpq(1, 2))
    if x.is_Add:
        return terms.collect(chain.from_iterable(map(read, x.args)))
    if x.is_Mul:
        return reduce(terms.multiply, map(read, x.args))
    if x.is_Pow and x.exp.is_Rational:
        if x.base == -1:
            return terms.root_of_unity(_rational(x.exp))
        if x.exp.q in (1, 2):
            return terms.power(read(x.base) if x.exp.q == 1 else _square_root(x.base), int(x.exp.p))
    if x.func is sympy.exp and (a := x.args[0] / (sympy.I * sympy.pi)).is_Rational:
        return terms.root_of_unity(_rational(a))
    if x.func in (sympy.cos, sympy.sin) and (a := x.args[0] / sympy.pi).is_Rational:
        return _cosine(_rational(a) if x.func is sympy.cos else _rational(a) - mpq(1, 2))
    raise InexactError(
        f"{x} is not an exact amplitude; build it from rationals, square roots of rationals, "
        "and exp, cos and sin of pi a / (3 * 2^n)"
    )


def _rational(x: Any) -> Q:
    return mpq(int(x.p), int(x.q))


def _cosine(a: Q) -> Terms:
    return terms.real_part(terms.root_of_unity(a))


def _square_root(x: Any) -> Terms:
    """Also undoes the nested roots in which sympy writes the cosines of multiples of pi / 24."""
    square = read(x)
    for step in range(12):
        cosine = _cosine(mpq(step, 24))
        ratio = terms.as_rational(terms.multiply(square, terms.power(cosine, -2)))
        if ratio is not None:
            return terms.multiply(terms.square_root(ratio), cosine)
    raise InexactError(f"the square root of {x} is not known to be an exact amplitude")
