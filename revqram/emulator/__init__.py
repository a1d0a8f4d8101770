"""A bit-sliced emulator with exact amplitudes. It knows gates and memory, and nothing of trees."""

from revqram.emulator.batch import Batch
from revqram.emulator.runs import evolve_state, final_state
from revqram.emulator.state import MAX_STATES, State

__all__ = ["MAX_STATES", "Batch", "State", "evolve_state", "final_state"]
