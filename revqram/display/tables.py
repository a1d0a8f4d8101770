"""Tables that print in a terminal and render in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from html import escape
from typing import Any

from attrs import frozen

from revqram.exact import Amplitude, Distance
from revqram.version import FORMAT_VERSION

_LONGEST_EXACT = 40  # characters of an exact number that still help a reader


@frozen
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()

    def text(self) -> str:
        """Plain columns that are never wrapped or cut, so that exact values can be copied."""
        lines = [self.headings, *self.rows] if self.rows else []
        widths = [max(map(len, column)) for column in zip(*lines)]
        if lines:
            lines.insert(1, ["-" * width for width in widths])
        grid = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
        return "\n\n".join(filter(None, ["\n".join(grid), "\n".join(self.notes)]))

    def html(self) -> str:
        def line(cells: Sequence[str], tag: str) -> str:
            cell = f'<{tag} style="text-align:left">{{}}</{tag}>'
            return "<tr>" + "".join(cell.format(escape(text)) for text in cells) + "</tr>"

        body = "".join(line(row, "td") for row in self.rows)
        notes = "<br>".join(map(escape, self.notes))
        return f"<table>{line(self.headings, 'th')}{body}</table><p>{notes}</p>"


class Tabular(ABC):
    """A report that shows itself as a table, and as JSON."""

    @abstractmethod
    def _table(self) -> Table: ...

    @abstractmethod
    def _json_fields(self) -> dict[str, Any]: ...

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints. An exact number is a string that `sympy.sympify` reads."""
        return {"format_version": FORMAT_VERSION, **self._json_fields()}

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()


def shown(value: Amplitude | Distance, *, round_up: bool = False) -> str:
    """An exact value with its decimal beside it; the decimal alone if the value is too long."""
    exact, decimal = str(value), value.decimal(round_up=round_up)
    if exact == decimal:
        return exact
    approximately = f"{'≤' if round_up else '≈'} {decimal}"
    return approximately if len(exact) > _LONGEST_EXACT else f"{exact} {approximately}"
