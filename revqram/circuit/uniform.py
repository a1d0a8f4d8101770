"""Uniform superpositions over a number of values that is known when the circuit is built."""

from fractions import Fraction

from revqram.circuit.builder import Builder, routine
from revqram.circuit.wires import Register, require_fit
from revqram.exact import Angle


@routine
def prepare_uniform(c: Builder, count: int, target: Register) -> None:
    """|0> -> sum_{j<count} |j> / sqrt(count), exactly, with an H and an Ry a bit at most.

    Bits are set from the top. While they match those of the last value, count - 1, the next bit is
    biased by a rotation. Once one falls below it, all the bits under it are uniform.
    """
    last = count - 1
    require_fit(last, len(target))
    matching = Register()  # the 1 bits of `last` so far; its 0 bits cannot be exceeded
    for position in reversed(range(last.bit_length())):
        bit, half = target[position], 1 << position
        remaining = last % (2 * half) + 1
        if remaining == 2 * half:
            c.h(bit)
            continue
        if matching:
            with c.all_of(*matching) as on_last:
                c.h(bit, where=[~on_last])
                if remaining > half:
                    c.ry(_bias(half, remaining), bit, where=[on_last])
        else:
            c.ry(_bias(half, remaining), bit)
        if remaining > half:
            matching += [bit]


def _bias(zeros: int, total: int) -> Angle:
    return 2 * Angle.arccos_sqrt(Fraction(zeros, total))
