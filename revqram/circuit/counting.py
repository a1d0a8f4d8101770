"""Gate counts, taken from a circuit without flattening it."""

from collections import Counter
from weakref import WeakKeyDictionary

from attrs import astuple, fields, frozen

from revqram.circuit.operations import (
    Call,
    Flip,
    Hadamard,
    Phase,
    Rag,
    Read,
    Rotate,
    Routine,
    Step,
    Superpose,
    Swap,
    routines_under,
)


@frozen
class GateCounts:
    """Gates by kind, with extra controls reduced to Toffolis as `lowering` reduces them."""

    toffoli: int = 0  # a Fredkin gate counts as one
    rag: int = 0  # one for each bit of a cell
    read: int = 0
    hadamard: int = 0
    rotation: int = 0  # Ry, and phases other than -1
    superpose: int = 0
    clifford: int = 0  # X, CNOT, SWAP, Z and CZ; a control on 0 is free

    def __add__(self, other: "GateCounts") -> "GateCounts":
        return GateCounts(*(mine + theirs for mine, theirs in zip(astuple(self), astuple(other))))

    def __mul__(self, times: int) -> "GateCounts":
        return GateCounts(*(count * times for count in astuple(self)))


def count_gates(routine: Routine) -> GateCounts:
    """What `routine` runs in all, its calls and repeats included."""
    counts = _count(routine)
    return GateCounts(*(counts[field.name] for field in fields(GateCounts)))


def count_swaps(routine: Routine, memory: str) -> int:
    """How many cells of a memory `routine` swaps in all: the T of that memory's error bound."""
    return _count(routine)[_SWAPS + memory]


_SWAPS = "swaps with "
_counted: WeakKeyDictionary[Routine, Counter[str]] = WeakKeyDictionary()


def _count(routine: Routine) -> Counter[str]:
    if routine not in _counted:
        counts: Counter[str] = Counter()
        for step in routine.steps:
            if isinstance(step, Call):
                for kind, count in _count(step.routine).items():
                    counts[kind] += count * step.times
            else:
                _add_gate(counts, step)
        _counted[routine] = counts
    return _counted[routine]


_KINDS = {
    Read: "read",
    Hadamard: "hadamard",
    Rotate: "rotation",
    Superpose: "superpose",
}


def excess_controls(step: Step) -> int:
    """Controls past the two of a Toffoli or CZ, or the one of any other gate.

    Each costs two Toffolis and, for the length of the gate, one clean wire.
    """
    if isinstance(step, Flip | Phase):
        return max(len(step.controls) - 2, 0)
    if isinstance(step, Swap | Hadamard | Rotate | Superpose):
        return max(len(step.controls) - 1, 0)
    return 0


def ladder_qubits(root: Routine) -> int:
    """The clean wires that it takes to reduce every gate's controls to Toffolis."""
    steps = (step for routine in routines_under(root) for step in routine.steps)
    return max(map(excess_controls, steps), default=0)


def _add_gate(counts: Counter[str], step: Step) -> None:
    counts["toffoli"] += 2 * excess_controls(step)
    if isinstance(step, Flip | Swap):
        is_toffoli = len(step.controls) >= (2 if isinstance(step, Flip) else 1)
        counts["toffoli" if is_toffoli else "clifford"] += 1
    elif isinstance(step, Phase):
        if step.controls:  # a global phase is no gate
            counts["clifford" if step.angle.phasor() == -1 else "rotation"] += 1
    elif isinstance(step, Rag):
        counts["rag"] += len(step.value)
        counts[_SWAPS + step.memory] += 1
    elif type(step) in _KINDS:
        counts[_KINDS[type(step)]] += 1
