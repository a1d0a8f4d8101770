"""A user's structure as programs: one step of it, or a whole history."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from attrs import evolve

from revqram.circuit import Builder, Program, Register
from revqram.circuit.arithmetic import xor_constant

Update: TypeAlias = Callable[[Builder, Register], None]
History: TypeAlias = tuple[tuple[str, int], ...]  # ("+", item) inserts and ("-", item) deletes


class Circuits(NamedTuple):
    update: Update
    undo: Update | None
    set_up: Callable[[Builder], None] | None
    item_bits: int
    input: str

    def step(self, sign: str) -> Program:
        """An insertion or a deletion of whatever the first wires hold."""
        c = Builder(getattr(self.update, "__name__", "update"))
        self._apply(c, sign, c.register("item", self.item_bits))
        return evolve(c.build(), input=self.input)

    def history(self, history: History) -> Program:
        c = Builder(getattr(self.update, "__name__", "update"))
        item = c.register("item", self.item_bits)
        if self.set_up is not None:
            self.set_up(c)
        for sign, value in history:
            with c.within(xor_constant, value, item):
                self._apply(c, sign, item)
        return evolve(c.build(), input=self.input)

    def _apply(self, c: Builder, sign: str, item: Register) -> None:
        if sign == "+":
            self.update(c, item)
        elif self.undo is not None:
            self.undo(c, item)
        else:
            with c.inverse():
                self.update(c, item)
