"""The seeded circuits that every simulator runs."""

from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import NamedTuple

from revqram import Angle, Builder, Program, compress
from revqram.arithmetic import xor_constant


def random_classical(hadamards: int, gates: int = 5000, qubits: int = 256) -> Program:
    chooser, c = Random(0), Builder()
    q = c.register("q", qubits)
    for wire in q[:hadamards]:
        c.h(wire)
    for kind in chooser.choices(("cx", "ccx", "cswap"), k=gates):
        first, second, third = chooser.sample(q, 3)
        if kind == "cswap":
            c.swap(second, third, where=[first])
        else:
            c.x(third, where=[first] if kind == "cx" else [first, second])
    return c.build()


def adders(width: int = 64, times: int = 20, hadamards: int = 16) -> Program:
    """Cuccaro's ripple-carry adder, b += a, with a constant in the upper bits of a."""
    c = Builder()
    # Interleaved, since a decision diagram is only small if related qubits lie close together.
    carry, pairs = c.register("carry", 1), c.register("pairs", 2 * width)
    b, a = pairs[::2], pairs[1::2]
    for wire in a[:hadamards]:
        c.h(wire)
    xor_constant(c, Random(0).getrandbits(width - hadamards), a[hadamards:])
    stages = list(zip(carry + a, b, a))
    for _ in range(times):
        for previous, b_bit, a_bit in stages:
            c.cx(a_bit, b_bit)
            c.cx(a_bit, previous)
            c.ccx(previous, b_bit, a_bit)
        for previous, b_bit, a_bit in reversed(stages):
            c.ccx(previous, b_bit, a_bit)
            c.cx(a_bit, previous)
            c.cx(previous, b_bit)
    return c.build()


def grover(qubits: int = 12, iterations: int = 20) -> Program:
    c = Builder()
    q = c.register("q", qubits)

    def hadamards(c: Builder) -> None:
        for wire in q:
            c.h(wire)

    def flip_sign_of(value: int) -> None:
        with c.within(xor_constant, ~value % 2**qubits, q):
            c.z(q[0], where=q[1:])

    hadamards(c)
    for _ in range(iterations):
        flip_sign_of(Random(0).getrandbits(qubits))
        with c.within(hadamards):
            flip_sign_of(0)
    return c.build()


def compressed() -> Program:
    """Three words stored on each of two paths. With a fourth, no peer answers in time."""
    c = Builder()
    (order,), address, (bit,) = (
        c.register("order", 1),
        c.register("address", 3),
        c.register("bit", 1),
    )
    c.h(order)
    for word in (0b001, 0b110, 0b011):
        c.x(bit)
        with (
            c.within(xor_constant, word, address),
            c.within(Builder.cx, order, address[0]),
            c.within(Builder.cx, order, address[2]),
        ):
            c.rag(address, bit)
    c.h(order)
    return compress(c.build(), 4, superpose="predrawn")


def fourier(qubits: int = 14) -> Program:
    """The Fourier transform of an odd number, so that all amplitudes differ."""
    c = Builder()
    q = c.register("q", qubits)
    xor_constant(c, Random(0).getrandbits(qubits) | 1, q)
    for target in reversed(range(qubits)):
        c.h(q[target])
        for control in range(target):
            c.p(Angle.pi(Fraction(1, 2 ** (target - control))), q[target], where=[q[control]])
    return c.build()


class Workload(NamedTuple):
    title: str
    build: Callable[[], Program]
    has_floor: bool = False  # Hadamards on fresh qubits, and then only classical gates


WORKLOADS = {
    "A": Workload("256 qubits, H on 16, 5,000 random gates", lambda: random_classical(16), True),
    "B": Workload("the same with H on 20", lambda: random_classical(20), True),
    "C": Workload("a 64-bit adder 20 times, H on 16", adders, True),
    "D": Workload("Grover, 12 qubits, 20 iterations", grover),
    "E": Workload("a compressed predrawn program, m = 4", compressed),
    "F": Workload("a Fourier transform, 14 qubits", fourier),
    "G": Workload("Grover, 4 qubits, 2 iterations", lambda: grover(4, 2)),
}
