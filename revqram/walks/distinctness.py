"""The k-element-distinctness tree (section 4.1)."""

from collections import Counter
from collections.abc import Iterable, Sequence

from revqram.circuit import Builder, Register, Wire
from revqram.circuit.arithmetic import increment, less_than_constant
from revqram.circuit.cells import Packed
from revqram.errors import require_count
from revqram.walks.flags import Flags
from revqram.walks.structure import ItemStructure, from_zero


class Distinctness(ItemStructure):
    """Are `k` of the values equal?

    After the flags, memory has a block for each value x: the bit vector B_x, then count_x.
    """

    def __init__(self, values: Iterable[int], k: int = 2) -> None:
        require_count("k", k)
        self._values, value_bits = from_zero(values)
        self._hold(self._values, value_bits)
        self.arity = k

        self._count_bits = self.size.bit_length()
        flag_count, block = (1 << value_bits) - 1, self.size + self._count_bits
        self.memory_qubits = flag_count + (block << value_bits)
        address_bits = (self.memory_qubits - 1).bit_length()
        by_value = Packed.strides_for(block, value_bits)
        by_index = Packed.strides_for(1, self.index_bits)
        self._flags = Flags(address_bits, value_bits, self._flip_if_collision)
        self._members = Packed(address_bits, flag_count, by_index + by_value)
        self._counts = Packed(address_bits, flag_count + self.size, by_value)

    def insert(self, c: Builder, index: Register) -> None:
        with c.temporary("x", self.item_bits, self.read, index) as x, self._flags.updating(c, x):
            with self._members.opened(c, index + x, 1) as (member,):
                c.x(member)
            with self._counts.opened(c, x, self._count_bits) as count:
                increment(c, count)

    def query(self, c: Builder, members: int, flag: Wire) -> None:
        self._flags.query(c, flag)

    def _flip_if_collision(self, c: Builder, x: Register, flag: Wire) -> None:
        with self._counts.opened(c, x, self._count_bits) as count:
            less_than_constant(c, count, self.arity, flag)
            c.x(flag)

    def is_solution(self, indices: Sequence[int]) -> bool:
        return len({self._values[i] for i in indices}) == 1

    def ones(self, indices: Iterable[int]) -> set[int]:
        held = {i: self._values[i] for i in indices}
        counts = Counter(held.values())
        return self._flags.ones(x for x, count in counts.items() if count >= self.arity).union(
            (self._members.address(i | x << self.index_bits) for i, x in held.items()),
            *(self._counts.ones(x, count) for x, count in counts.items()),
        )

    def sparsity_bound(self, members: int) -> int:
        return 2 * members + members // self.arity * self.item_bits
