"""Seeded sparse programs, to compress and compare."""

from random import Random

from revqram.circuit import UNNAMED, Builder, Program, Register, Wire
from revqram.circuit.arithmetic import xor_constant
from revqram.compiler.sparsity import least_sparsities


def random_sparse_program(seed: int, address_bits: int, sparsity: int, steps: int) -> Program:
    """`steps` RAGs among random Clifford+T gates. The first ones store words in an order that is in
    superposition, so that a memory which kept any history would change the outcome."""
    chooser = Random(seed)
    while True:
        c = Builder()
        q = c.register("q", address_bits + 2)
        address, bit, order = q[:-2], q[-2], q[-1]
        first, second = chooser.sample(range(1 << address_bits), 2)
        ordered = (first, second) if min(sparsity, steps) > 1 else ()
        c.h(order)
        for word in ordered:
            c.x(bit)
            with (
                c.within(xor_constant, word, address),
                c.within(_fan_out, order, first ^ second, address),
            ):
                c.rag(address, bit)
        for _ in range(steps - len(ordered)):
            for gate in chooser.choices("hhxtc", k=5):
                one, other = chooser.sample(q, 2)
                if gate == "c":
                    c.cx(one, other)
                else:
                    getattr(c, gate)(one)
            c.rag(address, bit)
        c.h(order)
        if least_sparsities(program := c.build())[UNNAMED] <= sparsity:
            return program


def _fan_out(c: Builder, control: Wire, value: int, target: Register) -> None:
    with c.controlled(control):
        xor_constant(c, value, target)
