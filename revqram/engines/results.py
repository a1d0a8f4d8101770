"""A finished run: its state, its outcomes and how it was obtained."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from heapq import nlargest
from itertools import accumulate, pairwise
from numbers import Integral
from random import Random
from typing import Any

import numpy as np
from attrs import frozen

from revqram.circuit import Program
from revqram.circuit.program import Readout
from revqram.display.kets import BasisState, Ket
from revqram.display.tables import Table, Tabular, shown
from revqram.emulator import State
from revqram.emulator.grouping import group_rows
from revqram.emulator.planes import holding, integers_of, to_integers, to_words, unpack
from revqram.errors import InputError, LimitError, abbreviated, require_count
from revqram.exact import ZERO, Amplitude, Distance

MAX_OUTCOME_CHARACTERS = 2**28
_SHOWN_OUTCOMES = 32
_SHOWN_KETS = 8


@frozen(kw_only=True)
class Comparison:
    """How a compressed run relates to the uncompressed one."""

    sparsity: int  # the m that it was compressed for
    superpose: str
    bits: int | None
    ideal: Mapping[str, Amplitude]
    error_bound: Amplitude | Distance
    # The words in a basis state's memory; None where the tree is no exact stand-in for memory.
    words_in: Callable[[frozenset[int]], frozenset[int]] | None


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Result(Tabular):
    """What `run` returns. Its length is the number of basis states that the engine holds."""

    program: Program
    engine: str  # "gates" or "symbolic"
    sparsity: int  # the most ones that the uncompressed memory ever held
    # States that never interfere, with their weights. Only `interval` gives more than one.
    _sectors: Sequence[tuple[Fraction, State]]
    _by_sectors: bool = False
    _comparison: Comparison | None = None

    def __len__(self) -> int:
        return sum(len(state) for _, state in self._sectors)

    def probabilities(self, *registers: str) -> dict[str, Amplitude]:
        """The outcomes of the program's measurements, or of measuring the named registers.

        Keys are as in Qiskit: bit 0 rightmost, the last register first. Zeros are left out.
        """
        if not registers:
            return dict(self._outcomes)
        return self._measure([self._wires(name, self.program.readout) for name in registers])

    @cached_property
    def _outcomes(self) -> dict[str, Amplitude]:
        return self._measure(list(self.program.readout.values()))

    @property
    def error(self) -> Amplitude:
        """The total variation distance from the uncompressed run; 0 if this is that run."""
        if self._comparison is None:
            return ZERO
        mine, ideal = self._outcomes, self._comparison.ideal
        gaps = (abs(mine.get(key, ZERO) - ideal.get(key, ZERO)) for key in {*mine, *ideal})
        return sum(gaps, ZERO) / 2

    def amplitude(self, *, memory: Iterable[int] | None = None, **registers: int) -> Amplitude:
        """The amplitude of the one basis state in which the named registers have these values.

        `memory` lists the addresses that hold 1. After compression it means the words in the tree,
        so the answer is the same as before.
        """
        state = self._only_state()
        mask = state.full
        for name, value in registers.items():
            if not isinstance(value, Integral):
                raise InputError(f"the value of '{name}' must be a whole number, such as 0b101")
            planes = [0 if wire is None else state.work[wire] for wire in self._wires(name, {})]
            mask &= holding(planes, int(value), state.full)
        if not mask:
            return ZERO
        part = state.take(np.flatnonzero(unpack(mask, len(state))))
        contents = part.memory.contents(len(part))
        if self._comparison is not None:
            if self._comparison.words_in is None:
                raise InputError(
                    f"with '{self._comparison.superpose}' the tree only approximates memory; "
                    "use probabilities() or basis_states()"
                )
            contents = list(map(self._comparison.words_in, contents))

        wanted = None if memory is None else frozenset(memory)
        rows = [row for row, held in enumerate(contents) if wanted in (None, held)]
        work = to_integers(part.work, len(part))
        if len({(work[row], contents[row]) for row in rows}) > 1:
            raise InputError(
                "more than one basis state fits; name more registers, or give memory=[addresses]"
            )
        # More than one row is left only where they are the layouts of one tree.
        total = sum((part.amplitudes.table[part.amplitudes.index[row]] for row in rows), ZERO)
        return total * Amplitude.sqrt(Fraction(1, len(rows) or 1))

    def basis_states(self, limit: int | None = None) -> list[BasisState]:
        """The basis states as the engine holds them, or only so many, sorted by their registers."""
        state = self._only_state()
        if limit is not None and limit < len(state):
            state = state.take(np.arange(limit))
        values = {
            name: to_integers([state.work[wire] for wire in register], len(state))
            for name, register in self.program.registers.items()
        }
        table, index = state.amplitudes.table, state.amplitudes.index
        found = [
            BasisState({name: column[row] for name, column in values.items()}, ones, table[entry])
            for row, (ones, entry) in enumerate(zip(state.memory.contents(len(state)), index))
        ]
        return sorted(found, key=lambda s: (list(s.registers.values()), sorted(s.memory)))

    def sample(self, shots: int = 1, *, seed: int = 0) -> list[str]:
        """Seeded outcomes, drawn from the exact probabilities with integer arithmetic alone."""
        require_count("the number of shots", shots, least=0)
        chooser, total, ends = Random(seed), ZERO, []
        for probability in self._outcomes.values():
            ends.append(total := total + probability)
        points = (Fraction(chooser.getrandbits(128), 2**128) for _ in range(shots))
        outcomes = list(self._outcomes)
        return [outcomes[bisect_right(ends, Amplitude(point))] for point in points]

    def _only_state(self) -> State:
        if self._by_sectors:
            raise InputError("a run by sectors has probabilities but no amplitudes; use fewer bits")
        return self._sectors[0][1]

    def _wires(self, name: str, measured: Mapping[str, Readout]) -> Readout:
        known = {**measured, **self.program.registers}
        if name not in known:
            raise InputError(f"there is no register '{name}'; choose among {', '.join(known)}")
        return known[name]

    def _measure(self, registers: Sequence[Readout]) -> dict[str, Amplitude]:
        wires = [wire for register in registers for wire in register]
        totals: dict[int, Amplitude] = {}
        for weight, state in self._sectors:
            planes = [0 if wire is None else state.work[wire] for wire in wires]
            words = to_words(planes or [0], len(state))
            groups, members = group_rows(words)
            if len(members) * (len(wires) + 64) > MAX_OUTCOME_CHARACTERS:
                raise LimitError(
                    f"listing {len(members):,} outcomes of {len(wires):,} bits passes the limit of "
                    "256 MB of text; measure fewer qubits"
                )
            squares = state.amplitudes.squared().times(Amplitude(weight))
            for outcome, part in zip(
                integers_of(words[:, members]), squares.sums(groups, len(members))
            ):
                totals[outcome] = totals[outcome] + part if outcome in totals else part

        ends = list(accumulate(map(len, reversed(registers)), initial=0))
        spans = [slice(*pair) for pair in pairwise(ends) if pair[0] < pair[1]]
        bits = {format(outcome, f"0{len(wires)}b"): totals[outcome] for outcome in sorted(totals)}
        return {" ".join([text[span] for span in spans]): value for text, value in bits.items()}

    def _json_fields(self) -> dict[str, Any]:
        texts = {value: value.expression() for value in set(self._outcomes.values())}
        fields = {
            "probabilities": {key: texts[value] for key, value in self._outcomes.items()},
            "sparsity": self.sparsity,
            "engine": self.engine,
            "basis_states": len(self),
            "work_qubits": self.program.work_qubits,
            "memory_qubits": self.program.memory_qubits,
        }
        if self.program.approximation_bound:
            fields["approximation_bound"] = str(self.program.approximation_bound)
        if (comparison := self._comparison) is not None:
            fields |= {
                "compressed_for": comparison.sparsity,
                "superpose": comparison.superpose,
                "bits": comparison.bits,
                "sectors": len(self._sectors) if self._by_sectors else None,
                "error": self.error.expression(),
                "error_bound": comparison.error_bound.expression(),
            }
        return fields

    def _table(self) -> Table:
        outcomes = self._outcomes
        notes = []
        if len(outcomes) > _SHOWN_OUTCOMES:
            notes.append(f"The {_SHOWN_OUTCOMES} likeliest of {len(outcomes):,}; --json lists all.")
            order = {value: i for i, value in enumerate(sorted(set(outcomes.values()), key=float))}
            likeliest = nlargest(_SHOWN_OUTCOMES, outcomes, key=lambda key: order[outcomes[key]])
            outcomes = {key: outcomes[key] for key in likeliest}
        sectors = f" in {len(self._sectors):,} sectors" if self._by_sectors else ""
        notes.append(
            f"Engine: {self.engine}. Basis states: {len(self):,}{sectors}. "
            f"Sparsity: {self.sparsity}."
        )
        if (comparison := self._comparison) is not None:
            bits = f", {comparison.bits} bits" if comparison.bits else ""
            notes += [
                f"Compressed for m = {comparison.sparsity} ({comparison.superpose}{bits}) into "
                f"{abbreviated(self.program.memory_qubits)} memory qubits.",
                f"Distance from the uncompressed run: {shown(self.error)}; "
                f"bound {shown(comparison.error_bound, round_up=True)}.",
            ]
        if bound := self.program.approximation_bound:
            notes.append(
                "Inexact angles were replaced; certified total variation distance "
                f"≤ {Amplitude(bound).decimal(3, round_up=True)}."
            )
        rows = [[key, shown(value)] for key, value in outcomes.items()]
        return Table(["outcome", "probability"], rows, notes)

    def ket(self) -> Ket:
        """The state as a sum of kets, cut short when long. A notebook shows it in LaTeX."""
        widths = {name: len(register) for name, register in self.program.registers.items()}
        return Ket(
            self.basis_states(_SHOWN_KETS), widths, len(self), self.program.memory_qubits > 0
        )
