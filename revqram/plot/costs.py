"""Pictures of how costs grow. Exact counts become floats only here, to be drawn."""

from collections.abc import Sequence
from math import log2, log10

from matplotlib.figure import Figure

from revqram.compiler.costs import Cost, ProgramCost
from revqram.errors import abbreviated, require_kind
from revqram.plot.canvas import BLUE, GREEN, ORANGE, Picture, canvas, label_powers, panel
from revqram.stores.sizes import MAX_WORD_BITS
from revqram.walks import WalkCost

_MOST_POINTS = 32
_ITEMS = [2**power for power in range(12, 61, 16)]


def qubits_against_memory(cost: Cost) -> Figure:
    """The qubits of a memory and of its store, as M grows from m. The store's grow as log M, which
    only a linear scale shows; the plain memory soon leaves that scale."""
    require_kind("qubits_against_memory", cost, Cost, "get one from cost(address_bits=..., ...)")
    least = min(max(cost.sparsity - 1, 1).bit_length(), cost.address_bits)
    most = min(max(cost.address_bits, cost.store_qubits.bit_length() + 8), MAX_WORD_BITS)
    sizes = sorted({*range(least, most, (most - least) // _MOST_POINTS + 1), most})
    stored = [float(cost.qubits_at(bits)) for bits in sizes]
    top = 1.25 * max(stored)
    plain = [least + i / 8 for i in range(8 * (int(log2(top)) + 2 - least))]

    figure, axes = canvas(7.5, 3.8, f"Qubits for m = {abbreviated(cost.sparsity)}")
    axes.plot(plain, [cost.cell_bits * 2**x for x in plain], color=ORANGE, label="uncompressed")
    axes.plot(
        sizes, stored, color=BLUE, label=", ".join(filter(None, [cost.store, cost.superpose]))
    )
    here = f"l = {cost.address_bits}"
    axes.plot(cost.address_bits, float(cost.store_qubits), "o", color=BLUE, label=here)
    axes.set(
        xlabel="cells M", ylabel="qubits", xlim=(least, most + (most - least) / 30), ylim=(0, top)
    )
    label_powers(axes.xaxis, 2)
    if top < 1e12:
        axes.yaxis.set_major_formatter("{x:,.0f}")
    figure.legend(loc="outside right center", frameon=False)
    return figure


def walk_against_items(cost: WalkCost) -> Figure:
    """A walk's qubits and gates as n grows, in its store and not, beside Grover search. The dots
    are counted circuits, on the default schedule except at the cost's own n."""
    require_kind("walk_against_items", cost, WalkCost, "get one from walk_cost, for one store")
    problem = cost.problem
    walks = [cost, *(cost.at(items) for items in _ITEMS if items != problem.items)]
    walks.sort(key=lambda walk: walk.problem.items)
    tuples = "pairs" if problem.k == 2 else f"{problem.k}-tuples"
    curves: list[tuple[str, str, Sequence[ProgramCost]]] = [
        ("walk, uncompressed", ORANGE, [ProgramCost(program=walk.source) for walk in walks]),
        (f"walk in {cost.store}", BLUE, walks),
        (f"Grover over {tuples}", GREEN, [ProgramCost(program=w.problem.grover()) for w in walks]),
    ]

    figure = Picture(figsize=(9, 4.2), layout="constrained")
    widened = ", or log n if that is more" * (walks[-1].problem.item_bits > problem.item_bits)
    figure.suptitle(f"{problem.name}, items of {problem.item_bits} bits{widened}")
    qubits, gates = panel(figure, "qubits", 1, 2), panel(figure, "Toffolis, RAGs and READs", 2, 2)
    sizes = [log2(walk.problem.items) for walk in walks]
    for label, colour, costs in curves:
        steps = [each.total.toffoli + each.total.rag + each.total.read for each in costs]
        qubits.plot(sizes, [log10(each.qubits) for each in costs], ".-", color=colour, label=label)
        gates.plot(sizes, [*map(log10, steps)], ".-", color=colour)
    for axes in (qubits, gates):
        axes.axvline(log2(problem.items), color="lightgrey", zorder=0)
        axes.set_xlabel("items n")
        label_powers(axes.xaxis, 2)
        label_powers(axes.yaxis, 10)
    left_out = "Rotations and ideal U_superpose gates are left out; the table prices them."
    figure.legend(loc="outside lower center", ncols=len(curves), frameon=False, title=left_out)
    return figure
