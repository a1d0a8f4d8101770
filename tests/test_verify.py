"""Every checker, with a broken case that it catches."""

import os
from fractions import Fraction

import pytest
import sympy
from attrs import evolve, frozen

from proofs import ledger, mends, mutants
from revqram import Angle, DirtyScratchError, InputError, LimitError, check_structure, verify_tree
from revqram.circuit.operations import Call, Phase, Routine
from revqram.emulator import branching
from revqram.exact import ZERO
from revqram.examples.structures import append, insert_sorted
from revqram.stores.draws import Amplified, FirstFit, Interval
from revqram.stores.radix import Tree
from revqram.stores.radix.nodes import operations
from revqram.stores.radix.nodes.heaps import OpaqueHeap
from revqram.verify import (
    Claim,
    Refuted,
    approximations,
    check_claims,
    exhaustive,
    require,
    sampled,
    symbolic,
)
from revqram.verify.lemma_two import circuit

TREE = Tree(2, 2)
ALL_SETS = range(11)


@pytest.mark.parametrize("superpose", ["exact", "predrawn", "interval"])
@pytest.mark.parametrize(("address_bits", "m"), [(1, 1), (2, 3)])
def test_small_trees_are_enumerated(superpose, address_bits, m):
    report = verify_tree(address_bits=address_bits, sparsity=m, superpose=superpose)
    assert report.ok, report
    assert all(claim.cases for claim in report.claims)
    assert {"exhaustive", "symbolic"} <= {claim.method for claim in report.claims}


def test_large_trees_are_sampled_and_say_so():
    report = verify_tree(address_bits=9, sparsity=7)
    assert report.ok
    assert {claim.method for claim in report.claims} == {"sampled", "symbolic"}


def test_what_is_too_large_even_to_sample_is_unchecked():
    report = verify_tree(address_bits=16, sparsity="2^30")
    assert not report.ok
    assert {claim.status for claim in report.claims} == {"passed", "unchecked"}


def test_samples_have_the_extreme_shapes():
    from random import Random

    from proofs.radix_tree import depth_of

    empty, single, deepest, full = (sampled.sample_set(Random(i), i, 16, 16) for i in range(4))
    assert (len(empty), len(single), depth_of(deepest, 16), len(full)) == (0, 1, 16, 16)


def then(program, *steps):
    body = program.body
    call = Call(body, tuple(range(body.width)))
    return evolve(program, body=Routine("broken", body.width, (call, *steps)))


def test_a_stray_phase_is_caught():
    broken = then(circuit("swap", TREE), Phase(Angle.pi(Fraction(1, 4)), (0, 1)))
    with pytest.raises(Refuted, match=r"swap on S = \[\], e = 3, b = 0 overlaps"):
        exhaustive.maps_states_as_specified(TREE, "swap", ALL_SETS, broken)


def test_gates_that_differ_from_the_nodes_are_caught():
    from revqram.stores.draws import Predrawn

    with pytest.raises(Refuted, match="the gates differ"):
        sampled.gates_match_nodes(5, 4, "swap", circuit("lookup", Tree(5, 4, Predrawn())))


def test_a_gate_that_is_not_unitary_is_caught(monkeypatch):
    monkeypatch.setattr(branching, "superposed", lambda values: [sum(values, ZERO)] * len(values))
    for check, arguments in (
        (exhaustive.gates_are_unitary, ()),
        (exhaustive.outputs_are_orthonormal, ("toggle",)),
    ):
        with pytest.raises((Refuted, DirtyScratchError)):
            check(TREE, *arguments)


def test_an_allocator_that_is_not_uniform_is_caught():
    with pytest.raises(Refuted, match="U_alloc"):
        exhaustive.free_undoes_allocate(Tree(2, 2, FirstFit()))


def test_an_encoding_that_is_not_unique_is_caught(monkeypatch):
    real = exhaustive.tree_state

    def forgetful(tree, words):
        return real(tree, frozenset(words) - {3})

    monkeypatch.setattr(exhaustive, "tree_state", forgetful)
    monkeypatch.setattr(exhaustive, "_cached_state", forgetful)
    with pytest.raises(Refuted, match="decodes wrongly"):
        exhaustive.encodings_decode(TREE, ALL_SETS)
    with pytest.raises(Refuted, match="Gram"):
        exhaustive.trees_are_orthonormal(TREE)


def test_a_wrong_set_up_is_caught(monkeypatch):
    monkeypatch.setattr(exhaustive, "set_up", lambda c, tree: None)
    with pytest.raises(Refuted, match="set-up"):
        exhaustive.set_up_gives_the_empty_tree(TREE)


def test_wrong_node_operations_are_caught(monkeypatch):
    monkeypatch.setattr(operations, "_delete", lambda heap, leaf: None)
    for check in (symbolic.lemma_two_on_every_word, symbolic.histories_agree):
        with pytest.raises(Refuted):
            check(2, range(16))


def test_a_wrong_normalisation_is_caught(monkeypatch):
    real = OpaqueHeap._scale
    monkeypatch.setattr(OpaqueHeap, "_scale", lambda heap, exponent: real(heap, -1))
    with pytest.raises(Refuted):
        symbolic.lemma_two_on_every_word(2, range(16))


def test_a_false_identity_is_caught():
    n = sympy.Symbol("n", positive=True, integer=True)
    with pytest.raises(Refuted):
        symbolic.identity_holds(symbolic.layout_count(n + 1), symbolic.layout_count(n) * n)


@frozen
class WrongSign(Amplified):
    def draw(self, c, slots, k, j):
        super().draw(c, slots, k, j)
        c.phase(Angle.pi())


def test_a_wrong_global_sign_is_caught():
    with pytest.raises(Refuted, match="overlaps the ideal by -"):
        approximations.one_call_matches_formulas(WrongSign(3), [3])


def test_a_wrong_remainder_is_caught_by_formula_budget_and_sectors(monkeypatch):
    monkeypatch.setattr(Interval, "remainder", lambda self, k: 0)
    with pytest.raises(Refuted):
        approximations.one_call_matches_formulas(Interval(3), [3])
    with pytest.raises(Refuted, match="over its bound"):
        approximations.error_is_within_budget("interval", 2, 2, 2, range(6))
    with pytest.raises(Refuted, match="differs"):
        approximations.sectors_match_the_circuit(2, 2, 2, range(3))


def test_a_mend_that_is_not_needed_is_caught():
    with pytest.raises(Refuted, match="holds as written"):
        mends.needs_mending(0, lambda as_written: None)


def test_mutants_are_caught_and_the_original_is_not():
    program = circuit("swap", TREE)
    assert not mutants.is_caught(TREE, program)
    assert mutants.is_caught(TREE, mutants.mutated(program, mutants.mutants(program)[0]))


def test_the_ledger_names_each_claim_once():
    names = [claim.name for claim in ledger(full=False)]
    assert len(set(names)) == len(names) > 100


def test_a_sorted_array_passes_and_an_append_only_list_fails():
    assert check_structure(insert_sorted, 7, capacity=3).ok
    report = check_structure(append, [2, 5, 6], capacity=2)
    assert [claim.status for claim in report.claims] == ["passed", "passed", "failed"]
    found = report.counterexample
    assert found.histories == ("(+2 +5)", "(+5 +2)")
    assert found.replay() == found.overlap == 0


def set_bit(c, item):
    with c.scratch("bit") as (bit,), c.within(lambda c: c.rag(item, bit)):
        c.x(bit)


def test_a_phase_that_depends_on_order_is_caught_with_its_overlap():
    def update(c, item):
        with c.scratch("other") as (other,), c.within(lambda c: (c.x(item[0]), c.rag(item, other))):
            c.s(other, where=item)
        set_bit(c, item)

    assert str(check_structure(update, 2).counterexample.overlap) == "i"


def test_dirty_scratch_leaves_the_other_claims_unchecked():
    def update(c, item):
        with c.scratch("copy") as (copy,):
            c.ccx(*item, copy)

    report = check_structure(update, 4)
    assert [claim.status for claim in report.claims] == ["failed", "unchecked", "unchecked"]
    assert report.counterexample.histories == ("(+3)",)
    with pytest.raises(DirtyScratchError):
        report.counterexample.replay()


def test_a_wrong_undo_a_changed_item_and_a_wrong_specification_are_caught():
    def failed(report):
        return [claim.name for claim in report.claims if claim.status == "failed"]

    assert check_structure(set_bit, 4, specification=lambda items: items).ok
    assert failed(check_structure(set_bit, 4, undo=lambda c, item: None)) == ["reversibility"]
    assert failed(check_structure(lambda c, item: c.x(item[0]), 4)) == ["clean scratch"]
    assert failed(check_structure(set_bit, 4, specification=lambda _: ())) == [
        "memory as specified"
    ]


def test_universes_that_cannot_be_checked_are_refused():
    with pytest.raises(LimitError, match="capacity"):
        check_structure(set_bit, 1000)
    with pytest.raises(InputError):
        check_structure(set_bit, [])


def odd_fails(number):
    require(number % 2 == 0, f"{number} is odd")
    return 10


def dies():
    os._exit(1)


def test_local_processes_give_the_identical_report():
    claims = [
        Claim("even", "", "sampled", odd_fails, [(0,), (2,)]),
        Claim("all", "", "sampled", odd_fails, [(n,) for n in range(6)]),
        Claim("none", "", "sampled", odd_fails, []),
    ]
    report = check_claims(claims)
    assert [(c.status, c.cases) for c in report.claims] == [
        ("passed", 20),
        ("failed", 30),
        ("unchecked", 0),
    ]
    assert check_claims(claims, jobs=2).to_json() == report.to_json()


def test_a_process_that_dies_leaves_its_claim_unchecked():
    report = check_claims([Claim("lost", "", "sampled", dies)], jobs=2)
    assert (report.ok, report.claims[0].status) == (False, "unchecked")
