"""The stores by name."""

from attrs import asdict

from revqram.circuit.memories import MAX_CELL_BITS
from revqram.errors import InputError, require_count, require_kind
from revqram.exact import Number, parse_integer
from revqram.exact.parsing import parse_epsilon
from revqram.stores.compact.store import CompactStore
from revqram.stores.draws.base import MAX_BITS
from revqram.stores.hashed.store import HashStore
from revqram.stores.radix.store import RadixStore
from revqram.stores.sizes import MAX_SPARSITY, MAX_STEPS, MAX_WORD_BITS
from revqram.stores.sorted.store import SortedStore
from revqram.stores.store import Demand, Options, Store

STORES: dict[str, type[Store]] = {
    "radix": RadixStore,
    "compact": CompactStore,
    "sorted": SortedStore,
    "hash": HashStore,
}
DEFAULT_STORE = "radix"


def store_named(name: str) -> type[Store]:
    if not isinstance(name, str) or name not in STORES:
        raise InputError(f"there is no store {name!r}; choose among {', '.join(STORES)}")
    return STORES[name]


def store_for(name: str, demand: Demand, options: Options) -> Store:
    kind = store_named(name)
    for option, value in asdict(options).items():
        if value is not None and option not in kind.takes:
            others = " or ".join(other for other in STORES if option in STORES[other].takes)
            raise InputError(f"store '{name}' takes no {option}; leave it out, or choose {others}")
    require_count("the number of address bits", demand.address_bits, most=MAX_WORD_BITS)
    require_count("the number of cell bits", demand.cell_bits, most=MAX_CELL_BITS)
    require_count("the sparsity m", demand.sparsity, most=MAX_SPARSITY)
    return kind.chosen(demand, options)


def parse_demand(
    *, address_bits: Number, sparsity: Number, cell_bits: Number = 1, steps: Number = 1
) -> Demand:
    swaps = parse_integer(steps, "the number of steps T")
    require_count("the number of steps T", swaps, most=MAX_STEPS)
    return Demand(
        address_bits=parse_integer(address_bits, "the number of address bits"),
        sparsity=parse_integer(sparsity, "the sparsity m"),
        cell_bits=parse_integer(cell_bits, "the number of cell bits"),
        steps=swaps,
    )


def parse_options(
    *,
    superpose: str | None = None,
    bits: Number | None = None,
    epsilon: Number | None = None,
    seed: Number | None = None,
) -> Options:
    if superpose is not None:
        require_kind("superpose=", superpose, str, 'write, say, "exact"')
    options = Options(
        superpose=superpose,
        bits=None if bits is None else parse_integer(bits, "the number of bits"),
        epsilon=None if epsilon is None else parse_epsilon(epsilon),
        seed=None if seed is None else parse_integer(seed, "the seed"),
    )
    if options.bits is not None:
        require_count("the number of bits", options.bits, most=MAX_BITS)
    return options
