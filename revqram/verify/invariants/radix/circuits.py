"""The routines that the proof is about."""

from collections.abc import Callable
from functools import lru_cache

from attrs import evolve, frozen

from revqram.circuit import Builder, Routine
from revqram.prover import routines_named
from revqram.stores.draws import Predrawn
from revqram.stores.radix import Tree, set_up
from revqram.verify.lemma_two import OPERATIONS, circuit

MAX_FILLED_SLOTS = 64  # each is a routine of its own


@frozen(cache_hash=True)
class Circuits:
    """Those of a tree. A negative control passes each through its `fault`."""

    tree: Tree
    fault: Callable[[Routine], Routine] | None = None

    def operation(self, name: str) -> Routine:
        """On the word, then the bit."""
        return _operation(self, name)

    def named(self, name: str) -> list[Routine]:
        """Each variant of a routine that an operation or its inverse calls."""
        return _named(self, name)

    @property
    def filled_slots(self) -> range:
        """Those that `set_up` fills: the highest, as for a program too short to reach the rest."""
        return self.tree.draw.filled_slots(self.tree.block_count - 1)[-MAX_FILLED_SLOTS:]

    @property
    def set_up(self) -> Routine:
        c, tree = Builder(), self.tree
        set_up(c, evolve(tree, draw=Predrawn(self.filled_slots[0])) if self.filled_slots else tree)
        return self.fault(c.as_routine()) if self.fault else c.as_routine()


@lru_cache(maxsize=16)
def _operation(circuits: Circuits, name: str) -> Routine:
    body = circuit(name, circuits.tree).body
    return circuits.fault(body) if circuits.fault else body


@lru_cache(maxsize=16)
def _named(circuits: Circuits, name: str) -> list[Routine]:
    forward = [circuits.operation(operation) for operation in OPERATIONS]
    return routines_named(name, [*forward, *(routine.inverse for routine in forward)])
