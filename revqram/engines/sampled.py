"""The sampled engine: the compiled program's own gates, on one seeded layout of each content.

After each swap, memory must be a valid layout. It is then moved to the seeded layout of its
content, so that equal contents interfere. A classical swap is a bijection from the layouts of one
content to those of another, so the outcomes are those of the superposition of all layouts.
"""

from array import array
from collections.abc import Sequence
from functools import lru_cache
from random import Random
from typing import NamedTuple

import numpy as np
from attrs import evolve

from revqram.circuit.operations import Flip
from revqram.compiler.compression import CompressedProgram, Placement
from revqram.emulator import State, final_state
from revqram.emulator.memory import Memory, PlaneMemory
from revqram.emulator.planes import pack
from revqram.engines.contents import Cells, cells_of, layouts_in
from revqram.engines.finished import Finished
from revqram.errors import InputError, LimitError, RevqramError, abbreviated, option
from revqram.stores.store import Layout, MalformedLayoutError, Store

MAX_MEMORY_QUBITS = 2**24
MAX_QUBITS_OF_ALL_CONTENTS = 2**28
_REMEMBERED_QUBITS = 2**25
_REMEMBERED_LAYOUTS = 2**16


def can_sample(program: CompressedProgram) -> bool:
    return all(store.is_classical and store.is_uniform for store in program.stores.values())


def run_sampled(program: CompressedProgram, input: str | None, max_states: int) -> Finished:
    if not can_sample(program):
        raise InputError(
            "the sampled engine needs a swap of classical gates, and layouts that are equally "
            f"likely; use {option('superpose', 'predrawn')}, or {option('engine', 'gates')}"
        )
    if program.memory_qubits > MAX_MEMORY_QUBITS:
        raise LimitError(
            f"one layout of {abbreviated(program.memory_qubits)} memory qubits passes the sampled "
            f"engine's limit of {MAX_MEMORY_QUBITS:,}; compress for a smaller sparsity"
        )
    memories: dict[str, Memory] = {}
    flips, observers = [], {}
    for name, placement in program.placements.items():
        empty = _seeded_layout(placement.store, ())
        memories[name] = PlaneMemory(dict.fromkeys(empty.ones, 1))
        flips += [Flip(wire) for i, wire in enumerate(placement.held) if empty.held >> i & 1]
        observers[placement.swap] = _Resampler(name, placement)

    after_set_up = program.body.operations[len(program.placements) :]
    started = evolve(program, body=evolve(program.body, operations=(*flips, *after_set_up)))
    end = final_state(
        started, input, memories=memories, max_states=max_states, weighed=False, observers=observers
    )
    return Finished.of("sampled", program, end, program.placements)


def _seeded_layout(store: Store, cells: Cells) -> Layout:
    return store.encode(dict(cells), Random(" ".join(f"{e:x}:{v:x}" for e, v in cells)))


class _Packed(NamedTuple):
    """A layout in a twentieth of the room, so that many can be remembered."""

    addresses: bytes
    held: int

    @staticmethod
    def of(layout: Layout) -> "_Packed":
        return _Packed(array("I", sorted(layout.ones)).tobytes(), layout.held)

    @property
    def ones(self) -> Sequence[int]:
        return array("I", self.addresses)


class _Resampler:
    """Moves each basis state to the seeded layout of its content."""

    def __init__(self, name: str, placement: Placement) -> None:
        self._name, self._store, self._held = name, placement.store, placement.held
        self._size = self._store.memory_qubits + len(self._held)
        remembered = lru_cache(min(_REMEMBERED_QUBITS // self._size, _REMEMBERED_LAYOUTS))
        self._content, self._seeded = remembered(self._decode), remembered(self._encode)

    def __call__(self, state: State, _: Sequence[int]) -> None:
        groups, found = layouts_in(state, self._name, self._held)
        self._require_room(int(groups.max()) + 1)
        planes: dict[int, int] = {}
        for wire in self._held:
            state.work[wire] = 0
        for group, left in enumerate(found):
            layout = self._seeded(self._content(_Packed.of(left)))
            mask = pack(np.equal(groups, group))
            for address in layout.ones:
                planes[address] = planes.get(address, 0) | mask
            for i, wire in enumerate(self._held):
                state.work[wire] |= mask * (layout.held >> i & 1)
        state.memories[self._name] = PlaneMemory(planes)

    def _encode(self, cells: Cells) -> _Packed:
        return _Packed.of(_seeded_layout(self._store, cells))

    def _decode(self, layout: _Packed) -> Cells:
        try:
            return cells_of(self._store.decode(Layout(frozenset(layout.ones), layout.held)))
        except MalformedLayoutError as error:
            raise RevqramError(
                f"a swap of store '{self._store.name}' left no valid layout ({error}); the "
                "compiled program is faulty, so compress its source again"
            ) from None

    def _require_room(self, contents: int) -> None:
        if contents * self._size > MAX_QUBITS_OF_ALL_CONTENTS:
            raise LimitError(
                f"{contents:,} contents in superposition, of {self._size:,} qubits each, pass the "
                "sampled engine's limit of 2^28; compress for a smaller sparsity"
            )
