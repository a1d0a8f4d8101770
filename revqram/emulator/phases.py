"""Phases as a bit-sliced register. Plane j is worth pi / 2^j, so a phase gate is an addition."""

from functools import lru_cache
from itertools import zip_longest
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from revqram.emulator.planes import Plane, from_indices, to_narrow
from revqram.exact import Angle
from revqram.exact.amplitude import terms_of

Phases: TypeAlias = tuple[Plane, ...]  # the last is not 0
Turns: TypeAlias = NDArray[np.integer[Any]]

_MOST_PLANES = 60  # so that a register fits a machine word


@lru_cache(maxsize=2**12)
def binary_digits(angle: Angle) -> tuple[bool, ...] | None:
    """The bits that an angle has in the register, if the register can hold it."""
    (a, s, c), *others = terms_of(angle.phasor())
    depth = a.denominator.bit_length()
    if others or s != 1 or depth > _MOST_PLANES:
        return None
    return c < 0, *(a.numerator.bit_test(i) for i in reversed(range(depth - 1)))


def added(phases: Phases, digits: tuple[bool, ...], where: Plane) -> Phases:
    planes, carry = [*phases, *[0] * (len(digits) - len(phases))], 0
    for j in reversed(range(len(digits))):
        plane = planes[j]
        if digits[j]:
            planes[j], carry = plane ^ where ^ carry, plane & where | carry
        elif carry:
            planes[j], carry = plane ^ carry, plane & carry
    return _trimmed(planes)


def joined(first: Phases, size: int, second: Phases) -> Phases:
    """The phases of `size` basis states, followed by those of others."""
    return tuple([a | b << size for a, b in zip_longest(first, second, fillvalue=0)])


def to_turns(phases: Phases, size: int) -> tuple[Turns, int]:
    """(turns, order), where basis state i has the phase pi * turns[i] / order."""
    return to_narrow(phases[::-1], size), 1 << max(len(phases) - 1, 0)


def from_turns(turns: Turns, order: int) -> Phases:
    return _trimmed(from_indices(turns, order.bit_length())[::-1])


def _trimmed(planes: list[Plane]) -> Phases:
    while planes and not planes[-1]:
        planes.pop()
    return tuple(planes)
