"""What the branching gates do to amplitudes."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod

from attrs import frozen

from revqram.exact import HALF_ROOT, ONE, ZERO, Amplitude, Angle

Pair = tuple[Amplitude, Amplitude]
_MINUS_ONE = -ONE


@frozen
class Matrix:
    """A one-qubit gate, as `scale` times `rows`. A Hadamard then takes additions alone."""

    rows: tuple[Pair, Pair]
    scale: Amplitude = ONE

    def apply(self, low: Amplitude, high: Amplitude) -> list[Amplitude]:
        """The image of (low, high), not yet scaled."""
        return [low * a + (-high if b is _MINUS_ONE else high * b) for a, b in self.rows]

    def then_flipped(self) -> "Matrix":
        """This gate followed by X."""
        return Matrix((self.rows[1], self.rows[0]), self.scale)


HADAMARD = Matrix(((ONE, ONE), (ONE, _MINUS_ONE)), HALF_ROOT)


def joint_scale(gates: Iterable[Matrix]) -> Amplitude:
    return _product(tuple(gate.scale for gate in gates))


@lru_cache(maxsize=2**8)
def _product(factors: tuple[Amplitude, ...]) -> Amplitude:
    return prod(factors, start=ONE)


@lru_cache(maxsize=2**12)
def rotation(angle: Angle) -> Matrix:
    phasor = (angle / 2).phasor()
    return Matrix(((phasor.real, -phasor.imag), (phasor.imag, phasor.real)))


def superposed(values: Sequence[Amplitude]) -> list[Amplitude]:
    """U_superpose on k amplitudes: I - 2|w><w| / <w|w>, where w is |0> less the uniform state."""
    if len(values) < 2:
        return list(values)
    root = Amplitude.sqrt(Fraction(1, len(values)))
    along_uniform = sum(values, ZERO) * root
    shift = (values[0] - along_uniform) * root * (1 + root) * Fraction(len(values), len(values) - 1)
    return [along_uniform, *(value + shift for value in values[1:])]
