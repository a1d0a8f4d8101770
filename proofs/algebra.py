"""The identities behind N_S, U_alloc and the error bounds, for all values of their symbols."""

from typing import Any

import sympy
from sympy import Matrix, Rational, eye, sqrt

from revqram.verify import Claim
from revqram.verify.radix.symbolic import M, identity_holds, layout_count

n, k, q, r, i = sympy.symbols("n k q r i", positive=True, integer=True)
a, d, x, y = sympy.symbols("a d x y", positive=True)


def claims(full: bool) -> list[Claim]:
    groups = (
        ("N_S counts layouts, for all m and node counts", "Definition 4", _layouts()),
        ("U_alloc and U_free keep the norm, for all m", "Equation 3", _allocation()),
        (
            "U_superpose is a reflection onto the uniform state, for all k",
            "Equation 5",
            _reflection(),
        ),
        ("the algebra of the interval bound", "Corollary 1", _interval()),
        ("the algebra of the amplified bound", "Corollary 1", _amplified()),
    )
    return [Claim(name, place, "symbolic", identity_holds, pairs) for name, place, pairs in groups]


def _layouts() -> list[tuple[Any, Any]]:
    """Induction on the nodes: the root has one place, and a new node has 2m - n."""
    return [(layout_count(1), 1), (layout_count(n + 1), layout_count(n) * (2 * M - n))]


def _allocation() -> list[tuple[Any, Any]]:
    """In squared amplitudes. Freeing adds up 2m - n equal terms, each over sqrt(2m - n)."""
    free = 2 * M - n
    return [
        (sympy.Sum(1 / k, (i, 1, k)).doit(), 1),
        (1 / layout_count(n) / free, 1 / layout_count(n + 1)),
        (1 / layout_count(n + 1) * (free / sqrt(free)) ** 2, 1 / layout_count(n)),
    ]


def _reflection() -> list[tuple[Any, Any]]:
    """In the plane of |0> and of the uniform state on the r other values, where k = r + 1."""
    zero, uniform = Matrix([1, 0]), Matrix([1, sqrt(r)]) / sqrt(r + 1)
    w = zero - uniform
    gate = eye(2) - 2 * w * w.T / (w.T * w)[0]
    return [*zip(gate * zero, uniform), *zip(gate.T * gate, eye(2))]


def _interval() -> list[tuple[Any, Any]]:
    size = k * q + r
    return [
        # The overlap is kq equal terms, and its square is 1 less the remainder's weight.
        ((k * q / sqrt(size) / sqrt(k * q)) ** 2, 1 - r / size),
        # The weights of two slots together fall short of their sum by xy, which is not negative.
        (x + y - (1 - (1 - x) * (1 - y)), x * y),
        # Each r is at most k - 1. That is summed over n slots from k on.
        (sympy.Sum(i - 1, (i, k, k + n - 1)).doit(), n * (k + (k + n - 1) - 2) / 2),
    ]


def _amplified() -> list[tuple[Any, Any]]:
    """In the plane of the good state and the rest of the trial."""
    trial = Matrix([a, sqrt(1 - a**2)])
    one_round = -(eye(2) - 2 * trial * trial.T) * sympy.diag(-1, 1)
    after = 3 * a - 4 * a**3
    return [
        ((one_round * trial)[0], after),
        (after**2, a**2 * (3 - 4 * a**2) ** 2),
        (after.subs(a, Rational(1, 2) + d), 1 - 6 * d**2 - 4 * d**3),
    ]
