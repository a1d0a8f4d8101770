"""Blocks for the node-level operations to work on: one concrete layout, or all layouts at once."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NoReturn

from revqram.errors import InputError
from revqram.stores.radix.shape import Address, Block, MalformedTreeError, placed, radix_tree
from revqram.stores.radix.tree import ROOT


class Heap(ABC):
    """The blocks in use. A `sparsity` of None stands for every m that leaves room."""

    def __init__(self, blocks: dict[Address, Block], root: Address, sparsity: int | None) -> None:
        self.blocks, self.root, self.sparsity = blocks, root, sparsity

    @abstractmethod
    def __getitem__(self, address: Address) -> Block: ...

    def __setitem__(self, address: Address, block: Block) -> None:
        self.blocks[address] = block

    @abstractmethod
    def allocate(self) -> Address:
        """U_alloc: a free block, which is then in use and empty."""

    def free(self, address: Address) -> None:
        """U_free, on a block that has been emptied."""
        if self[address] != Block():
            raise MalformedTreeError("a block was freed before it was emptied")
        del self.blocks[address]

    @property
    def is_full(self) -> bool:
        nodes = len(self.blocks)
        return self.sparsity is not None and nodes > 1 and (nodes + 1) // 2 >= self.sparsity


class ConcreteHeap(Heap):
    """One layout, with the draws fixed beforehand: `slots[k]` is the j to draw among k blocks."""

    def __init__(self, blocks: dict[Address, Block], sparsity: int, slots: dict[int, int]) -> None:
        super().__init__(blocks, ROOT, sparsity)
        self.slots = slots
        self._addresses = range(1, 2 * sparsity + 1)

    def __getitem__(self, address: Address) -> Block:
        return self.blocks.get(address, Block())

    def allocate(self) -> Address:
        free = self._free_blocks()
        address = free[self.slots.pop(len(free))]
        self.blocks[address] = Block()
        return address

    def free(self, address: Address) -> None:
        super().free(address)
        free = self._free_blocks()
        self.slots[len(free)] = free.index(address)

    def _free_blocks(self) -> list[Address]:
        return [address for address in self._addresses if address not in self.blocks]


class PeekError(InputError):
    """An operation depends on which block an address is, so one run cannot speak for all."""


class Symbol:
    """A block address that can be followed and compared for equality, and nothing else."""

    __slots__ = ()

    def _peek(self, *_: object) -> NoReturn:
        raise PeekError("an operation looked at the value of a block address")

    def __eq__(self, other: object) -> bool:
        return self._peek() if isinstance(other, int) else self is other

    __hash__ = object.__hash__
    __lt__ = __le__ = __gt__ = __ge__ = __index__ = __int__ = _peek
    __add__ = __radd__ = __sub__ = __rsub__ = __mod__ = __and__ = __xor__ = _peek


class OpaqueHeap(Heap):
    """The equal superposition of all ways to give its symbols distinct blocks, the root's first.

    U_alloc maps such a superposition to another, with one more symbol, and U_free maps it back. So
    one run speaks for every layout. Only the amplitude of each layout depends on m.
    """

    def __init__(self, blocks: dict[Address, Block], root: Address, sparsity: int | None) -> None:
        super().__init__(blocks, root, sparsity)
        # Each layout's amplitude has gained a factor sqrt(2m - n)^exponents[n] on this heap.
        self.exponents: dict[int, int] = {}
        self.touched: set[Address] = set()  # blocks that changed, and those they pointed to

    @staticmethod
    def holding(words: Iterable[int], word_bits: int, sparsity: int | None = None) -> OpaqueHeap:
        """|R_Q(S)>, from its definition."""
        stored = frozenset(words)
        symbols: list[Address] = [Symbol() for _ in radix_tree(stored, word_bits)]
        return OpaqueHeap(placed(stored, word_bits, symbols), symbols[0], sparsity)

    def copy(self) -> OpaqueHeap:
        """The same tree, with no factor gained yet."""
        return OpaqueHeap(self.blocks.copy(), self.root, self.sparsity)

    def __getitem__(self, address: Address) -> Block:
        try:
            return self.blocks[address]
        except KeyError:
            raise PeekError("an operation named a block that no pointer led it to") from None

    def __setitem__(self, address: Address, block: Block) -> None:
        self.touched.update((address, *self[address][1:]))
        self.blocks[address] = block

    def allocate(self) -> Address:
        """Each layout branches over the 2m - n free blocks."""
        self._scale(-1)
        address = Symbol()
        self.blocks[address] = Block()
        return address

    def free(self, address: Address) -> None:
        """The 2m - n layouts that differ in this block alone add up, each times 1/sqrt(2m - n)."""
        super().free(address)
        self._scale(+1)

    def _scale(self, exponent: int) -> None:
        nodes = len(self.blocks)
        self.exponents[nodes] = self.exponents.get(nodes, 0) + exponent
