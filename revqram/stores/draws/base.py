"""The interface that the allocator draws through, and its two simplest implementations."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import ClassVar, TypeAlias

from attrs import frozen

from revqram.circuit import Builder, Register
from revqram.circuit.arithmetic import increment, xor_constant
from revqram.circuit.cells import Columns
from revqram.errors import InputError, abbreviated, plural, require_count
from revqram.exact import ONE, ZERO, Amplitude, Distance
from revqram.stores.sizes import capped_product

MAX_BITS = 1024
# Past this many values of k, an error bound comes from a closed form instead of from each of them.
MAX_LISTED_SLOTS = 4096

# Gates that take a drawn j, and leave its register at 0.
Use: TypeAlias = Callable[[Register], None]


@frozen
class Draw(ABC):
    """A way to draw. k depends only on the tree's size, so a slot for each k keeps no history.

    The radix tree draws whenever it allocates. A shuffle makes a *series*: one draw for each k.
    """

    name: ClassVar[str]
    is_exact: ClassVar[bool] = True
    is_classical: ClassVar[bool] = False  # whether a draw only permutes basis states
    leaks_scratch: ClassVar[bool] = False
    keeps_offset: ClassVar[bool] = False  # whether a draw leaves something behind in its slot

    @abstractmethod
    def draw(self, c: Builder, slots: Columns, k: Register, j: Register) -> None:
        """|k>|0> -> |k> sum_{j<k} |j> / sqrt(k), or nearly so. Freeing runs it backwards."""

    def memory_qubits(self, row_bits: int) -> int:
        """How much memory this draw keeps, from the first of `slots` on."""
        return 0

    def scratch_qubits(self, row_bits: int) -> int:
        """The work qubits that one call borrows, besides those of a memory address."""
        return 0

    def set_up(self, c: Builder, slots: Columns, largest: int) -> None:  # noqa: B027
        """Prepare the slots for k up to `largest`. Most draws start from zeros."""

    def require_range(self, largest: int) -> None:  # noqa: B027
        """Refuse a tree with so many blocks that this draw cannot reach them all."""

    def filled_slots(self, free: int) -> range:
        """The slots that hold a value drawn in advance, while so many blocks are free."""
        return range(0)

    def offsets(self, k: int) -> int:
        """How many values the offset that stays in slot k takes in the ideal state."""
        return 1

    def series(self, c: Builder, slots: Columns, counts: range, use: Use) -> None:
        """For each k of `counts` in turn, draw j below k and hand it to `use`."""
        with (
            c.scratch("k", counts.stop.bit_length()) as k,
            c.scratch("j", slots.row_bits) as j,
        ):
            xor_constant(c, counts.start, k)
            with c.repeat(counts.stop - counts.start):
                self.draw(c, slots, k, j)
                use(j)
                increment(c, k)
            xor_constant(c, counts.stop, k)

    def series_qubits(self, row_bits: int) -> int:
        """How much memory a series keeps, from the first of `slots` on."""
        return self.memory_qubits(row_bits)

    def series_bound(self, counts: range, times: int) -> Amplitude | Distance:
        """A bound on the total variation distance that so many series cause in any program."""
        return ZERO if self.is_exact else ONE

    def priced(self, largest: int) -> Draw:
        """Itself; or, if its set-up is too long to list, a draw whose set-up costs no less."""
        return self

    def bound(self, slots: range, steps: int) -> Amplitude | Distance:
        """A bound on the total variation distance that `steps` swaps cause in any program."""
        return ZERO if self.is_exact else ONE

    def call_distance(self, slots: range) -> Amplitude | Distance:
        """The farthest that one call lies from the ideal one."""
        return ZERO

    def basis_states(self, slots: range, drawn: range) -> int:
        """About how many a run holds, if it can reach `slots` and has drawn from `drawn`."""
        return capped_product(drawn)

    def sectors(self, slots: range) -> tuple[int, int, Iterator[tuple[Fraction, Draw]]] | None:
        """If a run splits into parts that never interfere: how many, their basis states in all,
        and the weight and the draw of each."""
        return None

    @property
    def hadamards(self) -> int | None:
        """The n of an approximation."""
        return None

    @property
    def settings(self) -> list[str]:
        bits = self.hadamards
        return [self.name, f"{bits} {plural('bit', bits)}"] if bits else [self.name]


@frozen
class Exact(Draw):
    """The ideal gate U_superpose."""

    name = "exact"

    def draw(self, c: Builder, slots: Columns, k: Register, j: Register) -> None:
        c.superpose(k, j)


@frozen
class FirstFit(Draw):
    """The negative control: always the first free block, so the layout betrays the history."""

    name = "first-fit"
    is_exact = False
    is_classical = True
    leaks_scratch = True  # a freed block need not be the first

    def draw(self, c: Builder, slots: Columns, k: Register, j: Register) -> None:
        """j stays 0."""

    def basis_states(self, slots: range, drawn: range) -> int:
        return 1


@frozen
class HadamardDraw(Draw):
    """An approximation made from n = `bits` Hadamards, whose error is known exactly."""

    bits: int
    is_exact = False

    def __attrs_post_init__(self) -> None:
        require_count("the number of bits", self.bits)

    def require_range(self, largest: int) -> None:
        require_count("the number of bits in a circuit", self.bits, most=MAX_BITS)
        require_enough_bits(self.bits, largest)

    @property
    def hadamards(self) -> int:
        return self.bits

    def remainder_weight(self, k: int) -> Fraction:
        """The probability that the Hadamards give a value that k does not divide evenly."""
        return Fraction(0)

    @abstractmethod
    def fidelity(self, k: int) -> Fraction:
        """The squared inner product, itself positive, of one call's output with the ideal one."""

    def distance(self, k: int) -> Distance:
        """The Euclidean distance of one call's output from the ideal one."""
        return Distance(self.fidelity(k))

    @abstractmethod
    def least_fidelity(self, largest: int) -> Fraction:
        """A closed form that no `fidelity` falls below, for k up to `largest`."""

    def call_distance(self, slots: range) -> Distance:
        """The largest `distance` over the slots, or a bound on it if they are too many to list."""
        if can_list(slots):
            return Distance(_worst_fidelity(self, slots))
        return Distance(self.least_fidelity(slots[-1]))

    @abstractmethod
    def bound(self, slots: range, steps: int) -> Amplitude | Distance: ...

    @abstractmethod
    def series_bound(self, counts: range, times: int) -> Amplitude | Distance: ...


def fewest_bits(largest: int) -> int:
    """The least n for which 2^n values can be split `largest` ways."""
    return max((largest - 1).bit_length(), 1)


def require_enough_bits(bits: int, largest: int) -> None:
    if bits < fewest_bits(largest):
        raise InputError(
            f"{bits} bits are too few to choose among {abbreviated(largest)} blocks; "
            f"use at least {fewest_bits(largest)}"
        )


def can_list(slots: range) -> bool:
    return slots.stop - slots.start <= MAX_LISTED_SLOTS


@lru_cache(maxsize=2**8)
def _worst_fidelity(draw: HadamardDraw, slots: range) -> Fraction:
    """Cached, since a search over T meets the same slots again once T passes m."""
    return min(map(draw.fidelity, slots), default=Fraction(1))
