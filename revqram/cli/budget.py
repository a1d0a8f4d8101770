"""`revqram budget`."""

from typing import Annotated

from revqram.cli.options import AsJson, Plot, Sparsity, option
from revqram.cli.shell import show


def budget(
    sparsity: Sparsity,
    steps: Annotated[str | None, option("T", "The number of random-access gates.")] = None,
    epsilon: Annotated[str | None, option("E", "The error to stay within.")] = None,
    bits: Annotated[
        str | None, option("n", "Give the bound, and the longest T, of n bits.")
    ] = None,
    address_bits: Annotated[str | None, option("l", "Also give the size of the tree.")] = None,
    algorithm_error: Annotated[str, option("E", "The algorithm's own error. [default: 0]")] = "0",
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Find the fewest Hadamards for T and ε, or the error of so many."""
    import revqram

    plan = revqram.budget(
        sparsity=sparsity,
        steps=steps,
        epsilon=epsilon,
        bits=bits,
        address_bits=address_bits,
        algorithm_error=algorithm_error,
    )
    if plot is not None:
        from revqram.plot import error_against_bits, save

        save(error_against_bits(plan), plot)
    show(plan, as_json)
