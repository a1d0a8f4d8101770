"""`revqram cost`."""

from typing import Annotated

from revqram.cli.options import (
    AddressBits,
    AsJson,
    Bits,
    Epsilon,
    Plot,
    Sparsity,
    Superpose,
    option,
)
from revqram.cli.shell import show


def cost(
    address_bits: AddressBits,
    sparsity: Sparsity,
    steps: Annotated[str, option("T", "The number of random-access gates. [default: 1]")] = "1",
    superpose: Superpose = None,
    bits: Bits = None,
    epsilon: Epsilon = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Count the qubits and gates of the tree, at any size."""
    import revqram

    counted = revqram.cost(
        address_bits=address_bits,
        sparsity=sparsity,
        steps=steps,
        superpose=superpose,
        bits=bits,
        epsilon=epsilon,
    )
    if plot is not None:
        from revqram.plot import qubits_against_memory, save

        save(qubits_against_memory(counted), plot)
    show(counted, as_json)
