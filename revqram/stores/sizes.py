"""Limits that all stores share, and counting that stops when there is no point."""

from collections.abc import Iterable

MAX_WORD_BITS = 1024
MAX_SPARSITY = 2**128
MAX_STEPS = 2**256
COUNTLESS = 2**64  # basis states that no engine can hold


def capped_product(factors: Iterable[int]) -> int:
    total = 1
    for factor in factors:
        if (total := total * factor) >= COUNTLESS:
            return COUNTLESS
    return total
