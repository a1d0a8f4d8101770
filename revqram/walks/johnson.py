"""Ambainis' walk on the Johnson graph, as a program.

The walk holds a set S of r indices and one index y outside it. S is kept twice: in the structure,
which answers the query, and in a prefix-sum tree after it in memory, which gives rank and select.
"""

from typing import NamedTuple

import gmpy2
import sympy
from attrs import evolve, frozen

from revqram.circuit import UNNAMED, Builder, Program, Register, Routine, routine
from revqram.circuit.arithmetic import xor_constant
from revqram.circuit.cells import Packed
from revqram.circuit.rewriting import StandIn, with_rags_as
from revqram.circuit.uniform import prepare_uniform
from revqram.errors import InputError, require_count, require_kind
from revqram.exact import Angle
from revqram.stores.radix import prefix_sums
from revqram.stores.radix.prefix_sums import ALONE, PrefixSums
from revqram.walks.structure import Structure

MAX_REPEATS = 2**12


class Schedule(NamedTuple):
    subset: int  # r
    rounds: int  # t1
    steps: int  # t2


def schedule_for(
    structure: Structure, subset: int | None, rounds: int | None, steps: int | None
) -> Schedule:
    """What is not given is r = n^(k/(k+1)), t1 = pi sqrt(r) / 4 and t2 = pi sqrt(r) / (2 sqrt(k)),
    each rounded to the nearest integer (Portugal, arXiv:1711.11336)."""
    require_kind("a walk", structure, Structure, "wrap the values, as in Distinctness(values)")
    n, k = structure.size, structure.arity
    if n <= k:
        raise InputError(f"a walk for {k} items needs at least {k + 1} to choose from, not {n}")
    if subset is None:
        doubled = int(gmpy2.iroot(n**k << k + 1, k + 1)[0])
        subset = min(max((doubled + 1) // 2, k), n - 1)
    require_count("the subset size r", subset, least=k)
    if subset >= n:
        raise InputError(f"the subset size r must be below the {n} items, not {subset}")
    turn, half = sympy.pi * sympy.sqrt(subset), sympy.S.Half
    rounds = int(sympy.floor(turn / 4 + half)) if rounds is None else rounds
    steps = int(sympy.floor(turn / (2 * sympy.sqrt(k)) + half)) if steps is None else steps
    require_count("the number of rounds", rounds, 0, MAX_REPEATS)
    require_count("the number of steps", steps, 0, MAX_REPEATS)
    return Schedule(subset, rounds, steps)


@frozen
class _Sets:
    """The routines that keep S, all on one width of memory address."""

    size: int
    indices: PrefixSums
    insert: Routine
    query: Routine


def walk_program(
    structure: Structure,
    *,
    subset: int | None = None,
    rounds: int | None = None,
    steps: int | None = None,
) -> Program:
    """The walk, which measures `marked` and then `subset`, whose bit i says whether S holds i."""
    r, rounds, steps = schedule_for(structure, subset, rounds, steps)
    sets, memory_qubits = _sets_for(structure, r)
    c = Builder("walk")
    y = c.register("y", sets.indices.depth)
    marked, members = c.register("flag", 1), c.register("members", sets.size)

    # Once y is in S, it is uniform over S, whichever order S came in. That is how it is erased.
    for held in range(r):
        _spread(c, sets, sets.size - held, True, y)
        _add(c, sets, y)
        with c.inverse():
            _spread(c, sets, held + 1, False, y)
    _spread(c, sets, sets.size - r, True, y)

    with c.repeat(rounds):
        with c.within(Builder.call, sets.query, marked):
            c.z(marked[0])
        with c.repeat(steps):
            _reflect(c, sets, sets.size - r, True, y)
            with c.within(_add, sets, y):
                _reflect(c, sets, r + 1, False, y)

    c.call(sets.query, marked)
    for index in range(sets.size):
        with c.temporary("index", len(y), xor_constant, index) as leaf:
            sets.indices.levels[-1].copy(c, leaf, members[index : index + 1])
    c.measure("marked", marked)
    c.measure("subset", members)
    return evolve(c.build().trimmed(memory_qubits), input=structure.input)


@routine
def _add(c: Builder, sets: _Sets, y: Register) -> None:
    prefix_sums.insert(c, sets.indices, y)
    c.call(sets.insert, y)


@routine
def _spread(c: Builder, sets: _Sets, count: int, outside: bool, y: Register) -> None:
    """|0> -> the uniform state on the `count` indices outside S, or on those in it."""
    with c.scratch("rank", len(y)) as rank:
        prepare_uniform(c, count, rank)
        prefix_sums.select(c, sets.indices, rank, y, ALONE, outside)


@routine
def _reflect(c: Builder, sets: _Sets, count: int, outside: bool, y: Register) -> None:
    """I - 2|u><u|, for the u of `_spread`. The signs of a step's two reflections cancel."""

    def to_rank(c: Builder, rank: Register) -> None:
        with c.inverse():
            prepare_uniform(c, count, rank)
            prefix_sums.select(c, sets.indices, rank, y, ALONE, outside)

    with c.temporary("rank", len(y), to_rank) as rank:
        c.phase(Angle.pi(), where=rank.equals(0))


def _sets_for(structure: Structure, members: int) -> tuple[_Sets, int]:
    depth = max(structure.size - 1, 1).bit_length()
    inserting, querying = Builder("insert"), Builder("query")
    structure.insert(inserting, inserting.reserve(depth))
    structure.query(querying, members, querying.reserve(1)[0])
    own = inserting.build(), querying.build()

    base = structure.memory_qubits or max(program.memory_qubits for program in own)
    total = base + PrefixSums.packed_size(depth, 1 << depth)
    address_bits = max((total - 1).bit_length(), *(program.address_bits for program in own))
    indices = PrefixSums.packed(Packed(address_bits, base, ()), depth, 1 << depth)
    return _Sets(structure.size, indices, *(_widened(p, address_bits) for p in own)), total


def _widened(program: Program, address_bits: int) -> Routine:
    """The same routine, with leading zeros on the address of each RAG."""
    if program.address_bits in (0, address_bits):
        return program.body
    c = Builder("wide_rag")
    address, (bit,) = c.reserve(program.address_bits), c.reserve(1)
    zeros = c.reserve(address_bits - len(address))
    c.rag(address + zeros, bit)
    return with_rags_as(program.body, {UNNAMED: StandIn(c.as_routine())})
