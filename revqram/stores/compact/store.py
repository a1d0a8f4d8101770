"""The forest as a store."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations, product
from math import factorial
from random import Random
from typing import Self

from attrs import evolve, frozen

from revqram.circuit import Builder, Content, Register
from revqram.exact import Amplitude, Distance
from revqram.stores.compact import encoding, operations, shuffles
from revqram.stores.compact.encoding import Placing
from revqram.stores.compact.forest import SHUFFLES, Forest
from revqram.stores.draws import Draw
from revqram.stores.draws.choosing import chosen_series
from revqram.stores.sizes import capped_product
from revqram.stores.store import Demand, Draws, Layout, Options, Sectors, Store


@frozen(kw_only=True, slots=False, cache_hash=True)
class CompactStore(Store):
    name = "compact"
    takes = frozenset({"superpose", "bits", "epsilon"})

    forest: Forest
    draw: Draw
    sector: tuple[Draw, Draw] | None = None  # in a sector, what stands in for each shuffle's draw

    @classmethod
    def chosen(cls, demand: Demand, options: Options) -> Self:
        capacity = min(demand.sparsity, 1 << demand.address_bits)
        forest = Forest(demand.address_bits, demand.cell_bits, capacity)
        draw = chosen_series(options, shuffles.counts(forest), SHUFFLES)
        draw.require_range(capacity)
        forest = evolve(forest, draw_qubits=draw.series_qubits(forest.index_bits))
        return cls(demand=demand, forest=forest, draw=draw)

    @property
    def memory_qubits(self) -> int:
        return self.forest.memory_qubits

    @property
    def held_qubits(self) -> int:
        """The pointer to the first free fork."""
        return self.forest.pointer_bits

    def set_up(self, c: Builder, held: Register) -> None:
        shuffles.set_up(c, self.forest, self.sector or [self.draw] * SHUFFLES, held)

    def swap(self, c: Builder, address: Register, value: Register, held: Register) -> None:
        # After an uneven shuffle, paths that should have cancelled may overflow through no fault
        # of the program. The error bound covers them, so the run goes on.
        operations.swap(c, self.forest, address, value, held, stops=self.is_uniform)

    def lookup(self, c: Builder, address: Register, value: Register, held: Register) -> None:
        operations.lookup(c, self.forest, address, value)

    def priced(self) -> Self:
        draw = self.draw.priced(self.forest.capacity)
        return self if draw is self.draw else evolve(self, draw=draw)

    @property
    def error_bound(self) -> Amplitude | Distance:
        """Only set-up can err, so the number of swaps plays no part."""
        return self.draw.series_bound(self._counts, SHUFFLES)

    @property
    def draws(self) -> Draws:
        calls = SHUFFLES * (self.forest.capacity - 1)
        return Draws(self.draw, self._counts, calls, self.forest.index_bits, in_set_up=True)

    def layout_count(self, content: Content) -> int:
        return factorial(self.forest.capacity) ** 2

    def layouts(self, content: Content) -> Iterator[Layout]:
        blocks = range(self.forest.capacity)
        for forks in permutations(blocks):
            for leaves in permutations(blocks):
                yield encoding.encode(self.forest, content, Placing(forks, leaves))

    def encode(self, content: Content, chooser: Random) -> Layout:
        blocks = range(self.forest.capacity)
        placing = Placing(chooser.sample(blocks, len(blocks)), chooser.sample(blocks, len(blocks)))
        return encoding.encode(self.forest, content, placing)

    def decode(self, layout: Layout) -> Content:
        return encoding.decode(self.forest, layout)[0]

    def basis_states(self, cells: int) -> int:
        return capped_product([self.draw.basis_states(self._counts, self._counts)] * SHUFFLES)

    def sectors(self) -> Sectors | None:
        """Each sector of the one shuffle goes with each of the other."""
        if (found := self.draw.sectors(self._counts)) is None:
            return None
        count, basis_states, draws = found

        def pairs() -> Iterator[tuple[Fraction, Store]]:
            for (weight, first), (other, second) in product(draws, repeat=SHUFFLES):
                yield weight * other, evolve(self, sector=(first, second))

        return Sectors(count**SHUFFLES, capped_product([basis_states] * SHUFFLES), pairs())

    @property
    def _counts(self) -> range:
        return shuffles.counts(self.forest)
