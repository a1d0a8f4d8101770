"""Lookup, toggle and swap on nodes and pointers, as the proof of Lemma 2 describes them.

They only follow addresses and compare them for equality, so they run unchanged on an `OpaqueHeap`.
"""

from revqram.stores.radix.nodes.heaps import Heap
from revqram.stores.radix.shape import Address, Block


def lookup(heap: Heap, word: str, bit: bool) -> bool:
    """bit xor (word in S)."""
    return bit ^ (not _descend(heap, word)[1])


def toggle(heap: Heap, word: str) -> None:
    """Remove the word, or add it if there is room."""
    here, rest = _descend(heap, word)
    if not rest:
        _delete(heap, here)
    elif not heap.is_full:
        _insert(heap, here, rest)


def swap(heap: Heap, word: str, bit: bool) -> bool:
    """Make the word's membership `bit`, and return what it was."""
    differs = lookup(heap, word, bit)
    if differs:
        toggle(heap, word)
    return lookup(heap, word, differs)


def _descend(heap: Heap, word: str) -> tuple[Address, str]:
    """The deepest node whose path is a prefix of the word, and the rest of the word."""
    here, rest = heap.root, word
    while rest and (child := heap[here].child(rest[0])) is not None:
        label = heap[child].label
        if not rest.startswith(label):
            break
        here, rest = child, rest[len(label) :]
    return here, rest


def _insert(heap: Heap, parent: Address, rest: str) -> None:
    leaf = heap.allocate()
    if (sibling := heap[parent].child(rest[0])) is not None:
        label = heap[sibling].label
        shared = next(i for i, (mine, theirs) in enumerate(zip(rest, label)) if mine != theirs)
        fork = heap.allocate()
        _link(heap, parent, fork, rest[:shared])
        _link(heap, fork, sibling, label[shared:])
        parent, rest = fork, rest[shared:]
    _link(heap, parent, leaf, rest)


def _delete(heap: Heap, leaf: Address) -> None:
    label, parent, _, _ = heap[leaf]
    heap[parent] = heap[parent].with_child(label[0], None)
    if parent != heap.root:
        fork = heap[parent]
        sibling = fork.left if fork.right is None else fork.right
        _link(heap, fork.parent, sibling, fork.label + heap[sibling].label)
        _release(heap, parent)
    _release(heap, leaf)


def _link(heap: Heap, parent: Address, child: Address, label: str) -> None:
    heap[parent] = heap[parent].with_child(label[0], child)
    heap[child] = Block(label, parent, heap[child].left, heap[child].right)


def _release(heap: Heap, block: Address) -> None:
    heap[block] = Block()
    heap.free(block)
