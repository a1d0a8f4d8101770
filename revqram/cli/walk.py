"""`revqram walk`."""

from enum import StrEnum
from typing import Annotated, Any

import typer

from revqram.cli.options import AsJson, Format, StoreName, integer, option
from revqram.cli.shell import show
from revqram.errors import InputError


class Problem(StrEnum):
    DISTINCTNESS = "distinctness"
    CLOSEST_PAIR = "closest-pair"
    THREE_SUM = "3sum"


def walk(
    problem: Annotated[Problem, typer.Argument(help="What to look for in the file.")],
    file: Annotated[str, typer.Argument(metavar="FILE", help="Integers, or one point a row.")],
    k: Annotated[
        str | None, option("K", "distinctness: how many are equal. [default: 2]", "--k")
    ] = None,
    threshold: Annotated[
        str | None, option("D", "closest-pair: look for two points within D, not the closest two.")
    ] = None,
    subset: Annotated[str | None, option("r", "The size of the sets that are walked on.")] = None,
    rounds: Annotated[str | None, option("t1", "The number of phase flips.")] = None,
    steps: Annotated[str | None, option("t2", "The walk steps after each flip.")] = None,
    schedule: Annotated[
        str, option("NAME", "default, or best for the fewest queries to a success.")
    ] = "default",
    compress: Annotated[
        bool,
        typer.Option("--compress", help="Run through the store, and not only count its qubits."),
    ] = False,
    store: StoreName = "radix",
    epsilon: Annotated[str | None, option("E", "The error that the store may cause.")] = None,
    hash_seed: Annotated[
        str | None, option("N", "Picks the function of the hash store. [default: 0]")
    ] = None,
    seed: Annotated[str, option("N", "For the measurements. [default: 0]")] = "0",
    export: Annotated[str | None, option("FILE", "Write the program as OpenQASM 2.")] = None,
    max_states: Annotated[str, option("N", "The limit on basis states. [default: 2^21]")] = "2^21",
    format: Format = "text",
    as_json: AsJson = False,
) -> None:
    """Run a quantum walk, and print its exact chance of success."""
    import revqram
    from revqram.formats.data import read_integers, read_points
    from revqram.walks.outcomes import WalkOnItems

    if k is not None and problem != Problem.DISTINCTNESS:
        raise InputError(f"--k is for distinctness; leave it out for {problem}")
    if threshold is not None and problem != Problem.CLOSEST_PAIR:
        raise InputError(f"--threshold is for closest-pair; leave it out for {problem}")
    numbers = {"subset": subset, "rounds": rounds, "steps": steps, "seed": seed}
    options: dict[str, Any] = {name: integer(text, f"--{name}") for name, text in numbers.items()}
    options |= {
        "schedule": schedule,
        "compress": compress,
        "store": store,
        "epsilon": epsilon,
        "hash_seed": hash_seed,
        "max_states": integer(max_states, "--max-states"),
        "progress": True,
    }

    items: list[Any] = read_points(file) if problem == Problem.CLOSEST_PAIR else read_integers(file)
    if problem == Problem.DISTINCTNESS:
        arity = integer(k, "--k")
        found = revqram.walk(revqram.Distinctness(items, 2 if arity is None else arity), **options)
    elif problem == Problem.THREE_SUM:
        found = revqram.walk(revqram.ThreeSum(items), **options)
    elif threshold is None:
        found = revqram.closest_pair(items, **options)
    else:
        found = revqram.walk(revqram.ClosePair(items, threshold), **options)
    if export is not None:
        revqram.save(found.program, export)
    show(WalkOnItems(found, items), as_json, format)
