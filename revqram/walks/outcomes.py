"""Running a walk, and what it found."""

from collections.abc import Sequence
from math import comb
from typing import Any

from attrs import asdict, frozen

from revqram.circuit import Program, count_gates
from revqram.compiler.compression import compress as compress_program
from revqram.display.progress import progress_bar
from revqram.display.tables import Table, Tabular, shown
from revqram.emulator import MAX_STATES
from revqram.emulator.machine import reporting_steps
from revqram.engines.running import run
from revqram.errors import DirtyScratchError, LimitError, abbreviated, cause_of
from revqram.exact import ZERO, Amplitude
from revqram.stores.radix import Tree
from revqram.walks.johnson import Schedule, schedule_for, walk_program
from revqram.walks.structure import Structure

MAX_WALK_STATES = 2**21
SHOTS = 64


@frozen
class Probe:
    """One walk of a binary search."""

    squared_threshold: int
    success: Amplitude
    witness: tuple[int, ...] | None


@frozen(kw_only=True, repr=False)
class Walk(Tabular):
    """What a walk found, and what it took."""

    program: Program
    subset: int
    rounds: int
    steps: int
    success: Amplitude  # the probability that the measured subset holds a solution
    guess: Amplitude  # the same for a subset drawn at random
    witness: tuple[int, ...] | None  # indices from 0, found in the first marked measurement
    shots: int  # the measurements made
    queries: int  # items fetched from the input in one run, those that uncompute included
    sparsity: int
    engine: str
    compressed: bool
    memory_qubits: int
    compressed_memory_qubits: int
    # Set by `closest_pair`.
    squared_distance: int | None = None
    probes: Sequence[Probe] = ()

    def _json_fields(self) -> dict[str, Any]:
        fields = asdict(self, recurse=False, filter=lambda field, _: field.name != "program")
        probes = [asdict(probe) | {"success": probe.success.expression()} for probe in self.probes]
        exact = {"success": self.success.expression(), "guess": self.guess.expression()}
        return fields | exact | {"probes": probes}

    def _table(self) -> Table:
        found = "none" if self.witness is None else f"indices {list(self.witness)}, counted from 0"
        loses = self.compressed_memory_qubits >= self.memory_qubits
        rows = [
            ["success", shown(self.success)],
            ["success by guessing", shown(self.guess)],
            ["witness", f"{found} ({self.shots} measurement{'s' * (self.shots > 1)})"],
            ["input queries", f"{self.queries:,}"],
            ["sparsity", str(self.sparsity)],
            ["memory qubits", abbreviated(self.memory_qubits)],
            [
                "after compression",
                abbreviated(self.compressed_memory_qubits)
                + " (more: at this size it loses)" * loses,
            ],
            ["engine", self.engine + (", through the radix tree" if self.compressed else "")],
        ]
        notes = [
            f"Probe at squared distance ≤ {probe.squared_threshold}: "
            f"success {shown(probe.success)}, "
            + ("found none." if probe.witness is None else f"found {list(probe.witness)}.")
            for probe in self.probes
        ]
        if self.squared_distance is not None:
            rows.insert(3, ["squared distance", str(self.squared_distance)])
            notes.append(f"A probe of success p misses with probability (1 - p)^{SHOTS}.")
        return Table(
            ["walk", f"r = {self.subset}, t1 = {self.rounds}, t2 = {self.steps}"], rows, notes
        )


def walk(
    structure: Structure,
    *,
    subset: int | None = None,
    rounds: int | None = None,
    steps: int | None = None,
    compress: bool = False,
    seed: int = 0,
    max_states: int = MAX_WALK_STATES,
    progress: bool = False,
) -> Walk:
    """Run Ambainis' walk on a structure, exactly; with `compress`, through the radix tree.

    >>> from revqram import Distinctness
    >>> found = walk(Distinctness([3, 1, 4, 1, 5, 7, 2, 6]))
    >>> found.success, found.guess, found.witness
    (116427/218750, 3/14, (1, 3))
    """
    schedule = schedule_for(structure, subset, rounds, steps)
    _require_fit(structure.size, schedule, max_states)
    program = walk_program(structure, **schedule._asdict())
    unmoved = walk_program(structure, subset=schedule.subset, rounds=0)
    # The states are bounded above. What the emulator must allow is length: most steps of the
    # closest-pair tree are for empty neighbours, and cost nothing to skip.
    room = 16 * max(MAX_STATES, 8 * max_states)

    # A compressed run goes through its source as well as through the tree.
    total = unmoved.body.length + program.body.length * (3 if compress else 1)
    with progress_bar("Walking", total, progress) as advance, reporting_steps(advance):
        try:
            guess = run(unmoved, max_states=room).probabilities("marked").get("1", ZERO)
            result = run(program, max_states=room)
        except DirtyScratchError as error:
            # The walk erases y by interference, so a trace of history shows in its own scratch.
            raise DirtyScratchError(
                f"{type(structure).__name__} is not history independent, or soils its scratch "
                f"({cause_of(error)}); run check_structure on its insert"
            ) from None
        tree = Tree(program.address_bits, result.sparsity)
        if compress:
            result = run(compress_program(program, tree.sparsity), max_states=room)

    witness, shots = None, SHOTS
    for shot, outcome in enumerate(result.sample(SHOTS, seed=seed), 1):
        members, marked = outcome.split()
        if marked == "1":
            indices = [i for i, bit in enumerate(reversed(members)) if bit == "1"]
            witness, shots = structure.witness(indices), shot
            break
    return Walk(
        program=result.program,
        **schedule._asdict(),
        success=result.probabilities("marked").get("1", ZERO),
        guess=guess,
        witness=witness,
        shots=shots,
        queries=count_gates(program.body).read // structure.item_bits,
        sparsity=result.sparsity,
        engine=result.engine,
        compressed=compress,
        memory_qubits=program.memory_qubits,
        compressed_memory_qubits=tree.memory_qubits,
    )


def _require_fit(size: int, schedule: Schedule, max_states: int) -> None:
    # Set-up passes through every smaller set, and sets of half the items are the most numerous.
    held = min(schedule.subset, (size - 1) // 2)
    states = comb(size, held) * (size - held)
    if states > max_states:
        raise LimitError(
            f"a walk on {size:,} items with r = {schedule.subset:,} holds {abbreviated(states)} "
            f"basis states, past the limit of {abbreviated(max_states)}; use fewer items or a "
            "smaller --subset, or raise --max-states"
        )
