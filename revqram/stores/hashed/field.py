"""The field GF(2^l), in numbers and in gates. Bit i of a polynomial is its coefficient of x^i."""

from functools import cache
from itertools import count

from revqram.circuit import Builder, Register, routine
from revqram.circuit.arithmetic import xor
from revqram.exact.bits import ones_in


@cache
def modulus(degree: int) -> int:
    """The least irreducible polynomial of this degree that has a constant term.

    >>> bin(modulus(8))
    '0b100011011'
    """
    return next(filter(is_irreducible, count((1 << degree) + 1, 2)))


def is_irreducible(polynomial: int) -> bool:
    """Ben-Or's test: a factor of degree d would also divide x^(2^d) - x."""
    power = x = 0b10
    for _ in range((polynomial.bit_length() - 1) // 2):
        power = _remainder(int(f"{power:b}", 4), polynomial)  # squaring spreads the bits out
        if _gcd(polynomial, power ^ x) != 1:
            return False
    return True


def product(left: int, right: int, degree: int) -> int:
    total = 0
    for exponent in ones_in(right):
        total ^= left << exponent
    return _remainder(total, modulus(degree))


def _remainder(dividend: int, divisor: int) -> int:
    length = divisor.bit_length()
    while (shift := dividend.bit_length() - length) >= 0:
        dividend ^= divisor << shift
    return dividend


def _gcd(first: int, second: int) -> int:
    while second:
        first, second = second, _remainder(first, second)
    return first


# The circuits write to 2l - 1 wires. The first l get the result, and the rest are left with junk.


@routine
def square(c: Builder, value: Register, out: Register) -> None:
    """|a>|0> -> |a>|a^2, junk>, in CNOTs alone."""
    xor(c, value, out[::2])
    _reduce(c, out)


@routine
def carryless_multiply(c: Builder, left: Register, right: Register, out: Register) -> None:
    """|a>|b>|0> -> |a>|b>|a b, junk>, in about l^1.6 Toffolis."""
    _karatsuba(c, left, right, out)
    _reduce(c, out)


@routine
def _karatsuba(c: Builder, left: Register, right: Register, out: Register) -> None:
    """|a>|b>|t> -> |a>|b>|t + a b>, as polynomials, with no scratch.

    With y = x^half, (a + a' y)(b + b' y) = (1 + y)(a b + a' b' y) + (a + a')(b + b') y.
    """
    if len(left) == 1:
        c.ccx(left[0], right[0], out[0])
        return
    half = -(-len(left) // 2)

    def add_product(first: Register, second: Register, shift: int) -> None:
        _karatsuba(c, first, second, out[shift : shift + 2 * len(first) - 1])

    # Dividing t by 1 + y, and multiplying again, gives that factor to all that is added between.
    with c.within(xor, out, out[half:]):
        add_product(left[:half], right[:half], 0)
        add_product(left[half:], right[half:], half)
    with c.within(xor, left[half:], left), c.within(xor, right[half:], right):
        add_product(left[:half], right[:half], half)


def _reduce(c: Builder, wires: Register) -> None:
    """Long division by the modulus, in place: the remainder, and above it the quotient."""
    degree = (len(wires) + 1) // 2
    *lower_terms, _ = ones_in(modulus(degree))
    for shift in reversed(range(degree - 1)):
        for exponent in lower_terms:
            c.cx(wires[shift + degree], wires[shift + exponent])
