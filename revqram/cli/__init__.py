"""The command line: parsing and printing only. Commands import the library when they run."""

from collections.abc import Sequence
from typing import Annotated

import typer

from revqram.cli import budget, compress, cost, examples, run, verify, walk
from revqram.cli.shell import execute, new_app
from revqram.version import VERSION

app = new_app()
for command in (
    run.run,
    verify.verify,
    compress.compress,
    budget.budget,
    cost.cost,
    walk.walk,
    examples.examples,
):
    app.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"revqram {VERSION}")
        raise typer.Exit


@app.callback()
def revqram(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Memory compression with quantum random-access gates, executable and exact.

    Numbers may be typed as 1e-9, 1/1000, 2^40 or 1_000. Exit status: 0 done, 1 a claim failed,
    2 bad input or a limit.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    execute(app, "revqram", arguments)
