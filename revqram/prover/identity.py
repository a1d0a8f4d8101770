"""Finding the routines that a contract speaks of, and telling whether two have the same gates."""

from collections.abc import Iterable
from functools import lru_cache

from revqram.circuit import Routine
from revqram.circuit.operations import Call, Step, routines_under


@lru_cache(maxsize=2**12)
def same_gates(first: Routine, second: Routine) -> bool:
    """A controlled inverse and the inverse of a controlled routine are two objects, say."""
    shapes = [(routine.width, routine.guard, len(routine.steps)) for routine in (first, second)]
    return first is second or (
        shapes[0] == shapes[1] and all(map(_same_step, first.steps, second.steps))
    )


def _same_step(first: Step, second: Step) -> bool:
    if isinstance(first, Call) and isinstance(second, Call):
        same_place = (first.wires, first.times) == (second.wires, second.times)
        return same_place and same_gates(first.routine, second.routine)
    return first == second


def routines_named(name: str, roots: Iterable[Routine]) -> list[Routine]:
    """Every variant under `roots`, each once. A loop's body bears the name of its routine, and is
    left out."""
    found: list[Routine] = []
    for root in roots:
        callers = (caller for caller in routines_under(root) if caller.name != name)
        for step in (step for caller in callers for step in caller.steps):
            is_wanted = isinstance(step, Call) and step.routine.name == name
            if is_wanted and not any(same_gates(step.routine, known) for known in found):
                found.append(step.routine)
    return found
