"""The gate vocabulary of `Builder`, in terms of the few operations that the emulator knows."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction

from revqram.circuit.memories import UNNAMED, MemoryShape, two_shapes
from revqram.circuit.operations import (
    Flip,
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
from revqram.circuit.wires import Register, Wire
from revqram.errors import InputError, require_kind
from revqram.exact import Angle

_PI = Angle.pi()
_QUARTER_TURN = Angle.pi(Fraction(1, 2))


class Gates(ABC):
    """Gates take controls as `where`: wires that must be 1, and `~wire`s that must be 0.

    To control `rag` or `read`, put them in a `controlled` block.
    """

    @abstractmethod
    def _append(self, operation: Operation) -> None: ...

    @abstractmethod
    def _checked(self, gate: str, targets: Iterable[Wire], where: Iterable[Wire]) -> Wires:
        """The controls as plain integers, once all operands are known to be distinct wires."""

    def x(self, target: Wire, *, where: Iterable[Wire] = ()) -> None:
        controls = self._checked("x", (target,), where)
        self._append(Flip(int(target), controls))

    def cx(self, control: Wire, target: Wire) -> None:
        self.x(target, where=(control,))

    def ccx(self, first: Wire, second: Wire, target: Wire) -> None:
        self.x(target, where=(first, second))

    def swap(self, first: Wire, second: Wire, *, where: Iterable[Wire] = ()) -> None:
        controls = self._checked("swap", (first, second), where)
        self._append(Swap(int(first), int(second), controls))

    def phase(self, angle: Angle, *, where: Iterable[Wire] = ()) -> None:
        """Multiply by exp(i angle) where the controls hold; everywhere, if there are none."""
        controls = self._checked("phase", (), where)
        if _exact(angle).phasor() != 1:
            self._append(Phase(angle, controls))

    def p(self, angle: Angle, target: Wire, *, where: Iterable[Wire] = ()) -> None:
        """diag(1, exp(i angle))."""
        self.phase(angle, where=(*where, target))

    def z(self, target: Wire, *, where: Iterable[Wire] = ()) -> None:
        self.p(_PI, target, where=where)

    def s(self, target: Wire, *, where: Iterable[Wire] = ()) -> None:
        self.p(_QUARTER_TURN, target, where=where)

    def t(self, target: Wire, *, where: Iterable[Wire] = ()) -> None:
        self.p(_PI / 4, target, where=where)

    def y(self, target: Wire, *, where: Iterable[Wire] = ()) -> None:
        where = tuple(where)
        self.p(-_QUARTER_TURN, target, where=where)
        self.x(target, where=where)
        self.p(_QUARTER_TURN, target, where=where)

    def h(self, target: Wire, *, where: Iterable[Wire] = ()) -> None:
        controls = self._checked("h", (target,), where)
        self._append(Hadamard(int(target), controls))

    def ry(self, angle: Angle, target: Wire, *, where: Iterable[Wire] = ()) -> None:
        controls = self._checked("ry", (target,), where)
        if (_exact(angle) / 2).phasor() != 1:
            self._append(Rotate(angle, int(target), controls))

    def rx(self, angle: Angle, target: Wire, *, where: Iterable[Wire] = ()) -> None:
        where = tuple(where)
        self.s(target)
        self.ry(angle, target, where=where)
        self.p(-_QUARTER_TURN, target)

    def rz(self, angle: Angle, target: Wire, *, where: Iterable[Wire] = ()) -> None:
        where = tuple(where)
        self.phase(-_exact(angle) / 2, where=where)
        self.p(angle, target, where=where)

    def superpose(self, count: Register, index: Register, *, where: Iterable[Wire] = ()) -> None:
        """U_superpose: |k>|0> -> |k> sum_{j<k} |j> / sqrt(k), completed to a reflection."""
        controls = self._checked("superpose", (*count, *index), where)
        self._append(Superpose(_plain(count), _plain(index), controls))

    def rag(
        self,
        address: Register,
        bit: Wire | Register,
        *,
        memory: MemoryShape | None = None,
        origin: str = "",
    ) -> None:
        """Swap `bit` with the memory qubit at `address`; or a whole register with that cell of a
        named `memory`. Errors will cite `origin`."""
        value = bit if isinstance(bit, tuple | list) else (bit,)
        self._checked("rag", (*address, *value), ())
        if not address:
            raise InputError("rag needs at least one address wire")
        if memory is not None:
            require_kind("rag's memory=", memory, MemoryShape, "declare one with c.memory")
        elif len(value) != 1:
            raise InputError(
                f"a plain rag swaps one wire, not {len(value)}; for words, declare a c.memory "
                "and pass it as memory="
            )
        gate = Rag(_plain(address), _plain(value), memory.name if memory else UNNAMED, origin)
        if memory is not None and gate.shape != memory:
            raise two_shapes(memory, gate.shape)
        self._append(gate)

    def read(self, address: Register, target: Wire) -> None:
        """Flip `target` where the input bit at `address` is 1."""
        self._checked("read", (*address, target), ())
        self._append(Read(_plain(address), int(target)))


def _plain(register: Iterable[Wire]) -> Wires:
    return tuple(map(int, register))


def _exact(angle: Angle) -> Angle:
    if not isinstance(angle, Angle):
        raise InputError(f"{angle!r} is no exact angle; write, say, Angle.pi(Fraction(1, 4))")
    return angle
