"""Running one basis state on the emulator, which shares no code with the symbolic execution."""

from collections.abc import Mapping
from typing import NamedTuple

from attrs import evolve

from revqram.circuit import Content, Program, Routine
from revqram.circuit.operations import Call, Flip
from revqram.emulator import final_state
from revqram.emulator.memory import PlaneMemory


class Ended(NamedTuple):
    work: int
    contents: dict[str, Content]
    overflowed: bool


def run_once(program: Program, work: int, contents: Mapping[str, Content]) -> Ended:
    """Raises what the emulator raises, such as `DirtyScratchError`."""
    body, shapes = program.body, program.memories
    loading = (Flip(wire) for wire in range(work.bit_length()) if work >> wire & 1)
    loaded = Routine("replay", body.width, (*loading, Call(body, tuple(range(body.width)))))
    memories = {
        name: PlaneMemory(dict.fromkeys(shape.ones(contents[name]), 1))
        for name, shape in shapes.items()
    }
    state, trace = final_state(evolve(program, body=loaded), memories=memories, weighed=False)
    return Ended(
        sum(bit << wire for wire, bit in enumerate(state.work)),
        {
            name: shape.content(state.memories[name].contents(1)[0])
            for name, shape in shapes.items()
        },
        bool(trace.overflow),
    )
