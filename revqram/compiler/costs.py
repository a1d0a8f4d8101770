"""Qubit and gate counts of a compressed program, taken from the circuits that run."""

from fractions import Fraction
from typing import Any

from attrs import asdict, frozen

from revqram.circuit import GateCounts, count_gates
from revqram.circuit.counting import ladder_qubits
from revqram.circuit.lowering import toffolis_in_expanded_rag
from revqram.display.tables import Table, Tabular, shown
from revqram.errors import abbreviated
from revqram.exact import Amplitude, Distance, Number
from revqram.stores.catalogue import DEFAULT_STORE, parse_demand, parse_options, store_for
from revqram.stores.draws import APPROXIMATE_DRAWS

T_GATES_PER_TOFFOLI = 7
_DEFAULT_EPSILON = Fraction(1, 1000)


@frozen(kw_only=True, repr=False)
class Cost(Tabular):
    """What the tree adds to a program. The program's own gates and other qubits come on top."""

    address_bits: int
    sparsity: int
    steps: int
    superpose: str
    bits: int | None
    error_bound: Amplitude | Distance
    work_qubits: int  # the address, the bit and all scratch
    ladder_qubits: int  # further clean wires, if gates may have only a Toffoli's controls
    memory_qubits: int
    set_up: GateCounts
    per_swap: GateCounts
    set_up_is_upper_bound: bool
    toffolis_per_expanded_rag: int

    @property
    def total(self) -> GateCounts:
        return self.set_up + self.per_swap * self.steps

    @property
    def compression_ratio(self) -> Fraction:
        """M over the memory qubits of the tree. Below 1, compression loses."""
        return Fraction(1 << self.address_bits, self.memory_qubits)

    def _counts(self) -> dict[str, dict[str, int]]:
        stages = {"set_up": self.set_up, "per_swap": self.per_swap, "total": self.total}
        return {
            stage: asdict(gates)
            | {
                "t_gates": gates.toffoli * T_GATES_PER_TOFFOLI,
                "toffoli_with_rags_expanded": gates.toffoli
                + gates.rag * self.toffolis_per_expanded_rag,
            }
            for stage, gates in stages.items()
        }

    def _json_fields(self) -> dict[str, Any]:
        return (
            asdict(self, recurse=False)
            | self._counts()
            | {
                "error_bound": self.error_bound.expression(),
                "compression_ratio": str(self.compression_ratio),
                "t_gates_per_toffoli": T_GATES_PER_TOFFOLI,
            }
        )

    def _table(self) -> Table:
        counts = self._counts()
        marks = ("≤ ", "", "≤ ") if self.set_up_is_upper_bound else ("", "", "")
        rows = [
            [label, *(mark + _count(stage[kind]) for mark, stage in zip(marks, counts.values()))]
            for kind, label in _LABELS.items()
        ]
        ratio = Amplitude(self.compression_ratio)
        draw = self.superpose + (f" with {self.bits} bits" if self.bits else "")
        notes = [
            f"l = {self.address_bits}, m = {abbreviated(self.sparsity)}, {draw}; "
            f"error bound {shown(self.error_bound, round_up=True)}.",
            f"Work qubits: {self.work_qubits:,}, and {self.ladder_qubits} more to reduce all "
            "controls to Toffolis.",
            f"Memory qubits: {_count(self.memory_qubits)} in place of 2^{self.address_bits}; "
            f"compression ratio {ratio.decimal(3)}{', so compression loses' * (ratio < 1)}.",
            f"A Fredkin gate counts as a Toffoli, and a Toffoli as {T_GATES_PER_TOFFOLI} T gates. "
            f"A RAG expands to {_count(self.toffolis_per_expanded_rag)} Toffolis.",
        ]
        if self.set_up_is_upper_bound:
            notes.append("≤ marks an upper bound: every slot is counted as the dearest one.")
        return Table(
            ["", "set-up", "one swap", f"set-up and {_count(self.steps)} swaps"], rows, notes
        )


_LABELS = {
    "toffoli": "Toffoli",
    "rag": "RAG",
    "hadamard": "Hadamard",
    "rotation": "rotation",
    "superpose": "U_superpose",
    "clifford": "X, CNOT, SWAP, Z",
    "t_gates": "T gates in Toffolis",
    "toffoli_with_rags_expanded": "Toffoli, RAGs expanded",
}


def cost(
    *,
    address_bits: Number,
    sparsity: Number,
    steps: Number = 1,
    superpose: str | None = None,
    bits: Number | None = None,
    epsilon: Number | None = None,
) -> Cost:
    """Count the tree's circuits for `steps` swaps. The options are those of `compress`, except that
    an approximate `superpose` aims at an epsilon of 1/1000 unless told otherwise.

    >>> cost(address_bits=64, sparsity=2**20).memory_qubits
    320864256
    """
    if superpose in APPROXIMATE_DRAWS and bits is None and epsilon is None:
        epsilon = _DEFAULT_EPSILON
    demand = parse_demand(address_bits=address_bits, sparsity=sparsity, steps=steps)
    options = parse_options(superpose=superpose, bits=bits, epsilon=epsilon)
    store = store_for(DEFAULT_STORE, demand, options)
    priced = store.priced()
    start, swap, chosen = priced.set_up_routine, store.swap_routine, store.json_fields()
    return Cost(
        address_bits=demand.address_bits,
        sparsity=demand.sparsity,
        steps=demand.steps,
        superpose=chosen["superpose"],
        bits=chosen["bits"],
        error_bound=store.error_bound,
        work_qubits=max(swap.width, demand.address_bits + demand.cell_bits + start.width),
        ladder_qubits=max(ladder_qubits(start), ladder_qubits(swap)),
        memory_qubits=store.memory_qubits,
        set_up=count_gates(start),
        per_swap=count_gates(swap),
        set_up_is_upper_bound=priced is not store,
        toffolis_per_expanded_rag=toffolis_in_expanded_rag(
            (store.memory_qubits - 1).bit_length(), store.memory_qubits
        ),
    )


def _count(value: int) -> str:
    return f"{value:,}" if value < 10**12 else Amplitude(value).decimal(4, round_up=True)
