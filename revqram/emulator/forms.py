"""Which form the values of a state take. Either gives the same results; this decides the speed."""

from typing import TypeAlias

from revqram.emulator.coefficients import Coefficients
from revqram.emulator.table import Table
from revqram.exact.amplitude import coefficient_bits, term_count
from revqram.exact.ring import Ring

Values: TypeAlias = Table | Coefficients

MAX_ARRAY_BYTES = 2**28
_FEW_VALUES = 8
_SAMPLE = 64
# Costs, in operations on one integer of fixed width.
_TERM_COST = 512
_LONG_INTEGER_COST = 32


def suited(values: Values, ring: Ring, size: int) -> Values:
    """The values in the form that best suits a gate over `ring`, which leaves `size` of them."""
    if isinstance(values, Coefficients):
        fits = _bytes((values.ring | ring).degree * size, values.bits) <= MAX_ARRAY_BYTES
        return values if fits else values.as_table()
    entries = values.entries
    bits = max(map(coefficient_bits, entries))
    # Long numbers are slow in a table, which keeps them in lowest terms, unless they repeat.
    if len(entries) <= _FEW_VALUES + 1 and (bits < 64 or 2 * len(entries) <= len(values)):
        return values
    cells = (Ring.of(entries) | ring).degree * size
    # A gate may meet each entry with each other one.
    terms = min(len(entries), size // len(entries) + 1) * sum(map(term_count, entries))
    cheaper = cells * (1 if bits < 64 else _LONG_INTEGER_COST) < terms * _TERM_COST
    # With room to spare, or the next gate would switch back.
    if cheaper and 4 * _bytes(cells, bits) <= MAX_ARRAY_BYTES:
        return Coefficients.of(values)
    return values


def simplified(values: Values) -> Values:
    """A table again, if a sample suggests that the values have become few."""
    if isinstance(values, Table) or len(values) < _SAMPLE:
        return values
    # An odd stride, since values tend to follow the bits of their position.
    sample = values.array[..., :: len(values) // _SAMPLE | 1]
    if len(set(sample.sum(axis=(0, 1)).tolist())) > _FEW_VALUES // 2:
        return values
    return values.as_table() if values.kinds().max() < _FEW_VALUES else values


def joined(first: Values, second: Values) -> Values:
    if isinstance(first, Coefficients):
        ring = Ring.of(second.entries) if isinstance(second, Table) else second.ring
        first = suited(first, ring, len(first) + len(second))
    if isinstance(first, Coefficients):
        return first.followed_by(Coefficients.of(second) if isinstance(second, Table) else second)
    table = Table.joined([first, second.as_table()])
    return table if table.entries is first.entries else table.pruned()


def _bytes(cells: int, bits: int) -> int:
    """Long integers count double, since they are slow as well as large."""
    return cells * (2 if bits < 16 else 4 if bits < 32 else 8 if bits < 64 else 96 + bits // 4)
