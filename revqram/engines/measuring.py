"""The probabilities of a finished run, and seeded samples from them."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from random import Random

import numpy as np

from revqram.circuit.program import Readout
from revqram.emulator.grouping import distinct, group_rows
from revqram.emulator.planes import Indices, Plane, Words, integers_of, to_indices, to_words
from revqram.engines.contents import Cells, contents_in
from revqram.engines.finished import Finished
from revqram.errors import InputError, LimitError
from revqram.exact import ZERO, Amplitude

MAX_OUTCOME_CHARACTERS = 2**28


def wires_named(name: str, known: Mapping[str, Readout]) -> Readout:
    if name not in known:
        raise InputError(f"there is no register '{name}'; choose among {', '.join(known)}")
    return known[name]


def measure(run: Finished, registers: Sequence[Readout]) -> dict[str, Amplitude]:
    """Keys are as in Qiskit: bit 0 rightmost, the last register first. Zeros are left out."""
    wires = [wire for register in registers for wire in register]
    totals: dict[int, Amplitude] = {}
    for weight, state in run.sectors:
        planes = [0 if wire is None else state.work[wire] for wire in wires]
        groups, outcomes = _values_of(planes, len(state))
        count = outcomes.shape[1]
        if count * (len(wires) + 64) > MAX_OUTCOME_CHARACTERS:
            raise LimitError(
                f"listing {count:,} outcomes of {len(wires):,} bits passes the limit of "
                "256 MB of text; measure fewer qubits"
            )
        parts = state.probabilities(groups, count).times(Amplitude(weight))
        for outcome, part in zip(integers_of(outcomes), parts.tolist()):
            totals[outcome] = totals[outcome] + part if outcome in totals else part

    ends = list(accumulate(map(len, reversed(registers)), initial=0))
    spans = [slice(*pair) for pair in pairwise(ends) if pair[0] < pair[1]]
    bits = {format(outcome, f"0{len(wires)}b"): totals[outcome] for outcome in sorted(totals)}
    return {" ".join([text[span] for span in spans]): value for text, value in bits.items()}


def _values_of(register: Sequence[Plane], size: int) -> tuple[Indices, Words]:
    """For each basis state, which of the register's distinct values it has; and those values."""
    if len(register) < size.bit_length():
        values, groups = distinct(to_indices(register, size), 1 << len(register))
        return groups, np.array([values], np.uint64)
    words = to_words(register, size)
    groups, members = group_rows(words)
    return groups, words[:, members]


def measure_memory(run: Finished, name: str) -> dict[Cells, Amplitude]:
    totals: dict[Cells, Amplitude] = {}
    for weight, state in run.sectors:
        groups, contents = contents_in(run, state, name)
        for cells, part in zip(contents, state.probabilities(groups, len(contents)).tolist()):
            totals[cells] = totals.get(cells, ZERO) + part * weight
    return dict(sorted(totals.items()))


def distance(first: Mapping[str, Amplitude], second: Mapping[str, Amplitude]) -> Amplitude:
    """The total variation distance."""
    gaps = (abs(first.get(key, ZERO) - second.get(key, ZERO)) for key in {*first, *second})
    return sum(gaps, ZERO) / 2


def sample(outcomes: Mapping[str, Amplitude], shots: int, seed: int) -> list[str]:
    """Drawn from the exact probabilities with integer arithmetic alone."""
    chooser, ends, keys = Random(seed), list(accumulate(outcomes.values())), list(outcomes)
    points = (Fraction(chooser.getrandbits(128), 2**128) for _ in range(shots))
    return [keys[bisect_right(ends, Amplitude(point))] for point in points]
