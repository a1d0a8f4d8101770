"""Error budgets: how many Hadamards T swaps need to stay within epsilon, and the reverse."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from attrs import frozen

from revqram.display.tables import Table, Tabular, shown
from revqram.errors import InputError, abbreviated, require_count
from revqram.exact import Amplitude, Distance, Number, parse_integer, parse_rational
from revqram.exact.parsing import parse_epsilon
from revqram.exact.search import first
from revqram.stores.draws import APPROXIMATE_DRAWS, Draw, chosen_draw
from revqram.stores.draws.base import (
    MAX_BITS,
    MAX_LISTED_SLOTS,
    can_list,
    require_enough_bits,
)
from revqram.stores.radix.tree import Tree, reachable_slots
from revqram.stores.sizes import MAX_STEPS
from revqram.stores.store import Options


@frozen(kw_only=True)
class Allowance:
    """What one construction of U_superpose needs, and what it guarantees."""

    bits: int | None  # None for a construction with no error
    bound: Amplitude | Distance  # on the total variation distance from the ideal output
    call_distance: Amplitude | Distance  # of the worst single call
    total_error: Amplitude  # the algorithm's own error plus `bound`, rounded up if that is a root
    longest_steps: int | None  # the most swaps that stay within epsilon; None if there is no end
    extra_work_qubits: int
    extra_memory_qubits: int


@frozen(kw_only=True, repr=False)
class Budget(Tabular):
    """The four constructions side by side."""

    steps: int
    epsilon: Fraction | None
    sparsity: int
    algorithm_error: Fraction
    exact: Allowance
    interval: Allowance
    amplified: Allowance
    predrawn: Allowance
    closed_form: bool  # whether the slots were too many to list, which loosens the bounds
    footnote_bits: int | None
    tree_memory_qubits: int | None  # without any extra; known if the address bits were given

    @property
    def _allowances(self) -> dict[str, Allowance]:
        return {name: getattr(self, name) for name in _CONSTRUCTIONS}

    @property
    def theorem_error(self) -> Fraction | None:
        """The theorem's epsilon': the algorithm's own error plus epsilon."""
        return None if self.epsilon is None else self.algorithm_error + self.epsilon

    def _json_fields(self) -> dict[str, Any]:
        return {
            "steps": self.steps,
            "epsilon": _exact_text(self.epsilon),
            "sparsity": self.sparsity,
            "algorithm_error": _exact_text(self.algorithm_error),
            "theorem_error": _exact_text(self.theorem_error),
            **{
                name: {
                    "bits": row.bits,
                    "bound": row.bound.expression(),
                    "bound_decimal": row.bound.decimal(round_up=True),
                    "call_distance": row.call_distance.expression(),
                    "total_error": row.total_error.expression(),
                    "longest_steps": row.longest_steps,
                    "extra_work_qubits": row.extra_work_qubits,
                    "extra_memory_qubits": row.extra_memory_qubits,
                }
                for name, row in self._allowances.items()
            },
            "closed_form": self.closed_form,
            "footnote_bits": self.footnote_bits,
            "tree_memory_qubits": self.tree_memory_qubits,
        }

    def _table(self) -> Table:
        lines: dict[str, Callable[[Allowance], str]] = {
            "bits": lambda row: str(row.bits or "-"),
            "error at most": lambda row: row.bound.decimal(round_up=True),
            "distance of one call": lambda row: row.call_distance.decimal(round_up=True),
            "extra work qubits": lambda row: abbreviated(row.extra_work_qubits),
            "extra memory qubits": lambda row: abbreviated(row.extra_memory_qubits),
        }
        if self.algorithm_error:
            lines["with its own error"] = lambda row: row.total_error.decimal(round_up=True)
        notes = [f"T = {abbreviated(self.steps)} swaps, m = {abbreviated(self.sparsity)}."]
        notes += [
            f"Exact {name} bound: {exact if len(exact) < 100 else 'too long to show; see --json'}"
            for name in APPROXIMATE_DRAWS
            if (exact := str(getattr(self, name).bound))
        ]
        if self.theorem_error is not None:
            lines["longest T within ε"] = lambda row: (
                "any" if row.longest_steps is None else abbreviated(row.longest_steps)
            )
            notes.append(
                f"The footnote's rule, N > (2m - 1) 2T / ε, asks {self.footnote_bits} bits."
            )
            if self.algorithm_error:
                notes.append(f"The theorem's ε' is {shown(Amplitude(self.theorem_error))}.")
        if self.tree_memory_qubits is not None:
            notes.append(f"The tree itself takes {abbreviated(self.tree_memory_qubits)} qubits.")
        if self.closed_form:
            notes.append(
                f"Over {MAX_LISTED_SLOTS:,} slots are in reach, so these upper bounds come from "
                "closed forms."
            )
        rows = [[label, *map(cell, self._allowances.values())] for label, cell in lines.items()]
        return Table(["", *_CONSTRUCTIONS], rows, notes)


_CONSTRUCTIONS = ("exact", "interval", "amplified", "predrawn")


def budget(
    *,
    sparsity: Number,
    steps: Number | None = None,
    epsilon: Number | None = None,
    bits: Number | None = None,
    address_bits: Number | None = None,
    algorithm_error: Number = 0,
) -> Budget:
    """The fewest bits that keep `steps` swaps within `epsilon`; or, given `bits`, their bound.

    With `bits` and `epsilon` alone, the bounds are those of one swap, beside the longest T.

    >>> plan = budget(steps=1000, epsilon="1e-3", sparsity=4)
    >>> plan.interval.bits, plan.interval.bound, plan.footnote_bits
    (13, 274777260031/281474976710656, 24)
    """
    word_bits = 1 if address_bits is None else parse_integer(address_bits, "the address bits")
    tree = Tree(word_bits, parse_integer(sparsity, "the sparsity m"))
    swaps = 1 if steps is None else parse_steps(steps)
    target = None if epsilon is None else parse_epsilon(epsilon)
    given = None if bits is None else parse_bits(bits, tree.sparsity)
    own_error = parse_rational(algorithm_error, "the algorithm's error")
    if [steps, epsilon, bits].count(None) > 1:
        raise InputError("a budget needs two of --steps, --epsilon and --bits")
    if not 0 <= own_error < Fraction(1, 2):
        raise InputError(f"the algorithm's error must lie in [0, 1/2), not {algorithm_error}")

    slots, allowances = reachable_slots(tree.sparsity, swaps), {}
    for name in _CONSTRUCTIONS:
        options = Options(superpose=name, bits=given, epsilon=None if given else target)
        draw = chosen_draw(options, slots, swaps, tree.block_count - 1)
        allowances[name] = _allowance(draw, tree, swaps, target, own_error)
    rule = None if target is None else int((tree.block_count - 1) * 2 * swaps / target)
    return Budget(
        steps=swaps,
        epsilon=target,
        sparsity=tree.sparsity,
        algorithm_error=own_error,
        closed_form=not can_list(slots),
        footnote_bits=None if rule is None else rule.bit_length(),
        tree_memory_qubits=None if address_bits is None else tree.memory_qubits,
        **allowances,
    )


class DrawError(NamedTuple):
    """How one call of an approximate U_superpose differs from the ideal one."""

    remainder_weight: Amplitude  # r / N for `interval`; `amplified` has no remainder
    fidelity: Amplitude
    distance: Distance


def draw_error(superpose: str, *, k: Number, bits: Number) -> DrawError:
    """The exact error of one draw among k values, by "interval" or "amplified".

    >>> draw_error("interval", k=3, bits=3)
    DrawError(remainder_weight=1/4, fidelity=3/4, distance=√(2 - 2√(3/4)))
    """
    if superpose not in APPROXIMATE_DRAWS:
        raise InputError(f"only interval and amplified have an error, not '{superpose}'")
    count, draw = parse_integer(k, "k"), APPROXIMATE_DRAWS[superpose](parse_integer(bits, "bits"))
    require_count("k", count)
    require_count("the number of bits", draw.bits, most=MAX_BITS)
    weight = draw.remainder_weight(count)
    return DrawError(Amplitude(weight), Amplitude(draw.fidelity(count)), draw.distance(count))


def error_bound(draw: Draw, sparsity: int, steps: int) -> Amplitude | Distance:
    return draw.bound(reachable_slots(sparsity, steps), steps)


def parse_steps(steps: Number) -> int:
    swaps = parse_integer(steps, "the number of steps T")
    require_count("the number of steps T", swaps, most=MAX_STEPS)
    return swaps


def parse_bits(bits: Number, sparsity: int) -> int:
    count = parse_integer(bits, "the number of bits")
    require_count("the number of bits", count, most=MAX_BITS)
    require_enough_bits(count, 2 * sparsity - 1)
    return count


def _allowance(
    draw: Draw, tree: Tree, steps: int, epsilon: Fraction | None, own_error: Fraction
) -> Allowance:
    slots = reachable_slots(tree.sparsity, steps)
    bound = draw.bound(slots, steps)
    added = Amplitude(bound.ceiling()) if isinstance(bound, Distance) else bound
    return Allowance(
        bits=draw.hadamards,
        bound=bound,
        call_distance=draw.call_distance(slots),
        total_error=added + own_error,
        longest_steps=None if epsilon is None else _longest_steps(draw, tree.sparsity, epsilon),
        extra_work_qubits=draw.scratch_qubits(tree.row_bits),
        extra_memory_qubits=draw.memory_qubits(tree.row_bits),
    )


def _longest_steps(draw: Draw, sparsity: int, epsilon: Fraction) -> int | None:
    # A bound that grows with T at all passes 1 long before this many steps.
    if error_bound(draw, sparsity, sparsity << 4 * (draw.hadamards or 0)) <= epsilon:
        return None
    return first(lambda steps: error_bound(draw, sparsity, steps) > epsilon, 1) - 1


def _exact_text(value: Fraction | None) -> str | None:
    return None if value is None else Amplitude(value).expression()
