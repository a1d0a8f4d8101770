"""Gram matrices of states."""

from collections.abc import Sequence

from revqram.emulator import Batch, State
from revqram.exact import Amplitude
from revqram.verify.claims import require

_MOST_ROWS_AT_ONCE = 256


def require_orthonormal(states: Batch, what: str) -> None:
    gram = states.overlaps(states)
    for i, j in sorted({*gram, *((i, i) for i in range(states.count))}):
        entry = gram.get((i, j), 0)
        require(entry == int(i == j), f"entry ({i}, {j}) of the Gram matrix of {what} is {entry}")


def first_overlap(states: Sequence[State]) -> tuple[int, int, Amplitude] | None:
    """The first two states that are not orthogonal, with their inner product.

    Rows of the Gram matrix are taken a few at a time, as it is dense where many states are equal.
    """
    everything, start = Batch.of(states), 0
    while start < len(states):
        rows = states[start : start + min(start + 1, _MOST_ROWS_AT_ONCE)]
        for (i, j), overlap in Batch.of(rows).overlaps(everything).items():
            if start + i < j:
                return start + i, j, overlap
        start += len(rows)
    return None
