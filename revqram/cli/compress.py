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
    Seed,
    StoreName,
    Superpose,
    option,
)
from revqram.cli.shell import say
from revqram.errors import InputError, abbreviated


def compress(
    file: ProgramFile,
    sparsity: Annotated[str, option("m|auto", "The most cells that are not 0; or table=8,seen=3.")],
    output: Annotated[str, option("OUT", "The OpenQASM 2 file to write.", "-o", "--output")],
    store: StoreName = "radix",
    superpose: Superpose = None,
    bits: Bits = None,
    epsilon: Epsilon = None,
    seed: Seed = None,
    expand_rags: Annotated[
        bool,
        typer.Option(
            "--expand-rags",
            "--expand-rag",
            help="Write each random-access gate as Toffoli and Fredkin gates.",
        ),
    ] = False,
    input: Input = None,
    approximate: Approximate = None,
    as_json: AsJson = False,
) -> None:
    """Write a program that keeps its memory in a store."""
    from pathlib import Path

    from attrs import evolve

    import revqram
    from revqram.circuit import count_gates
    from revqram.compiler.sparsity import confirm_sparsity
    from revqram.compiler.summary import caveats, store_fields, stores_in_words
    from revqram.display.tables import shown
    from revqram.display.terminal import paragraph
    from revqram.emulator.inputs import input_bits

    if Path(output).resolve() == Path(file).resolve():
        raise InputError(f"{output} is the program itself; name another file for -o")
    source = revqram.load(file, approximate=approximate)
    if input is not None:
        input_bits(input)
        source = evolve(source, input=input)
    program = revqram.compress(
        source, sparsity, store=store, superpose=superpose, bits=bits, epsilon=epsilon, seed=seed
    )
    checked = confirm_sparsity(source, program.sparsities)
    revqram.save(program, output, expand_rags=expand_rags)

    reads = count_gates(source.body).read > 0
    fields = {
        "output": output,
        "sparsity": sum(program.sparsities.values()),
        "sparsity_checked": checked,
        "sparsity_checked_on_input": source.input if checked and reads else None,
        **store_fields(program),
        "error_bound": program.error_bound.expression(),
        "approximation_bound": str(program.approximation_bound),
        "caveats": caveats(program),
        "work_qubits": program.work_qubits,
        "memory_qubits": program.memory_qubits,
    }
    angles = ", with the error of replaced angles" * bool(program.approximation_bound)
    lines = [
        f"Wrote {output}, for {stores_in_words(program)}.",
        f"It has {program.work_qubits:,} work qubits, and {abbreviated(program.memory_qubits)} "
        f"memory qubits in place of {abbreviated(source.memory_qubits)}.",
        f"Error bound{angles}: {shown(program.error_bound, round_up=True)}.",
        *caveats(program),
        _what_was_checked(checked, reads),
    ]
    say(fields, paragraph("\n".join(lines)), as_json)


def _what_was_checked(checked: bool, reads: bool) -> str:
    if not checked:
        return "Its sparsity was not checked."
    if reads:
        return "A run confirms its sparsity on this input only; another input may overflow."
    return "A run confirms its sparsity on this input only; the program reads no other."
