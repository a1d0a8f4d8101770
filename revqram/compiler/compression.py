"""The theorem as a compiler: a sparse program in, a program on O(m log M) memory qubits out."""

from collections.abc import Sequence

from attrs import evolve, frozen

from revqram.circuit import Builder, Program, Routine, count_gates
from revqram.circuit.operations import Call
from revqram.circuit.program import require_program
from revqram.circuit.rewriting import with_rags_as
from revqram.compiler.budgets import draw_for, error_bound, parse_bits
from revqram.emulator import MAX_STATES, final_state
from revqram.errors import InputError, LimitError, SparsityError
from revqram.exact import ZERO, Amplitude, Distance, Number, parse_integer
from revqram.exact.parsing import parse_epsilon
from revqram.stores.draws import HadamardDraw
from revqram.stores.radix import Tree, set_up, swap

_QUICK_STEPS = 10**6
_QUICK_STATES = 2**16


@frozen(eq=False, repr=False, kw_only=True)
class CompressedProgram(Program):
    """An ordinary program, which also remembers what it was compiled from."""

    source: Program
    tree: Tree
    steps: int  # the RAGs of the source, each of which is now a swap

    @property
    def error_bound(self) -> Amplitude | Distance:
        """A bound on the total variation distance from the source's output, on any input."""
        draw = self.tree.draw
        if isinstance(draw, HadamardDraw):
            return error_bound(draw, self.tree.sparsity, self.steps)
        return ZERO if draw.is_exact else Amplitude(1)


def compress(
    program: Program,
    sparsity: Number,
    *,
    superpose: str | None = None,
    bits: Number | None = None,
    epsilon: Number | None = None,
) -> CompressedProgram:
    """Keep the program's memory in a quantum radix tree for at most `sparsity` ones.

    A `sparsity` of "auto" runs the program on its default input to find the least. `superpose` is
    "exact", "predrawn", or one of "interval" and "amplified", which need `bits` or `epsilon`. It
    defaults to "interval" if either is given, and to "exact" otherwise.
    """
    require_program("compress", program)
    m = least_sparsity(program) if sparsity == "auto" else parse_integer(sparsity, "the sparsity m")
    steps = count_gates(program.body).rag
    tree = tree_for(max(program.address_bits, 1), m, steps, superpose, bits, epsilon)
    return compress_into(program, tree)


def least_sparsity(program: Program, max_states: int = MAX_STATES) -> int:
    """The least m to compress for. A program that stores nothing still gets a tree."""
    return max(len(final_state(program, max_states=max_states)[1]), 1)


def confirm_sparsity(program: CompressedProgram) -> bool:
    """Run the source, if that is quick and its input is known, and refuse it if it is not sparse.

    Returns whether it could be checked.
    """
    source = program.source
    if source.body.length > _QUICK_STEPS or (count_gates(source.body).read and not source.input):
        return False
    try:
        _, peaks = final_state(source, max_states=_QUICK_STATES)
    except LimitError:
        return False
    require_sparse(peaks, program.tree.sparsity)
    return True


def require_sparse(peaks: Sequence[str], sparsity: int) -> None:
    """`peaks` says where a run's memory first reached each weight."""
    if len(peaks) > sparsity:
        raise SparsityError(
            f"{peaks[sparsity] or 'a rag gate'}: memory reaches weight {sparsity + 1}, so the "
            f"program is not {sparsity}-sparse; compress it for m = {len(peaks)}"
        )


def tree_for(
    address_bits: int,
    sparsity: int,
    steps: int,
    superpose: str | None,
    bits: Number | None,
    epsilon: Number | None,
) -> Tree:
    """The tree that these options ask for."""
    tree = Tree(address_bits, sparsity)
    if bits is not None and epsilon is not None:
        raise InputError("--epsilon stands in for --bits; give only one of them")
    draw = draw_for(
        superpose or ("exact" if bits is None and epsilon is None else "interval"),
        sparsity,
        steps,
        None if bits is None else parse_bits(bits, sparsity),
        None if epsilon is None else parse_epsilon(epsilon),
    )
    # With an approximate draw, paths that should have cancelled may overflow through no fault of
    # the program. The error bound covers them.
    return evolve(tree, draw=draw, reports_overflow=draw.is_exact)


def compress_into(program: Program, tree: Tree) -> CompressedProgram:
    """Set the tree up, then run the program with each RAG replaced by a swap."""
    start, stand_in = set_up_routine(tree), swap_routine(tree)
    scratch = max(start.width, stand_in.width - tree.word_bits - 1)
    body = with_rags_as(program.body, stand_in, scratch)
    first = Call(start, tuple(range(program.work_qubits, program.work_qubits + start.width)))
    return CompressedProgram(
        body=evolve(body, operations=(first, *body.operations)),
        registers=program.registers,
        readout=program.readout,
        memory_qubits=tree.memory_qubits,
        input=program.input,
        approximation_bound=program.approximation_bound,
        leaks_scratch=program.leaks_scratch or tree.draw.leaks_scratch,
        source=program,
        tree=tree,
        steps=count_gates(program.body).rag,
    )


def set_up_routine(tree: Tree) -> Routine:
    c = Builder("tree_set_up")
    set_up(c, tree)
    return c.as_routine()


def swap_routine(tree: Tree) -> Routine:
    """The swap, on the word's wires, then the bit's, then its scratch."""
    c = Builder("tree_swap")
    swap(c, tree, c.reserve(tree.word_bits), c.reserve(1)[0])
    return c.as_routine()
