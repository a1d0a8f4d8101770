"""Running a program, and choosing the engine for a compressed one."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product
from math import prod

from attrs import evolve

from revqram.circuit import Program, count_gates
from revqram.circuit.program import require_program
from revqram.compiler.compression import CompressedProgram, compress_into, require_sparse
from revqram.display.tables import shown
from revqram.emulator import MAX_STATES, State, final_state
from revqram.engines.results import Comparison, Result
from revqram.errors import InputError, LimitError, abbreviated, cause_of, require_count
from revqram.stores.draws import Amplified, Exact, FirstFit, HadamardDraw, Interval, Predrawn
from revqram.stores.radix.encoding import decode
from revqram.stores.radix.nodes.memory import SymbolicMemory
from revqram.stores.radix.tree import reachable_slots

ENGINES = ("auto", "gates", "symbolic")

# Work is counted in steps times basis states; a step costs about as much as _STEP_OVERHEAD states.
_STEP_OVERHEAD = 2**12
_REGROUPING_STEPS = 2**10  # what a branching gate costs, in classical steps
_QUICK_WORK = 2**37  # some seconds: up to here, `auto` prefers gates
_MAX_WORK = 2**40  # about a minute: past here, the gates engine refuses
_FEW_STATES = 2**14  # up to here `interval` runs literally, and so has amplitudes
_HOPELESS = 2**64


def run(
    program: Program,
    input: str | None = None,
    *,
    engine: str = "auto",
    max_states: int = MAX_STATES,
) -> Result:
    """Run a program from all zeros, exactly. `input` is the bits that READ sees, bit 0 leftmost.

    A compressed program is run beside its source, which gives its sparsity and its error. The
    "gates" engine runs every gate on every layout. The "symbolic" one runs the node-level swap on
    all layouts at once. "auto" takes gates where that is quick.
    """
    require_program("run", program)
    if engine not in ENGINES:
        raise InputError(f"there is no engine '{engine}'; choose {', '.join(ENGINES)}")
    require_count("the limit on basis states", max_states)
    if isinstance(program, CompressedProgram):
        return _run_compressed(program, input, engine, max_states)
    if engine == "symbolic":
        raise InputError("the symbolic engine runs compressed programs; add --compress auto")
    state, peaks = final_state(program, input, max_states=max_states)
    return _finished(program, "gates", len(peaks), state)


def _finished(program: Program, engine: str, sparsity: int, state: State) -> Result:
    return Result(program=program, engine=engine, sparsity=sparsity, sectors=[(Fraction(1), state)])


def _run_compressed(
    program: CompressedProgram, input: str | None, engine: str, max_states: int
) -> Result:
    tree, draw = program.tree, program.tree.draw
    plain, peaks = final_state(program.source, input, max_states=max_states)
    require_sparse(peaks, tree.sparsity)
    states = plain.largest_size * _states_per_tree(program, len(peaks))
    if engine == "auto":
        quick = states <= max_states and _work(program, states) <= _QUICK_WORK
        engine = "gates" if quick or not draw.is_exact else "symbolic"

    words_in: Callable[[frozenset[int]], frozenset[int]] | None = None
    if engine == "symbolic":
        result, words_in = _run_symbolic(program, input, max_states), frozenset
    else:
        try:
            result = _run_gates(program, input, max_states, states, plain.largest_size)
        except LimitError as error:
            raise _too_large(program, error) from None
        if draw.is_exact:
            words_in = lambda ones: decode(tree, ones)[0]  # noqa: E731

    comparison = Comparison(
        sparsity=tree.sparsity,
        superpose=draw.name,
        bits=draw.bits if isinstance(draw, HadamardDraw) else None,
        ideal=_finished(program.source, "gates", len(peaks), plain).probabilities(),
        error_bound=program.error_bound,
        words_in=words_in,
    )
    return evolve(result, sparsity=len(peaks), comparison=comparison)


def _run_symbolic(program: CompressedProgram, input: str | None, max_states: int) -> Result:
    tree = program.tree
    if not tree.draw.is_exact:
        raise InputError(
            f"the symbolic engine needs every layout to be equally likely, and '{tree.draw.name}' "
            "does not give that; use --engine gates, or --superpose exact"
        )
    memory = SymbolicMemory(tree.word_bits, tree.sparsity)
    state, _ = final_state(program.source, input, memory=memory, max_states=max_states)
    return _finished(program, "symbolic", 0, state)


def _run_gates(
    program: CompressedProgram, input: str | None, max_states: int, states: int, plain_states: int
) -> Result:
    draw = program.tree.draw
    if isinstance(draw, Interval) and states > _FEW_STATES:
        # Each slot is ideal or narrowed to r values, so the sectors hold prod(k + r) in all.
        slots = reachable_slots(program.tree.sparsity, program.steps)
        total = plain_states * _capped_product(k + draw.remainder(k) for k in slots)
        _require_fit(
            program, total, max_states, 2 ** sum(map(bool, map(draw.remainder, slots[:64])))
        )
        return run_by_sectors(program, input, max_states)
    _require_fit(program, states, max_states)
    return run_literally(program, input, max_states)


def run_literally(
    program: CompressedProgram, input: str | None = None, max_states: int = MAX_STATES
) -> Result:
    return _finished(program, "gates", 0, final_state(program, input, max_states=max_states)[0])


def run_by_sectors(
    program: CompressedProgram, input: str | None = None, max_states: int = MAX_STATES
) -> Result:
    """Run `interval` for any number of bits.

    Nothing ever changes whether a slot's offset is q. So a run splits into sectors that never
    interfere, and in each, slot k is uniform over its k values or over the first r.
    """
    tree, draw = program.tree, program.tree.draw
    assert isinstance(draw, Interval)
    slots = reachable_slots(tree.sparsity, program.steps)
    uneven = [k for k in slots if draw.remainder(k)]
    sectors = []
    for leftover in product((False, True), repeat=len(uneven)):
        weights = (
            draw.remainder_weight(k) if narrow else draw.fidelity(k)
            for k, narrow in zip(uneven, leftover)
        )
        narrowed = tuple((k, draw.remainder(k)) for k, narrow in zip(uneven, leftover) if narrow)
        sector = compress_into(program.source, evolve(tree, draw=Predrawn(slots.start, narrowed)))
        state, _ = final_state(sector, input, max_states=max_states)
        sectors.append((prod(weights, start=Fraction(1)), state))
    return Result(program=program, engine="gates", sparsity=0, sectors=sectors, by_sectors=True)


def _states_per_tree(program: CompressedProgram, weight: int) -> int:
    """About the most basis states that one set takes in a literal run."""
    tree, draw = program.tree, program.tree.draw
    slots = reachable_slots(tree.sparsity, program.steps)
    layouts = _capped_product(iter(reachable_slots(tree.sparsity, weight)))
    match draw:
        case Exact():
            return layouts
        case Interval(bits=bits):
            return _capped_product(1 << bits for _ in slots)
        case Amplified(bits=bits):
            return layouts << bits + tree.row_bits + 1
        case FirstFit():
            return 1
    return _capped_product(iter(slots))


def _capped_product(factors: Iterator[int]) -> int:
    total = 1
    for factor in factors:
        if (total := total * factor) >= _HOPELESS:
            return _HOPELESS
    return total


def _work(program: CompressedProgram, states: int, runs: int = 1) -> int:
    # A RAG takes a few operations for each distinct block that it reaches.
    gates = count_gates(program.body)
    steps = program.body.length + 4 * gates.rag * min(states, program.tree.block_count)
    steps += _REGROUPING_STEPS * (gates.hadamard + gates.rotation + gates.superpose)
    return steps * (states + runs * _STEP_OVERHEAD)


def _require_fit(program: CompressedProgram, states: int, max_states: int, runs: int = 1) -> None:
    # Raising the limit on states is how a user asks for a longer run, too.
    if states > max_states or _work(program, states, runs) * MAX_STATES > _MAX_WORK * max_states:
        count = "over 2^64" if states >= _HOPELESS else f"about {abbreviated(states)}"
        raise LimitError(
            f"it would take {abbreviated(program.body.length)} steps on {count} basis states, "
            "past the limit that --max-states sets"
        )


def _too_large(program: CompressedProgram, error: LimitError) -> LimitError:
    draw, cause = program.tree.draw, cause_of(error)
    if draw.is_exact:
        return LimitError(f"too large for the gates engine: {cause}; use --engine symbolic")
    return LimitError(
        f"'{draw.name}' is too large to run here: {cause}. Its error bound is "
        f"{shown(program.error_bound, round_up=True)}: the output lies that close to the "
        "uncompressed one; to measure it, use a smaller m or fewer --bits"
    )
