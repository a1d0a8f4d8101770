"""What a count leaves out, and what that would add."""

from typing import Any

from revqram.compiler.costs.resources import Construction, Resources
from revqram.display.tables import counted

_NOUNS = {
    "toffoli": "Toffoli{}",
    "rag": "RAG{}",
    "t_gates_in_rotations": "T gate{} in rotations",
    "qubits": "qubit{}",
}


def notes(ideal: Resources) -> list[str]:
    gates, lines = ideal.total, []
    if construction := ideal.construction:
        left_out = _so_many(gates.superpose, "ideal U_superpose gate{}")
        lines.append(f"The other counts leave out {left_out}. {_in_words(ideal, construction)}")
    if gates.read:
        lines.append("READ gates are queries to the input, whose own circuit is not counted.")
    return [*lines, *ideal.synthesis.notes()]


def json_fields(ideal: Resources) -> dict[str, Any]:
    superpose = None
    if (construction := ideal.construction) is not None:
        real = construction.resources
        superpose = {
            "in_stores": construction.in_stores,
            "amplified_bits": construction.amplified_bits,
            "adds": _added(ideal, real),
            "is_upper_bound": real.counts_are_upper_bounds,
            "error_bound": real.error_bound.expression(),
        }
    return {"superpose": superpose, "rotations": ideal.synthesis.json_fields()}


def _in_words(ideal: Resources, construction: Construction) -> str:
    real = construction.resources
    changes, is_bound = _added(ideal, real), real.counts_are_upper_bounds
    more = _listed({kind: count for kind, count in changes.items() if count > 0})
    fewer = _listed({kind: -count for kind, count in changes.items() if count < 0})
    effects = [f"add {'at most ' * is_bound}{more}" if more else "add nothing"]
    effects += [f"save {'at least ' * is_bound}{fewer}"] * bool(fewer)
    bound = real.error_bound
    error = f"an error of at most {bound.decimal(3, round_up=True)}" if bound != 0 else "no error"
    return (
        f"The cheapest real construction ({construction.name}) would {', and '.join(effects)}, "
        f"with {error}."
    )


def _listed(counts: dict[str, int]) -> str:
    items = [_so_many(count, _NOUNS[kind]) for kind, count in counts.items()]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _so_many(count: int, noun: str) -> str:
    return f"{counted(count)} {noun.format('s' * (count > 1))}"


def _added(ideal: Resources, real: Resources) -> dict[str, int]:
    return {
        "toffoli": real.total.toffoli - ideal.total.toffoli,
        "rag": real.total.rag - ideal.total.rag,
        "t_gates_in_rotations": real.synthesis.t_gates - ideal.synthesis.t_gates,
        "qubits": real.qubits - ideal.qubits,
    }
