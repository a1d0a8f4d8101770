from collections import Counter
from fractions import Fraction

import pytest

from revqram import Amplitude, Angle, Builder, DirtyScratchError, InputError, routine, run
from revqram.circuit import arithmetic as math
from revqram.circuit import count_gates
from revqram.circuit.lowering import toffolis_in_expanded_rag, with_rags_expanded
from revqram.circuit.rewriting import flattened
from revqram.circuit.uniform import prepare_uniform
from tests.support import as_dict, storing, truth_table

WIDTHS = [(1, 1), (1, 3), (3, 1), (3, 3), (2, 4), (0, 2)]


@pytest.mark.parametrize(("left", "right"), WIDTHS)
def test_add_and_subtract(left, right):
    assert all(
        out == (a, (b + a) % 2**right) for (a, b), out in truth_table(math.add, left, right).items()
    )
    table = truth_table(math.subtract, left, right)
    assert all(out == (a, (b - a) % 2**right) for (a, b), out in table.items())


@pytest.mark.parametrize(("left", "right"), WIDTHS)
def test_less_than(left, right):
    table = truth_table(lambda c, a, b, f: math.less_than(c, a, b, f[0]), left, right, 1)
    assert all(out == (a, b, f ^ (a < b)) for (a, b, f), out in table.items())


@pytest.mark.parametrize("constant", [-5, -1, 0, 1, 4, 6, 19])
@pytest.mark.parametrize("width", [1, 2, 4])
def test_add_constant_under_a_control(constant, width):
    def define(c, control, target):
        with c.controlled(~control[0]):
            math.add_constant(c, constant, target)

    for (off, value), out in truth_table(define, 1, width).items():
        assert out == (off, (value + constant * (1 - off)) % 2**width)


def test_multiply_and_divide():
    products = truth_table(math.multiply, 3, 2, 5)
    assert all(products[a, b, 0] == (a, b, a * b) for a in range(8) for b in range(4))
    quotients = truth_table(math.divide, 5, 2, 5)
    assert all(quotients[v, d, 0] == (v % d, d, v // d) for v in range(32) for d in (1, 2, 3))


@pytest.mark.parametrize("count", range(1, 34))
def test_uniform_superposition_is_exact(count):
    c = Builder()
    prepare_uniform(c, count, c.register("j", 6))
    root = Amplitude.sqrt(Fraction(1, count))
    assert as_dict(run(c.build())) == {((j,), frozenset()): root for j in range(count)}


@routine
def store_and_query(c, address, bit):
    c.rag(address, bit)
    c.read(address, bit)
    c.phase(Angle.pi(Fraction(1, 2)))


def test_a_control_reaches_rags_reads_and_global_phases_inside_routines():
    c, address, bit = storing([2], 2)
    (control,) = c.register("control", 1)
    c.h(control)
    c.x(address[0])
    c.x(bit)
    with c.controlled(control), c.repeat(1):
        store_and_query(c, address, bit)
    half = Amplitude.sqrt(Fraction(1, 2))
    assert as_dict(run(c.build(), input="01")) == {
        ((1, 1, 0), frozenset({2})): half,
        ((1, 1, 1), frozenset({1, 2})): half * Amplitude.sqrt(-1),
    }


def test_a_control_skips_the_compute_and_uncompute_halves():
    c = Builder()
    q = c.register("q", 4)
    with c.controlled(q[3]), c.within(Builder.ccx, q[0], q[1], q[2]):
        c.z(q[2])
    assert [len(step.controls) for step in c.build().body.steps] == [2, 2, 2]


def test_inverse_undoes_a_block():
    def block(c, q):
        c.h(q[0])
        c.t(q[0])
        c.rx(Angle.pi(Fraction(1, 3)), q[1], where=[q[0]])
        c.y(q[2], where=[~q[1]])
        math.increment(c, q)

    c = Builder()
    q = c.register("q", 3)
    block(c, q)
    assert len(run(c.build())) > 1
    with c.inverse():
        block(c, q)
    assert as_dict(run(c.build())) == {((0,), frozenset()): 1}


def test_repeats_are_counted_without_flattening():
    c = Builder()
    q = c.register("q", 3)
    with c.repeat(2**80), c.repeat(3):
        c.ccx(*q)
    assert count_gates(c.build().body).toffoli == 3 * 2**80


def test_dirty_scratch_is_reported_with_routine_and_register():
    @routine
    def careless(c, q):
        with c.scratch("carry") as (carry,):
            c.cx(q[0], carry)

    c = Builder()
    q = c.register("q", 1)
    c.h(q[0])
    careless(c, q)
    with pytest.raises(DirtyScratchError, match=r"careless .* 'carry' nonzero in 1 of 2"):
        run(c.build())


def _use_after_block(c, q):
    with c.scratch("s") as (wire,):
        pass
    c.x(wire)


def _change_control(c, q):
    with c.controlled(q[0]):
        c.x(q[0])


def _two_memories(c, q):
    c.rag(q[:1], q[2])
    c.rag(q[:2], q[2])
    c.build()


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda c, q: c.cx(q[0], q[0]), r"q\[0\] twice"),
        (lambda c, q: c.x(0), "needs a wire"),
        (lambda c, q: c.x(~q[0]), "negated"),
        (lambda c, q: c.ry(0.5, q[0]), "no exact angle"),
        (lambda c, q: c.register("q", 1), "already"),
        (lambda c, q: math.add(c, q, q), "twice"),
        (_use_after_block, "after its block"),
        (_change_control, "controls a block"),
        (_two_memories, "same number"),
    ],
)
def test_misuse_is_refused_by_name(misuse, message):
    c = Builder()
    with pytest.raises(InputError, match=message):
        misuse(c, c.register("q", 3))


def test_expanded_rags_act_and_cost_as_stated():

    c, address, bit = storing([1, 4], 3)
    for wire in address[:2]:
        c.h(wire)
    c.rag(address, bit)
    program = c.build().trimmed(5)
    expanded = with_rags_expanded(program)
    assert run(expanded).probabilities() == run(program).probabilities()
    kinds = Counter(type(step).__name__ for step in flattened(expanded.body))
    assert kinds["Rag"] == 0
    assert count_gates(expanded.body).toffoli == 3 * toffolis_in_expanded_rag(3, 5)
