"""`revqram compress`."""

from typing import Annotated

import typer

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
from revqram.cli.shell import say
from revqram.errors import InputError, abbreviated


def compress(
    file: ProgramFile,
    sparsity: Annotated[str, option("m|auto", "The most ones that memory holds.")],
    output: Annotated[str, option("OUT", "The OpenQASM 2 file to write.", "-o", "--output")],
    superpose: Superpose = None,
    bits: Bits = None,
    epsilon: Epsilon = None,
    expand_rags: Annotated[
        bool,
        typer.Option("--expand-rags", "--expand-rag", help="Write RAGs as Toffolis and Fredkins."),
    ] = False,
    input: Input = None,
    approximate: Approximate = None,
    as_json: AsJson = False,
) -> None:
    """Write a program that keeps its memory in a quantum radix tree."""
    from pathlib import Path

    from attrs import evolve

    import revqram
    from revqram.compiler.compression import confirm_sparsity
    from revqram.display.tables import shown
    from revqram.emulator.machine import input_bits

    if Path(output).resolve() == Path(file).resolve():
        raise InputError(f"{output} is the program itself; name another file for -o")
    source = revqram.load(file, approximate=approximate)
    if input is not None:
        input_bits(input)
        source = evolve(source, input=input)
    program = revqram.compress(source, sparsity, superpose=superpose, bits=bits, epsilon=epsilon)
    checked = confirm_sparsity(program)
    revqram.save(program, output, expand_rags=expand_rags)

    tree, bound = program.tree, program.error_bound
    fields = {
        "output": output,
        "sparsity": tree.sparsity,
        "sparsity_checked": checked,
        "superpose": tree.draw.name,
        "bits": getattr(tree.draw, "bits", None),
        "error_bound": bound.expression(),
        "work_qubits": program.work_qubits,
        "memory_qubits": program.memory_qubits,
    }
    lines = [
        f"Wrote {output}: m = {tree.sparsity}, {tree.draw.name}, "
        f"{program.work_qubits:,} work qubits, and {abbreviated(program.memory_qubits)} "
        f"memory qubits in place of {abbreviated(source.memory_qubits)}.",
        f"Error bound: {shown(bound, round_up=True)}.",
        "A run of the source confirms its sparsity."
        if checked
        else "Its sparsity was not checked.",
    ]
    say(fields, "\n".join(lines), as_json)
