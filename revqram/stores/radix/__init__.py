"""The quantum radix tree (section 3 of the paper): its definition, and its circuits."""

from revqram.stores.draws import Draw, draw_named
from revqram.stores.radix.operations import lookup, set_up, swap, toggle
from revqram.stores.radix.tree import Tree

__all__ = ["Draw", "Tree", "draw_named", "lookup", "set_up", "swap", "toggle"]
