"""The quantum radix tree (section 3 of the paper): its definition, and its circuits."""

from revqram.stores.radix.operations import lookup, set_up, swap, toggle
from revqram.stores.radix.tree import Tree

__all__ = ["Tree", "lookup", "set_up", "swap", "toggle"]
