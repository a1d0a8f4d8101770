"""Pictures of numbers. Exact values become floats only here, to be drawn."""

from collections.abc import Mapping
from math import log2, log10

from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from revqram.compiler.budgets import Budget, error_bound
from revqram.compiler.costs import Cost
from revqram.engines.results import Result
from revqram.errors import abbreviated, require_count
from revqram.exact import Amplitude, Distance
from revqram.plot.canvas import BLUE, GREEN, GREY, ORANGE, PALE_BLUE, canvas
from revqram.stores.draws import APPROXIMATE_DRAWS, draw_named
from revqram.stores.draws.base import fewest_bits
from revqram.stores.radix import Tree

_MOST_BARS = 32
_MOST_POINTS = 40


def intervals(*, k: int, bits: int) -> Figure:
    """The 2^bits values of the Hadamards, cut into k intervals and a remainder."""
    require_count("the number of bits to draw", bits, most=7)
    require_count("k", k, most=min(1 << bits, 16))
    size = 1 << bits
    q, r = divmod(size, k)
    figure, axes = canvas(8, 1.9, f"N = {size} values for k = {k}: q = {q}, and r = {r} left over")
    colours = [ORANGE if x >= k * q else (BLUE, PALE_BLUE)[x // q % 2] for x in range(size)]
    axes.bar(range(size), 1, width=1, align="edge", color=colours, edgecolor="white")
    for j in range(k):
        axes.text((j + 0.5) * q, 1.1, f"j={j}" if 12 * q >= size else str(j), ha="center")
    if r:
        axes.text(size, 1.5, f"remainder, weight {r}/{size}", ha="right", color=ORANGE)
    axes.set(xlim=(0, size), ylim=(0, 1.9), yticks=[], xticks=range(0, k * q + 1, q), xlabel="x")
    axes.spines["left"].set_visible(False)
    return figure


def probabilities(result: Result) -> Figure:
    """A bar for each of the likeliest outcomes."""
    outcomes = {key: float(value) for key, value in result.probabilities().items()}
    keys = sorted(sorted(outcomes, key=outcomes.__getitem__, reverse=True)[:_MOST_BARS])
    title = "Outcomes" if len(keys) == len(outcomes) else f"The {len(keys)} likeliest outcomes"
    figure, axes = canvas(6.5, 1.2 + 0.22 * len(keys), title)
    bars = axes.barh(range(len(keys)), [outcomes[key] for key in keys], color=BLUE)
    axes.bar_label(bars, fmt="%.3g", padding=3, fontsize=9)
    labels = [key if len(key) <= 24 else f"{key[:11]}…{key[-11:]}" for key in keys]
    axes.set_yticks(range(len(keys)), labels, family="monospace")
    axes.set(xlabel="probability", ylim=(len(keys) - 0.4, -0.6))
    axes.margins(x=0.15)
    return figure


def error_against_bits(budget: Budget, measured: Mapping[int, Amplitude] | None = None) -> Figure:
    """The two bounds at a budget's T and m, with any `measured` errors by their number of bits."""
    least = fewest_bits(2 * budget.sparsity - 1)
    chosen = {name: getattr(budget, name).bits for name in APPROXIMATE_DRAWS}
    most = max(*chosen.values(), *(measured or ())) + 3
    counts = sorted(
        {*range(least, most, (most - least) // _MOST_POINTS + 1), most, *chosen.values()}
    )
    title = f"Error bounds for T = {abbreviated(budget.steps)}, m = {abbreviated(budget.sparsity)}"
    figure, axes = canvas(7.5, 3.8, title)

    for (name, kind), colour in zip(APPROXIMATE_DRAWS.items(), (BLUE, ORANGE)):
        bounds = {n: error_bound(kind(n), budget.sparsity, budget.steps) for n in counts}
        logs = {n: _log10(bound) for n, bound in bounds.items() if bound != 0}
        label = f"{name}: {chosen[name]} bits" if logs else f"{name}: no error"
        axes.plot(list(logs), list(logs.values()), color=colour, label=label)
        if chosen[name] in logs:
            axes.plot(chosen[name], logs[chosen[name]], "o", color=colour)
    if points := {n: _log10(error) for n, error in (measured or {}).items() if error}:
        axes.plot(list(points), list(points.values()), "x", color=GREEN, label="measured")
    if budget.epsilon is not None:
        axes.axhline(_log10(Amplitude(budget.epsilon)), color=GREY, linestyle="--", label="ε")
    if budget.footnote_bits is not None:
        label = f"footnote: {budget.footnote_bits} bits"
        axes.axvline(budget.footnote_bits, color=GREY, linestyle=":", label=label)
    axes.set(xlabel="bits n", ylabel="total variation distance")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    _label_powers(axes.yaxis, 10)
    figure.legend(loc="outside right center", frameon=False)
    return figure


def qubits_against_memory(cost: Cost) -> Figure:
    """Memory qubits with and without compression, as M grows at a cost's m."""
    draw = draw_named(cost.superpose, cost.bits)
    widest = max(cost.address_bits, cost.memory_qubits.bit_length() + 2)
    sizes = range(1, widest + 1)
    compressed = [log2(Tree(bits, cost.sparsity, draw).memory_qubits) for bits in sizes]
    title = f"Memory qubits at m = {abbreviated(cost.sparsity)}, {cost.superpose}"
    figure, axes = canvas(7.5, 3.8, title)
    axes.plot(sizes, sizes, color=ORANGE, label="uncompressed")
    axes.plot(sizes, compressed, color=BLUE, label="radix tree")
    axes.plot(
        cost.address_bits,
        log2(cost.memory_qubits),
        "o",
        color=BLUE,
        label=f"l = {cost.address_bits}",
    )
    axes.set(xlabel="M", ylabel="memory qubits")
    _label_powers(axes.xaxis, 2)
    _label_powers(axes.yaxis, 2)
    figure.legend(loc="outside right center", frameon=False)
    return figure


def _log10(value: Amplitude | Distance) -> float:
    """By way of integers, since these values can lie far below the smallest float."""
    top, bottom = (
        value.ceiling() if isinstance(value, Distance) else value.bounds()[1]
    ).as_integer_ratio()
    return log10(top) - log10(bottom)


def _label_powers(axis: Axis, base: int) -> None:
    axis.set_major_locator(MaxNLocator(7, integer=True))
    axis.set_major_formatter(FuncFormatter(lambda power, _: f"${base}^{{{power:g}}}$"))
