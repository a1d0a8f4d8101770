"""`revqram run`."""

from typing import Annotated

from revqram.cli.options import (
    Approximate,
    AsJson,
    Bits,
    Epsilon,
    Input,
    ProgramFile,
    Superpose,
    option,
)
from revqram.cli.shell import show
from revqram.errors import InputError


def run(
    file: ProgramFile,
    input: Input = None,
    compress: Annotated[
        str | None, option("m|auto", "Keep memory in a radix tree for at most m ones.")
    ] = None,
    superpose: Superpose = None,
    bits: Bits = None,
    epsilon: Epsilon = None,
    engine: Annotated[str, option("NAME", "auto, gates or symbolic. [default: auto]")] = "auto",
    approximate: Approximate = None,
    max_states: Annotated[str, option("N", "The limit on basis states. [default: 2^24]")] = "2^24",
    as_json: AsJson = False,
) -> None:
    """Run a program and print its exact probabilities."""
    from attrs import evolve

    import revqram
    from revqram.compiler.compression import least_sparsity
    from revqram.exact import parse_integer

    if compress is None and (superpose, bits, epsilon) != (None, None, None):
        raise InputError("--superpose, --bits and --epsilon shape the tree; add --compress auto")
    limit = parse_integer(max_states, "--max-states")
    program = revqram.load(file, approximate=approximate)
    if input is not None:
        program = evolve(program, input=input)
    if compress is not None:
        sparsity = least_sparsity(program, limit) if compress == "auto" else compress
        program = revqram.compress(
            program, sparsity, superpose=superpose, bits=bits, epsilon=epsilon
        )
    show(revqram.run(program, engine=engine, max_states=limit), as_json)
