"""`revqram cost`."""

from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple

import typer

from revqram.cli.options import (
    Approximate,
    AsJson,
    Bits,
    Epsilon,
    Format,
    Plot,
    Seed,
    Superpose,
    option,
)
from revqram.cli.shell import show
from revqram.errors import InputError

Text = str | None


class _Subject(NamedTuple):
    """Something to count, with the options that it needs and those that it may have."""

    name: str
    needs: tuple[str, ...]
    takes: tuple[str, ...]


_SHAPING = "store", "superpose", "bits", "epsilon", "seed"
_PROGRAM = _Subject("the cost of a FILE", (), ("compress", "approximate"))
_STORE = _Subject(
    "the cost of a store", ("address_bits", "sparsity"), ("cell_bits", "steps", "plot")
)


def cost(
    file: Annotated[
        Text, typer.Argument(metavar="[FILE]", help="An OpenQASM 2 or 3 program to count.")
    ] = None,
    compress: Annotated[
        Text,
        option("m|auto", "Count FILE compressed for m cells that are not 0; or table=8,seen=3."),
    ] = None,
    approximate: Approximate = None,
    address_bits: Annotated[Text, option("l", "Count a store for 2^l cells instead.")] = None,
    sparsity: Annotated[Text, option("m", "The most of them that are not 0.")] = None,
    cell_bits: Annotated[Text, option("w", "The bits in each of them. [default: 1]")] = None,
    steps: Annotated[Text, option("T", "The number of swaps. [default: 1]")] = None,
    store: Annotated[
        Text, option("NAME", "radix, compact, sorted, hash, or all. [default: radix]", "--store")
    ] = None,
    superpose: Superpose = None,
    bits: Bits = None,
    epsilon: Epsilon = None,
    seed: Seed = None,
    plot: Plot = None,
    format: Format = "text",
    as_json: AsJson = False,
) -> None:
    """Count the qubits, gates and depth of a program or a store."""
    given: dict[str, Any] = {
        name: value
        for name, value in locals().items()
        if value is not None and name not in ("file", "format", "as_json")
    }
    import revqram

    _require_suited(given, _STORE if file is None else _PROGRAM)
    given.pop("plot", None)
    if file is not None:
        program = revqram.load(file, approximate=given.pop("approximate", None))
        counted = revqram.cost(program, given.pop("compress", None), **given)
    else:
        counted = revqram.cost(**given)
    if plot is not None:
        from revqram.plot import qubits_against_memory, save

        save(qubits_against_memory(counted), plot)
    show(counted, as_json, format)


def _require_suited(given: Mapping[str, str], subject: _Subject) -> None:
    if subject is _STORE and not given.keys() & subject.needs:
        raise InputError("there is nothing to count; give a FILE, or --address-bits and --sparsity")
    for name in given:
        if name not in (*subject.needs, *subject.takes, *_SHAPING):
            mend = "write --compress m" if name == "sparsity" else "leave it out"
            raise InputError(f"{subject.name} takes no {_flag(name)}; {mend}")
        if subject is _PROGRAM and name in _SHAPING and "compress" not in given:
            raise InputError(f"{_flag(name)} shapes a store; add --compress m")
    if missing := [_flag(name) for name in subject.needs if name not in given]:
        raise InputError(f"{subject.name} needs more to go on; add {' and '.join(missing)}")
    if "plot" in given and given.get("store") == "all":
        raise InputError("--plot draws one store; name it in place of --store all")


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
