"""Drawing in advance: set-up fills each slot k, and after that the tree is classical and exact.

To randomise the allocator once, at the start, is the idea of the Boson allocator in Yuan and
Carbin, "Tower: Data Structures in Quantum Superposition" (arXiv:2205.10255).
"""

from attrs import frozen

from revqram.circuit import Builder, Register, routine
from revqram.circuit.arithmetic import xor_constant
from revqram.circuit.cells import Columns
from revqram.circuit.uniform import prepare_uniform
from revqram.errors import LimitError, abbreviated, option
from revqram.stores.draws.base import MAX_LISTED_SLOTS, Draw, Use, can_list
from revqram.stores.sizes import capped_product


@frozen
class Predrawn(Draw):
    """Slot k starts uniform over k values. As k is then a constant, rotations do that exactly."""

    lowest_slot: int = 1  # a short program never reaches the slots below
    # Pairs (k, r) for slots that start uniform over r values only: a sector of `Interval`.
    narrowed: tuple[tuple[int, int], ...] = ()
    name = "predrawn"
    is_classical = True

    def draw(self, c: Builder, slots: Columns, k: Register, j: Register) -> None:
        slots.exchange(c, k, j)

    def memory_qubits(self, row_bits: int) -> int:
        return row_bits << row_bits

    def filled_slots(self, free: int) -> range:
        return range(self.lowest_slot, free + 1)

    def priced(self, largest: int) -> Draw:
        return self if can_list(self.filled_slots(largest)) else _Priced(self.lowest_slot)

    def basis_states(self, slots: range, drawn: range) -> int:
        return capped_product(slots)

    def set_up(self, c: Builder, slots: Columns, largest: int) -> None:
        for k, values in self._listed(self.filled_slots(largest)):
            fill_slot(c, slots, k, values)

    def series(self, c: Builder, slots: Columns, counts: range, use: Use) -> None:
        """A series is unrolled, so that each k is a constant and no slot is needed."""
        with c.scratch("j", slots.row_bits) as j:
            for _, values in self._listed(counts):
                prepare_uniform(c, values, j)
                use(j)

    def series_qubits(self, row_bits: int) -> int:
        return 0

    def _listed(self, counts: range) -> list[tuple[int, int]]:
        """Each k, with the number of values that its draw is uniform over."""
        if not can_list(counts):
            raise LimitError(
                f"predrawn would prepare {abbreviated(counts.stop - counts.start)} slots, past the "
                f"limit of {MAX_LISTED_SLOTS:,}; use a smaller sparsity or another "
                + option("superpose")
            )
        narrowed = dict(self.narrowed)
        return [(k, narrowed.get(k, k)) for k in counts]


@frozen
class _Priced(Predrawn):
    """For counting alone. No slot takes more gates of any kind than the one whose k is all ones."""

    def set_up(self, c: Builder, slots: Columns, largest: int) -> None:
        all_ones = (1 << slots.row_bits) - 1
        with c.repeat(largest - self.lowest_slot):
            fill_slot(c, slots, all_ones, all_ones)
        fill_slot(c, slots, largest, largest)

    def series(self, c: Builder, slots: Columns, counts: range, use: Use) -> None:
        with c.scratch("j", slots.row_bits) as j, c.repeat(counts.stop - counts.start):
            prepare_uniform(c, (1 << len(j)) - 1, j)
            use(j)


@routine
def fill_slot(c: Builder, slots: Columns, k: int, values: int) -> None:
    """Make slot k, which is 0, uniform over so many values."""
    with (
        c.temporary("k", slots.row_bits, xor_constant, k) as row,
        c.scratch("j", slots.row_bits) as j,
    ):
        prepare_uniform(c, values, j)
        slots.exchange(c, row, j)
