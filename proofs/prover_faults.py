"""Can the proof fail? It is given circuits with faults, and each refutation is replayed."""

from functools import lru_cache
from random import Random

from attrs import evolve

from proofs.mutants import Mutant, mutants, mutated
from revqram.circuit import Register, Routine
from revqram.circuit.operations import Flip, routines_under
from revqram.prover import Contract, Effort, Partial
from revqram.prover.identity import same_gates
from revqram.stores.draws import Predrawn
from revqram.stores.radix import Tree
from revqram.stores.radix.store import RadixStore
from revqram.verify import Checked, Claim, Counterexample, Refuted, require
from revqram.verify.claims import Unchecked, chunks
from revqram.verify.invariants.ledger import Step, take_step
from revqram.verify.invariants.radix.circuits import Circuits
from revqram.verify.invariants.radix.operations import Operation
from revqram.verify.invariants.radix.steps import operations_ledger
from revqram.verify.stores.suite import size_of

WORD = 0x9E3779B97F4A7C15


def claims(full: bool) -> list[Claim]:
    planted = [(Tree(64, 2**20), "_next_child"), (Tree(64, 2, Predrawn()), "_face")]
    seeded = [(Tree(8, 8, reports_overflow=True), 120), (Tree(8, 8, Predrawn(), True), 120)]
    seeded.append((Tree(64, 1024, Predrawn(), True), 12))
    return [
        Claim(
            "control: a fault on one 64-bit word is refuted with that word (l=64, m≤2^20)",
            "Lemma 2",
            "sampled",
            planted_fault_is_found,
            planted,
        ),
        *(
            Claim(
                "seeded mutants of swap are refuted, or proved harmless "
                f"({size_of(RadixStore.around(tree))})",
                "Lemma 2",
                "sampled",
                mutants_are_judged,
                [(tree, numbers) for numbers in chunks(count, count // 12)],
            )
            for tree, count in seeded * full
        ),
    ]


def refutation(circuits: Circuits) -> Counterexample | None:
    """None if swap is proved. Steps about routines that the fault has left alone are not taken
    again; the cheaper ones of the others come first."""
    ledger, sound = operations_ledger(circuits, Effort()), Circuits(circuits.tree)
    steps = ledger.steps_under(Operation(circuits, "swap").name)
    undecided = None
    for step in filter(Partial(_is_affected, sound), reversed(steps)):
        try:
            take_step(step, ledger.replay, ledger.effort)
        except Refuted as refuted:
            return refuted.counterexample
        except Unchecked as error:
            undecided = error
    if undecided:
        raise undecided
    return None


def _is_affected(sound: Circuits, step: Step) -> bool:
    (statement,) = step.arguments
    if not isinstance(statement, Contract):
        return False
    originals = evolve(statement, circuits=sound).routines
    return not all(any(same_gates(r, o) for o in originals) for r in statement.routines)


def planted_fault_is_found(tree: Tree, routine_name: str) -> Checked:
    found = refutation(Circuits(tree, Partial(_plant, routine_name, tree.word_bits)))
    require(f"e = {WORD}," in str(found), f"a fault in {routine_name} gives: {found}")
    return Checked(1, f"the planted word {WORD:#x} is found, and the emulator confirms the fault")


def _plant(name: str, word_bits: int, root: Routine) -> Routine:
    """The first routine of this name takes the word, a key and then pointers. It now also flips a
    bit of a pointer, for one word."""
    target = next((r for r in routines_under(root) if r.name == name), None)
    if target is None:
        return root
    controls = tuple(map(int, Register.span(0, word_bits).equals(WORD)))
    fault = Flip(2 * word_bits + 1, controls + target.guard)
    return mutated(root, (target, len(target.steps), (fault,)), keeps_guards=True)


def mutants_are_judged(tree: Tree, numbers: range) -> int:
    """Raises `Unchecked` at a mutant that is neither."""
    for number in numbers:
        refutation(Circuits(tree, Partial(_mutate, tree, number)))
    return len(numbers)


def _mutate(tree: Tree, number: int, root: Routine) -> Routine:
    return mutated(root, _shuffled_mutants(tree)[number], keeps_guards=True)


@lru_cache(maxsize=1)
def _shuffled_mutants(tree: Tree) -> list[Mutant]:
    listed = mutants(Circuits(tree).operation("swap"))
    return Random(0).sample(listed, len(listed))
