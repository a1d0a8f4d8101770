"""The gates that a file may call with no definition, which depend on its version and includes."""

from collections.abc import Mapping

from attrs import evolve

from revqram.circuit import Builder, Wire
from revqram.exact import Angle
from revqram.exact.angle import QUARTER_TURN
from revqram.formats.qasm.parsing import Code
from revqram.formats.standard_gates import STANDARD_GATES, StandardGate, Where

_u, _r, _rxx, _rzz = (STANDARD_GATES[name].build for name in ("U", "r", "rxx", "rzz"))


def _u_of_version_three(
    c: Builder, theta: Angle, phi: Angle, lam: Angle, q: Wire, where: Where
) -> None:
    """exp(i theta / 2) times the U of version 2 and of Qiskit."""
    c.phase(theta / 2, where=where)
    _u(c, theta, phi, lam, q, where)


def _phase_on(first_is_one: bool, second_is_one: bool) -> StandardGate:
    def build(c: Builder, angle: Angle, a: Wire, b: Wire, where: Where) -> None:
        c.phase(angle, where=(*where, a if first_is_one else ~a, b if second_is_one else ~b))

    return StandardGate(build, 2, "w")


def _pswap(c: Builder, angle: Angle, a: Wire, b: Wire, where: Where) -> None:
    """A swap that multiplies |01> and |10> by exp(i angle)."""
    with c.within(Builder.cx, a, b):
        c.p(angle, b, where=where)
    c.swap(a, b, where=where)


def _iswap(c: Builder, a: Wire, b: Wire, where: Where) -> None:
    _pswap(c, QUARTER_TURN, a, b, where)


def _xy(c: Builder, theta: Angle, a: Wire, b: Wire, where: Where) -> None:
    """exp(i theta (XX + YY) / 4)."""
    with c.within(Builder.cx, a, b):
        c.rx(-theta, a, where=(*where, b))


def _ms(
    c: Builder, alpha: Angle, beta: Angle, theta: Angle, a: Wire, b: Wire, where: Where
) -> None:
    """The Mølmer–Sørensen gate: rxx about axes that are turned from X by alpha and beta."""
    with c.within(Builder.p, -alpha, a), c.within(Builder.p, -beta, b):
        _rxx(c, theta, a, b, where)


def _yy(c: Builder, theta: Angle, a: Wire, b: Wire, where: Where) -> None:
    _ms(c, QUARTER_TURN, QUARTER_TURN, theta, a, b, where)


def _ecr(c: Builder, a: Wire, b: Wire, where: Where) -> None:
    """(X_a - Y_a X_b) / sqrt(2)."""
    c.rx(QUARTER_TURN, b, where=(*where, ~a))
    c.rx(-QUARTER_TURN, b, where=(*where, a))
    c.x(a, where=where)


def _gpi(c: Builder, phi: Angle, q: Wire, where: Where) -> None:
    with c.within(Builder.p, -phi, q):
        c.x(q, where=where)


def _gpi2(c: Builder, phi: Angle, q: Wire, where: Where) -> None:
    _r(c, QUARTER_TURN, phi, q, where)


def _quarter_zz(c: Builder, a: Wire, b: Wire, where: Where) -> None:
    _rzz(c, QUARTER_TURN, a, b, where)


def _xx_yy_zz(c: Builder, xx: Angle, yy: Angle, zz: Angle, a: Wire, b: Wire, where: Where) -> None:
    for rotate, angle in ((_rxx, xx), (_yy, yy), (_rzz, zz)):
        rotate(c, angle, a, b, where)


_BRAKET_NAMES = {
    "i": "id",
    "si": "sdg",
    "ti": "tdg",
    "v": "sx",
    "vi": "sxdg",
    "cv": "csx",
    "cnot": "cx",
    "ccnot": "ccx",
    "phaseshift": "p",
    "cphaseshift": "cp",
    "prx": "r",
    "xx": "rxx",
    "zz": "rzz",
}
_BRAKET_GATES = {
    **{name: STANDARD_GATES[standard] for name, standard in _BRAKET_NAMES.items()},
    "cphaseshift00": _phase_on(False, False),
    "cphaseshift01": _phase_on(False, True),
    "cphaseshift10": _phase_on(True, False),
    "pswap": StandardGate(_pswap, 2, "w"),
    "iswap": StandardGate(_iswap, 2),
    "xy": StandardGate(_xy, 2, "h"),
    "yy": StandardGate(_yy, 2, "h"),
    "ms": StandardGate(_ms, 2, "wwh"),
    "ecr": StandardGate(_ecr, 2),
    "gpi": StandardGate(_gpi, 1, "w"),
    "gpi2": StandardGate(_gpi2, 1, "w"),
}
_PYTKET_GATES = {
    "Rz": STANDARD_GATES["rz"],
    "U1q": STANDARD_GATES["r"],
    "RZZ": STANDARD_GATES["rzz"],
    "ZZ": StandardGate(_quarter_zz, 2),
    "Rxxyyzz": StandardGate(_xx_yy_zz, 2, "hhh"),
}
_VERSION_TWO_GATES = {
    **STANDARD_GATES,
    "delay": evolve(STANDARD_GATES["id"], parameters="-"),  # as Qiskit writes it
}
_VERSION_THREE_GATES = {
    **STANDARD_GATES,
    **_BRAKET_GATES,
    "U": StandardGate(_u_of_version_three, parameters="Hww"),
}


def built_in_gates(code: Code) -> Mapping[str, StandardGate]:
    gates = _VERSION_TWO_GATES if code.is_version_two else _VERSION_THREE_GATES
    return gates | _PYTKET_GATES if code.is_from_pytket else gates
