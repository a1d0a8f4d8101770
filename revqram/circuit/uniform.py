"""Uniform superpositions over a number of values that is known when the circuit is built."""

from contextlib import ExitStack
from fractions import Fraction

from revqram.circuit.builder import Builder, routine
from revqram.circuit.wires import Register, Wire, require_fit
from revqram.exact import Angle


@routine
def prepare_uniform(c: Builder, count: int, target: Register) -> None:
    """|0> -> sum_{j<count} |j> / sqrt(count), exactly, with an H and an Ry a bit at most.

    Bits are set from the top. While they match those of the last value, count - 1, the next bit is
    biased by a rotation. Once one falls below it, all the bits under it are uniform.
    """
    last = count - 1
    require_fit(last, len(target))
    # Whether the bits so far are those of `last`, once that is in doubt.
    on_last: Wire | None = None
    with ExitStack() as chain:
        for position in reversed(range(last.bit_length())):
            bit, half = target[position], 1 << position
            remaining = last % (2 * half) + 1
            if remaining == 2 * half:
                c.h(bit)
            elif on_last is None:
                c.ry(_bias(half, remaining), bit)
                on_last = bit
            else:
                c.h(bit, where=[~on_last])
                if remaining > half:  # a 0 bit of `last` cannot be exceeded, so needs no test
                    c.ry(_bias(half, remaining), bit, where=[on_last])
                    on_last = chain.enter_context(c.all_of(on_last, bit))


def _bias(zeros: int, total: int) -> Angle:
    return 2 * Angle.arccos_sqrt(Fraction(zeros, total))
