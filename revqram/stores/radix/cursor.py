"""Walking down the tree, reversibly, in O(l + log m) work qubits.

A node's key is its path, then a 1 as an end marker, then zeros, in l + 1 bits. A block's label
field is the XOR of its key and its parent's. So label bits sit at their own position in the word,
and moving along an edge is one XOR, with no shifter.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from revqram.circuit import Builder, Register, Wire, routine
from revqram.circuit.arithmetic import exchange, increment, running_or, xor, xor_constant
from revqram.stores.radix.tree import ROOT, Fields, Tree


class Cursor(NamedTuple):
    """A place in the tree. The node's block is held here, so its row in memory is all 0."""

    here: Register
    block: Register
    key: Register
    idle: Register  # the steps since the walk stopped, which is what makes stopping reversible


@contextmanager
def descended(c: Builder, tree: Tree, word: Register) -> Iterator[Cursor]:
    """A cursor on the word's leaf or, failing that, where the word's path leaves the tree.

    That is the first node whose label disagrees with the word, or the root if it has no child on
    the word's side. Afterwards the cursor climbs back by parent pointers. The block may change the
    tree, if it leaves the cursor where a descent of the new tree would.
    """
    with (
        c.scratch("block index", tree.pointer_bits) as here,
        c.scratch("block", tree.block_bits) as block,
        c.scratch("key", tree.key_bits) as key,
        c.scratch("idle steps", tree.depth.bit_length()) as idle,
    ):
        cursor = Cursor(here, block, key, idle)
        with c.within(_descend, tree, word, *cursor):
            yield cursor


@routine
def _descend(c: Builder, tree: Tree, word: Register, *wires: Register) -> None:
    cursor = Cursor(*wires)
    xor_constant(c, ROOT, cursor.here)
    c.x(cursor.key[-1])
    tree.blocks.exchange(c, cursor.here, cursor.block)
    with c.repeat(tree.depth):
        _step(c, tree, word, cursor)


def _step(c: Builder, tree: Tree, word: Register, cursor: Cursor) -> None:
    """Move to the next node on the word's path, or count one more idle step."""
    node = tree.fields(cursor.block)
    with c.scratch("other block", tree.pointer_bits) as other, c.scratch("stopped") as (stopped,):
        _next_child(c, word, cursor.key, node.left, node.right, other)
        c.x(stopped, where=other.equals(0))
        with c.controlled(stopped):
            increment(c, cursor.idle)

        tree.blocks.exchange(c, cursor.here, cursor.block)
        with c.controlled(~stopped):
            exchange(c, cursor.here, other)
        tree.blocks.exchange(c, cursor.here, cursor.block)

        with c.controlled(~stopped):
            xor(c, node.parent, other)
            xor(c, node.label, cursor.key)
        c.x(stopped, where=cursor.idle.equals(0))
        c.x(stopped)


@routine
def _next_child(
    c: Builder, word: Register, key: Register, left: Register, right: Register, child: Register
) -> None:
    """child ^= the child on the word's side, if the node's path is a prefix of the word."""

    def choose(c: Builder, marker: Register, differs: Register, turn: Register) -> None:
        # Under the end marker, which is a 1, the word differs exactly if it turns left.
        go_left, go_right = turn
        for position, is_marker in enumerate(marker):
            c.ccx(is_marker, ~differs[position], go_right)
            c.x(go_left, where=(is_marker, *(~bit for bit in differs[position + 1 :][:1])))
        c.cx(go_right, go_left)

    with (
        c.temporary("end marker", len(word), _end_marker, key) as marker,
        c.temporary("differences", len(word), differences, word, key) as differs,
        c.temporary("turn", 2, choose, marker, differs) as (go_left, go_right),
    ):
        with c.controlled(go_left):
            xor(c, left, child)
        with c.controlled(go_right):
            xor(c, right, child)


def _end_marker(c: Builder, key: Register, marker: Register) -> None:
    """Sets the bit of `marker` at the position in a word on which the node branches.

    A leaf branches nowhere. It is treated as if its marker were at the next 1 of its key, which is
    harmless, since both its children are null.
    """
    running_or(c, key[1:], marker)
    for position in reversed(range(1, len(marker))):
        c.cx(marker[position - 1], marker[position])


def differences(c: Builder, word: Register, key: Register, differs: Register) -> None:
    """Sets `differs[i]` where the word and the key differ at position i or above."""
    with c.within(xor, key[1:], word):
        running_or(c, word[::-1], differs[::-1])


@contextmanager
def facing(
    c: Builder, word: Register, key: Register, node: Fields
) -> Iterator[tuple[Register, Register]]:
    """A node's child pointers as (the one on the word's side, the other one)."""
    with c.scratch("side") as (side,), c.within(_face, word, key, node.left, node.right, side):
        yield node.left, node.right


@routine
def _face(
    c: Builder, word: Register, key: Register, left: Register, right: Register, side: Wire
) -> None:
    with c.temporary("end marker", len(word), _end_marker, key) as marker:
        for is_marker, bit in zip(marker, word):
            c.ccx(is_marker, bit, side)
    with c.controlled(side):
        exchange(c, left, right)


@routine
def flip_if_found(c: Builder, word: Register, key: Register, bit: Wire) -> None:
    """bit ^= whether `key` is that of the word's leaf."""
    with c.within(xor, key[1:], word):
        c.x(bit, where=(key[0], *word.equals(0)))
