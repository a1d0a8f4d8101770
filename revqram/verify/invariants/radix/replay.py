"""From a failed proof to a run that goes wrong.

A solver's model describes a few nodes alone. They are completed to real trees, on which the
emulator runs the real gates; then come seeded trees, with the model's word and with others.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from random import Random
from typing import NamedTuple

from revqram.circuit import UNNAMED, Content, MemoryShape, Program, Routine
from revqram.circuit.control import with_controls
from revqram.circuit.operations import Hadamard, Operation, Rag, Rotate, Step, Superpose, Wires
from revqram.circuit.rewriting import rewritten
from revqram.errors import DirtyScratchError, SparsityError
from revqram.prover.replay import run_once
from revqram.stores.radix import Tree
from revqram.stores.radix.encoding import require_valid_slots
from revqram.stores.radix.shape import MalformedTreeError, radix_tree, spelled
from revqram.stores.radix.tree import ROOT
from revqram.verify.claims import Counterexample
from revqram.verify.invariants.ledger import Clues
from revqram.verify.invariants.radix.circuits import Circuits
from revqram.verify.invariants.radix.images import differences, is_layout, is_one_when_empty
from revqram.verify.lemma_two import OPERATIONS, bits_for, describe, specified
from revqram.verify.sampled import sample_set, sample_word

_DRAWS = "draws"  # the memory that stands for the ghost slots
_GUIDED_TRIALS = 2
_SEEDED_STEPS = 10**6  # of swap, over all the seeded trials
_MAX_SEEDED_WORDS = 64
_MAX_SET_UP_BLOCKS = 2**13


class Trial(NamedTuple):
    words: frozenset[int]
    blocks: list[int]  # τ, in preorder
    draws: dict[int, int]  # the j of each k that an insertion would meet
    word: int


def replay_operations(circuits: Circuits, clues: Clues) -> Counterexample | None:
    return first_fault(circuits, trials(circuits, clues))


def first_fault(circuits: Circuits, cases: Iterable[Trial]) -> Counterexample | None:
    tree = circuits.tree
    routines = [(name, circuits.operation(name)) for name in reversed(OPERATIONS)]
    programs = [(name, "", _classical(tree, routine)) for name, routine in routines]
    programs += [(name, "inverse ", _classical(tree, r.inverse)) for name, r in routines]
    for trial in cases:
        for operation, direction, program in programs:
            for bit in bits_for(operation):
                if fault := _fault(tree, operation, program, trial, bit):
                    case = describe(operation, trial.words, trial.word, bit)
                    return Counterexample(f"on the emulator, {direction}{case} {fault}")
    return None


def replay_set_up(circuits: Circuits, clues: Clues) -> Counterexample | None:
    """On the branch in which every draw is 0."""
    tree = circuits.tree
    if tree.block_count > _MAX_SET_UP_BLOCKS:
        return None
    try:
        ones = run_once(_classical(tree, circuits.set_up), 0, {}).contents[UNNAMED]
    except DirtyScratchError:
        return Counterexample("on the emulator, set-up leaves scratch dirty")
    if set(ones) != tree.free_blocks.ones(range(ROOT, tree.block_count)):
        return Counterexample("on the emulator, set-up does not give the empty tree")
    return None


def _classical(tree: Tree, routine: Routine) -> Program:
    """One branch of the routine: U_superpose exchanges j with a slot, as the proof reads it."""

    def replace(step: Step, spares: Wires) -> list[Operation] | None:
        if isinstance(step, Superpose):
            fetch = Rag(step.count, step.index, _DRAWS)
            return list(with_controls([fetch], step.controls, spares[0]))
        return [] if isinstance(step, Hadamard | Rotate) else None

    body = rewritten(routine, tree.row_bits, replace)
    shapes = (
        MemoryShape(UNNAMED, tree.blocks.address_bits),
        MemoryShape(_DRAWS, *[tree.row_bits] * 2),
    )
    return Program(body=body, registers={}, readout={}, memories={s.name: s for s in shapes})


def _fault(tree: Tree, operation: str, program: Program, trial: Trial, bit: int) -> str:
    """What goes wrong, if anything."""
    words, new_bit = specified(operation, trial.words, trial.word, bit, tree.sparsity)
    is_full = words != specified(operation, trial.words, trial.word, bit, None)[0]
    overflows = is_full and tree.reports_overflow
    ones, draws = differences(tree, trial.words, trial.blocks), trial.draws
    if tree.draw.is_classical:
        ones, draws = ones.union(*(tree.slots.ones(k, j) for k, j in draws.items())), {}
    before = {UNNAMED: dict.fromkeys(ones, 1), _DRAWS: draws}
    work = trial.word | bit << tree.word_bits
    try:
        ended = run_once(program, work, before, partial(is_one_when_empty, tree))
    except DirtyScratchError:
        return "leaves scratch dirty"
    except SparsityError:
        return "" if overflows else "reports an overflow"
    if ended.work != trial.word | new_bit << tree.word_bits or overflows != ended.overflowed:
        return "gives a wrong word, bit or report"
    if words == trial.words:
        return "" if ended.contents == before else "changes memory"
    return "" if _holds(tree, words, ended.contents) else "leaves no layout of the right set"


def _holds(tree: Tree, words: frozenset[int], contents: Mapping[str, Content]) -> bool:
    ones, free = contents[UNNAMED], tree.block_count - len(radix_tree(words, tree.word_bits))
    try:
        require_valid_slots(tree, ones.keys(), tree.draw.filled_slots(free))
    except MalformedTreeError:
        return False
    blocks_and_counts = {address for address in ones if address < tree.slots.address(0)}
    are_drawn = all(j < k <= free for k, j in contents[_DRAWS].items())
    return are_drawn and is_layout(tree, words, blocks_and_counts)


def trials(circuits: Circuits, clues: Clues) -> Iterator[Trial]:
    tree, chooser = circuits.tree, Random(0)
    suspects = list(clues.get("word", ()))[-1:]
    places = {
        f"{key:0{tree.key_bits}b}".rstrip("0")[:-1]: block
        for key, block in zip(clues.get("key", ()), clues.get("block", ()))
        if key and block
    }
    for word in suspects * _GUIDED_TRIALS:
        yield _laid_out(tree, _completed(tree, places, chooser), word, places, chooser)
    for number in range(max(_SEEDED_STEPS // circuits.operation("swap").length, 6)):
        words = sample_set(chooser, number, tree.word_bits, min(tree.sparsity, _MAX_SEEDED_WORDS))
        word = sample_word(chooser, words, tree.word_bits)
        yield _laid_out(tree, words, word, {}, chooser)
        for suspect in suspects:
            # The same shape of tree, seen from the model's word.
            moved = frozenset(other ^ word ^ suspect for other in words)
            yield _laid_out(tree, moved, suspect, {}, chooser)


def _completed(tree: Tree, paths: Iterable[str], chooser: Random) -> frozenset[int]:
    """A set whose tree has these nodes, as far as there is room."""
    words: list[str] = []
    for path in sorted(filter(None, paths), key=len, reverse=True):
        for start in (path + side for side in "01") if len(path) < tree.word_bits else [path]:
            if not any(word.startswith(start) for word in words):
                rest = spelled(chooser.getrandbits(tree.word_bits), tree.word_bits)
                words.append(start + rest[len(start) :])
    return frozenset(int(word, 2) for word in words[: tree.sparsity])


def _laid_out(
    tree: Tree, words: frozenset[int], word: int, places: Mapping[str, int], chooser: Random
) -> Trial:
    blocks = [ROOT]
    for path in list(radix_tree(words, tree.word_bits))[1:]:
        block = places.get(path, ROOT)
        while block in blocks:
            block = chooser.randint(ROOT, tree.block_count)
        blocks.append(block)
    free = tree.block_count - len(blocks)
    draws = {k: j for k in (free, free - 1) if k > 0 and (j := chooser.randrange(k))}
    return Trial(words, blocks, draws, word)
