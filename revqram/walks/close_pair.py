"""The closest-pair tree (section 4.2), which answers whether two points are within a threshold."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from revqram.circuit import Builder, Register, Wire, routine
from revqram.circuit.arithmetic import add_constant, increment, xor
from revqram.circuit.cells import Packed
from revqram.errors import InputError
from revqram.exact import Number, parse_rational
from revqram.stores.radix import prefix_sums
from revqram.stores.radix.prefix_sums import PrefixSums
from revqram.walks.flags import Flags
from revqram.walks.grid import Grid, find_box, flip_if_close
from revqram.walks.structure import ItemStructure, from_zero

MAX_DIMENSION = 3


class ClosePair(ItemStructure):
    """Are two of the points at most `threshold` apart? Or give its square, `squared_threshold`.

    After the flags, memory has a block for each box x: external_x, then the prefix-sum tree P(S_x).
    """

    def __init__(
        self,
        points: Iterable[Sequence[int]],
        threshold: Number | None = None,
        *,
        squared_threshold: Number | None = None,
    ) -> None:
        self._points, bits = translated(points)
        dimension = len(self._points[0])
        items = [sum(p << i * bits for i, p in enumerate(point)) for point in self._points]
        self._hold(items, dimension * bits)
        # Squared distances are whole, so only the floor matters; and a box needs some width.
        whole = min(int(_squared(threshold, squared_threshold)), dimension * 4**bits)
        self.grid = Grid(dimension, bits, Fraction(whole) or Fraction(1, 2))

        depth, self._external_bits = dimension * self.grid.box_bits, self.size.bit_length()
        block = self._external_bits + PrefixSums.packed_size(self.index_bits, self.size)
        flag_count = (1 << depth) - 1
        self.memory_qubits = flag_count + (block << depth)
        address_bits = (self.memory_qubits - 1).bit_length()
        by_box = Packed.strides_for(block, depth)
        self._flags = Flags(address_bits, depth, self._flip_if_hot)
        self._external = Packed(address_bits, flag_count, by_box)
        origin = Packed(address_bits, flag_count + self._external_bits, by_box)
        self._members = PrefixSums.packed(origin, self.index_bits, self.size)

    def insert(self, c: Builder, index: Register) -> None:
        """Take the box's links out of the external counts, add the point, and put them back.

        Only a box with one point has links, so this covers all three of the paper's cases.
        """
        with (
            c.temporary("point", self.item_bits, self.read, index) as point,
            c.temporary("box", self._flags.depth, find_box, self.grid, point) as box,
            c.within(_unlink, self, box),
            self._flags.updating(c, box),
        ):
            prefix_sums.insert(c, self._members, index, box)

    def query(self, c: Builder, members: int, flag: Wire) -> None:
        self._flags.query(c, flag)

    def _flip_if_hot(self, c: Builder, box: Register, flag: Wire) -> None:
        with (
            self._members.total(c, box) as count,
            self._external.opened(c, box, self._external_bits) as external,
        ):
            c.x(flag, where=(count[1:] + external).equals(0))
            c.x(flag)

    def _flip_if_single(self, c: Builder, box: Register, flag: Register) -> None:
        with self._members.total(c, box) as count:
            c.x(flag[0], where=count.equals(1))

    def _read_first(self, c: Builder, box: Register, point: Register) -> None:
        with (
            c.scratch("rank", self.index_bits) as rank,
            c.scratch("member", self.index_bits) as member,
            c.within(prefix_sums.select, self._members, rank, member, box),
        ):
            self.read(c, member, point)

    def is_solution(self, indices: Sequence[int]) -> bool:
        return self.grid.are_close(*(self._points[i] for i in indices))

    def ones(self, indices: Iterable[int]) -> set[int]:
        boxes = defaultdict(list)
        for index in indices:
            boxes[self.grid.box(self._points[index])].append(index)
        single = {box: members[0] for box, members in boxes.items() if len(members) == 1}
        external = {
            box: sum(self.is_solution((i, j)) for j in single.values() if j != i)
            for box, i in single.items()
        }
        return self._flags.ones(box for box in boxes if external.get(box, 1)).union(
            *(self._external.ones(box, count) for box, count in external.items()),
            *(self._members.ones(members, box) for box, members in boxes.items()),
        )

    def sparsity_bound(self, members: int) -> int:
        return members * (self._flags.depth + self._external_bits + self.index_bits + 1)


def _unlink(c: Builder, tree: ClosePair, box: Register) -> None:
    with c.inverse():
        _link(c, tree, box)


@routine
def _link(c: Builder, tree: ClosePair, box: Register) -> None:
    """If the box has one point, count it with each close point that is alone in its own box."""
    with c.scratch("links", tree._external_bits) as links:
        with (
            c.temporary("single", 1, tree._flip_if_single, box) as (single,),
            c.temporary("point", tree.item_bits, tree._read_first, box) as point,
            c.temporary("neighbour", len(box), xor, box) as neighbour,
        ):
            # An offset that runs off the grid wraps around to some far box, which does no harm.
            for offset in tree.grid.neighbour_offsets():
                step = sum(move << i * tree.grid.box_bits for i, move in enumerate(offset))
                with c.within(add_constant, step, neighbour):
                    _link_neighbour(c, tree, single, point, neighbour, links)
        with tree._flags.updating(c, box):
            tree._external.exchange(c, box, links)


@routine
def _link_neighbour(
    c: Builder, tree: ClosePair, single: Wire, point: Register, neighbour: Register, links: Register
) -> None:
    with (
        c.temporary("also single", 1, tree._flip_if_single, neighbour) as (also_single,),
        c.controlled(single, also_single),
    ):
        _link_if_close(c, tree, point, neighbour, links)


@routine
def _link_if_close(
    c: Builder, tree: ClosePair, point: Register, neighbour: Register, links: Register
) -> None:
    with (
        c.temporary("other point", len(point), tree._read_first, neighbour) as other,
        c.scratch("close") as (close,),
        c.within(flip_if_close, tree.grid, point, other, close),
        c.controlled(close),
    ):
        _add_link(c, tree, neighbour, links)


@routine
def _add_link(c: Builder, tree: ClosePair, neighbour: Register, links: Register) -> None:
    increment(c, links)
    with (
        tree._flags.updating(c, neighbour),
        tree._external.opened(c, neighbour, len(links)) as count,
    ):
        increment(c, count)


def translated(points: Iterable[Sequence[int]]) -> tuple[list[tuple[int, ...]], int]:
    """The points moved so that each coordinate starts at 0, and the bits that one needs."""
    listed = list(points)
    dimensions = {len(point) if hasattr(point, "__len__") else 0 for point in listed}
    if len(dimensions) != 1 or not 1 <= min(dimensions) <= MAX_DIMENSION:
        raise InputError(
            f"each point needs the same number of coordinates, 1 to {MAX_DIMENSION}, but has "
            f"{' or '.join(map(str, sorted(dimensions))) or 'none'}; give one point a row"
        )
    columns, bits = zip(*map(from_zero, zip(*listed)))
    return list(zip(*columns)), max(bits)


def _squared(threshold: Number | None, squared_threshold: Number | None) -> Fraction:
    given = [value for value in (threshold, squared_threshold) if value is not None]
    if len(given) != 1:
        raise InputError("give one of threshold and squared_threshold")
    if (value := parse_rational(given[0], "the threshold")) < 0:
        raise InputError(f"the threshold is a distance, so it cannot be {given[0]}")
    return value if threshold is None else value**2
