"""A draw within distance O(2^-n) of the ideal, by one round of amplitude amplification.

With b = bit_length(k - 1), a trial spreads j over b bits and y over n, flags j < k and
4 k y^2 < 2^(2n + b), and gathers y again. The part with the flag set and y = 0 is the ideal state,
with an amplitude a just above 1/2. One round takes a to 3a - 4a^3, which is flat at its maximum, 1.
"""

from fractions import Fraction
from math import isqrt

from attrs import frozen

from revqram.circuit import Builder, Register, Wire, routine
from revqram.circuit.arithmetic import (
    decrement,
    less_than,
    multiply,
    running_or,
    square,
    xor_constant,
)
from revqram.circuit.cells import Columns
from revqram.exact import Amplitude, Angle, Distance
from revqram.stores.draws.base import HadamardDraw
from revqram.stores.sizes import capped_product


@frozen
class Amplified(HadamardDraw):
    name = "amplified"
    leaks_scratch = True

    def draw(self, c: Builder, slots: Columns, k: Register, j: Register) -> None:
        # y comes back only nearly 0. Parked in memory between draws, it soils no other scratch.
        with c.temporary("y and flag", self.bits + 1, _fetch, slots) as parked:
            amplify(c, k, j, parked[:-1], parked[-1])

    def memory_qubits(self, row_bits: int) -> int:
        return self.bits + 1

    def scratch_qubits(self, row_bits: int) -> int:
        return 7 * self.bits + 3 * row_bits + 2

    def basis_states(self, slots: range, drawn: range) -> int:
        return capped_product([*drawn[:64], 1 << self.bits + (slots.stop - 1).bit_length() + 1])

    def passing(self, k: int) -> int:
        """t, the number of y with 4 k y^2 < 2^(2n + b)."""
        return isqrt(((1 << 2 * self.bits + (k - 1).bit_length()) - 1) // (4 * k)) + 1

    def fidelity(self, k: int) -> Fraction:
        a_squared = Fraction(self.passing(k) ** 2 * k, 1 << 2 * self.bits + (k - 1).bit_length())
        return a_squared * (3 - 4 * a_squared) ** 2

    def least_fidelity(self, largest: int) -> Fraction:
        """With a = 1/2 + d, 3a - 4a^3 is 1 - 6 d^2 - 4 d^3; and 0 <= d < 2^-n."""
        excess = Fraction(1, 1 << self.bits)
        return max(1 - 6 * excess**2 - 4 * excess**3, Fraction(0)) ** 2

    def bound(self, slots: range, steps: int) -> Amplitude | Distance:
        """A swap draws or frees at most twice."""
        return self._after_calls(slots, 2 * steps)

    def series_bound(self, counts: range, times: int) -> Amplitude | Distance:
        return self._after_calls(counts, times * (counts.stop - counts.start))

    def _after_calls(self, slots: range, calls: int) -> Amplitude | Distance:
        """Distances add up."""
        fidelity = self.call_distance(slots).fidelity
        if fidelity == 1:
            return Amplitude(0)
        total = Distance(fidelity, calls)
        return total if total < 1 else Amplitude(1)


def _fetch(c: Builder, slots: Columns, parked: Register) -> None:
    for address, wire in enumerate(parked, slots.address(0)):
        with c.temporary("address", slots.address_bits, xor_constant, address) as wires:
            c.rag(wires, wire)


@routine
def amplify(c: Builder, k: Register, j: Register, y: Register, flag: Wire) -> None:
    """|k>|0>|0>|0> -> nearly |k>|uniform>|0>|0>."""

    def undo_trial(c: Builder) -> None:
        with c.inverse():
            _trial(c, k, j, y, flag)

    _trial(c, k, j, y, flag)
    c.z(flag, where=y.equals(0))
    with c.within(undo_trial):
        c.phase(Angle.pi(), where=(j + y + [flag]).equals(0))
    c.phase(Angle.pi())  # the sign of the round, which a control on this gate would expose
    c.x(flag)


@routine
def _trial(c: Builder, k: Register, j: Register, y: Register, flag: Wire) -> None:
    with c.temporary("low b bits", len(k), _span_of, k) as span:
        for in_span, wire in zip(span, j):
            c.h(wire, where=[in_span])
        with (
            c.within(Builder.h, y),
            c.scratch("tests", 1 + len(k)) as tests,
            c.scratch("y^2", 2 * len(y)) as y_squared,
            c.scratch("k y^2", 2 * len(y) + len(k)) as product,
            c.within(square, y, y_squared),
            c.within(multiply, y_squared, k, product),
            c.within(_compare, j, k, product[2 * len(y) - 2 :], span, tests),
        ):
            c.x(flag, where=(tests[0], *tests[1:].equals(0), *product[-2:].equals(0)))


def _compare(
    c: Builder, j: Register, k: Register, top: Register, span: Register, tests: Register
) -> None:
    """Sets tests[0] if j < k, and one of the rest for each 1 of `top` at position b or above."""
    less_than(c, j, k, tests[0])
    for bit, in_span, excess in zip(top, span, tests[1:]):
        c.ccx(bit, ~in_span, excess)


def _span_of(c: Builder, k: Register, span: Register) -> None:
    with c.within(decrement, k):
        running_or(c, k[::-1], span[::-1])
