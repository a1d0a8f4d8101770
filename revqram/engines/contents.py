"""What the memories of a state hold, read through their stores where they have any."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from revqram.circuit import Content, MemoryShape
from revqram.emulator import State
from revqram.emulator.grouping import group_rows
from revqram.emulator.planes import Indices, to_integers
from revqram.emulator.state import Rows
from revqram.engines.finished import Finished
from revqram.errors import InputError
from revqram.stores.store import Layout

# A content that can be a key: (address, value) for each cell that is not 0, by rising address.
Cells: TypeAlias = tuple[tuple[int, int], ...]


def cells_of(content: Content) -> Cells:
    return tuple(sorted((address, value) for address, value in content.items() if value))


def layouts_in(
    state: State,
    name: str,
    held: Sequence[int] = (),
    require_room: Callable[[int], None] = lambda count: None,
) -> tuple[Indices, list[Layout]]:
    """The distinct values of one memory and the `held` wires, and which each basis state has."""
    memory = state.memories.get(name)
    planes = [*(memory.columns() if memory else ()), *(state.work[wire] for wire in held)]
    words = Rows(planes, len(state)).words
    groups, members = group_rows(words if len(words) else np.zeros((1, len(state)), np.uint64))
    require_room(len(members))
    part = state.take(members)
    ones = part.memories[name].contents(len(part)) if memory else [frozenset()] * len(part)
    values = to_integers([part.work[wire] for wire in held], len(part))
    return groups, list(map(Layout, ones, values))


def contents_in(run: Finished, state: State, name: str) -> tuple[Indices, list[Cells]]:
    """For each basis state, a position in a list of contents. The list may repeat itself."""
    if (placement := run.placements.get(name)) is None:
        groups, layouts = layouts_in(state, name)
        shape = run.program.memories.get(name, MemoryShape(name, 1))
        return groups, [cells_of(shape.content(layout.ones)) for layout in layouts]
    if not placement.store.is_uniform:
        raise InputError(
            f"with '{placement.store.settings[0]}' the tree only approximates memory; "
            "use probabilities() or basis_states()"
        )
    groups, layouts = layouts_in(state, name, placement.held)
    return groups, [cells_of(placement.store.decode(layout)) for layout in layouts]


def memory_names(run: Finished) -> list[str]:
    return list(run.placements or run.program.memories)


def require_memory(run: Finished, name: object) -> None:
    if name not in (names := memory_names(run)):
        known = ", ".join(map(repr, names))
        raise InputError(
            f"there is no memory {name!r}; "
            + (f"choose among {known}" if names else "this program uses none")
        )
