"""States for the checkers to run circuits on."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from revqram.circuit import UNNAMED
from revqram.emulator import State
from revqram.emulator.amplitudes import Amplitudes
from revqram.emulator.memory import PlaneMemory
from revqram.emulator.planes import from_integers
from revqram.exact import Amplitude

BATCH_STATES = 2**17  # about the most basis states to run side by side


def equal_superposition(terms: Sequence[tuple[Iterable[int], int]], width: int) -> State:
    """Each term is the memory qubits that are 1, and the value of `width` work qubits."""
    planes: dict[int, int] = {}
    for row, (ones, _) in enumerate(terms):
        for address in ones:
            planes[address] = planes.get(address, 0) | 1 << row
    work = from_integers([value for _, value in terms], width)
    amplitudes = Amplitudes.uniform(Amplitude.sqrt(Fraction(1, len(terms))), len(terms))
    return State(work, {UNNAMED: PlaneMemory(planes)}, amplitudes)
