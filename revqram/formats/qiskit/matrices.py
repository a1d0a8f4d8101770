"""Gates that Qiskit gives as data: permutations, states to prepare, and dense matrices.

Its own synthesis turns through arbitrary angles, even where exact ones would do.
"""

import cmath
import math
import warnings
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from qiskit.quantum_info import Operator

from revqram.circuit import Builder, Register
from revqram.errors import RevqramWarning
from revqram.exact import Angle
from revqram.formats.angles import Angles, from_float

_ROUNDING = Fraction(1, 2**48)  # ample for what one gate adds to the error of a column of doubles


def permute_qubits(c: Builder, pattern: Sequence[int], on: Register) -> None:
    """Qubit pattern[k] moves to place k."""
    held = list(range(len(on)))
    for place, wanted in enumerate(pattern):
        if (source := held.index(wanted, place)) != place:
            c.swap(on[place], on[source])
            held[place], held[source] = held[source], held[place]


def is_monomial(unitary: Any) -> bool:
    """Whether it takes each basis state to a basis state, times a phase."""
    return bool(np.count_nonzero(unitary) == len(unitary))


def permute_states(c: Builder, angles: Angles, monomial: Any, on: Register) -> None:
    images = np.abs(monomial).argmax(axis=0).tolist()
    for state, image in enumerate(images):
        _phase(c, angles, monomial[image, state], on.equals(state))
    for state in range(len(images)):
        while (image := images[state]) != state:
            _transpose(c, state, image, on)
            images[state], images[image] = images[image], image


def charge_synthesis(angles: Angles, gate: Any) -> None:
    """Account for how far the gates that Qiskit synthesizes lie from a gate's matrix.

    That can be far more than rounding: a matrix within about 1e-5 of a simpler one becomes that.
    """
    matrix, gates = gate.to_matrix(), gate.definition
    gap = Fraction(float(np.linalg.norm(Operator(gates).data - matrix, 2)))
    rounding = _ROUNDING * len(matrix) * (len(gates) + 1)
    angles.charge(Angles(replaced=1, error=gap + rounding))
    if gap > max(rounding, angles.tolerance or 0):
        warnings.warn(
            f"Qiskit's gates for a matrix lie {float(gap):.1e} from it, which the result's bound "
            "includes; for a closer result, write the gates yourself",
            RevqramWarning,
            stacklevel=1,
        )


def prepare(
    c: Builder, angles: Angles, amplitudes: Sequence[complex], on: Register, first: int = 0
) -> None:
    """|0> -> the state with these amplitudes, which are those of the basis states from `first` on.

    A rotation of the top qubit splits the weight between the halves, and each is prepared in turn.
    """
    if len(amplitudes) == 1:
        _phase(c, angles, amplitudes[0], on.equals(first))
        return
    half = len(amplitudes) // 2
    qubit, low, high = half.bit_length() - 1, amplitudes[:half], amplitudes[half:]
    angle = angles.halvable(from_float(2 * math.atan2(np.linalg.norm(high), np.linalg.norm(low))))
    c.ry(angle, on[qubit], where=on.equals(first)[qubit + 1 :])
    # A half that got no weight holds only rounding noise, whose angles mean nothing.
    if angle != Angle.pi():
        prepare(c, angles, low, on, first)
    if angle != Angle():
        prepare(c, angles, high, on, first + half)


def _phase(c: Builder, angles: Angles, value: complex, where: Register) -> None:
    c.phase(angles.whole(from_float(cmath.phase(value))), where=where)


def _transpose(c: Builder, first: int, second: int, on: Register) -> None:
    """Exchange two basis states. CNOTs from one bit in which they differ make it the only one."""
    low, high = sorted((first, second))
    pivot = (low ^ high).bit_length() - 1
    others = Register(wire for i, wire in enumerate(on[:pivot]) if (low ^ high) >> i & 1)
    controls = on.equals(low)
    with c.within(Builder.cx, on[pivot], others):
        c.x(on[pivot], where=controls[:pivot] + controls[pivot + 1 :])
