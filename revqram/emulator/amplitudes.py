"""The amplitudes of a state, as indices into a table of the few distinct values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from attrs import frozen

from revqram.emulator.grouping import distinct
from revqram.emulator.planes import Indices
from revqram.errors import LimitError
from revqram.exact import ZERO, Amplitude
from revqram.exact.amplitude import term_count

MAX_TABLE_TERMS = 2**20


@frozen(eq=False)
class Amplitudes:
    """Basis state i has the amplitude `table[index[i]]`. Entry 0 is zero, and no entry repeats."""

    table: Sequence[Amplitude]
    index: Indices

    @staticmethod
    def of(values: Iterable[Amplitude]) -> Amplitudes:
        places = {ZERO: 0}
        index = []
        terms = 0
        for value in values:
            known = len(places)
            index.append(places.setdefault(value, known))
            if len(places) > known and (terms := terms + term_count(value)) > MAX_TABLE_TERMS:
                raise LimitError(
                    f"the distinct amplitudes of this state have over {MAX_TABLE_TERMS:,} terms in "
                    "all, which is the limit; use fewer qubits or fewer distinct rotation angles"
                )
        return Amplitudes(list(places), np.array(index, np.intp))

    @staticmethod
    def uniform(value: Amplitude, size: int) -> Amplitudes:
        return Amplitudes([ZERO, value], np.ones(size, np.intp))

    @staticmethod
    def joined(parts: Sequence[Amplitudes]) -> Amplitudes:
        merged = Amplitudes.of(value for part in parts for value in part.table)
        starts = np.cumsum([0, *(len(part.table) for part in parts)])
        index = [merged.index[start:].take(part.index) for start, part in zip(starts, parts)]
        return Amplitudes(merged.table, np.concatenate(index))

    def take(self, positions: Indices | slice) -> Amplitudes:
        return Amplitudes(self.table, self.index[positions])

    def pruned(self) -> Amplitudes:
        """The same amplitudes, without the table entries that no basis state has."""
        used, places = distinct(self.index, len(self.table))
        return Amplitudes.of(self.table[entry] for entry in used).take(places)

    def times(self, factor: Amplitude) -> Amplitudes:
        """Multiplying by what is not zero keeps the entries distinct."""
        return Amplitudes(Amplitudes.of(value * factor for value in self.table).table, self.index)

    def mapped(
        self, labels: Indices, label_count: int, function: Callable[[Amplitude, int], Amplitude]
    ) -> Amplitudes:
        """function(amplitude, label) for each basis state, computed once for each distinct pair."""
        codes, places = distinct(self.index * label_count + labels, len(self.table) * label_count)
        pairs = (divmod(code, label_count) for code in codes)
        results = Amplitudes.of(function(self.table[entry], label) for entry, label in pairs)
        return results.take(places)

    def sums(self, groups: Indices, group_count: int) -> list[Amplitude]:
        """The total amplitude of each group of basis states."""
        codes, places = distinct(
            groups * len(self.table) + self.index, group_count * len(self.table)
        )
        totals = [ZERO] * group_count
        multiples: dict[tuple[int, int], Amplitude] = {}
        for code, count in zip(codes, np.bincount(places).tolist()):
            group, entry = divmod(code, len(self.table))
            if (entry, count) not in multiples:
                multiples[entry, count] = self.table[entry] * count
            multiple = multiples[entry, count]
            totals[group] = totals[group] + multiple if totals[group] else multiple
        return totals

    def squared(self) -> Amplitudes:
        return Amplitudes.of(value.abs_squared() for value in self.table).take(self.index)
