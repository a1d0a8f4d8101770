"""Pictures, which need the `plot` extra. Each is a matplotlib figure that a notebook shows."""

from revqram.errors import missing_extra

try:
    from revqram.plot.canvas import save
    from revqram.plot.charts import error_against_bits, intervals, probabilities
    from revqram.plot.costs import qubits_against_memory, walk_against_items
    from revqram.plot.forest import compact_tree
    from revqram.plot.trees import layout, prefix_sum_tree, radix_tree
except ModuleNotFoundError:
    raise missing_extra("plot", "drawing a picture") from None

__all__ = [
    "compact_tree",
    "error_against_bits",
    "intervals",
    "layout",
    "prefix_sum_tree",
    "probabilities",
    "qubits_against_memory",
    "radix_tree",
    "save",
    "walk_against_items",
]
