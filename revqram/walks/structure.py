"""What the walk needs from a data structure, and how items are laid out in the input."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import combinations
from numbers import Integral

from revqram.circuit import Builder, Register, Wire, routine
from revqram.circuit.arithmetic import xor_constant
from revqram.errors import InputError, LimitError, listed, require_count, require_kind

MAX_VALUE_BITS = 64


class Structure(ABC):
    """A history-independent set of item indices, in memory that is all 0 while the set is empty.

    A subclass gives `size`, `insert` and `query`; and `input`, if these read any.
    """

    size: int  # n: the indices are 0 .. n - 1
    arity: int = 2  # k: how many items make a solution, which sets the walk's schedule
    input: str = ""  # what READ sees, bit 0 leftmost
    item_bits: int = 1  # how many READs count as one query
    memory_qubits: int | None = None  # of the plain memory; None for all that its RAGs can address

    @abstractmethod
    def insert(self, c: Builder, index: Register) -> None:
        """Add an absent index, and leave `index` as it was. The inverse deletes."""

    @abstractmethod
    def query(self, c: Builder, members: int, flag: Wire) -> None:
        """flag ^= whether the set, which has so many members, holds a solution."""

    def witness(self, subset: Sequence[int]) -> tuple[int, ...]:
        """A solution within a subset that was measured as marked. By default, all of it."""
        return tuple(subset)


class OracleStructure(Structure):
    """A structure that fetches its items from the input, and knows only their number and width."""

    def __init__(self, size: int, item_bits: int) -> None:
        self.size, self.item_bits, self.index_bits = size, item_bits, index_bits(size)

    def read(self, c: Builder, index: Register, item: Register) -> None:
        """item ^= the item at `index`: one query."""
        _read_item(c, index, item)


class ItemStructure(OracleStructure):
    """A structure whose items are listed, so that it can be checked against its definition."""

    @abstractmethod
    def is_solution(self, indices: Sequence[int]) -> bool:
        """The problem's definition, on `arity` indices. No circuit consults it."""

    @abstractmethod
    def ones(self, indices: Iterable[int]) -> set[int]:
        """The specification: the addresses that hold 1 when the structure holds these indices."""

    @abstractmethod
    def sparsity_bound(self, members: int) -> int:
        """The most ones that memory can hold with so many members."""

    def witness(self, subset: Sequence[int]) -> tuple[int, ...]:
        return next(filter(self.is_solution, combinations(subset, self.arity)), ())


def require_structure(structure: Structure) -> None:
    require_kind("a walk", structure, Structure, "wrap the values, as in Distinctness(values)")
    name = type(structure).__name__
    if not hasattr(structure, "size"):
        raise InputError(f"{name} has no size; set it to the number of items")
    for attribute in ("size", "arity", "item_bits"):
        require_count(f"{name}.{attribute}", getattr(structure, attribute))


def index_bits(size: int) -> int:
    return max(size - 1, 1).bit_length()


def as_input(items: Iterable[int], item_bits: int) -> str:
    """Each item from its lowest bit up, in a field that is padded to a power of two."""
    field = 1 << (item_bits - 1).bit_length()
    return "".join(format(item, f"0{field}b")[::-1] for item in items)


@routine
def _read_item(c: Builder, index: Register, item: Register) -> None:
    for position, wire in enumerate(item):
        with c.temporary("position", (len(item) - 1).bit_length(), xor_constant, position) as low:
            c.read(low + index, wire)


def from_zero(values: Iterable[int]) -> tuple[list[int], int]:
    """Values less their minimum, and the bits that these need."""
    values = listed("the values", values)
    if not values or not all(isinstance(value, Integral) for value in values):
        raise InputError("a walk needs a list of integers; scale the values so that they are whole")
    lowest = int(min(values))
    shifted = [int(value) - lowest for value in values]
    if (bits := max(*shifted, 1).bit_length()) > MAX_VALUE_BITS:
        raise LimitError(f"the values span {bits} bits, past the limit of {MAX_VALUE_BITS}")
    return shifted, bits
