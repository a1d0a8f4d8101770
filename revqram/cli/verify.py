"""`revqram verify`."""

from typing import Annotated

import typer

from revqram.cli.options import (
    AddressBits,
    AsJson,
    Bits,
    Jobs,
    Scheduler,
    Sparsity,
    integer,
    option,
)
from revqram.cli.shell import conclude


def verify(
    address_bits: AddressBits = "3",
    sparsity: Sparsity = "2",
    superpose: Annotated[
        str, option("NAME", "exact, interval, amplified, predrawn, or first-fit, which must fail.")
    ] = "exact",
    bits: Bits = None,
    exhaustive: Annotated[
        bool, typer.Option("--exhaustive", help="Enumerate even if it takes many minutes.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Check the tree's unitarity and uniqueness at one size (l = 3, m = 2 unless given)."""
    from revqram import verify_tree

    report = verify_tree(
        address_bits=address_bits,
        sparsity=sparsity,
        superpose=superpose,
        bits=bits,
        exhaustive=exhaustive,
        jobs=integer(jobs, "--jobs"),
        scheduler=scheduler,
        progress=True,
    )
    conclude(report, as_json)
