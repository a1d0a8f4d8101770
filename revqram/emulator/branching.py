"""The gates that split and merge basis states. They alone need the state in row form."""

from collections.abc import Mapping, Sequence

import numpy as np

from revqram.emulator.amplitudes import Amplitudes
from revqram.emulator.grouping import distinct, group_rows
from revqram.emulator.matrices import Matrix, joint_scale, superposed
from revqram.emulator.planes import (
    Indices,
    Plane,
    any_of,
    from_indices,
    largest,
    to_indices,
    unpack,
)
from revqram.emulator.state import Rows, State
from revqram.exact import ZERO

# Gates are applied together while that needs at most this many table cells for each basis state.
_CELLS_PER_STATE = 8


def apply_layer(state: State, layer: Mapping[int, Matrix], controls: Sequence[int]) -> None:
    """One-qubit gates on distinct wires, under the same controls."""
    active = state.where(controls)
    if not active:
        return
    fresh = {}
    if active == state.full:
        fresh = {wire: gate for wire, gate in layer.items() if state.work[wire] in (0, active)}
    _mix(state, [(wire, gate) for wire, gate in layer.items() if wire not in fresh], controls)
    if fresh:
        _split(state, fresh)


def _split(state: State, gates: Mapping[int, Matrix]) -> None:
    """Gates on wires that are the same in all basis states. Each just doubles the state."""
    images = {
        wire: [row[bool(state.work[wire])] for row in gate.rows] for wire, gate in gates.items()
    }
    state.require_room(len(state) << sum(all(image) for image in images.values()))
    columns, amplitudes = state.columns(), state.amplitudes
    for wire, (low, high) in images.items():
        size = len(amplitudes.index)
        if low and high:
            columns = [plane | plane << size for plane in columns]
            amplitudes = Amplitudes.joined([amplitudes.times(low), amplitudes.times(high)])
        else:
            amplitudes = amplitudes.times(low + high)
        columns[wire] = (1 << size) - 1 << (size if low else 0) if high else 0
    state.assign(columns, amplitudes.times(joint_scale(gates.values())))


def _mix(state: State, gates: list[tuple[int, Matrix]], controls: Sequence[int]) -> None:
    if not gates:
        return
    cells = _CELLS_PER_STATE * len(state)
    if len(gates) < cells.bit_length():
        groups = _Groups(state, [wire for wire, _ in gates], state.where(controls))
        if len(gates) == 1 or groups.count << len(gates) <= min(cells, state.max_states):
            table = groups.table(1 << len(gates))
            amplitudes = Amplitudes(state.amplitudes.table, table.reshape(-1))
            for _, gate in reversed(gates):
                amplitudes = _butterfly(amplitudes, gate)
            groups.finish(amplitudes.times(joint_scale(gate for _, gate in gates)))
            return
    _mix(state, gates[: len(gates) // 2], controls)
    _mix(state, gates[len(gates) // 2 :], controls)


def _butterfly(amplitudes: Amplitudes, gate: Matrix) -> Amplitudes:
    """Apply a gate to the top bit of the position, and rotate that bit to the bottom."""
    table, (low, high) = amplitudes.table, amplitudes.index.reshape(2, -1)
    codes, places = distinct(low * len(table) + high, len(table) ** 2)
    images = Amplitudes.of(
        value
        for code in codes
        for value in gate.apply(table[code // len(table)], table[code % len(table)])
    )
    return Amplitudes(images.table, images.index.reshape(-1, 2).take(places, axis=0).reshape(-1))


def apply_superpose(
    state: State, count: Sequence[int], index: Sequence[int], controls: Sequence[int]
) -> None:
    """U_superpose, with k on the `count` wires and j on the `index` wires."""
    k, j = [state.work[wire] for wire in count], [state.work[wire] for wire in index]
    too_large = _below([0] * len(j) + [state.full], k)
    active = state.where(controls) & _below(j, k) & ~too_large
    if not active:
        return
    widest = largest(k, active)
    state.require_room(widest)
    counts = to_indices(k[: widest.bit_length()], len(state))
    groups = _Groups(state, index[: (widest - 1).bit_length()], active)
    table, counts = groups.table(widest), counts[groups.members]

    kinds, examples = group_rows(np.vstack([table, counts]).view(np.uint64))
    values = state.amplitudes.table
    images = Amplitudes.of(
        image
        for cells, size in zip(table.T[examples].tolist(), counts[examples].tolist())
        for image in superposed([values[cell] for cell in cells[:size]]) + [ZERO] * (widest - size)
    )
    groups.finish(Amplitudes(images.table, images.index.reshape(-1, widest)[kinds].reshape(-1)))


def _below(left: Sequence[Plane], right: Sequence[Plane]) -> Plane:
    """The basis states in which one register is less than another."""
    below = 0
    for mine, theirs in zip([*left, *[0] * len(right)], [*right, *[0] * len(left)]):
        below ^= (below ^ theirs) & (mine ^ theirs)
    return below


class _Groups:
    """The active basis states, grouped by everything except the target wires."""

    def __init__(self, state: State, targets: Sequence[int], active: Plane) -> None:
        self._state, self._targets = state, targets
        columns = state.columns()
        self._values = to_indices([columns[wire] for wire in targets], len(state))
        distinct_already = not any_of(columns[wire] for wire in targets) & active
        for wire in targets:
            columns[wire] = 0
        self._rows = Rows(columns, len(state))

        flags = unpack(active, len(state))
        self._active, self._idle = flags.nonzero()[0], (~flags).nonzero()[0]
        if distinct_already:
            self._groups = members = np.arange(len(self._active))
        else:
            words = self._rows.words
            self._groups, members = group_rows(words[:, self._active] if self._idle.size else words)
        self.members: Indices = self._active[members]
        self.count = len(members)

    def table(self, height: int) -> Indices:
        """Amplitude indices, by the value of the targets and then by group."""
        self._state.require_room(height * self.count + len(self._idle))
        table = np.zeros((height, self.count), np.intp)
        table[self._values[self._active], self._groups] = self._state.amplitudes.index[self._active]
        return table

    def finish(self, amplitudes: Amplitudes) -> None:
        """Rebuild the state from new amplitudes, by group and then by the value of the targets."""
        survivors = amplitudes.index.nonzero()[0]
        groups, values = np.divmod(survivors, len(amplitudes.index) // self.count)
        amplitudes, sources = amplitudes.take(survivors), self.members[groups]
        if self._idle.size:
            amplitudes = Amplitudes.joined([amplitudes, self._state.amplitudes.take(self._idle)])
            amplitudes = amplitudes.pruned()
            sources = np.concatenate([sources, self._idle])
            values = np.concatenate([values, self._values[self._idle]])
        columns = self._rows.planes_at(sources)
        for wire, plane in zip(self._targets, from_indices(values, len(self._targets))):
            columns[wire] = plane
        self._state.assign(columns, amplitudes)
