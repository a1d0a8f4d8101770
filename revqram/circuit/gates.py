"""The gate vocabulary of `Builder`, in terms of the few operations that the emulator knows."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from fractions import Fraction
from typing import TypeAlias

from revqram.circuit.memories import UNNAMED, MemoryShape, address_and_width, two_shapes
from revqram.circuit.operations import (
    Flip,
    Frame,
    Hadamard,
    Operation,
    Phase,
    Rag,
    Read,
    Rotate,
    Superpose,
    Swap,
    Wires,
)
from revqram.circuit.scope import Scope
from revqram.circuit.wires import Register, Wire, described, is_constant, wires_in
from revqram.errors import InputError, require_kind
from revqram.exact import Angle
from revqram.exact.angle import QUARTER_TURN

Target: TypeAlias = Wire | Register
Where: TypeAlias = Iterable[Wire]

_PI = Angle.pi()
_EIGHTH_TURN = Angle.pi(Fraction(1, 4))


class Gates(ABC):
    """Gates take controls as `where`: wires that must be 1, and `~wire`s that must be 0.

    A one-qubit gate that is given a register acts on each of its wires.
    """

    _scope: Scope
    _operations: list[Operation]

    @abstractmethod
    def scratch(self, name: str, width: int = 1) -> AbstractContextManager[Register]: ...

    @abstractmethod
    def controlled(self, *controls: Wire) -> AbstractContextManager[None]: ...

    def x(self, target: Target, *, where: Where = ()) -> None:
        self._flip("x", target, where)

    def cx(self, control: Wire, target: Target, *, where: Where = ()) -> None:
        self._flip("cx", target, _with("cx", where, control))

    def ccx(self, first: Wire, second: Wire, target: Target, *, where: Where = ()) -> None:
        self._flip("ccx", target, _with("ccx", where, first, second))

    def swap(self, first: Wire, second: Wire, *, where: Where = ()) -> None:
        controls = self._scope.controls("swap", (first, second), where)
        self._operations.append(Swap(int(first), int(second), controls))

    def phase(self, angle: Angle, *, where: Where = ()) -> None:
        """Multiply by exp(i angle) where the controls hold; everywhere, if there are none."""
        self._phase(_exact("phase", angle), self._scope.controls("phase", (), where))

    def p(self, angle: Angle, target: Target, *, where: Where = ()) -> None:
        """diag(1, exp(i angle))."""
        self._diagonal("p", _exact("p", angle), target, where)

    def z(self, target: Target, *, where: Where = ()) -> None:
        self._diagonal("z", _PI, target, where)

    def s(self, target: Target, *, where: Where = ()) -> None:
        self._diagonal("s", QUARTER_TURN, target, where)

    def t(self, target: Target, *, where: Where = ()) -> None:
        self._diagonal("t", _EIGHTH_TURN, target, where)

    def y(self, target: Target, *, where: Where = ()) -> None:
        wires, controls = self._each("y", target, where)
        for wire in map(int, wires):
            self._phase(-QUARTER_TURN, (*controls, wire))
            self._operations.append(Flip(wire, controls))
            self._phase(QUARTER_TURN, (*controls, wire))

    def h(self, target: Target, *, where: Where = ()) -> None:
        wires, controls = self._each("h", target, where)
        for wire in wires:
            self._operations.append(Hadamard(int(wire), controls))

    def ry(self, angle: Angle, target: Target, *, where: Where = ()) -> None:
        turns = _turns("ry", angle)
        wires, controls = self._each("ry", target, where)
        if turns:
            self._operations += [Rotate(angle, int(wire), controls) for wire in wires]

    def rx(self, angle: Angle, target: Target, *, where: Where = ()) -> None:
        turns = _turns("rx", angle)
        wires, controls = self._each("rx", target, where)
        for wire in map(int, wires if turns else ()):
            self._phase(QUARTER_TURN, (wire,))
            self._operations.append(Rotate(angle, wire, controls))
            self._phase(-QUARTER_TURN, (wire,))

    def rz(self, angle: Angle, target: Target, *, where: Where = ()) -> None:
        self._diagonal("rz", angle, target, where, offset=-_exact("rz", angle) / 2)

    def superpose(self, count: Register, index: Register, *, where: Where = ()) -> None:
        """U_superpose: |k>|0> -> |k> sum_{j<k} |j> / sqrt(k), completed to a reflection."""
        count, index = wires_in("superpose", "count", count), wires_in("superpose", "index", index)
        controls = self._scope.controls("superpose", count + index, where)
        self._operations.append(Superpose(_plain(count), _plain(index), controls))

    def rag(
        self,
        address: Register | int,
        bit: Wire | Register,
        *,
        memory: MemoryShape | None = None,
        address_bits: int | None = None,
        where: Where = (),
        origin: str = "",
    ) -> None:
        """Swap `bit` with the memory qubit at `address`; or a whole register with that cell of a
        named `memory`. Errors will cite `origin`.

        The address may be an int. The plain memory has no declared size, and so then needs
        `address_bits`.
        """
        value = _listed(bit)
        if memory is not None:
            require_kind("rag's memory=", memory, MemoryShape, "declare one with c.memory")
            if address_bits is None and is_constant(address):
                address_bits = memory.address_bits
        elif len(value) != 1:
            raise InputError(
                f"a plain rag swaps one wire, not {len(value)}; for words, declare a c.memory "
                "and pass it as memory="
            )
        address, width = address_and_width("rag", address, address_bits)
        if not width:
            raise InputError("rag needs at least one address wire; pass a wider register")
        shape = MemoryShape(memory.name if memory else UNNAMED, width, len(value))
        if memory is not None and memory != shape:
            raise two_shapes(memory, shape)
        with self._access("rag", address, width, value, where) as at:
            self._operations.append(Rag(at, _plain(value), shape.name, origin))

    def read(
        self,
        address: Register | int,
        target: Wire,
        *,
        address_bits: int | None = None,
        where: Where = (),
    ) -> None:
        """Flip `target` where the input bit at `address` is 1.

        The address may be an int. It takes as many wires as it needs, unless given `address_bits`.
        """
        if address_bits is None and is_constant(address):
            address_bits = max(int(address).bit_length(), 1)
        address, width = address_and_width("read", address, address_bits)
        with self._access("read", address, width, (target,), where) as at:
            self._operations.append(Read(at, int(target)))

    @contextmanager
    def _access(
        self, gate: str, address: Register | int, width: int, value: tuple[Wire, ...], where: Where
    ) -> Iterator[Wires]:
        """A block under the controls `where`, in which the wires that it yields hold `address`."""
        where = wires_in(gate, "where", where)
        self._scope.controls(gate, value if isinstance(address, int) else (*address, *value), where)
        with self.controlled(*where):
            if isinstance(address, Register):
                yield _plain(address)
                return
            with self.scratch("address", width) as held:
                spell = Frame(tuple(Flip(int(w)) for w in held.equals(address) if w >= 0))
                self._operations.append(spell)
                yield _plain(held)
                self._operations.append(spell)

    def _flip(self, gate: str, target: Target, where: Where) -> None:
        wires, controls = self._each(gate, target, where)
        for wire in wires:
            self._operations.append(Flip(int(wire), controls))

    def _diagonal(
        self, gate: str, angle: Angle, target: Target, where: Where, offset: Angle | None = None
    ) -> None:
        """exp(i offset) diag(1, exp(i angle)). A lone `~wire` takes the phase where it is 0."""
        negated = False
        if type(target) is Wire and target < 0:
            negated, target = True, ~target
        wires, controls = self._each(gate, target, where)
        for wire in map(int, wires):
            if offset is not None:
                self._phase(offset, controls)
            self._phase(angle, (*controls, ~wire if negated else wire))

    def _phase(self, angle: Angle, controls: Wires) -> None:
        if angle.phasor() != 1:
            self._operations.append(Phase(angle, controls))

    def _each(self, gate: str, target: Target, where: Where) -> tuple[tuple[Wire, ...], Wires]:
        """The targets and the controls of a one-qubit gate, checked."""
        wires = (target,) if type(target) is Wire else _listed(target)
        return wires, self._scope.controls(gate, wires, where)


def _listed(target: Target) -> tuple[Wire, ...]:
    return tuple(target) if isinstance(target, (tuple, list)) else (target,)


def _with(gate: str, where: Where, *controls: Wire) -> tuple[Wire, ...]:
    return controls if where == () else (*wires_in(gate, "where", where), *controls)


def _plain(register: Iterable[Wire]) -> Wires:
    return tuple(map(int, register))


def _exact(gate: str, angle: Angle) -> Angle:
    if not isinstance(angle, Angle):
        raise InputError(
            f"{gate} takes an Angle first, and {described(angle)} is no exact angle; write, say, "
            "Angle.pi(Fraction(1, 4))"
        )
    return angle


def _turns(gate: str, angle: Angle) -> bool:
    """Whether a rotation by `angle` does anything."""
    return (_exact(gate, angle) / 2).phasor() != 1
