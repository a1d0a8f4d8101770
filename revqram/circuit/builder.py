"""The one way to write a circuit."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVarTuple

from revqram.circuit.control import spares_needed, with_controls
from revqram.circuit.gates import Gates
from revqram.circuit.memories import MemoryShape, by_name, named_memory
from revqram.circuit.operations import (
    AssertClean,
    AssertRoom,
    Call,
    Frame,
    Operation,
    Routine,
    Wires,
    inverted,
)
from revqram.circuit.program import Program, Readout
from revqram.circuit.wires import Register, Wire, wire_of
from revqram.circuit.wiring import rewired, wires_used
from revqram.errors import InputError, require_count

MAX_WORK_QUBITS = 2**20

P = ParamSpec("P")
Ts = TypeVarTuple("Ts")


class Builder(Gates):
    """Collects gates into a `Program`.

    >>> import revqram
    >>> c = Builder()
    >>> q = c.register("q", 2)
    >>> c.h(q[0])
    >>> with c.controlled(q[0]):
    ...     c.x(q[1])
    >>> revqram.run(c.build()).probabilities()
    {'00': 1/2, '11': 1/2}
    """

    def __init__(self, name: str = "main") -> None:
        self._name = name
        self._operations: list[Operation] = []
        self._registers: dict[str, Register] = {}
        self._readout: dict[str, Readout] = {}
        self._memories: dict[str, MemoryShape] = {}
        self._records: set[int] = set()
        self._live = 0  # wires below this are registers or scratch in use
        self._width = 0  # the most that were ever live
        self._open_blocks = 0

    def register(self, name: str, width: int) -> Register:
        """Declare work qubits, which start at 0."""
        if name in self._registers:
            raise InputError(f"there is already a register '{name}'; choose another name")
        self._registers[name] = self.reserve(width)
        return self._registers[name]

    def memory(self, name: str, *, address_bits: int, cell_bits: int = 1) -> MemoryShape:
        """Declare a memory of 2^address_bits cells, all 0, for `rag(..., memory=)`."""
        shape = named_memory(name, address_bits, cell_bits)
        self._memories = by_name((*self._memories.values(), shape))
        return shape

    def reserve(self, width: int) -> Register:
        """Work qubits with no name: they start at 0, may end in any state, and are not reported."""
        if self._open_blocks:
            raise InputError("declare registers outside `with` blocks; inside, use c.scratch")
        self._live = self._width
        return self._allocate(width)

    def record(self) -> Wire:
        """A wire for the outcome of a measurement midway, or for what a reset throws away."""
        (wire,) = self.reserve(1)
        self._records.add(int(wire))
        return wire

    def measure(self, name: str, wires: Iterable[Wire | None]) -> None:
        """Report these wires, as they are at the very end, as the classical register `name`."""
        readout = tuple(wires)
        self._checked("measure", {wire for wire in readout if wire is not None}, ())
        self._readout[name] = readout

    @contextmanager
    def scratch(self, name: str, width: int = 1) -> Iterator[Register]:
        """Borrow wires at 0. A run stops with `DirtyScratchError` unless they come back at 0."""
        register = self._allocate(width)
        # Asserted at both ends, so that the inverse circuit is checked too.
        clean = AssertClean(name, tuple(map(int, register)))
        self._open_blocks += 1
        self._append(clean)
        yield register
        self._append(clean)
        self._open_blocks -= 1
        self._live -= width

    @contextmanager
    def within(self, compute: Callable[[Builder, *Ts], object], *args: *Ts) -> Iterator[None]:
        """Run `compute(c, *args)`, then the block, then the inverse of `compute`.

        A control around the whole skips both halves, which cancel where it is off.
        """
        with self._recording() as forward:
            compute(self, *args)
        self._append(Frame(tuple(forward)))
        self._open_blocks += 1
        yield
        self._open_blocks -= 1
        self._append(Frame(inverted(forward)))

    @contextmanager
    def temporary(
        self, name: str, width: int, compute: Callable[[Builder, *Ts, Register], object], *args: *Ts
    ) -> Iterator[Register]:
        """Scratch that `compute(c, *args, scratch)` fills, and that is uncomputed at the end."""
        with self.scratch(name, width) as register, self.within(compute, *args, register):
            yield register

    @contextmanager
    def all_of(self, *controls: Wire) -> Iterator[Wire]:
        """A temporary wire that is 1 where all the controls hold."""
        with self.temporary("condition", 1, lambda c, out: c.x(out[0], where=controls)) as flag:
            yield flag[0]

    @contextmanager
    def controlled(self, *controls: Wire) -> Iterator[None]:
        """Run the block only where all the controls hold (Lemma 1). It may not use their wires."""
        plain = self._checked("controlled", (), controls)
        with self._recording() as block:
            yield
        used = wires_used(block)
        if shared := used.intersection(map(wire_of, plain)):
            raise InputError(
                f"{self._describe(min(shared))} controls a block that also uses it; "
                "control on a copy"
            )
        spare = max(self._live, max(used, default=0) + 1)
        if plain and (spares := spares_needed(block)):
            self._width = max(self._width, spare + spares)
        self._operations.extend(with_controls(block, plain, spare) if plain else block)

    @contextmanager
    def inverse(self) -> Iterator[None]:
        """Run the block backwards."""
        with self._recording() as block:
            yield
        self._operations.extend(inverted(block))

    @contextmanager
    def repeat(self, times: int) -> Iterator[None]:
        """Run the block so many times. It is stored once, however many that is."""
        require_count("the number of repeats", times, least=0)
        with self._recording() as block:
            yield
        local = {wire: i for i, wire in enumerate(sorted(wires_used(block)))}
        if times and block:
            body = Routine(self._name, len(local), tuple(rewired(step, local) for step in block))
            self._append(Call(body, tuple(local), times))

    def call(self, callee: Routine, wires: Iterable[Wire], *, origin: str = "") -> None:
        """Run a routine with its first wires on `wires`. The rest of its wires are scratch."""
        wires = tuple(wires)
        self._checked(callee.name, wires, ())
        if len(wires) > callee.width:
            raise InputError(f"{callee.name} has {callee.width} wires but was given {len(wires)}")
        top = self._live + callee.width - len(wires)
        self._width = max(self._width, top)
        self._append(Call(callee, (*map(int, wires), *range(self._live, top)), origin=origin))

    def assert_room(self, capacity: int, *, overflow: Iterable[Wire], stops: bool = True) -> None:
        """Stop a run with `SparsityError` if the `overflow` controls all hold in a basis state.

        Unless it `stops`, the run goes on and reports the probability of those states.
        """
        self._append(AssertRoom(capacity, self._checked("assert_room", (), overflow), stops))

    def as_routine(self) -> Routine:
        """The gates so far, for `call`. Its first wires are the registers declared first."""
        if self._open_blocks:
            raise InputError("a `with` block of this builder is still open; build after it ends")
        return Routine(self._name, self._width, tuple(self._operations))

    def build(self) -> Program:
        """The finished program. If nothing is measured, it reports all its registers."""
        body = self.as_routine()
        return Program(
            body=body,
            registers=dict(self._registers),
            readout=dict(self._readout or self._registers),
            memories=by_name((*self._memories.values(), *body.memories)),
            records=frozenset(self._records),
        )

    def _append(self, operation: Operation) -> None:
        self._operations.append(operation)

    def _allocate(self, width: int) -> Register:
        require_count("a register's width", width, least=0)
        require_count("the number of work qubits", self._live + width, 0, MAX_WORK_QUBITS)
        self._live += width
        self._width = max(self._width, self._live)
        return Register.span(self._live - width, width)

    @contextmanager
    def _recording(self) -> Iterator[list[Operation]]:
        outer, self._operations = self._operations, []
        self._open_blocks += 1
        try:
            yield self._operations
        finally:
            self._open_blocks -= 1
            self._operations = outer

    def _checked(self, gate: str, targets: Iterable[Wire], where: Iterable[Wire]) -> Wires:
        if isinstance(where, Wire):
            raise InputError(f"{gate} in {self._name} needs a list of controls; write where=[wire]")
        controls = tuple(where)
        seen = set()
        for position, operand in enumerate((*controls, *targets)):
            if type(operand) is not Wire or (operand < 0 and position >= len(controls)):
                raise InputError(
                    f"{gate} in {self._name} needs a wire such as q[0], but was given "
                    + ("a negated one" if type(operand) is Wire else type(operand).__name__)
                )
            wire = wire_of(int(operand))
            if wire >= self._live:
                raise InputError(f"{gate} in {self._name} uses scratch after its block has ended")
            if wire in seen:
                raise InputError(
                    f"{gate} in {self._name} uses {self._describe(wire)} twice; "
                    "a gate's qubits must differ"
                )
            seen.add(wire)
        return tuple(map(int, controls))

    def _describe(self, wire: int) -> str:
        for name, register in self._registers.items():
            if wire in register:
                return f"{name}[{register.index(wire)}]"
        return f"wire {wire}"


def routine(
    define: Callable[Concatenate[Builder, P], None],
) -> Callable[Concatenate[Builder, P], None]:
    """Make a circuit function a shared routine: built once for each shape of its arguments.

    Registers and wires become the routine's parameters, and must not overlap. All other arguments
    are constants, and must be hashable.
    """

    @lru_cache(maxsize=2**12)
    def build(names: tuple[str, ...], *shapes: tuple[type, Any]) -> Routine:
        c = Builder(define.__name__)
        values: Any = [
            c.reserve(shape) if kind is Register else c.reserve(1)[0] if kind is Wire else shape
            for kind, shape in shapes
        ]
        positional = len(values) - len(names)
        define(c, *values[:positional], **dict(zip(names, values[positional:])))
        return c.as_routine()

    @wraps(define)
    def call(c: Builder, /, *args: P.args, **kwargs: P.kwargs) -> None:
        wires: list[Wire] = []
        shapes: list[tuple[type, Hashable]] = []
        for value in (*args, *kwargs.values()):
            if isinstance(value, Register):
                wires += value
                shapes.append((Register, len(value)))
            elif isinstance(value, Wire):
                wires.append(value)
                shapes.append((Wire, None))
            elif isinstance(value, Hashable):
                shapes.append((type(value), value))
            else:
                raise InputError(
                    f"{define.__name__} was given a {type(value).__name__}; a routine takes "
                    "registers, wires and hashable constants"
                )
        c.call(build(tuple(kwargs), *shapes), wires)

    return call
