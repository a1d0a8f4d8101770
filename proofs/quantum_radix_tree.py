"""Section 3.3: the quantum radix tree is unique, and its operations are unitary (Lemma 2)."""

from collections.abc import Callable
from itertools import count

from revqram import Builder, DirtyScratchError, Register, routine
from revqram.circuit.arithmetic import xor
from revqram.errors import cause_of
from revqram.stores.draws import FirstFit, Predrawn
from revqram.stores.radix import Tree, lookup, toggle
from revqram.stores.radix.cursor import descended
from revqram.stores.radix.nodes import operations as nodes
from revqram.stores.radix.nodes.heaps import ConcreteHeap, Heap, OpaqueHeap, PeekError
from revqram.stores.radix.operations import toggle_at
from revqram.stores.radix.shape import Address, Block
from revqram.stores.radix.tree import ROOT
from revqram.verify import Checked, Claim, Counterexample, Refuted, require
from revqram.verify.radix import suite
from revqram.verify.radix.exhaustive import (
    all_sets,
    is_history_independent,
    maps_states_as_specified,
)

SMALL = Tree(3, 2)


def claims(full: bool) -> list[Claim]:
    trees = [SMALL, Tree(4, 2), Tree(2, 4), *[Tree(3, 4), Tree(4, 4)] * full]
    return [
        *(claim for tree in trees for claim in suite.definition_claims(tree)),
        *(claim for tree in trees for claim in suite.unitarity_claims(tree)),
        Claim(
            "swap is also lookup, controlled toggle, lookup (l=3, m=2)",
            "Lemma 2",
            "exhaustive",
            swap_as_written,
        ),
        *(claim for tree in trees[:4] for claim in suite.history_claims(tree)),
        *suite.unitarity_claims(Tree(3, 3, Predrawn())),
        *suite.history_claims(Tree(3, 3, Predrawn())),
        *suite.symbolic_claims(64, exhaustive_bits=4 if full else 3),
        *suite.sampled_claims(16, 16),
        *suite.sampled_claims(64, 256) * full,
        Claim(
            "control: a first-fit allocator is caught",
            "Section 3.1",
            "exhaustive",
            first_fit_is_caught,
        ),
        Claim(
            "control: a block index left in scratch is caught",
            "Lemma 2",
            "exhaustive",
            leak_is_caught,
        ),
        Claim(
            "control: peeking at an address is rejected",
            "Section 3.1",
            "symbolic",
            peeking_is_rejected,
        ),
    ]


def swap_as_written() -> int:
    """The paper's own composition, with three descents, which also puts Lemma 1 to work."""
    c = Builder()
    word, (bit,) = c.register("word", SMALL.word_bits), c.register("bit", 1)
    lookup(c, SMALL, word, bit)
    with c.controlled(bit):
        toggle(c, SMALL, word)
    lookup(c, SMALL, word, bit)
    return maps_states_as_specified(SMALL, "swap", range(len(all_sets(SMALL))), c.build())


@routine
def leaky_toggle(c: Builder, tree: Tree, word: Register) -> None:
    """The slip that the paper warns of: the new block's index stays among the work qubits."""
    with (
        c.scratch("new block index", tree.pointer_bits) as index,
        descended(c, tree, word) as cursor,
    ):
        toggle_at(c, tree, word, cursor)
        xor(c, cursor.here, index)


def _counterexample(tree: Tree, update: Callable[..., None]) -> Counterexample:
    try:
        is_history_independent(tree, update)
    except Refuted as refutation:
        return refutation.counterexample
    raise Refuted(Counterexample("the checker passed a structure that is broken"))


def first_fit_is_caught() -> Checked:
    found = _counterexample(Tree(3, 2, FirstFit()), toggle)
    require(found.replay() == found.overlap != 1, f"'{found}' does not replay")
    return Checked(1, f"first-fit: {found}")


def leak_is_caught() -> Checked:
    found = _counterexample(SMALL, leaky_toggle)
    try:
        found.replay()
    except DirtyScratchError:
        return Checked(1, cause_of(found))
    raise Refuted(Counterexample(f"'{found}' does not replay"))


def _first_empty_block(heap: Heap) -> Address:
    address = next(block for block in count(ROOT + 1) if heap[block] == Block())
    heap.blocks[address] = Block()
    return address


class _ConcreteFirstFit(ConcreteHeap):
    allocate = _first_empty_block


class _OpaqueFirstFit(OpaqueHeap):
    allocate = _first_empty_block


def peeking_is_rejected() -> int:
    """One first-fit allocator, which works on a concrete layout, cannot run on opaque addresses."""
    concrete = _ConcreteFirstFit({ROOT: Block()}, 2, {})
    nodes.toggle(concrete, "101")
    require(nodes.lookup(concrete, "101", False), "first-fit does not even work on one layout")
    empty = OpaqueHeap.holding((), 3)
    try:
        nodes.toggle(_OpaqueFirstFit(empty.blocks, empty.root, None), "101")
    except PeekError:
        return 1
    raise Refuted(Counterexample("first-fit ran on opaque addresses"))
