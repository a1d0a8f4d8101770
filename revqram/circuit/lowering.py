"""The same program in a smaller gate set, for tools that lack many controls or the RAG."""

from collections.abc import Iterator

from attrs import evolve

from revqram.circuit.builder import Builder
from revqram.circuit.counting import excess_controls, ladder_qubits, steps_under
from revqram.circuit.memories import MemoryShape
from revqram.circuit.operations import (
    AssertClean,
    Call,
    Flip,
    Operation,
    Rag,
    Read,
    Step,
    Wires,
)
from revqram.circuit.program import Program
from revqram.circuit.rewriting import StandIn, rewritten, with_rags_as
from revqram.circuit.wires import Register, wire_of
from revqram.errors import LimitError, abbreviated

MAX_EXPANDED_MEMORY = 2**14


def with_few_controls(program: Program) -> Program:
    """No gate beyond the Toffoli, no control on 0, and one width for the address of every READ."""
    steps = steps_under(program.body)
    read_widths = {len(step.address) for step in steps if isinstance(step, Read)} or {1}
    read_width = max(1, *read_widths)

    def replace(step: Step, spare: Wires) -> Iterator[Operation]:
        if isinstance(step, Read):
            yield evolve(step, address=(step.address + spare)[:read_width])
        elif isinstance(step, Rag | AssertClean | Call):
            yield step
        else:
            before = [Flip(~control) for control in step.controls if control < 0]
            controls = [wire_of(control) for control in step.controls]
            for rung in spare[: excess_controls(step)]:
                before.append(Flip(rung, (controls.pop(), controls.pop())))
                controls.append(rung)
            yield from (*before, evolve(step, controls=tuple(controls)), *reversed(before))

    extra = max(ladder_qubits(program.body), read_width - min(read_widths))
    return evolve(program, body=rewritten(program.body, extra, replace))


def with_rags_expanded(program: Program) -> Program:
    """Memory as work qubits, and each RAG as a tree of Toffolis with Fredkins at each leaf."""
    if (size := program.memory_qubits) > MAX_EXPANDED_MEMORY:
        raise LimitError(
            f"expanding RAGs over {abbreviated(size)} memory qubits passes the limit of "
            f"{MAX_EXPANDED_MEMORY:,}; keep the RAGs, or compress for a smaller sparsity"
        )
    stand_ins = {}
    for name, memory in program.memories.items():
        c = Builder("expanded_rag")
        address, value = c.reserve(memory.address_bits), c.reserve(memory.cell_bits)
        _swap_selected(c, Register(), address, value, c.reserve(memory.qubits))
        stand_ins[name] = StandIn(c.as_routine(), kept=memory.qubits)
    return evolve(program, body=with_rags_as(program.body, stand_ins), memories={})


def toffolis_in_expanded_rag(memory: MemoryShape) -> int:
    """A Fredkin gate for each qubit, and two Toffolis at each inner node but the root."""
    last = memory.cells - 1
    # The sum of (last >> height) + 1, the nodes at each height from 1 to just below the root.
    inner_nodes = last - last.bit_count() + memory.address_bits - 1
    return memory.qubits + 2 * inner_nodes


def _swap_selected(
    c: Builder, selected: Register, address: Register, value: Register, memory: Register
) -> None:
    if not address:
        for pair in zip(value, memory):
            c.swap(*pair, where=selected)
        return
    half = len(value) << len(address) - 1
    with c.scratch("selected half") as inner:
        c.x(inner[0], where=(*selected, ~address[-1]))
        _swap_selected(c, inner, address[:-1], value, memory[:half])
        c.x(inner[0], where=selected)
        if memory[half:]:
            _swap_selected(c, inner, address[:-1], value, memory[half:])
        c.x(inner[0], where=(*selected, address[-1]))
