"""Rows and notes for papers, pages and spreadsheets. Users' names stay text in all of them."""

import csv
import io
import re
from collections.abc import Sequence

from revqram.display.escaping import csv_text, html_text, latex_text, markdown_text
from revqram.display.figures import Figure, decimal_in_latex

Grid = Sequence[Sequence[str]]  # the headings, then the rows

_LONGEST_LATEX_CELL = 40
_POWER = re.compile(r"\b(\d+)\^(-?\d+)\b")
_DECIMAL = re.compile(r"\d{1,3}(,\d{3})+|\d+(\.\d+)?e[-+]\d+")


def as_html(grids: Sequence[Grid], notes: Sequence[str]) -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        inner = (f'<{tag} style="text-align:left">{html_text(cell)}</{tag}>' for cell in cells)
        return f"<tr>{''.join(inner)}</tr>"

    tables = (
        f"<table>{line(headings, 'th')}{''.join(line(row, 'td') for row in rows)}</table>"
        for headings, *rows in grids
    )
    return f"{''.join(tables)}<p>{'<br>'.join(map(html_text, notes))}</p>"


def as_markdown(grids: Sequence[Grid], notes: Sequence[str]) -> str:
    def table(grid: Grid) -> str:
        lines = [[*map(markdown_text, line)] for line in grid]
        lines.insert(1, ["---:" if _is_numeric(column) else "---" for column in zip(*grid)])
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)

    return "\n\n".join([*map(table, grids), *map(markdown_text, notes)])


def as_latex(grids: Sequence[Grid], notes: Sequence[str]) -> str:
    """It needs no package."""

    def table(grid: Grid) -> str:
        headings, *rows = (" & ".join(map(_in_latex, line)) + r" \\" for line in grid)
        opening = rf"\begin{{tabular}}{{{''.join(map(_latex_column, zip(*grid)))}}}"
        rule = r"\hline"
        return "\n".join([opening, rule, headings, rule, *rows, rule, r"\end{tabular}"])

    return "\n\n".join([*map(table, grids), *map(_in_latex, notes)])


def as_csv(grids: Sequence[Grid]) -> str:
    """One rectangle of plain numbers. What a plain number cannot say follows in further columns:
    its exact value, and whether it is only a bound."""
    label = grids[0][0][0]  # all grids share the first column
    records = [_record([label, *headings[1:]], row) for headings, *rows in grids for row in rows]
    own = [label, *(heading for headings, *_ in grids for heading in headings[1:])]
    columns = dict.fromkeys([*own, *(key for record in records for key in record)])
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(map(csv_text, columns))
    writer.writerows([record.get(key, "") for key in columns] for record in records)
    return output.getvalue().removesuffix("\n")


def _record(headings: Sequence[str], row: Sequence[str]) -> dict[str, str]:
    record = {}
    for heading, cell in zip(headings, row):
        record[heading] = _plain(cell)
        if isinstance(cell, Figure) and cell.exact:
            record[f"{heading}, exact"] = csv_text(cell.exact)
        if isinstance(cell, Figure) and cell.bound:
            record[f"{heading}, is {cell.bound} bound"] = "true"
    return record


def _plain(cell: str) -> str:
    if isinstance(cell, Figure):
        return cell.plain
    if _DECIMAL.fullmatch(cell):
        return cell.replace(",", "")
    return "" if cell == "-" else csv_text(cell)


def _in_latex(text: str) -> str:
    if isinstance(text, Figure):
        return f"${text.latex}$"
    if _DECIMAL.fullmatch(text):
        return f"${decimal_in_latex(text)}$"
    pieces = _POWER.split(text)
    powers = (f"${base}^{{{power}}}$" for base, power in zip(pieces[1::3], pieces[2::3]))
    return "".join(latex_text(words) + power for words, power in zip(pieces[::3], [*powers, ""]))


def _latex_column(column: Sequence[str]) -> str:
    if _is_numeric(column):
        return "r"
    return "l" if max(map(len, column)) <= _LONGEST_LATEX_CELL else r"p{0.4\linewidth}"


def _is_numeric(column: Sequence[str]) -> bool:
    return any(isinstance(cell, Figure) for cell in column)
