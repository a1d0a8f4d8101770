"""What the walk needs from a data structure, and how items are laid out in the input."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import combinations
from numbers import Integral

from revqram.circuit import Builder, Register, Wire, routine
from revqram.circuit.arithmetic import xor_constant
from revqram.errors import InputError, LimitError

MAX_VALUE_BITS = 64


class Structure(ABC):
    """A history-independent set of item indices, in memory that is all 0 while the set is empty."""

    size: int  # n: the indices are 0 .. n - 1
    arity: int = 2  # k: how many items make a solution
    input: str = ""  # what READ sees
    item_bits: int = 1  # how many READs fetch one item
    memory_qubits: int | None = None  # None for all that its RAGs can address

    @abstractmethod
    def insert(self, c: Builder, index: Register) -> None:
        """Add an absent index, and leave `index` as it was. The inverse deletes."""

    @abstractmethod
    def query(self, c: Builder, members: int, flag: Wire) -> None:
        """flag ^= whether the set, which has so many members, holds a solution."""

    def witness(self, subset: Sequence[int]) -> tuple[int, ...]:
        """A solution within a subset that was measured as marked. By default, all of it."""
        return tuple(subset)


class ItemStructure(Structure):
    """A structure over items that the input holds, each in a field padded to a power of two."""

    def _hold(self, items: Sequence[int], item_bits: int) -> None:
        self.size, self.item_bits = len(items), item_bits
        self.index_bits = max(self.size - 1, 1).bit_length()
        field = 1 << (item_bits - 1).bit_length()
        self.input = "".join(format(item, f"0{field}b")[::-1] for item in items)

    def read(self, c: Builder, index: Register, item: Register) -> None:
        """item ^= the item at `index`: one query."""
        _read_item(c, index, item)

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


@routine
def _read_item(c: Builder, index: Register, item: Register) -> None:
    for position, wire in enumerate(item):
        with c.temporary("position", (len(item) - 1).bit_length(), xor_constant, position) as low:
            c.read(low + index, wire)


def from_zero(values: Iterable[int]) -> tuple[list[int], int]:
    """Values less their minimum, and the bits that these need."""
    listed = list(values)
    if not listed or not all(isinstance(value, Integral) for value in listed):
        raise InputError("a walk needs a list of integers; scale the values so that they are whole")
    lowest = int(min(listed))
    shifted = [int(value) - lowest for value in listed]
    if (bits := max(*shifted, 1).bit_length()) > MAX_VALUE_BITS:
        raise LimitError(f"the values span {bits} bits, past the limit of {MAX_VALUE_BITS}")
    return shifted, bits
