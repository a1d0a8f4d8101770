"""Exact numbers as text: for people, for LaTeX, and for `sympy.sympify`."""

from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal

from attrs import frozen
from gmpy2 import mpq, mpz

from revqram.exact import terms
from revqram.exact.terms import Q, Terms


@frozen
class Notation:
    """Format strings for the parts of a number."""

    integer: Callable[[int], str]
    fraction: str
    root: str
    cosine: str
    times: str
    pi: str
    i: str


def _digits(n: int) -> str:
    return str(mpz(n))


def _python_literal(n: int) -> str:
    # Python refuses to read a decimal literal of over 4,300 digits, but reads any hexadecimal one.
    return str(n) if n.bit_length() < 14_000 else hex(n)


UNICODE = Notation(_digits, "{}/{}", "√{}", "cos({})", "", "π", "i")
LATEX = Notation(_digits, r"\frac{{{}}}{{{}}}", r"\sqrt{{{}}}", r"\cos({})", " ", r"\pi", "i")
SYMPY = Notation(_python_literal, "{}/{}", "sqrt({})", "cos({})", "*", "pi", "I")


def write(x: Terms, notation: Notation) -> str:
    """x as a sum of real terms followed by imaginary ones."""
    imaginary_part = terms.multiply(x, terms.root_of_unity(mpq(-1, 2)))
    parts = [
        (" - " if c < 0 else " + ") + _real_term(a, s, abs(c), unit, notation)
        for part, unit in ((x, []), (imaginary_part, [notation.i]))
        for a, s, c in terms.cosines(part)
    ]
    text = "".join(parts) or " + 0"
    return text[3:] if text.startswith(" + ") else "-" + text[3:]


def _real_term(a: Q, s: int, c: Q, unit: list[str], notation: Notation) -> str:
    if a == mpq(1, 4):
        a, s, c = 0, 2 * s, c / 2
    factors = list(unit)
    if s > 1:
        factors.append(notation.root.format(s))
    if a:
        factors.append(notation.cosine.format(_scaled(a, [notation.pi], notation)))
    return _scaled(c, factors, notation)


def _scaled(c: Q, factors: list[str], notation: Notation) -> str:
    if c.numerator != 1 or not factors:
        factors = [notation.integer(int(c.numerator)), *factors]
    top = notation.times.join(factors)
    if c.denominator == 1:
        return top
    return notation.fraction.format(top, notation.integer(int(c.denominator)))


def decimal(value: Q, digits: int, round_up: bool) -> str:
    """A rational to so many significant digits."""
    rounding = ROUND_CEILING if round_up else ROUND_HALF_EVEN
    context = Context(prec=digits, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX)
    # Decimal reads long integers in quadratic time. So it gets the leading digits alone, and one
    # more that says whether any were cut, which rounds the same way.
    top, bottom = mpz(abs(value.numerator)), mpz(value.denominator)
    shift = digits + 3 + bottom.num_digits() - top.num_digits()
    leading, rest = divmod(top * mpz(10) ** max(shift, 0), bottom * mpz(10) ** max(-shift, 0))
    sign = "-" if value < 0 else ""
    quotient = context.normalize(Decimal(f"{sign}{leading}{int(rest > 0)}e{-shift - 1}"))
    return format(quotient, "f" if -5 < quotient.adjusted() < digits else "e")
