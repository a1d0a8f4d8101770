"""Options that several commands share. Numbers stay text here, so that they are read exactly."""

from typing import Annotated, Any

import typer

from revqram.errors import InputError


def option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


def integer(text: str | None, name: str) -> int | None:
    from revqram.exact import parse_integer

    return None if text is None else parse_integer(text, name)


def _known_format(name: str) -> str:
    """Checked before the work starts."""
    if name not in ("text", "latex", "csv", "markdown"):
        raise InputError(f"there is no format '{name}'; choose text, latex, csv or markdown")
    return name


Format = Annotated[
    str,
    typer.Option(
        metavar="NAME", help="The table as text, latex, csv or markdown.", callback=_known_format
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, with exact numbers as strings.")]
ProgramFile = Annotated[str, typer.Argument(metavar="FILE", help="An OpenQASM 2 or 3 program.")]
AddressBits = Annotated[str, option("l", "The memory has M = 2^l qubits.")]
Sparsity = Annotated[str, option("m", "The most cells that are not 0.")]
Input = Annotated[str | None, option("BITS", "What `read` sees, bit 0 leftmost.")]
Superpose = Annotated[
    str | None,
    option(
        "NAME",
        "How a free block is picked: exact, interval, amplified or predrawn. "
        "[default: exact; interval with bits]",
    ),
]
Bits = Annotated[str | None, option("n", "Hadamards in one U_superpose of interval or amplified.")]
Epsilon = Annotated[str | None, option("E", "The error to stay within; stands in for --bits.")]
Approximate = Annotated[
    str | None, option("EPS", "Replace inexact angles, at a total error of at most EPS.")
]
StoreName = Annotated[
    str, option("NAME", "radix, compact, sorted or hash. [default: radix]", "--store")
]
Seed = Annotated[str | None, option("N", "Picks the function of the hash store. [default: 0]")]
CellBits = Annotated[str, option("w", "The bits in a cell of memory. [default: 1]")]
Plot = Annotated[str | None, option("FILE", "Also draw a picture: .png, .svg or .pdf.")]
Jobs = Annotated[str | None, option("N", "Local processes. [default: one a core]")]
Scheduler = Annotated[str | None, option("ADDRESS", "Check on this Dask cluster instead.")]
