"""The claims about a tree of one size, which `revqram verify` and `proofs/` both draw on."""

from attrs import evolve

from revqram.errors import LimitError, abbreviated
from revqram.exact import Number, parse_integer
from revqram.stores.catalogue import parse_options
from revqram.stores.draws import APPROXIMATE_DRAWS, Exact, FirstFit, HadamardDraw, Interval
from revqram.stores.radix import Tree
from revqram.stores.radix.store import RadixStore
from revqram.stores.store import Demand
from revqram.verify import approximations, exhaustive, sampled, symbolic
from revqram.verify.claims import Claim, Report, chunks
from revqram.verify.lemma_two import OPERATIONS
from revqram.verify.sweeps import check_claims

_QUICK_TO_ENUMERATE = 2**24
_POSSIBLE_TO_ENUMERATE = 2**29
_FITS_ONE_BATCH = 2**21
_LITERAL_BITS = 5  # the most at which whole programs are run with an approximate draw


def verify_tree(
    *,
    address_bits: Number,
    sparsity: Number,
    superpose: str = "exact",
    bits: Number | None = None,
    exhaustive: bool = False,
    jobs: int | None = 1,
    scheduler: str | None = None,
    progress: bool = False,
) -> Report:
    """Check the tree at one size: on every layout if that is quick, and otherwise on samples.

    With `exhaustive`, enumerate even if it takes many minutes. `jobs` of None uses every core, and
    `scheduler` is the address of a Dask cluster.
    """
    word_bits = parse_integer(address_bits, "the number of address bits")
    m = parse_integer(sparsity, "the sparsity m")
    if superpose in APPROXIMATE_DRAWS and bits is None:
        bits = max((2 * m - 1).bit_length(), 4)
    demand = Demand(address_bits=word_bits, sparsity=m, steps=m)
    draw = RadixStore.chosen(demand, parse_options(superpose=superpose, bits=bits)).tree.draw
    tree = Tree(word_bits, m, draw if draw.is_exact else Exact())
    claims, notes = [], []

    if exhaustive and not can_enumerate(tree, _POSSIBLE_TO_ENUMERATE):
        raise LimitError(f"{_size(tree)} has too many layouts to enumerate; drop --exhaustive")
    if exhaustive or can_enumerate(tree, _QUICK_TO_ENUMERATE):
        claims += definition_claims(tree) + unitarity_claims(tree) + history_claims(tree)
    else:
        claims += sampled_claims(word_bits, m)
        notes.append(
            "This size is too large to enumerate, so the claims about its gates are sampled."
        )
    claims += symbolic_claims(word_bits, exhaustive_bits=3)

    if isinstance(draw, HadamardDraw):
        claims += approximation_claims(draw)
        notes.append(
            f"'{draw.name}' is only nearly history independent. The claims that name it check it, "
            "at small sizes; the others check the tree around it, with an exact draw."
        )
    elif isinstance(draw, FirstFit):
        claims += history_claims(Tree(min(word_bits, 3), min(m, 3), draw))
    return check_claims(claims, jobs=jobs, scheduler=scheduler, progress=progress, notes=notes)


def can_enumerate(tree: Tree, limit: int) -> bool:
    return exhaustive.basis_states_in_all(tree) <= limit


def _size(tree: Tree) -> str:
    draw = "" if isinstance(tree.draw, Exact) else f", {tree.draw.name}"
    return f"l={tree.word_bits}, m={abbreviated(tree.sparsity)}{draw}"


def _sets_in_parts(tree: Tree) -> list[range]:
    count = len(exhaustive.all_sets(tree))
    return chunks(count, max(count * 2**20 // exhaustive.basis_states_in_all(tree), 1))


def definition_claims(tree: Tree) -> list[Claim]:
    """Uniqueness of representation."""
    plain = evolve(tree, draw=Exact())
    return [
        Claim(
            f"encodings decode to their (S, τ), N_S of them ({_size(plain)})",
            "Definitions 2 to 4",
            "exhaustive",
            exhaustive.encodings_decode,
            [(plain, sets) for sets in _sets_in_parts(plain)],
        ),
        Claim(
            f"<R_Q(S)|R_Q(S')> is 1 or 0 ({_size(tree)})",
            "Definition 4",
            "exhaustive",
            exhaustive.trees_are_orthonormal,
            [(tree,)],
        ),
    ]


def unitarity_claims(tree: Tree) -> list[Claim]:
    size, claims = _size(tree), []
    if tree.sparsity > 1 or isinstance(tree.draw, Exact):  # one predrawn slot needs no such gate
        name = f"U†U = I for each non-classical gate ({size})"
        claims.append(
            Claim(name, "Equation 5", "exhaustive", exhaustive.gates_are_unitary, [(tree,)])
        )
    if isinstance(tree.draw, Exact) and tree.sparsity <= 6:
        name = f"U_alloc is as defined, and U_free undoes it ({size})"
        claims.append(
            Claim(name, "Equation 3", "exhaustive", exhaustive.free_undoes_allocate, [(tree,)])
        )
    claims += [
        Claim(
            f"{operation} maps each state as stated, with no leak ({size})",
            "Lemma 2",
            "exhaustive",
            exhaustive.maps_states_as_specified,
            [(tree, operation, sets) for sets in _sets_in_parts(tree)],
        )
        for operation in OPERATIONS
    ]
    # At larger sizes this follows from the claims above and from <R_Q(S)|R_Q(S')>.
    if can_enumerate(tree, _FITS_ONE_BATCH):
        claims.append(
            Claim(
                f"the outputs of each operation have Gram matrix I ({size})",
                "Lemma 2",
                "exhaustive",
                exhaustive.outputs_are_orthonormal,
                [(tree, operation) for operation in OPERATIONS],
            )
        )
    return claims


def history_claims(tree: Tree) -> list[Claim]:
    claims = [
        Claim(
            f"all orders and detours give one state ({_size(tree)})",
            "Section 3.1",
            "exhaustive",
            exhaustive.is_history_independent,
            [(tree,)],
        ),
        Claim(
            f"set-up gives the empty tree ({_size(tree)})",
            "Section 3.4",
            "exhaustive",
            exhaustive.set_up_gives_the_empty_tree,
            [(tree,)],
        ),
    ]
    return claims if tree.draw.is_exact else claims[:1]


def sampled_claims(word_bits: int, sparsity: int) -> list[Claim]:
    return [
        Claim(
            f"{operation}: gates agree with nodes ({_size(Tree(word_bits, sparsity))})",
            "Lemma 2",
            "sampled",
            sampled.gates_match_nodes,
            [(word_bits, sparsity, operation)],
        )
        for operation in OPERATIONS
    ]


def symbolic_claims(word_bits: int, exhaustive_bits: int) -> list[Claim]:
    """For every set at up to `exhaustive_bits`; at a longer `word_bits`, for a sample of sets."""
    longest = min(word_bits, exhaustive_bits)
    parts = [(n, masks) for n in range(1, longest + 1) for masks in chunks(1 << (1 << n), 512)]
    scope = f"all m, all layouts, every set (l≤{longest})"
    claims = [
        Claim(
            f"Lemma 2 on nodes: {scope}",
            "Lemma 2",
            "symbolic",
            symbolic.lemma_two_on_every_word,
            parts,
        ),
        Claim(
            f"histories agree: {scope}", "Section 3.1", "symbolic", symbolic.histories_agree, parts
        ),
    ]
    if word_bits > longest:
        claims.append(
            Claim(
                f"Lemma 2 on nodes: all m, all layouts, seeded sets (l={word_bits})",
                "Lemma 2",
                "sampled",
                symbolic.lemma_two_on_sampled_sets,
                [(word_bits, word_bits + 1, range(48))],
            )
        )
    return claims


def approximation_claims(draw: HadamardDraw) -> list[Claim]:
    """One call and whole programs, at no more bits than a literal run allows."""
    single = [type(draw)(n) for n in range(1, min(draw.bits, 8) + 1)]
    small = min(max(draw.bits, 2), _LITERAL_BITS)
    claims = [
        Claim(
            f"{draw.name}: one call has its stated fidelity (k≤16, n≤{len(single)})",
            "Section 3.2, footnote",
            "exhaustive",
            approximations.one_call_matches_formulas,
            [(one, range(1, min(1 << one.bits, 16) + 1)) for one in single],
        ),
        budget_claim(draw.name, small),
    ]
    if isinstance(draw, Interval):
        claims.append(
            Claim(
                "interval: sectors give what the literal circuit gives (n≤4)",
                "Section 3.2, footnote",
                "sampled",
                approximations.sectors_match_the_circuit,
                [
                    (2, 2, 5, range(8)),
                    (3, 2, 4, range(8)),
                    (4, 2, 4, range(8)),
                    (3, 3, 4, range(4)),
                ],
            )
        )
    return claims


def budget_claim(superpose: str, bits: int | None) -> Claim:
    return Claim(
        f"{superpose}: measured error is within the budget (l=2, m=2{f', n={bits}' * bool(bits)})",
        "Corollary 1",
        "sampled",
        approximations.error_is_within_budget,
        [(superpose, bits, 2, 2, range(24))],
    )
