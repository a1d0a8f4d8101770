"""The basis states that a gate can mix: those that differ on its targets alone."""

from collections.abc import Sequence

import numpy as np

from revqram.emulator.amplitudes import Amplitudes
from revqram.emulator.grouping import group_rows
from revqram.emulator.planes import (
    Indices,
    Plane,
    any_of,
    counting,
    from_indices,
    to_indices,
    unpack,
)
from revqram.emulator.state import Rows, State


class Groups:
    """The `active` basis states, grouped by all columns but the `targets`."""

    def __init__(self, state: State, targets: Sequence[int], active: Plane) -> None:
        self._state, self._targets = state, targets
        size, columns = len(state), state.columns()
        planes = tuple([columns[target] for target in targets])
        for target in targets:
            columns[target] = 0
        self._rows = Rows(columns, size)
        # What the targets spell in each basis state.
        in_order = size == 1 << len(planes) and planes == counting(len(planes))
        self.values = np.arange(size) if in_order else to_indices(planes, size)

        self._active: Indices | slice = slice(None)
        self._idle = np.empty(0, np.intp)
        if active != state.full:
            flags = unpack(active, size)
            self._active, self._idle = flags.nonzero()[0], (~flags).nonzero()[0]
        self._positions = np.arange(size)[self._active]
        if any_of(planes) & active:
            self.numbers, members = group_rows(self._rows.words[:, self._active])
        else:
            self.numbers = members = np.arange(len(self._positions))
        self.members: Indices = self._positions[members]
        self.count = len(members)

    def cells(self, height: int) -> Indices:
        """By the targets' value and then by group, the position of that basis state, or -1."""
        self._state.require_room(height * self.count + len(self._idle))
        cells, places = np.full(height * self.count, -1), self.values[self._active]
        cells[places * self.count + self.numbers if self.count > 1 else places] = self._positions
        return cells

    def refill(self, amplitudes: Amplitudes, places: Indices) -> None:
        """Replace the active basis states by those at these places of `cells`."""
        state, width = self._state, len(self._targets)
        if (
            self.count == 1
            and len(places) == 1 << width
            and not (self._idle.size or len(self._rows.words))
        ):
            planes: Sequence[Plane] = counting(width)
            columns = self._rows.planes_at(places)
        else:
            values = places // self.count
            sources = self.members[places - values * self.count]
            if self._idle.size:
                amplitudes = amplitudes.followed_by(state.amplitudes.take(self._idle))
                sources = np.concatenate([sources, self._idle])
                values = np.concatenate([values, self.values[self._idle]])
            planes, columns = from_indices(values, width), self._rows.planes_at(sources)
        for target, plane in zip(self._targets, planes):
            columns[target] = plane
        state.assign(columns, amplitudes)
