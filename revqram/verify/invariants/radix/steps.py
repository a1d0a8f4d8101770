"""The steps of the proof, what each rests on, and the claims that they add up to."""

from typing import Any

from revqram.prover import Contract, Effort, Lemma, Partial, Proof
from revqram.stores.radix import Tree
from revqram.stores.radix.store import RadixStore
from revqram.verify.claims import Claim
from revqram.verify.invariants.ledger import Ledger, Step
from revqram.verify.invariants.radix.allocator import Allocate, Free
from revqram.verify.invariants.radix.circuits import Circuits
from revqram.verify.invariants.radix.descent import Climb, Descent
from revqram.verify.invariants.radix.operations import Operation
from revqram.verify.invariants.radix.replay import replay_operations, replay_set_up
from revqram.verify.invariants.radix.search import Search
from revqram.verify.invariants.radix.set_up import SetUp, Uniform
from revqram.verify.invariants.radix.updates import Deletion, Insertion
from revqram.verify.lemma_two import OPERATIONS
from revqram.verify.stores.suite import size_of


def proof_claims(tree: Tree, effort: Effort | None = None) -> list[Claim]:
    """For a tree whose draw is `exact` or `predrawn`."""
    effort = effort or Effort()
    circuits, size = Circuits(tree), size_of(RadixStore.around(tree))
    if effort.solver != Effort().solver:
        size += f", {effort.solver}"
    operations = operations_ledger(circuits, effort)
    claims = [
        operations.claim(
            f"{name} and its inverse, for all inputs ({size})",
            "Lemma 2",
            Operation(circuits, name).name,
        )
        for name in OPERATIONS
    ]
    slots = circuits.filled_slots
    is_partial = slots and slots.start > 1
    name = SetUp.name + (f", with {len(slots)} slots drawn" if is_partial else "")
    return [
        *claims,
        set_up_ledger(circuits, effort).claim(f"{name} ({size})", "Section 3.4", SetUp.name),
    ]


def operations_ledger(circuits: Circuits, effort: Effort) -> Ledger:
    """The longest steps come first, so that they start first."""
    cursor = Descent.name, Climb.name
    updates = Insertion.name, Deletion.name
    steps = (
        _step(Deletion(circuits), Search.name, Free.name),
        _step(Insertion(circuits), Search.name, Allocate.name),
        _step(Operation(circuits, "swap"), *cursor, *updates),
        _step(Operation(circuits, "toggle"), *cursor, *updates),
        _step(Allocate(circuits)),
        _step(Free(circuits)),
        _step(Search(circuits.tree)),
        _step(Descent(circuits), Search.name),
        _step(Climb(circuits), Search.name),
        _step(Operation(circuits, "lookup"), *cursor),
    )
    return Ledger(steps, Partial(replay_operations, circuits), effort=effort)


def set_up_ledger(circuits: Circuits, effort: Effort) -> Ledger:
    steps = (_step(SetUp(circuits), Uniform.name),)
    return Ledger(steps, Partial(replay_set_up, circuits), (Uniform.name,), effort)


def _step(statement: Contract | Lemma[Any], *needs: str) -> Step:
    return Step(_establish, (statement,), (statement.name,), needs)


def _establish(proof: Proof, statement: Contract | Lemma[Any]) -> None:
    statement.establish(proof)
