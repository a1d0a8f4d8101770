"""Checks on opaque addresses, each of which speaks for all layouts and for every m at once."""

from collections.abc import Callable, Iterable
from functools import cache
from random import Random
from typing import Any

import sympy

from revqram.exact.bits import ones_in
from revqram.stores.radix.nodes.heaps import Heap, OpaqueHeap
from revqram.stores.radix.nodes.operations import toggle
from revqram.stores.radix.shape import read_tree, spelled
from revqram.verify.claims import require
from revqram.verify.radix.lemma_two import OPERATIONS, bits_for, describe, on_nodes, specified
from revqram.verify.radix.sampled import sample_set, sample_word

M = sympy.Symbol("m", positive=True, integer=True)


def layout_count(nodes: Any) -> Any:
    """N_S as Definition 4 gives it, in m."""
    return sympy.factorial(2 * M - 1) / sympy.factorial(2 * M - nodes)


def lemma_two_on_every_word(word_bits: int, masks: Iterable[int]) -> int:
    """Bit e of a mask says whether its set holds the word e."""
    universe = range(1 << word_bits)
    return sum(_lemma_two(members_of(mask), word_bits, universe) for mask in masks)


def lemma_two_on_sampled_sets(word_bits: int, most_words: int, seeds: Iterable[int]) -> int:
    cases = 0
    for seed in seeds:
        chooser = Random(seed)
        words = sample_set(chooser, seed, word_bits, most_words)
        tried = [sample_word(chooser, words, word_bits) for _ in range(4)]
        cases += _lemma_two(words, word_bits, tried)
    return cases


def _lemma_two(words: frozenset[int], word_bits: int, tried: Iterable[int]) -> int:
    """For each m that leaves room; and, where the word is absent, for the m that leaves none."""
    start, cases = OpaqueHeap.holding(words, word_bits), 0
    for word in tried:
        for sparsity in (None, len(words)) if words and word not in words else (None,):
            for operation in OPERATIONS:
                for bit in bits_for(operation):
                    heap = start.copy()
                    heap.sparsity = sparsity
                    new_bit = on_nodes(operation, heap, spelled(word, word_bits), bit)
                    unchanged = heap.blocks == start.blocks
                    found = words if unchanged else read_tree(heap.blocks, heap.root, word_bits)[0]
                    if (found, new_bit) != specified(
                        operation, words, word, bit, sparsity
                    ) or not _is_normalised(heap, len(start.blocks)):
                        require(False, f"{describe(operation, words, word, bit)} is wrong")
                    cases += 1
    return cases


def histories_agree(
    word_bits: int, masks: Iterable[int], update: Callable[[Heap, str], None] = toggle
) -> int:
    """Rising order, falling order, and a detour through all words each end in |R_Q(S)>."""
    universe, cases = range(1 << word_bits), 0
    for words in map(members_of, masks):
        rising = sorted(words)
        detour = [*universe[::2], *universe[1::2], *(w for w in universe if w not in words)]
        for history in (rising, rising[::-1], detour):
            heap = OpaqueHeap.holding((), word_bits)
            for word in history:
                update(heap, spelled(word, word_bits))
            found = read_tree(heap.blocks, heap.root, word_bits)[0]
            require(found == words and _is_normalised(heap, 1), f"toggling {history} is wrong")
            cases += 1
    return cases


def members_of(mask: int) -> frozenset[int]:
    return frozenset(ones_in(mask))


def _is_normalised(heap: OpaqueHeap, nodes_before: int) -> bool:
    """Whether layouts that had the amplitude 1/sqrt(N_S) now have 1/sqrt(N_S'), for all m."""
    exponents = frozenset(item for item in heap.exponents.items() if item[1])
    return _factor_is_right(exponents, nodes_before, len(heap.blocks))


@cache
def _factor_is_right(exponents: frozenset[tuple[int, int]], before: int, after: int) -> bool:
    # The factor is a product of roots of positive numbers, so its square decides.
    ratio = sympy.combsimp(layout_count(before) / layout_count(after))
    factor = sympy.Mul(*(sympy.sqrt(2 * M - nodes) ** exponent for nodes, exponent in exponents))
    return bool(sympy.cancel(factor**2 / ratio) == 1)


def identity_holds(left: Any, right: Any) -> int:
    """sympy reduces the difference of two expressions to exactly 0."""
    difference = sympy.simplify(sympy.combsimp(left - right))
    require(difference == 0, f"{left} and {right} differ by {difference}")
    return 1
