"""The closest pair, by binary search over walks for a close one (section 4.2)."""

from collections.abc import Iterable, Sequence
from typing import Any

from attrs import evolve

from revqram.walks.close_pair import ClosePair, translated
from revqram.walks.grid import squared_distance
from revqram.walks.outcomes import Probe, Walk, walk


def closest_pair(points: Iterable[Sequence[int]], *, seed: int = 0, **options: Any) -> Walk:
    """Search on the squared distance, each probe a measured walk. Takes the options of `walk`.

    Returns the walk that found the closest pair. A probe can miss a pair but never invents one.
    """
    listed, bits = translated(points)
    probes: list[Probe] = []

    def probe(squared: int) -> Walk:
        found = walk(
            ClosePair(listed, squared_threshold=squared), seed=seed + len(probes), **options
        )
        probes.append(Probe(squared, found.success, found.witness))
        if found.witness is None:
            return found
        return evolve(found, squared_distance=squared_distance(*(listed[i] for i in found.witness)))

    best, low = probe(len(listed[0]) * ((1 << bits) - 1) ** 2), 0
    while best.squared_distance is not None and low < best.squared_distance:
        middle = (low + best.squared_distance - 1) // 2
        if (found := probe(middle)).witness is None:
            low = middle + 1
        else:
            best = found
    return evolve(best, probes=probes)
