"""Finding the routines that a contract speaks of, and telling whether two have the same gates."""

from collections.abc import Iterable
from functools import lru_cache

from revqram.circuit import Routine
from revqram.circuit.operations import Call, Step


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
    """Every variant that `roots` call, each once. What is inside such a call or its inverse is not
    searched, since a loop's body bears the name of its routine."""
    found: list[Routine] = []
    searched = list(roots)
    for caller in searched:
        for callee in (step.routine for step in caller.steps if isinstance(step, Call)):
            if callee.name.rstrip("†") != name.rstrip("†"):
                searched += [callee] * (callee not in searched)
            elif callee.name == name and not any(same_gates(callee, known) for known in found):
                found.append(callee)
    return found
