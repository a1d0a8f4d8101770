from collections import Counter

import pytest
from attrs import asdict, astuple

from revqram import Builder, compress, cost
from revqram.circuit import count_gates
from revqram.circuit import operations as ops
from revqram.circuit.lowering import with_few_controls, with_rags_expanded
from revqram.circuit.rewriting import flattened
from revqram.stores.draws import Predrawn
from revqram.stores.draws.predrawn import fill_slot
from revqram.stores.radix import Tree
from tests.support import storing


def rags(address_bits, steps):
    c, address, bit = storing([], address_bits)
    with c.repeat(steps):
        c.rag(address, bit)
    return c.build()


def count_one_by_one(program):
    counts = Counter()
    for step in flattened(with_few_controls(program).body):
        match step:
            case ops.Flip(controls=(_, _)) | ops.Swap(controls=(_,)):
                counts["toffoli"] += 1
            case ops.Flip() | ops.Swap():
                assert len(step.controls) < 2
            case ops.Rotate():
                counts["rotation"] += 1
            case ops.Rag() | ops.Hadamard() | ops.Superpose():
                counts[type(step).__name__.lower()] += 1
    return counts


@pytest.mark.parametrize("superpose", ["exact", "interval", "amplified", "predrawn"])
@pytest.mark.parametrize(("address_bits", "m"), [(3, 2), (4, 3)])
def test_counts_are_those_of_the_flattened_circuit(superpose, address_bits, m):
    counted = cost(address_bits=address_bits, sparsity=m, steps=2, superpose=superpose, bits=4)
    program = compress(rags(address_bits, 2), m, superpose=superpose, bits=4)
    assert counted.total == count_gates(program.body)
    assert Counter(asdict(counted.total) | {"clifford": 0}) == count_one_by_one(program)
    assert (counted.work_qubits, counted.memory_qubits) == (
        program.work_qubits,
        program.memory_qubits,
    )
    assert with_few_controls(program).work_qubits == counted.work_qubits + counted.ladder_qubits
    expanded = count_gates(with_rags_expanded(program).body).toffoli
    assert counted.to_json()["total"]["toffoli_with_rags_expanded"] == expanded


def test_one_swap_is_lean():
    swap = cost(address_bits=64, sparsity="2^20").per_swap
    assert swap.toffoli + swap.rag <= 160_000


def test_an_upper_bound_says_so():
    counted = cost(address_bits=8, sparsity="2^30", steps="2^62", superpose="predrawn")
    assert counted.set_up_is_upper_bound and "upper bound" in str(counted)
    assert not cost(
        address_bits=8, sparsity="2^30", steps=3, superpose="predrawn"
    ).set_up_is_upper_bound


@pytest.mark.parametrize("m", [2, 5, 32])
def test_no_slot_is_dearer_than_the_dearest(m):
    tree = Tree(2, m, Predrawn())

    def counts(k):
        c = Builder()
        fill_slot(c, tree.slots, k, k)
        return astuple(count_gates(c.as_routine()))

    for k in range(1, 2 * m):
        pairs = zip(counts(k), counts(2**tree.row_bits - 1))
        assert all(count <= bound for count, bound in pairs)
