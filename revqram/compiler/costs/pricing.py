"""`cost`, and which of its arguments go together."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, TypedDict, Unpack, overload

from attrs import evolve

from revqram.circuit import Program
from revqram.circuit.program import require_program
from revqram.compiler.compression import CompressedProgram, stores_for
from revqram.compiler.costs.comparison import ALL_STORES, AnyCost, CostComparison, side_by_side
from revqram.compiler.costs.program import ProgramCost
from revqram.compiler.costs.store import Cost
from revqram.compiler.costs.synthesis import DEFAULT_EPSILON
from revqram.compiler.sparsity import Sparsity, parse_sparsities
from revqram.errors import InputError
from revqram.exact import Number
from revqram.stores.catalogue import (
    DEFAULT_STORE,
    parse_demand,
    parse_options,
    store_named,
)
from revqram.stores.draws import APPROXIMATE_DRAWS
from revqram.stores.store import Options


class _Choices(TypedDict, total=False):
    superpose: str | None
    bits: Number | None
    epsilon: Number | None
    seed: Number | None


@overload
def cost(  # type: ignore[overload-overlap]
    program: Program | None = ...,
    sparsity: Sparsity | None = ...,
    *,
    address_bits: Number | None = ...,
    cell_bits: Number = ...,
    steps: Number = ...,
    store: Literal["all"],
    **choices: Unpack[_Choices],
) -> CostComparison[Any]: ...
@overload
def cost(
    program: Program,
    sparsity: Sparsity | None = ...,
    *,
    store: str = ...,
    **choices: Unpack[_Choices],
) -> ProgramCost: ...
@overload
def cost(
    *,
    address_bits: Number,
    sparsity: Number,
    cell_bits: Number = ...,
    steps: Number = ...,
    store: str = ...,
    **choices: Unpack[_Choices],
) -> Cost: ...
def cost(
    program: Program | None = None,
    sparsity: Sparsity | None = None,
    *,
    address_bits: Number | None = None,
    cell_bits: Number = 1,
    steps: Number = 1,
    store: str = DEFAULT_STORE,
    superpose: str | None = None,
    bits: Number | None = None,
    epsilon: Number | None = None,
    seed: Number | None = None,
) -> ProgramCost | CostComparison[Any]:
    """Count a program: as it stands, or as `compress` would make it for a `sparsity`. Without a
    program, count a store's own circuits for `steps` swaps.

    The options are those of `compress`, except that an approximate `superpose` aims at an epsilon
    of 1/1000 unless told otherwise, and that `store="all"` sets the stores side by side.

    >>> cost(address_bits=64, sparsity=2**20).memory_qubits
    320864256
    """
    options = parse_options(superpose=superpose, bits=bits, epsilon=epsilon, seed=seed)
    if store != ALL_STORES:
        store_named(store)  # before "auto" runs the program
    if program is None:
        if address_bits is None or sparsity is None or isinstance(sparsity, Mapping):
            raise InputError(
                "cost has nothing to count; give a program, or a number for each of address_bits "
                "and sparsity"
            )
        demand = parse_demand(
            address_bits=address_bits, sparsity=sparsity, cell_bits=cell_bits, steps=steps
        )
        return in_store(lambda name, taken: Cost.of(name, demand, taken), store, options)

    require_program("cost", program)
    if (address_bits, cell_bits, steps) != (None, 1, 1):
        raise InputError("a program sets its own address_bits, cell_bits and steps; leave them out")
    if sparsity is None:
        if (store, options) != (DEFAULT_STORE, Options()):
            raise InputError("store, superpose, bits, epsilon and seed shape a store; add sparsity")
        return ProgramCost(program=program)
    if isinstance(program, CompressedProgram):
        raise InputError(
            "this program is compressed already; leave out sparsity, or pass its source"
        )
    sparsities = parse_sparsities(program, sparsity)

    def compressed(name: str, taken: Options) -> ProgramCost:
        return ProgramCost.compressed(program, stores_for(program, sparsities, name, taken))

    return in_store(compressed, store, options)


def in_store(
    price: Callable[[str, Options], AnyCost], store: str, options: Options
) -> AnyCost | CostComparison[AnyCost]:
    """The price in one store, or in all."""
    if store == ALL_STORES:
        return side_by_side(lambda name, taken: price(name, _with_default_epsilon(taken)), options)
    return price(store, _with_default_epsilon(options))


def _with_default_epsilon(options: Options) -> Options:
    """An approximate `superpose` needs an aim, which a cost does not insist on being told."""
    if options.superpose in APPROXIMATE_DRAWS and options.bits is None and options.epsilon is None:
        return evolve(options, epsilon=DEFAULT_EPSILON)
    return options
