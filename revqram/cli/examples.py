"""`revqram examples`."""

from typing import Annotated

import typer

from revqram.cli.options import AsJson
from revqram.cli.shell import say
from revqram.examples import example, example_files


def examples(
    name: Annotated[str | None, typer.Argument(help="The example to print.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the example files, or print one.

    To get a copy: revqram examples grover.qasm > grover.qasm
    """
    if name is not None:
        text = example(name).read_text(encoding="utf-8")
        say({"name": name, "text": text}, text.removesuffix("\n"), as_json)
        return
    from revqram.display.tables import Table

    summaries = {
        name: path.read_text(encoding="utf-8").partition("\n")[0].lstrip('/#" ')
        for name, path in example_files().items()
    }
    say(
        {"examples": summaries}, Table(["file", "what it is"], [*summaries.items()]).text(), as_json
    )
