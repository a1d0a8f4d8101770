"""Checks that run the gate-level circuits on every set, word, bit and layout of a small tree."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import combinations
from math import comb, perm

from revqram.circuit import Builder, Program, Routine
from revqram.circuit.counting import steps_under
from revqram.circuit.operations import Hadamard, Phase, Rotate, Superpose
from revqram.circuit.wiring import operands, rewired
from revqram.emulator import Batch, State, evolve_state
from revqram.emulator.memory import PlaneMemory
from revqram.stores.radix import Tree, set_up, toggle
from revqram.stores.radix.allocator import allocate
from revqram.stores.radix.encoding import all_layouts, decode, tree_state
from revqram.stores.radix.shape import layout_count, radix_tree
from revqram.stores.radix.store import RadixStore
from revqram.verify.claims import require
from revqram.verify.orthogonality import require_orthonormal
from revqram.verify.radix.lemma_two import bits_for, circuit, describe, specified
from revqram.verify.states import BATCH_STATES, equal_superposition
from revqram.verify.structures.checking import cases_passed, check_structure


def basis_states_in_all(tree: Tree) -> int:
    """A bound on the layouts of all sets, times the words and bits. Vast for a large tree."""
    if tree.word_bits > 16 or tree.sparsity > 64:
        return 2**64
    free = tree.block_count - 1
    predrawn = bool(tree.draw.filled_slots(free))
    # A case costs about as much as 256 basis states, however few it has.
    layouts = sum(
        comb(1 << tree.word_bits, n) * max(perm(free, free if predrawn else max(2 * n - 1, 0)), 256)
        for n in range(tree.sparsity + 1)
    )
    return layouts << tree.word_bits + 1


@lru_cache(maxsize=8)
def all_sets(tree: Tree) -> list[frozenset[int]]:
    words = range(1 << tree.word_bits)
    return [frozenset(s) for n in range(tree.sparsity + 1) for s in combinations(words, n)]


_cached_state = lru_cache(maxsize=2**12)(tree_state)


def _ket(tree: Tree, words: frozenset[int], word: int, bit: int, width: int) -> State:
    """|e>|R_Q(S)>|b>, with all scratch at 0."""
    return _cached_state(tree, words).with_work(word | bit << tree.word_bits, width)


def _cases(
    tree: Tree, operation: str, sets: Iterable[int]
) -> list[tuple[frozenset[int], int, int]]:
    words = range(1 << tree.word_bits)
    return [(all_sets(tree)[i], e, b) for i in sets for e in words for b in bits_for(operation)]


def maps_states_as_specified(
    tree: Tree, operation: str, sets: Sequence[int], program: Program | None = None
) -> int:
    """Each output is the state that Lemma 2 names: overlap exactly 1, so nothing leaks out."""
    program = program or circuit(operation, tree)
    cases, width = _cases(tree, operation, sets), program.work_qubits
    largest = max(len(_cached_state(tree, all_sets(tree)[i])) for i in sets)
    per_batch = BATCH_STATES // largest + 1
    for start in range(0, len(cases), per_batch):
        group = cases[start : start + per_batch]
        images = [(*specified(operation, *case, tree.sparsity), case[1]) for case in group]
        found = Batch.of([_ket(tree, *case, width) for case in group]).after(program)
        expected = Batch.of([_ket(tree, words, e, b, width) for words, b, e in images])
        if difference := expected.first_difference(found):
            require(
                False,
                f"{describe(operation, *group[difference[0]])} overlaps the state that Lemma 2 "
                f"names by {difference[1]}, not 1",
            )
    return len(cases)


def outputs_are_orthonormal(tree: Tree, operation: str) -> int:
    """The Gram matrix of all the outputs is I."""
    program = circuit(operation, tree)
    cases = _cases(tree, operation, range(len(all_sets(tree))))
    inputs = Batch.of([_ket(tree, *case, program.work_qubits) for case in cases])
    require_orthonormal(inputs.after(program), f"the outputs of {operation}")
    return len(cases) ** 2


def gates_are_unitary(tree: Tree) -> int:
    """U†U = I for each distinct non-classical gate of set-up and swap, as it is emulated."""
    store = RadixStore.around(tree)
    gates = {
        rewired(step, {wire: i for i, wire in enumerate(operands(step))}): None
        for root in (store.set_up_routine, store.swap_routine)
        for step in steps_under(root)
        if isinstance(step, Hadamard | Rotate | Phase | Superpose)
    }
    columns = 0
    for gate in gates:
        width = len(operands(gate))
        program = Program(body=Routine("gate", width, (gate,)), registers={}, readout={})
        basis = [
            State.zero(0, PlaneMemory()).with_work(value, width) for value in range(1 << width)
        ]
        require_orthonormal(Batch.of(basis).after(program), f"the columns of {gate}")
        columns += len(basis)
    return columns


def free_undoes_allocate(tree: Tree) -> int:
    """For each nonempty F, U_alloc gives the state of equation (3), and U_free takes it back."""
    forward, backward = Builder(), Builder()
    allocate(forward, tree, forward.register("block", tree.pointer_bits))
    block = backward.register("block", tree.pointer_bits)
    with backward.inverse():
        allocate(backward, tree, block)
    width = forward.build().work_qubits

    def equal_sum(terms: list[tuple[Iterable[int], int]]) -> State:
        ones = tree.free_blocks.ones
        return equal_superposition([(ones(b - 1 for b in free), i) for free, i in terms], width)

    blocks = range(2, tree.block_count + 1)
    sets = [set(free) for k in range(1, len(blocks) + 1) for free in combinations(blocks, k)]
    before = Batch.of([equal_sum([(free, 0)]) for free in sets])
    after = Batch.of([equal_sum([(free - {i}, i) for i in free]) for free in sets])
    for name, c, start, end in (
        ("U_alloc", forward, before, after),
        ("U_free", backward, after, before),
    ):
        if difference := end.first_difference(start.after(c.build())):
            require(False, f"{name} is wrong for F = {sorted(sets[difference[0]])}")
    return len(sets)


def set_up_gives_the_empty_tree(tree: Tree) -> int:
    c = Builder()
    set_up(c, tree)
    program = c.build()
    found = evolve_state(program, State.zero(program.work_qubits, PlaneMemory()))
    expected = tree_state(tree, ()).with_work(0, program.work_qubits)
    require(not Batch.of([expected]).first_difference(Batch.of([found])), "set-up is not |R_Q({})>")
    return 1


def encodings_decode(tree: Tree, sets: Sequence[int]) -> int:
    """The basis states of |R_Q(S)> decode to S and to each of its N_S layouts."""
    cases = 0
    for words in (all_sets(tree)[i] for i in sets):
        state, nodes = tree_state(tree, words), len(radix_tree(words, tree.word_bits))
        decoded = [decode(tree, ones) for ones in state.memory.contents(len(state))]
        layouts = all_layouts(tree.sparsity, nodes).tolist()
        require(decoded == [(words, tau) for tau in layouts], f"{sorted(words)} decodes wrongly")
        count = len({tuple(tau) for _, tau in decoded})
        require(count == layout_count(nodes, tree.sparsity), f"{sorted(words)} has {count} layouts")
        cases += count
    return cases


def trees_are_orthonormal(tree: Tree) -> int:
    states = Batch.of([_cached_state(tree, words) for words in all_sets(tree)])
    require_orthonormal(states, "the states |R_Q(S)>")
    return states.count**2


def is_history_independent(tree: Tree, update: Callable[..., None] = toggle) -> int:
    """From all-zero memory, every order and detour to a set gives the identical state."""
    report = check_structure(
        lambda c, word: update(c, tree, word),
        1 << tree.word_bits,
        capacity=tree.sparsity,
        undo=lambda c, word: update(c, tree, word),
        set_up=lambda c: set_up(c, tree),
    )
    return cases_passed(report)
