"""The classical radix tree R(S) and its layouts, straight from Definition 2."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import lru_cache
from math import perm
from os.path import commonprefix
from typing import NamedTuple, TypeAlias, TypeVar

from revqram.errors import InputError
from revqram.stores.store import MalformedLayoutError

Address: TypeAlias = Hashable
AnyAddress = TypeVar("AnyAddress", bound=Hashable)


class Block(NamedTuple):
    """One node (z, p1, p2, p3): the label of the edge above it, and three pointers."""

    label: str = ""
    parent: Address | None = None
    left: Address | None = None
    right: Address | None = None

    def child(self, side: str) -> Address | None:
        return self.right if side == "1" else self.left

    def with_child(self, side: str, child: Address | None) -> "Block":
        if side == "1":
            return Block(self.label, self.parent, self.left, child)
        return Block(self.label, self.parent, child, self.right)

    def repointed(self, move: Callable[[Address], Address]) -> "Block":
        return Block(self.label, *(None if p is None else move(p) for p in self[1:]))


class MalformedTreeError(MalformedLayoutError):
    """Blocks that are no layout of any radix tree."""


def spelled(word: int, word_bits: int) -> str:
    """A word as the tree reads it, most significant bit first."""
    if word < 0 or word >> word_bits:
        raise InputError(f"the word {word} does not fit in {word_bits} bits; raise address_bits")
    return format(word, f"0{word_bits}b")


@lru_cache(maxsize=2**8)
def radix_tree(words: frozenset[int], word_bits: int) -> Mapping[str, Block]:
    """R(S), in preorder. Each node goes by its path: the labels from the root down to it.

    >>> list(radix_tree(frozenset({0b0000, 0b1001, 0b1011, 0b1111}), 4))
    ['', '0000', '1', '10', '1001', '1011', '1111']
    """
    nodes: dict[str, Block] = {}
    pending = [("", Block(), sorted(spelled(word, word_bits) for word in words))]
    while pending:
        path, node, below = pending.pop()
        for side in "10" if len(path) < word_bits else "":
            if half := [word for word in below if word[len(path)] == side]:
                child = commonprefix([half[0], half[-1]])  # noqa: RUF071
                node = node.with_child(side, child)
                pending.append((child, Block(child[len(path) :], path), half))
        nodes[path] = node
    return nodes


def layout_count(node_count: int, sparsity: int) -> int:
    """N_S: the ways to put the nodes in 2m blocks, with the root in the first."""
    return perm(2 * sparsity - 1, node_count - 1)


def placed(
    words: Iterable[int], word_bits: int, layout: Sequence[AnyAddress]
) -> dict[AnyAddress, Block]:
    """R_tau(S), where `layout` lists the block of each node in preorder."""
    nodes = radix_tree(frozenset(words), word_bits)
    block_of: dict[Address, AnyAddress] = dict(zip(nodes, layout, strict=True))
    return {block_of[path]: node.repointed(block_of.__getitem__) for path, node in nodes.items()}


def read_tree(
    blocks: Mapping[Address, Block], root: Address, word_bits: int
) -> tuple[frozenset[int], list[Address]]:
    """The S and tau for which `blocks` is R_tau(S). Raises `MalformedTreeError` if none exist."""
    words = set()
    layout: list[Address] = []
    pending = [(root, "")]
    while pending and len(layout) < len(blocks):
        address, above = pending.pop()
        block = blocks.get(address, Block())
        layout.append(address)
        if len(path := above + block.label) == word_bits:
            words.add(int(path, 2))
        pending += [(child, path) for child in (block.right, block.left) if child is not None]
    stored = frozenset(words)
    if len(layout) != len(radix_tree(stored, word_bits)) or blocks != placed(
        stored, word_bits, layout
    ):
        raise MalformedTreeError(f"the blocks are no layout of the tree of {sorted(stored)}")
    return stored, layout
