"""Runs a program gate by gate. A classical gate is a few operations on whole planes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

import numpy as np
from attrs import Factory, define

from revqram.circuit import Program, Routine
from revqram.circuit.memories import offset_bits
from revqram.circuit.operations import (
    AssertClean,
    AssertRoom,
    Call,
    Flip,
    Hadamard,
    Phase,
    Rag,
    Read,
    Rotate,
    Step,
    Superpose,
    Swap,
)
from revqram.emulator.branching import apply_layer, apply_superpose
from revqram.emulator.matrices import HADAMARD, Matrix, rotation
from revqram.emulator.memory import Crowded, Memory, PlaneMemory, SortedMemory
from revqram.emulator.planes import (
    Plane,
    any_of,
    constant,
    count_by,
    holding,
    pack,
    to_indices,
    unpack,
)
from revqram.emulator.state import MAX_STATES, State
from revqram.errors import (
    DirtyScratchError,
    InputError,
    LimitError,
    SparsityError,
    abbreviated,
    option,
)
from revqram.exact import ZERO, Amplitude

MAX_STEPS = 10**9
_STEPS_PER_REPORT = 2**12

_listener: ContextVar[Callable[[int], None] | None] = ContextVar("listener", default=None)


@contextmanager
def reporting_steps(listener: Callable[[int], None]) -> Iterator[None]:
    """Runs in this block tell `listener`, now and then, how many more steps they have done."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@define
class Trace:
    """What a run notices on its way."""

    # By memory: where it first held 1 cell that is not 0, then 2, and so on.
    peaks: dict[str, list[str]] = Factory(dict)
    # The largest probability, at any one swap, that a store found no room and went on.
    overflow: Amplitude = ZERO

    @property
    def sparsities(self) -> dict[str, int]:
        return {name: len(peaks) for name, peaks in self.peaks.items()}


# Takes the state just after a call, and the wires of that call.
Observer: TypeAlias = Callable[[State, Sequence[int]], None]


def final_state(
    program: Program,
    input: str | None = None,
    *,
    memories: Mapping[str, Memory] | None = None,
    max_states: int = MAX_STATES,
    weighed: bool = True,
    observers: Mapping[Routine, Observer] | None = None,
) -> tuple[State, Trace]:
    """Run from all zeros, or from the given `memories`. Only a `weighed` run traces peaks."""
    state = State.zero(program.work_qubits, max_states=max_states)
    state.memories.update({name: PlaneMemory(may_crowd=True) for name in program.memories})
    state.memories.update(memories or {})
    trace = Trace({name: [] for name in program.memories} if weighed else {})
    _Machine(program, state, input, trace, observers or {}).run()
    return state, trace


def evolve_state(program: Program, state: State) -> State:
    """What `program` makes of `state`, which is left as it was."""
    state = state.copy()
    _Machine(program, state, None, Trace(), {}).run()
    return state


class _Machine:
    def __init__(
        self,
        program: Program,
        state: State,
        input: str | None,
        trace: Trace,
        observers: Mapping[Routine, Observer],
    ) -> None:
        self._program, self._state, self._trace, self._observers = program, state, trace, observers
        for name in program.memories:
            state.memories.setdefault(name, PlaneMemory())
        self._input = input_bits(program.input if input is None else input)
        self._full = state.full
        self._listener, self._steps_done, self._steps_reported = _listener.get(), 0, 0
        # One-qubit gates wait here, so that a run of them regroups the basis states only once.
        self._layer: dict[int, Matrix] = {}
        self._layer_controls: list[int] = []

    def run(self) -> None:
        body = self._program.body
        # Raising the limit on states is also how a user asks for a longer run.
        allowed = MAX_STEPS * max(self._state.max_states // MAX_STATES, 1)
        if body.length > allowed:
            raise LimitError(
                f"the program expands to {abbreviated(body.length)} steps, past the limit of "
                f"{abbreviated(allowed)}; shorten its loops or nested gates, or raise "
                f"{option('max_states')}"
            )
        self._run(body, list(range(body.width)), "")
        self._flush()

    def _run(self, routine: Routine, at: list[int], origin: str) -> None:
        """Run `routine` with its wire i on the state's wire `at[i]`."""
        work, layer, full = self._state.work, self._layer, self._full
        for step in routine.steps:
            if layer:
                if self._joins_layer(step, at):
                    continue
                self._flush()
                full = self._full
            if type(step) is Flip or type(step) is Swap:
                mask = full
                for control in step.controls:
                    plane = work[at[control]] if control >= 0 else full ^ work[at[~control]]
                    mask = plane if mask is full else mask & plane
                if not mask:
                    continue
                if type(step) is Flip:
                    work[at[step.target]] ^= mask
                    continue
                first, second = at[step.first], at[step.second]
                if mask is full:
                    work[first], work[second] = work[second], work[first]
                else:
                    mask &= work[first] ^ work[second]
                    work[first] ^= mask
                    work[second] ^= mask
            elif type(step) is AssertClean:
                for wire in step.wires:
                    if work[at[wire]] and not self._program.leaks_scratch:
                        raise self._dirty(routine, step, at)
            else:
                self._run_other(step, at, origin)
                full = self._full

    def _run_other(self, step: Step, at: list[int], origin: str) -> None:
        state = self._state
        if type(step) is Call:
            callee, wires = step.routine, [at[wire] for wire in step.wires]
            done = self._steps_done + callee.length * step.times
            if (
                not callee.guard
                or state.where(_moved(callee.guard, wires))
                or self._is_watched(callee)
            ):
                for _ in range(step.times):
                    self._run(callee, wires, origin or step.origin)
                    if callee in self._observers:
                        self._flush()
                        self._observers[callee](state, wires)
            self._advance_to(done)
        elif type(step) is Rag:
            self._swap_with_memory(step, at, origin)
        elif type(step) is Hadamard or type(step) is Rotate:
            self._layer_controls = _moved(step.controls, at)
            self._joins_layer(step, at)
        elif type(step) is Phase:
            self._multiply(step, state.where(_moved(step.controls, at)))
        elif type(step) is Read:
            address = [state.work[at[wire]] for wire in step.address]
            state.work[at[step.target]] ^= self._input_at(address)
        elif type(step) is Superpose:
            apply_superpose(
                state, *(_moved(w, at) for w in (step.count, step.index, step.controls))
            )
            self._full = state.full
        elif type(step) is AssertRoom and (where := state.where(_moved(step.controls, at))):
            self._overflow(step, where, origin)

    def _advance_to(self, steps: int) -> None:
        self._steps_done = steps
        if self._listener is not None and steps - self._steps_reported > _STEPS_PER_REPORT:
            self._listener(steps - self._steps_reported)
            self._steps_reported = steps

    def _joins_layer(self, step: Step, at: list[int]) -> bool:
        """Add `step` to the waiting gates, if it commutes with them or merges into one."""
        if type(step) is Hadamard or type(step) is Rotate:
            target = at[step.target]
            if target in self._layer or _moved(step.controls, at) != self._layer_controls:
                return False
            self._layer[target] = rotation(step.angle) if type(step) is Rotate else HADAMARD
            return True
        if type(step) is not Flip or step.controls or self._layer_controls:
            return False
        if (target := at[step.target]) in self._layer:
            self._layer[target] = self._layer[target].then_flipped()
        else:
            self._state.work[target] ^= self._full
        return True

    def _flush(self) -> None:
        apply_layer(self._state, self._layer, self._layer_controls)
        self._layer.clear()
        self._full = self._state.full

    def _multiply(self, step: Phase, active: Plane) -> None:
        state, factor = self._state, step.angle.phasor()
        if active == self._full:
            state.amplitudes = state.amplitudes.times(factor)
        elif active:
            flags = unpack(active, len(state)).astype(np.intp)
            state.amplitudes = state.amplitudes.mapped(
                flags, 2, lambda value, on: value * factor if on else value
            )

    def _swap_with_memory(self, step: Rag, at: list[int], origin: str) -> None:
        state, full = self._state, self._full
        address = [state.work[at[wire]] for wire in step.address]
        stored = fetched = 0  # where the new cell, and where the old one, is not 0
        for position, wire in enumerate(step.value):
            qubit = constant(position, offset_bits(len(step.value)), full) + address
            new, memory = state.work[at[wire]], state.memories[step.memory]
            try:
                old = memory.swap(qubit, new, full)
            except Crowded:
                state.memories[step.memory] = memory = SortedMemory(memory, len(qubit))
                old = memory.swap(qubit, new, full)
            state.work[at[wire]] = old
            stored, fetched = stored | new, fetched | old
        if fetched != stored and (peaks := self._trace.peaks.get(step.memory)) is not None:
            weight = state.weights.setdefault(step.memory, [])
            count_by(weight, stored, stored ^ fetched)
            if stored and holding(weight, len(peaks) + 1, full):
                peaks.append(origin or step.origin)
                state.require_room(len(state))

    def _overflow(self, step: AssertRoom, where: Plane, origin: str) -> None:
        if step.stops:
            raise SparsityError(
                f"{origin or 'a rag gate'}: memory would reach weight {step.capacity + 1}, but the "
                f"program was compressed for at most {step.capacity}; compress it for more"
            )
        self._trace.overflow = max(self._trace.overflow, self._state.probability(where))

    def _is_watched(self, routine: Routine) -> bool:
        """Even when switched off, its `within` halves may write memory, and so set a peak."""
        return routine.asserts_room or bool(self._trace.peaks and routine.memories)

    def _input_at(self, address: list[Plane]) -> Plane:
        width = len(self._input).bit_length() - 1
        bits = self._input[to_indices(address[:width], len(self._state))]
        return pack(bits) & ~any_of(address[width:])

    def _dirty(self, routine: Routine, step: AssertClean, at: list[int]) -> DirtyScratchError:
        dirty = any_of(self._state.work[at[wire]] for wire in step.wires).bit_count()
        return DirtyScratchError(
            f"routine {routine.name} leaves its scratch register '{step.name}' nonzero in "
            f"{dirty:,} of {len(self._state):,} basis states; uncompute it before its block ends"
        )


def _moved(controls: Sequence[int], at: list[int]) -> list[int]:
    return [at[control] if control >= 0 else ~at[~control] for control in controls]


def input_bits(text: str) -> np.typing.NDArray[np.bool_]:
    """The input, padded with zeros to a power of two."""
    if not isinstance(text, str):
        raise InputError(f"the input must be a string of bits such as '0110', not {text!r}")
    if stray := text.lstrip("01"):
        raise InputError(
            f"input bit {len(text) - len(stray)} is {stray[0]!r}; write only 0 and 1, as in 0110"
        )
    padded = text.ljust(1 << max(len(text) - 1, 0).bit_length(), "0")
    return (np.frombuffer(padded.encode(), np.uint8) & 1).astype(np.bool_)
