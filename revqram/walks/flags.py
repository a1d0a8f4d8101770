"""A complete binary tree of flags over some leaves, in which each flag is the OR of its children.

The flags lie in breadth-first order at the start of memory, so the root's is memory qubit 0.
"""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager

from attrs import frozen

from revqram.circuit import Builder, Register, Wire, routine
from revqram.circuit.cells import Packed


@frozen
class Flags:
    address_bits: int
    depth: int
    flip_if_hot: Callable[[Builder, Register, Wire], None]  # a leaf's own flag, from its label

    def level(self, level: int) -> Packed:
        return Packed(self.address_bits, (1 << level) - 1, Packed.strides_for(1, level))

    def updating(self, c: Builder, leaf: Register) -> AbstractContextManager[None]:
        """A block that may change one leaf's label.

        The flags above the leaf are uncomputed from the root down, and afterwards computed again
        from the leaf up. That one rule serves insertion and deletion, and is reversible.
        """
        return c.within(_clear_path, self, leaf)

    def query(self, c: Builder, flag: Wire) -> None:
        self.level(0).copy(c, Register(), Register([flag]))

    def ones(self, hot_leaves: Iterable[int]) -> set[int]:
        return {
            self.level(level).address(leaf >> self.depth - level)
            for leaf in hot_leaves
            for level in range(self.depth)
        }


@routine
def _clear_path(c: Builder, flags: Flags, leaf: Register) -> None:
    for level in range(flags.depth):
        node = leaf[flags.depth - level :]
        with (
            c.temporary("children", 2, _fetch_children, flags, node) as children,
            flags.level(level).opened(c, node, 1) as (flag,),
        ):
            c.x(flag, where=children.equals(0))
            c.x(flag)


def _fetch_children(c: Builder, flags: Flags, node: Register, children: Register) -> None:
    with c.scratch("side") as side:
        if len(node) + 1 < flags.depth:
            flags.level(len(node) + 1).exchange(c, side + node, children)  # they are adjacent
        else:
            for child in children:
                flags.flip_if_hot(c, side + node, child)
                c.x(side[0])
