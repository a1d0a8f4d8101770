"""Looking up a classical table at an address in superposition.

The table is laid out as a grid. The high bits of the address select one wire of `rows`, and the low
bits one of `columns`. A bit of the entry is then the parity of some columns, which costs only
CNOTs, and one Toffoli for each row copies it out. For N entries of w bits, N a power of two, that
is at most 3 sqrt(N (w + 2)) Toffolis, and never more than the 2N of visiting each entry in turn.
"""

from collections.abc import Sequence

from revqram.circuit.builder import Builder, routine
from revqram.circuit.wires import Register, Wire, require_fit
from revqram.errors import InputError, abbreviated, require_count

MAX_TABLE_BITS = 2**20  # each is about one CNOT


def lookup(c: Builder, table: Sequence[int], address: Register, target: Register) -> None:
    """|a>|t> -> |a>|t xor table[a]>. Past its end, the table holds 0."""
    require_count("the number of bits in a table", len(table) * len(target), 0, MAX_TABLE_BITS)
    if len(table) > 1 << len(address):
        raise InputError(
            f"{len(address)} address bits cannot reach {abbreviated(len(table))} entries; "
            "use a wider address"
        )
    for entry in table:
        require_fit(entry, len(target))
    if any(table):
        table_lookup(c, tuple(table), address, target)


@routine
def table_lookup(c: Builder, table: tuple[int, ...], address: Register, target: Register) -> None:
    needed = (len(table) - 1).bit_length()
    split = min(range(needed + 1), key=lambda low: _toffolis(low, needed - low, len(target)))
    low, high, unused = address[:split], address[split:needed], address[needed:]
    with (
        c.temporary("columns", 1 << len(low), _select, low, unused.equals(0)) as columns,
        c.temporary("rows", 1 << len(high) if high else 0, _select, high, Register()) as rows,
    ):
        for row, start in enumerate(range(0, len(table), len(columns))):
            entries = table[start : start + len(columns)]
            for i, bit in enumerate(target):
                if ones := [column for column, entry in zip(columns, entries) if entry >> i & 1]:
                    with c.within(_fold, ones):
                        c.x(bit, where=(*rows[row : row + 1], ones[0]))


def _toffolis(column_bits: int, row_bits: int, width: int) -> int:
    """Selecting among 2^k wires takes 2^k - 2 each way. A lone row needs no control."""
    selecting = sum(2 * max((1 << bits) - 2, 0) for bits in (column_bits, row_bits))
    return selecting + (width << row_bits if row_bits else 0)


def _select(c: Builder, index: Register, where: Register, wires: Register) -> None:
    """|i>|0> -> |i>|2^i> where the controls hold. Each bit of i may move the lone 1 up."""
    c.x(wires[:1], where=where)
    for i, bit in enumerate(index):
        for parent, child in zip(wires[: 1 << i], wires[1 << i :]):
            c.x(child, where=(bit, parent) if i or where else (bit,))
            c.cx(child, parent)


def _fold(c: Builder, wires: Sequence[Wire]) -> None:
    """The first wire takes the parity of all."""
    for wire in wires[1:]:
        c.cx(wire, wires[0])
