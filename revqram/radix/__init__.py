"""The quantum radix tree (section 3 of the paper): its definition, and its circuits."""

from revqram.radix.draws import Draw, draw_named
from revqram.radix.operations import lookup, set_up, swap, toggle
from revqram.radix.tree import Tree

__all__ = ["Draw", "Tree", "draw_named", "lookup", "set_up", "swap", "toggle"]
