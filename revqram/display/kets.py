"""States written out as kets."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple, Self

from attrs import frozen

from revqram.display.escaping import latex_math
from revqram.display.figures import decimal_in_latex
from revqram.exact import Amplitude

SHOWN_CELLS = 6
_LONGEST_IN_BINARY = 12
_LONGEST_EXACT = 80  # replaced angles give amplitudes thousands of digits


class _Triple(NamedTuple):
    registers: Mapping[str, int]
    memory: frozenset[int]  # the addresses that hold 1
    amplitude: Amplitude


class BasisState(_Triple):
    """Unpacks as (registers, memory, amplitude). `memories` has the content of each named one."""

    memories: Mapping[str, Mapping[int, int]] = MappingProxyType({})

    def holding(self, memories: Mapping[str, Mapping[int, int]]) -> Self:
        self.memories = memories
        return self


@frozen(repr=False)
class Ket:
    """The first few terms of a state. Memory is shown as the set of addresses that hold 1."""

    terms: Sequence[BasisState]
    widths: Mapping[str, int]
    size: int
    has_memory: bool

    def __repr__(self) -> str:
        terms = [
            f"({_factor(term.amplitude)[0]})"
            + "".join(f"|{name}={value}⟩" for name, value in self._values(term))
            + (f"|{{{self._addresses(term, '…')}}}⟩" if self.has_memory else "")
            + "".join(
                f"|{name}={{{cells_in_words(held, '…')}}}⟩" for name, held in term.memories.items()
            )
            for term in self.terms
        ]
        return " + ".join(terms) + self._rest(" + … ({:,} more)")

    def _repr_latex_(self) -> str:
        lines: list[str] = []
        for term in self.terms:
            _, factor = _factor(term.amplitude)
            kets = [
                rf"|{value}\rangle_{{{latex_math(name)}}}" for name, value in self._values(term)
            ]
            if self.has_memory:
                kets.append(r"|\{" + self._addresses(term, r"\dots") + r"\}\rangle")
            kets += [
                r"|\{" + cells_in_words(held, r"\dots") + rf"\}}\rangle_{{{latex_math(name)}}}"
                for name, held in term.memories.items()
            ]
            sign = "" if factor.startswith("-") or not lines else "+ "
            lines.append(rf"& {sign}{factor}\, {''.join(kets)}")
        rest = self._rest(r" \\ & + \dots \text{{ ({:,} more)}}")
        return r"$$\begin{aligned}" + r" \\ ".join(lines) + rest + r"\end{aligned}$$"

    def _values(self, term: BasisState) -> list[tuple[str, str]]:
        return [
            (name, f"{value:0{width}b}" if width <= _LONGEST_IN_BINARY else f"{value:#x}")
            for (name, value), width in zip(term.registers.items(), self.widths.values())
        ]

    def _addresses(self, term: BasisState, dots: str) -> str:
        return _cut_short([*map(str, sorted(term.memory))], dots, SHOWN_CELLS)

    def _rest(self, template: str) -> str:
        hidden = self.size - len(self.terms)
        return template.format(hidden) if hidden else ""


def _factor(amplitude: Amplitude) -> tuple[str, str]:
    """As text and in LaTeX: exact, or marked as a decimal if that would be too long to read."""
    if len(text := str(amplitude)) <= _LONGEST_EXACT:
        latex = amplitude.latex()
        return text, rf"\left({latex}\right)" if " + " in latex or " - " in latex else latex
    sides = (amplitude.real, ""), (amplitude.imag, "i")
    parts = [(side.decimal(), unit) for side, unit in sides if side != 0]
    text = " + ".join(digits + unit for digits, unit in parts)
    latex = " + ".join(decimal_in_latex(digits) + unit for digits, unit in parts)
    return f"≈ {text}".replace("+ -", "- "), rf"\left(\approx {latex}\right)".replace("+ -", "- ")


def cells_in_words(content: Mapping[int, int], dots: str, most: int | None = SHOWN_CELLS) -> str:
    return _cut_short([f"{at}: {value}" for at, value in sorted(content.items())], dots, most)


def _cut_short(items: list[str], dots: str, most: int | None) -> str:
    return ", ".join(items if most is None or len(items) <= most else [*items[:most], dots])
