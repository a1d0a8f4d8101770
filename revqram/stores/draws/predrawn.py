"""Drawing in advance: set-up fills each slot k, and after that the tree is classical and exact."""

from attrs import frozen

from revqram.circuit import Builder, Register, routine
from revqram.circuit.arithmetic import xor_constant
from revqram.circuit.cells import Columns
from revqram.circuit.uniform import prepare_uniform
from revqram.errors import LimitError, abbreviated
from revqram.stores.draws.base import MAX_LISTED_SLOTS, Draw, can_list


@frozen
class Predrawn(Draw):
    """Slot k starts uniform over k values. As k is then a constant, rotations do that exactly."""

    lowest_slot: int = 1  # a short program never reaches the slots below
    # Pairs (k, r) for slots that start uniform over r values only: a sector of `Interval`.
    narrowed: tuple[tuple[int, int], ...] = ()
    name = "predrawn"

    def draw(self, c: Builder, slots: Columns, k: Register, j: Register) -> None:
        slots.exchange(c, k, j)

    def memory_qubits(self, row_bits: int) -> int:
        return row_bits << row_bits

    def set_up(self, c: Builder, slots: Columns, largest: int) -> None:
        needed = range(self.lowest_slot, largest + 1)
        if not can_list(needed):
            raise LimitError(
                f"predrawn would prepare {abbreviated(needed.stop - needed.start)} slots, past the "
                f"limit of {MAX_LISTED_SLOTS:,}; use a smaller sparsity or another --superpose"
            )
        for k in needed:
            fill_slot(c, slots, k, dict(self.narrowed).get(k, k))


@routine
def fill_slot(c: Builder, slots: Columns, k: int, values: int) -> None:
    """Make slot k, which is 0, uniform over so many values."""
    with (
        c.temporary("k", slots.row_bits, xor_constant, k) as row,
        c.scratch("j", slots.row_bits) as j,
    ):
        prepare_uniform(c, values, j)
        slots.exchange(c, row, j)
