"""The bit-sliced emulator against a dictionary of basis states, exactly."""

import random
from collections import defaultdict
from fractions import Fraction

import numpy as np
import pytest

from revqram import Amplitude, Angle, Builder, InputError, LimitError, run
from revqram.circuit import operations as ops
from revqram.circuit.rewriting import flattened
from revqram.emulator import Batch, State, final_state, grouping, planes
from revqram.emulator.memory import PlaneMemory, SortedMemory
from revqram.exact import HALF_ROOT, ONE, ZERO
from tests.support import as_dict, storing


def images(step, bits, memory, data):
    """The definition of each gate on one basis state."""

    def value(wires):
        return sum((bits >> wire & 1) << i for i, wire in enumerate(wires))

    controls = getattr(step, "controls", ())
    if not all(bits >> c & 1 if c >= 0 else not bits >> ~c & 1 for c in controls):
        return [(bits, memory, ONE)]
    match step:
        case ops.Flip(target):
            return [(bits ^ 1 << target, memory, ONE)]
        case ops.Swap(a, b):
            return [(bits ^ (1 << a | 1 << b) * (value([a]) ^ value([b])), memory, ONE)]
        case ops.Phase(angle):
            return [(bits, memory, angle.phasor())]
        case ops.Hadamard(t):
            sign = (-1) ** value([t])
            return [
                (bits & ~(1 << t), memory, HALF_ROOT),
                (bits | 1 << t, memory, HALF_ROOT * sign),
            ]
        case ops.Rotate(angle, t):
            half, sign = (angle / 2).phasor(), (-1) ** value([t])
            return [(bits, memory, half.real), (bits ^ 1 << t, memory, half.imag * sign)]
        case ops.Rag(address, (b,)) if value([b]) != (value(address) in memory):
            return [(bits ^ 1 << b, memory ^ {value(address)}, ONE)]
        case ops.Read(address, t) if data[value(address) :].startswith("1"):
            return [(bits ^ 1 << t, memory, ONE)]
        case ops.Superpose(count, index) if value(index) < value(count) <= 2 ** len(index):
            k, j = value(count), value(index)
            w = [(i == 0) - Amplitude.sqrt(Fraction(1, k)) for i in range(k)]
            norm = sum(x * x for x in w) or 1
            rest = bits & ~sum(1 << wire for wire in index)
            return [
                (
                    rest | sum((i >> n & 1) << wire for n, wire in enumerate(index)),
                    memory,
                    int(i == j) - 2 * w[i] * w[j] / norm,
                )
                for i in range(k)
            ]
    return [(bits, memory, ONE)]


def reference(program, data):
    state, peak = {(0, frozenset()): ONE}, 0
    for step in flattened(program.body):
        after = defaultdict(lambda: ZERO)
        for (bits, memory), amplitude in state.items():
            for new_bits, new_memory, factor in images(step, bits, memory, data):
                after[new_bits, new_memory] += amplitude * factor
        state = {key: amplitude for key, amplitude in after.items() if amplitude}
        peak = max(peak, *(len(memory) for _, memory in state))
    return {((bits,), memory): amplitude for (bits, memory), amplitude in state.items()}, peak


def random_program(seed, length=40):
    chooser = random.Random(seed)
    c = Builder()
    q = c.register("q", 7)
    for _ in range(length):
        w = type(q)(chooser.sample(q, 7))
        where = [chooser.choice([wire, ~wire]) for wire in w[5:][: chooser.choice([0, 0, 0, 1, 2])]]
        angle = Angle.pi(Fraction(chooser.randrange(8), 2))
        kind = chooser.choice("hhhxxxsptrmmiu")
        with c.controlled(*where):
            if kind in "hxt":
                getattr(c, kind)(w[0])
            elif kind in "pr":
                (c.p if kind == "p" else c.ry)(angle, w[0])
            elif kind in "mi":
                (c.rag if kind == "m" else c.read)(w[:2], w[2])
            elif kind == "s":
                c.swap(w[0], w[1])
            else:
                c.superpose(w[:3], w[3:5])
    return c.build()


@pytest.mark.parametrize("seed", range(30))
def test_random_programs_match_the_definitions(seed):
    program = random_program(seed)
    expected, peak = reference(program, "011")
    result = run(program, input="011")
    assert as_dict(result) == expected
    assert result.sparsity == peak
    assert sum(result.probabilities().values()) == 1


@pytest.mark.parametrize("seed", range(10))
def test_sorted_memory_matches_the_definitions(seed):
    program = random_program(seed, 60)
    state, _ = final_state(program, "", memories={"": SortedMemory(PlaneMemory(), 2)})
    rows = zip(planes.to_integers(state.work, len(state)), state.memory.contents(len(state)))
    found = {
        ((bits,), memory): state.amplitudes.table[entry]
        for (bits, memory), entry in zip(rows, state.amplitudes.index)
    }
    assert found == reference(program, "")[0]


def test_many_addresses_take_few_planes_and_still_interfere():
    c, address, bit = storing([5, 2**63 + 1], 64)
    spread = address[::5]
    for wire in spread:
        c.h(wire)
    c.x(bit)
    c.rag(address, bit)
    state, trace = final_state(c.build())
    assert (len(state), trace.sparsities[""]) == (2**13, 3)
    assert len(state.memory.columns()) == 3 * 65
    c.rag(address, bit)
    for wire in spread:
        c.h(wire)
    assert as_dict(run(c.build())) == {((0, 1), frozenset({5, 2**63 + 1})): 1}


@pytest.mark.parametrize("size", [1, 63, 64, 65, 40_000])
def test_planes_survive_the_row_form(size):
    chooser = random.Random(size)
    columns = [chooser.getrandbits(size) for _ in range(70)]
    assert planes.to_planes(planes.to_words(columns, size), 70) == columns
    last = sum((plane >> size - 1 & 1) << i for i, plane in enumerate(columns))
    assert planes.to_integers(columns, size)[-1] == last


def test_grouping_is_exact_even_if_every_hash_collides(monkeypatch):
    monkeypatch.setattr(grouping, "_hashes", lambda words: np.zeros(words.shape[1], np.uint64))
    words = np.random.default_rng(0).integers(0, 3, (2, 200)).astype(np.uint64)
    groups, members = grouping.group_rows(words)
    assert len(members) == 9
    assert (words[:, members[groups]] == words).all()


def test_batches_keep_their_states_apart():
    c = Builder()
    q = c.register("q", 1)
    c.h(q[0])
    c.s(q[0])
    zero, one = State.zero(1), State.zero(1)
    one.work[0] = 1
    before = Batch.of([zero, one])
    after = before.after(c.build())
    i = Amplitude.sqrt(-1)
    assert before.overlaps(after) == {
        (0, 0): HALF_ROOT,
        (0, 1): HALF_ROOT,
        (1, 0): HALF_ROOT * i,
        (1, 1): -HALF_ROOT * i,
    }
    assert Batch.of(after.states()[::-1]).overlaps(after) == {(0, 1): 1, (1, 0): 1}


def test_limits_refuse_before_the_work_is_done():
    c = Builder()
    for wire in c.register("q", 100):
        c.h(wire)
    with pytest.raises(LimitError, match=r"2\^100 basis states.*max_states"):
        run(c.build())

    c = Builder()
    (wire,) = c.register("q", 1)
    with c.repeat(2**60):
        c.x(wire)
    with pytest.raises(LimitError, match="steps"):
        run(c.build())


def test_results_answer_by_register_name():
    c, address, bit = storing([3], 2)
    c.h(address[0])
    c.x(address[1])
    c.rag(address, bit)
    result = run(c.build())
    assert result.probabilities() == {"0 10": Fraction(1, 2), "1 11": Fraction(1, 2)}
    assert result.probabilities("bit") == {"0": Fraction(1, 2), "1": Fraction(1, 2)}
    assert result.amplitude(address=2) == result.amplitude(memory=[]) == HALF_ROOT
    assert result.amplitude(address=2, memory=[]) == result.amplitude(address=0) == 0
    assert set(result.sample(50, seed=1)) == {"0 10", "1 11"}
    assert str(result.ket()) == "(√2/2)|address=10⟩|bit=0⟩|{3}⟩ + (√2/2)|address=11⟩|bit=1⟩|{}⟩"
    with pytest.raises(InputError, match="more than one"):
        result.amplitude()
    with pytest.raises(InputError, match="no register 'q'"):
        result.amplitude(q=0)
    with pytest.raises(InputError, match="input bit 2"):
        run(c.build(), input="01x")
