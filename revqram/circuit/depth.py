"""The longest chain of Toffolis and RAGs in a circuit.

Gates that share a qubit are in series, and a memory is one qubit. A gate holds all its qubits for
as many steps as it counts in Toffolis and RAGs. Other gates take none, but still pass the order on.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

from attrs import frozen

from revqram.circuit.counting import gates_run, toffolis_in
from revqram.circuit.operations import AssertClean, AssertRoom, Call, Rag, Routine
from revqram.circuit.wiring import operands

EXACT_GATES = 2**20  # the most that are followed one by one
_LEAF_GATES = 2**12  # the same within a longer circuit, for each of its routines


class Depth(NamedTuple):
    steps: int
    is_upper_bound: bool


def depth(routine: Routine) -> Depth:
    schedule = _schedule(routine)
    if schedule.gates <= EXACT_GATES:
        return Depth(max(schedule.ends, default=0), is_upper_bound=False)
    return Depth(depth_bound(routine), is_upper_bound=True)


def depth_bound(routine: Routine) -> int:
    """What `depth` falls back on. Its work grows with the text of a circuit, and not its run."""
    return max(_schedule(routine).latest_ends, default=0)


class _Event(NamedTuple):
    """A gate that lasts `length` steps, or else so many runs of a `callee`.

    A call may put several of its callee's wires in one place, which is free once they all are.
    """

    places: tuple[int, ...]
    length: int
    callee: _Schedule | None


@frozen(eq=False, slots=False)
class _Schedule:
    """A routine's gates and calls, on the places in `qubits` of those that it really touches."""

    qubits: tuple[int | str, ...]  # wires, and the names of memories
    events: tuple[_Event, ...]
    gates: int

    @cached_property
    def ends(self) -> list[int]:
        """When each qubit is free again, if all are free at 0."""
        return self._followed([0] * len(self.qubits))

    @cached_property
    def latest_ends(self) -> list[int]:
        """No earlier than `ends`: each run of a callee waits until all its qubits are free."""
        if self.gates <= _LEAF_GATES:
            return self.ends
        free = [0] * len(self.qubits)
        for places, length, callee in self.events:
            start = max(map(free.__getitem__, places))
            if callee is None:
                for place in places:
                    free[place] = start + length
            else:
                start += (length - 1) * max(callee.latest_ends)
                for place, end in zip(places, callee.latest_ends):
                    free[place] = max(free[place], start + end)
        return free

    def _followed(self, free: list[int]) -> list[int]:
        free_at = free.__getitem__
        for places, length, callee in self.events:
            if callee is None:
                end = max(map(free_at, places)) + length
                for place in places:
                    free[place] = end
            else:
                ends = [*map(free_at, places)]
                for _ in range(length):
                    ends = callee._followed(ends)
                for place, end in zip(places, ends):
                    free[place] = max(free[place], end)
        return free


_schedules: WeakKeyDictionary[Routine, _Schedule] = WeakKeyDictionary()


def _schedule(routine: Routine) -> _Schedule:
    if routine in _schedules:
        return _schedules[routine]
    places: dict[int | str, int] = {}
    events = []
    for step in routine.steps:
        touched: Sequence[int | str]
        if type(step) is Call:
            callee, length = _schedule(step.routine), step.times
            touched = [step.wires[q] if isinstance(q, int) else q for q in callee.qubits]
        elif type(step) is Rag:
            callee, length, touched = None, len(step.value), [*operands(step), step.memory]
        elif type(step) in (AssertClean, AssertRoom):
            continue
        else:
            callee, length, touched = None, toffolis_in(step), operands(step)
        if touched:
            at = tuple([places.setdefault(qubit, len(places)) for qubit in touched])
            events.append(_Event(at, length, callee))
    _schedules[routine] = _Schedule(tuple(places), tuple(events), gates_run(routine))
    return _schedules[routine]
