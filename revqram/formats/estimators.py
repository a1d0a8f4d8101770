"""A cost as the input of other people's resource estimators, which know no RAG and no READ."""

import warnings
from typing import Any, Literal, NamedTuple, TypeAlias

from revqram.circuit.counting import Turns
from revqram.compiler.costs import ProgramCost
from revqram.compiler.costs.resources import Resources
from revqram.errors import (
    InputError,
    LimitError,
    RevqramWarning,
    abbreviated,
    missing_extra,
    require_count,
    require_kind,
)

# So many Toffolis for each RAG; or those of a circuit that reaches every memory qubit.
RagPrice: TypeAlias = int | Literal["expanded"]

# Microsoft's estimator multiplies its counts in 64-bit integers, which wrap around in silence.
_MAX_LOGICAL_COUNT = 2**60
_TOFFOLIS_IN_A_CENTURY = 10**14  # roughly, on its default machine


def to_logical_counts(cost: ProgramCost, *, rag: RagPrice, read: int | None = None) -> Any:
    """A `qdk.estimator.LogicalCounts`. A RAG costs `rag` Toffolis, and a READ `read`."""
    logical = _logical("to_logical_counts", cost, rag, read)
    counts = {
        "numQubits": logical.qubits,
        "cczCount": logical.toffolis,
        "tCount": logical.turns.t_gates,
        "rotationCount": logical.turns.arbitrary,
        "rotationDepth": logical.turns.arbitrary,  # as if no two ran together
        "measurementCount": logical.measurements,
    }
    for name, count in counts.items():
        if count > _MAX_LOGICAL_COUNT:
            raise LimitError(
                f"{name} is {abbreviated(count)}, past the {abbreviated(_MAX_LOGICAL_COUNT)} that "
                "Microsoft's estimator can hold; count a smaller instance, or use to_qualtran"
            )
    if logical.toffolis > _TOFFOLIS_IN_A_CENTURY:
        warnings.warn(
            "the runtime from Microsoft's estimator wraps around at 2^64 ns, or 584 years; "
            "multiply its logicalDepth by its logicalCycleTime instead",
            RevqramWarning,
            stacklevel=2,
        )
    try:
        from qdk.estimator import LogicalCounts
    except ImportError:
        raise missing_extra("estimators", "Microsoft's resource estimator") from None
    return LogicalCounts(counts)


def to_qualtran(cost: ProgramCost, *, rag: RagPrice, read: int | None = None) -> Any:
    """A `qualtran.resource_counting.GateCounts`. The prices are those of `to_logical_counts`."""
    logical = _logical("to_qualtran", cost, rag, read)
    try:
        from qualtran.resource_counting import GateCounts
    except ImportError:
        raise missing_extra("estimators", "Qualtran's gate counts") from None
    return GateCounts(
        toffoli=logical.toffolis,
        t=logical.turns.t_gates,
        rotation=logical.turns.arbitrary,
        clifford=logical.cliffords,
        measurement=logical.measurements,
    )


class _Logical(NamedTuple):
    qubits: int
    toffolis: int
    turns: Turns
    cliffords: int
    measurements: int


def _logical(function: str, cost: ProgramCost, rag: RagPrice, read: int | None) -> _Logical:
    require_kind(function, cost, ProgramCost, "get one from cost, for a single store")
    if rag != "expanded":
        require_count('rag, unless it is "expanded",', rag, least=0)
    if read is not None:
        require_count("read", read, least=0)
    elif cost.total.read:
        raise InputError("this program reads its input; pass read=, the Toffolis in one READ")

    real = _without_ideal_gates(cost)
    if real.counts_are_upper_bounds:
        warnings.warn(
            "these gate counts are upper bounds, which an estimator takes for exact",
            RevqramWarning,
            stacklevel=3,
        )
    program, gates, turns = real.program, real.total, real.synthesis.turns
    if rag == "expanded":  # the circuit borrows a qubit for each bit of the address
        qubits, toffolis = real.qubits + program.address_bits, real.tally.toffoli_with_rags_expanded
    else:
        qubits, toffolis = real.qubits, gates.toffoli + gates.rag * rag
    measured = {wire for bits in program.readout.values() for wire in bits if wire is not None}
    return _Logical(
        qubits=qubits,
        toffolis=toffolis + gates.read * (read or 0),
        turns=turns,
        cliffords=gates.clifford + gates.hadamard + turns.s_gates,
        measurements=len(measured | program.records),
    )


def _without_ideal_gates(cost: ProgramCost) -> Resources:
    if (construction := cost.construction) is None:
        return cost
    warnings.warn(
        "an estimator knows no ideal U_superpose, so these counts are for the cheapest real "
        f"construction ({construction.name})",
        RevqramWarning,
        stacklevel=4,
    )
    return construction.resources
