"""The classical input, which READ queries."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from revqram.emulator.planes import Plane, any_of, pack, to_indices
from revqram.errors import InputError


def input_bits(text: str) -> NDArray[np.bool_]:
    """The input, padded with zeros to a power of two."""
    if not isinstance(text, str):
        raise InputError(f"the input must be a string of bits such as '0110', not {text!r}")
    if stray := text.lstrip("01"):
        raise InputError(
            f"input bit {len(text) - len(stray)} is {stray[0]!r}; write only 0 and 1, as in 0110"
        )
    padded = text.ljust(1 << max(len(text) - 1, 0).bit_length(), "0")
    return (np.frombuffer(padded.encode(), np.uint8) & 1).astype(np.bool_)


def bits_at(bits: NDArray[np.bool_], address: Sequence[Plane], size: int) -> Plane:
    """The bit at each basis state's address. Past the end, it is 0."""
    width = len(bits).bit_length() - 1
    return pack(bits[to_indices(address[:width], size)]) & ~any_of(address[width:])
