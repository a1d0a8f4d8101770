"""Arrays of integers in memory, reached through random-access gates."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from attrs import frozen

from revqram.circuit.arithmetic import add_constant, increment, xor, xor_constant
from revqram.circuit.builder import Builder, routine
from revqram.circuit.memories import UNNAMED, MemoryShape, offset_bits
from revqram.circuit.wires import Register
from revqram.exact.bits import ones_in

_LONGEST_LISTED_ROW = 2**9  # a longer one has the same gates, in routines that its parts share


class Cells(ABC):
    """Where in memory each bit of each cell lives."""

    @abstractmethod
    def address(self, index: int, bit: int = 0) -> int: ...

    @abstractmethod
    def exchange(self, c: Builder, index: Register, value: Register) -> None:
        """Swap `value` with the low bits of the cell at `index`."""

    @contextmanager
    def opened(self, c: Builder, index: Register, width: int) -> Iterator[Register]:
        """Hold a cell in work qubits for the length of a block, then put it back as it now is."""
        with c.temporary("cell", width, self.exchange, index) as value:
            yield value

    def copy(self, c: Builder, index: Register, target: Register) -> None:
        """target ^= the cell at `index`."""
        with self.opened(c, index, len(target)) as value:
            xor(c, value, target)

    def ones(self, index: int, value: int) -> set[int]:
        """The addresses that hold 1 when the cell at `index` holds `value`."""
        return {self.address(index, bit) for bit in ones_in(value)}


@frozen
class Columns(Cells):
    """Adjacent columns of a table with 2^row_bits rows, which is stored column by column.

    An address is then a row and a column side by side, and costs no arithmetic. Indices wrap
    around. `first_row` is a multiple of a power of two that is above every index.
    """

    address_bits: int
    row_bits: int
    first: int
    first_row: int = 0

    def address(self, index: int, bit: int = 0) -> int:
        return (self.first + bit << self.row_bits) + self.first_row + index % (1 << self.row_bits)

    def exchange(self, c: Builder, index: Register, value: Register) -> None:
        _exchange_row(c, self, index[: self.row_bits], value)


@routine
def _exchange_row(c: Builder, cells: Columns, row: Register, value: Register) -> None:
    with (
        c.temporary(
            "high row bits", cells.row_bits - len(row), xor_constant, cells.first_row >> len(row)
        ) as padding,
        c.scratch("column", cells.address_bits - cells.row_bits) as column,
    ):
        if cells.first == 0 and len(value) > _LONGEST_LISTED_ROW:
            plain = MemoryShape(UNNAMED, cells.address_bits)
            _exchange_cells(c, plain, row + padding + column, cells.row_bits, value)
            return
        current = 0
        for number, wire in enumerate(value, cells.first):
            xor_constant(c, current ^ number, column)
            c.rag(row + padding + column, wire)
            current = number
        xor_constant(c, current, column)


@frozen
class Words(Cells):
    """Words of `width` bits in a named memory, whose cells are either as wide or single bits.

    `first` is a multiple of a power of two that is above every index. A value that is narrower than
    a word needs the word's high bits to be 0.
    """

    memory: MemoryShape
    width: int
    first: int = 0

    def address(self, index: int, bit: int = 0) -> int:
        return (self.first + index << offset_bits(self.width)) + bit

    def exchange(self, c: Builder, index: Register, value: Register) -> None:
        _exchange_word(c, self, index, value)


@routine
def _exchange_word(c: Builder, words: Words, index: Register, value: Register) -> None:
    memory = words.memory
    low = offset_bits(words.width) - memory.offset_bits
    high = memory.address_bits - low - len(index)
    with (
        c.scratch("bit of the word", low) as offset,
        c.temporary("high address bits", high, xor_constant, words.first >> len(index)) as top,
        c.scratch("high cell bits", -len(value) % memory.cell_bits) as zeros,
    ):
        _exchange_cells(c, memory, offset + index + top, 0, value + zeros)


@routine
def _exchange_cells(
    c: Builder, memory: MemoryShape, address: Register, lowest: int, value: Register
) -> None:
    """One whole cell; or cells of one bit, which the address counts through from its bit `lowest`
    up. They go by halves, so that all widths share routines."""
    if len(value) == memory.cell_bits:
        c.rag(address, value, memory=memory)
        return
    half = offset_bits(len(value)) - 1
    _exchange_cells(c, memory, address, lowest, value[: 1 << half])
    with c.within(Builder.x, address[lowest + half]):
        _exchange_cells(c, memory, address, lowest, value[1 << half :])


@frozen
class Packed(Cells):
    """Cells whose bits are adjacent, as in the paper's layouts for its applications.

    A cell starts at `base` plus `strides[i]` for each 1 bit i of its index.
    """

    address_bits: int
    base: int
    strides: tuple[int, ...]

    @staticmethod
    def strides_for(cell_width: int, index_bits: int) -> tuple[int, ...]:
        """The strides of a plain array."""
        return tuple(cell_width << i for i in range(index_bits))

    def address(self, index: int, bit: int = 0) -> int:
        return self.base + bit + sum(s for i, s in enumerate(self.strides) if index >> i & 1)

    def exchange(self, c: Builder, index: Register, value: Register) -> None:
        with c.temporary("address", self.address_bits, _locate, self, index) as address:
            _exchange_from(c, address, value)

    @contextmanager
    def opened(self, c: Builder, index: Register, width: int) -> Iterator[Register]:
        """The address is most of the cost, so it is kept until the cell goes back."""
        with (
            c.temporary("address", self.address_bits, _locate, self, index) as address,
            c.temporary("cell", width, _exchange_from, address) as value,
        ):
            yield value


@routine
def _exchange_from(c: Builder, address: Register, value: Register) -> None:
    for position, wire in enumerate(value):
        if position:
            increment(c, address)
        c.rag(address, wire)
    add_constant(c, 1 - len(value), address)


@routine
def _locate(c: Builder, cells: Packed, index: Register, address: Register) -> None:
    taken = 0
    sums = []
    for stride, bit in zip(cells.strides, index):
        # A stride that is a power of two, and the first such, is a bit to copy rather than add.
        if stride.bit_count() == 1 and not stride & taken:
            c.cx(bit, address[stride.bit_length() - 1])
            taken |= stride
        else:
            sums.append((stride, bit))
    for stride, bit in sums:
        with c.controlled(bit):
            add_constant(c, stride, address)
    add_constant(c, cells.base, address)
