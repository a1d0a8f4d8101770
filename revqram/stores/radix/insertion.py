"""Insertion at a cursor. Run backwards, the same circuit deletes."""

from revqram.circuit import Builder, Register, routine
from revqram.circuit.arithmetic import decrement, exchange, xor
from revqram.stores.radix.allocator import allocate
from revqram.stores.radix.cursor import Cursor, differences, facing
from revqram.stores.radix.tree import Tree


@routine
def insert(c: Builder, tree: Tree, word: Register, *wires: Register) -> None:
    """From the cursor for an absent word in R(S) to the cursor on its leaf in R(S + {word}).

    No block index is left in scratch: each moves into the cursor, and the climb back to the root
    clears it there against the child pointer that now holds a copy.
    """
    cursor = Cursor(*wires)
    at_root = tree.fields(cursor.block).parent.equals(0)
    with c.scratch("leaf index", tree.pointer_bits) as leaf, c.scratch("at root") as (is_root,):
        allocate(c, tree, leaf)
        c.x(is_root, where=at_root)
        with c.controlled(~is_root):
            _split_edge(c, tree, word, cursor)
        c.x(is_root, where=at_root)
        _attach_leaf(c, tree, word, cursor, leaf)


def _split_edge(c: Builder, tree: Tree, word: Register, cursor: Cursor) -> None:
    """Put a new node where the word leaves the edge above the cursor, and move up to it."""
    node = tree.fields(cursor.block)
    with c.scratch("fork index", tree.pointer_bits) as fork:
        allocate(c, tree, fork)

        with (
            c.within(xor, node.label, cursor.key),
            tree.blocks.opened(c, node.parent, tree.block_bits) as parent,
            facing(c, word, cursor.key, tree.fields(parent)) as (pointer_to_here, _),
        ):
            xor(c, cursor.here, pointer_to_here)
            xor(c, fork, pointer_to_here)

        # The old node keeps its children and the end of its label. The block in the cursor keeps
        # the parent and the start of the label, and so becomes the fork.
        with tree.blocks.opened(c, cursor.here, tree.block_bits) as vacated:
            lower = tree.fields(vacated)
            # The word's first bit chose this side of the root, so the fork lies below that bit.
            label = lower.label[:-1]
            _label_below_fork(c, word[:-1], cursor.key[:-1], label)
            xor(c, fork, lower.parent)
            exchange(c, node.left + node.right, lower.left + lower.right)
            xor(c, label, node.label)
            xor(c, label, cursor.key)

        with facing(c, word, cursor.key, node) as (_, away_from_word):
            exchange(c, cursor.here, away_from_word)
        exchange(c, cursor.here, fork)


def _label_below_fork(c: Builder, word: Register, key: Register, label: Register) -> None:
    """label ^= the XOR of `key` and the key of its longest common prefix with the word."""
    with c.temporary("differences", len(word), differences, word, key) as below_fork:
        c.cx(key[0], label[0])
        for position, is_below in enumerate(below_fork):
            c.ccx(is_below, key[position + 1], label[position + 1])
            is_highest = (is_below, *(~bit for bit in below_fork[position + 1 :][:1]))
            c.x(label[position + 1], where=is_highest)


def _attach_leaf(c: Builder, tree: Tree, word: Register, cursor: Cursor, leaf: Register) -> None:
    """Hang the word's leaf under the cursor, and move down to it."""
    node = tree.fields(cursor.block)
    with facing(c, word, cursor.key, node) as (toward_word, _):
        xor(c, leaf, toward_word)
    with c.within(tree.blocks.exchange, cursor.here, cursor.block):
        exchange(c, cursor.here, leaf)

    # The cursor now holds the leaf's block, still empty, and `leaf` holds its parent's index.
    exchange(c, leaf, node.parent)
    xor(c, cursor.key[1:], node.label[1:])
    xor(c, word, node.label[1:])
    c.x(node.label[0])
    xor(c, node.label, cursor.key)
    decrement(c, cursor.idle)
