"""Running a program, and choosing the engine for a compressed one."""

from revqram.circuit import Program
from revqram.circuit.program import require_program
from revqram.compiler.compression import CompressedProgram
from revqram.compiler.sparsity import require_sparse
from revqram.display.tables import shown
from revqram.emulator import MAX_STATES, final_state
from revqram.engines.finished import Finished
from revqram.engines.gates import is_quick, literal_size, run_gates
from revqram.engines.measuring import measure
from revqram.engines.record import Comparison, Record
from revqram.engines.results import Result
from revqram.engines.sampled import can_sample, run_sampled
from revqram.engines.symbolic import can_run_symbolically, run_symbolically
from revqram.errors import InputError, LimitError, RevqramError, cause_of, require_count

ENGINES = ("auto", "gates", "symbolic", "sampled")


def run(
    program: Program,
    input: str | None = None,
    *,
    engine: str = "auto",
    max_states: int = MAX_STATES,
) -> Result:
    """Run a program from all zeros, exactly. `input` is the bits that READ sees, bit 0 leftmost.

    A compressed program is run beside its source, which gives its sparsity and its error. The
    "gates" engine runs every gate on every layout. The "symbolic" one runs no gates of the radix
    tree, but its node-level swap, on all layouts at once. The "sampled" one runs every swap's gates
    on one seeded layout of each content. "auto" takes gates where that is quick.
    """
    require_program("run", program)
    if engine not in ENGINES:
        raise InputError(f"there is no engine '{engine}'; choose {', '.join(ENGINES)}")
    require_count("the limit on basis states", max_states)
    if isinstance(program, CompressedProgram):
        return Result(_run_compressed(program, input, engine, max_states))
    if engine not in ("auto", "gates"):
        raise InputError(f"the {engine} engine runs compressed programs; add --compress auto")
    state, trace = final_state(program, input, max_states=max_states)
    return Result(Record(program, Finished.of("gates", program, (state, trace)), trace.sparsities))


def _run_compressed(
    program: CompressedProgram, input: str | None, engine: str, max_states: int
) -> Record:
    source = program.source
    plain, trace = final_state(source, input, max_states=max_states)
    require_sparse(trace, program.sparsities)
    states = literal_size(program, plain.largest_size, trace.sparsities)
    if engine == "auto":
        engine = "gates" if is_quick(program, states, max_states) else _engine_at_scale(program)

    if engine == "symbolic":
        finished = run_symbolically(program, input, max_states)
    elif engine == "sampled":
        finished = run_sampled(program, input, max_states)
    else:
        try:
            finished = run_gates(program, input, max_states, states, plain.largest_size)
        except LimitError as error:
            raise _too_large(program, error) from None

    ideal = measure(Finished.of("gates", source, (plain, trace)), list(source.readout.values()))
    record = Record(program, finished, trace.sparsities, Comparison(program, ideal))
    if engine == "sampled" and program.stores_bound == 0 and record.outcomes != ideal:
        raise RevqramError(
            "the swaps gave other outcomes than the source's RAGs; the compiled program is "
            "faulty, so compress its source again"
        )
    return record


def _engine_at_scale(program: CompressedProgram) -> str:
    """The engine for a program whose layouts are too many to list."""
    if can_run_symbolically(program):
        return "symbolic"
    has_layouts = any(store.basis_states(1) > 1 for store in program.stores.values())
    return "sampled" if has_layouts and can_sample(program) else "gates"


def _too_large(program: CompressedProgram, error: LimitError) -> LimitError:
    cause, store = cause_of(error), next(iter(program.stores.values()))
    if not store.is_uniform:
        return LimitError(
            f"'{store.settings[0]}' is too large to run here: {cause}. Its error bound is "
            f"{shown(program.error_bound, round_up=True)}: the output lies that close to the "
            "uncompressed one; to measure it, use a smaller m or fewer --bits"
        )
    other = _engine_at_scale(program)
    mend = "use a smaller m, or raise --max-states" if other == "gates" else f"use --engine {other}"
    return LimitError(f"too large for the gates engine: {cause}; {mend}")
