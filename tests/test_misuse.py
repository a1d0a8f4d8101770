"""The slips that people make in Python get an error that names the mend."""

import pytest

import revqram
from revqram import Builder, InputError, loads, run


def control_without_a_list():
    c = Builder()
    q = c.register("q", 2)
    c.x(q[0], where=q[1])


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda: run("grover.qasm"), "run takes a Program, not str; get one from load"),
        (lambda: revqram.compress(Builder(), 1), "not Builder; .* Builder.build"),
        (lambda: revqram.dumps(Builder()), "takes a Program"),
        (lambda: revqram.to_qiskit(Builder()), "takes a Program"),
        (lambda: revqram.rag_gate(0), "at least 1"),
        (lambda: revqram.walk([1, 2, 1]), r"Distinctness\(values\)"),
        (lambda: run(loads("qubit q;")).amplitude(q="0"), "'q' must be a whole number"),
        (lambda: run(loads("qubit q;")).sample(-1), "shots must be at least 0"),
        (control_without_a_list, r"where=\[wire\]"),
    ],
)
def test_a_slip_is_named(slip, message):
    with pytest.raises(InputError, match=message):
        slip()
