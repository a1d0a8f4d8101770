"""Boolean terms. Each is an XOR of atoms, which are unknowns and ANDs, and is made only once.

So a gate that is undone leaves the very term that was there before, and most uncomputation needs
no solver. Terms that are one object are equal; terms that are two may still be.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from itertools import count, zip_longest
from operator import attrgetter
from typing import TypeAlias

from revqram.errors import LimitError

Bits: TypeAlias = tuple["Bit", ...]


MAX_WEIGHT = 2**25  # about 2 GB
_WEIGHT_OF_A_TERM = 12  # in atoms of a sum
_WEIGHT_PER_LOOK = 2**16


class Terms(dict[frozenset[int] | tuple[int, ...], "Bit"]):
    """Those of one proof: sums by the numbers of their atoms, and ANDs by those of their operands.

    As they grow, they call `watch` now and then, which may raise."""

    def __init__(self, watch: Callable[[], None] = lambda: None) -> None:
        self._watch, self._weight, self._next_look = watch, 0, _WEIGHT_PER_LOOK

    def add(self, bit: Bit) -> None:
        self[bit.atoms] = bit
        self._weight += _WEIGHT_OF_A_TERM + len(bit.atoms)
        if self._weight > self._next_look:
            self._next_look += _WEIGHT_PER_LOOK
            self._watch()
            if self._weight > MAX_WEIGHT:
                raise LimitError("the proof's formulas would take over 2 GB; try a smaller size")


class Kind(Enum):
    ZERO = auto()
    UNKNOWN = auto()  # free; or a cell of an unknown `column`, whose row is the operands
    NOT = auto()
    AND = auto()
    XOR = auto()
    CHOICE = auto()  # the second operand where the first is 1, and the third elsewhere


_numbers = count(1)
_by_number = attrgetter("number")


class Bit:
    """A term. `kind` and `operands` say how it was first made, which is what the solver is told."""

    __slots__ = ("_opposite", "atoms", "column", "kind", "number", "operands", "terms")

    def __init__(
        self, terms: Terms, kind: Kind, operands: Bits = (), atoms: frozenset[int] | None = None
    ) -> None:
        self.terms, self.kind, self.operands = terms, kind, operands
        self.number = next(_numbers)
        self.atoms = frozenset((self.number,)) if atoms is None else atoms
        self.column: object = None
        self._opposite: Bit | None = None
        if kind is not Kind.NOT:
            terms.add(self)

    def __invert__(self) -> Bit:
        if self._opposite is None:
            self._opposite = Bit(self.terms, Kind.NOT, (self,), self.atoms)
            self._opposite._opposite = self
        return self._opposite

    def __xor__(self, other: Bit) -> Bit:
        if not other.atoms:
            return self if other is ZERO else ~self
        if not self.atoms:
            return other if self is ZERO else ~other
        atoms = self.atoms ^ other.atoms
        negated = (self.kind is Kind.NOT) != (other.kind is Kind.NOT)
        total = self.terms.get(atoms) if atoms else ZERO
        if total is None:
            total = Bit(self.terms, Kind.XOR, (self, ~other if negated else other), atoms)
        return ~total if negated else total

    def __and__(self, other: Bit) -> Bit:
        return conjunction((self, other))

    def __or__(self, other: Bit) -> Bit:
        return ~conjunction((~self, ~other))


ZERO = Bit(Terms(), Kind.ZERO, atoms=frozenset())
ONE = ~ZERO


def conjunction(bits: Iterable[Bit]) -> Bit:
    distinct = set()
    for bit in bits:
        if bit is ZERO or bit._opposite in distinct:
            return ZERO
        if bit is not ONE:
            distinct.add(bit)
    if len(distinct) < 2:
        return distinct.pop() if distinct else ONE
    operands = tuple(sorted(distinct, key=_by_number))
    terms, key = operands[0].terms, tuple(map(_by_number, operands))
    if key not in terms:
        terms[key] = Bit(terms, Kind.AND, operands)
    return terms[key]


def choice(condition: Bit, then: Bit, otherwise: Bit) -> Bit:
    """As a sum, so that a Fredkin gate cancels with itself."""
    if then is otherwise or not condition.atoms:
        return then if condition is ONE else otherwise
    change = condition & (then ^ otherwise)
    atoms = otherwise.atoms ^ change.atoms
    if atoms and atoms not in condition.terms:
        negated = (otherwise.kind is Kind.NOT) != (change.kind is Kind.NOT)
        branches = (~then, ~otherwise) if negated else (then, otherwise)
        Bit(condition.terms, Kind.CHOICE, (condition, *branches), atoms)
    return otherwise ^ change


def equality(first: Sequence[Bit], second: Sequence[Bit]) -> Bit:
    """Of two unsigned numbers, least significant bit first."""
    pairs = list(zip_longest(first, second, fillvalue=ZERO))
    if any(mine._opposite is theirs for mine, theirs in pairs):
        return ZERO
    return conjunction(~(mine ^ theirs) for mine, theirs in pairs)
