"""Where a sorted array keeps what, and which of its bit patterns hold a content."""

from attrs import frozen

from revqram.circuit import Content, Register
from revqram.stores.store import MalformedLayoutError


@frozen
class SortedArray:
    """`capacity` entries, each a word and then its value, with the empty ones last and all 0.

    The words fall. So an empty entry compares as the least word, and needs no mark of its own.
    """

    word_bits: int
    cell_bits: int
    capacity: int

    @property
    def entry_bits(self) -> int:
        return self.word_bits + self.cell_bits

    @property
    def qubits(self) -> int:
        return self.capacity * self.entry_bits

    @property
    def steps(self) -> int:
        """Those of a binary search."""
        return (self.capacity - 1).bit_length()

    @property
    def windows(self) -> list[int]:
        """How many entries a search has left before each of its steps, and at its end.

        >>> SortedArray(word_bits=8, cell_bits=1, capacity=11).windows
        [11, 6, 3, 2, 1]
        """
        return [-(-self.capacity >> step) for step in range(self.steps + 1)]

    def entries(self, wires: Register) -> list[Register]:
        return wires.fields(self.entry_bits)

    def word(self, entry: Register) -> Register:
        return entry[: self.word_bits]

    def value(self, entry: Register) -> Register:
        return entry[self.word_bits :]

    def encode(self, content: Content) -> int:
        bits = 0
        for word, value in sorted(content.items()):
            bits = bits << self.entry_bits | value << self.word_bits | word
        return bits

    def decode(self, bits: int) -> Content:
        if bits >> self.qubits:
            raise MalformedLayoutError(f"a qubit past the last of {self.capacity} entries is 1")
        content = {}
        for start in range(0, bits.bit_length(), self.entry_bits):
            value, word = divmod(bits >> start & (1 << self.entry_bits) - 1, 1 << self.word_bits)
            if not value:
                raise MalformedLayoutError("an entry of value 0 has a word, or precedes one in use")
            content[word] = value
        if self.encode(content) != bits:
            raise MalformedLayoutError("the words of the entries do not fall")
        return content
