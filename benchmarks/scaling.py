"""How revqram's time grows with its work, and the times of a few whole commands."""

import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from benchmarks.contenders import best_time
from benchmarks.workloads import grover, random_classical
from revqram import Builder, Distinctness, Program, loads, run, walk
from revqram.circuit.uniform import prepare_uniform


def on_states(count: int, branching: bool) -> Program:
    """The same gates on `count` basis states, or twice as many while a Hadamard has split them."""
    c = Builder()
    q = c.register("q", 64)
    prepare_uniform(c, count, q[:24])
    if branching:
        for wire in q[:16]:
            with c.within(Builder.cx, wire, q[30]), c.within(Builder.h, q[30]):
                c.z(q[30], where=[q[17]])
    else:
        c.call(random_classical(0, 20_000, 64).body, q)
    return c.build()


def on_addresses(count: int) -> Program:
    """RAGs at `count` distinct addresses in superposition, in a memory of 2^64 qubits."""
    c = Builder()
    address, bits = c.register("address", 64), c.register("bits", 4)
    prepare_uniform(c, count, address[::3])
    for position, bit in enumerate(bits):
        c.x(bit)
        c.x(address[3 * position + 1])
        c.rag(address, bit)
    return c.build()


def _reading(statements: int) -> Callable[[], object]:
    lines = (f"cx q[{i % 50}], q[{50 + i % 49}];" for i in range(statements))
    return partial(loads, "qubit[100] q;\n" + "\n".join(lines))


GROWTH: dict[str, Callable[[int], Callable[[], object]]] = {
    "classical gates, from 10,000": lambda x: partial(run, random_classical(16, 10_000 * x)),
    "branching gates, from 500": lambda x: partial(run, grover(12, 20 * x)),
    "basis states under classical gates, from 50,000": lambda x: partial(
        run, on_states(50_000 * x, False)
    ),
    "basis states under branching gates, from 50,000": lambda x: partial(
        run, on_states(50_000 * x, True)
    ),
    "distinct RAG addresses, from 6,554": lambda x: partial(run, on_addresses(6_554 * x)),
    "statements read, from 5,000": lambda x: _reading(5_000 * x),
}


def growth() -> Iterator[list[str]]:
    for title, prepare in GROWTH.items():
        small, large = (best_time(partial(prepare, x))[0] for x in (1, 10))
        low, high = (_peak_bytes(prepare(x)) for x in (1, 10))
        yield [title, f"{small:.3g}", f"{large / small:.1f}", f"{high / low:.1f}"]


def _peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def commands() -> Iterator[list[str]]:
    def seconds(*arguments: str) -> float:
        command = [sys.executable, *arguments]
        once = partial(subprocess.run, command, capture_output=True, check=True)
        return best_time(lambda: once)[0]

    bare = seconds("-c", "pass")
    for line in (
        "--help",
        "budget --steps 2^100 --sparsity 2^62 --epsilon 2^-128",
        "cost --address-bits 256 --sparsity 2^62 --steps 2^62",
        "cost --address-bits 256 --sparsity 2^62 --steps 2^62 --superpose interval",
    ):
        took = seconds("-m", "revqram", *line.split())
        yield [f"revqram {line}", f"{took:.3g}", f"{took / bare:.0f}"]

    values = [3, 1, 4, 1, 5, 9, 2, 6, 8, 7, 0, 11, 12, 13, 14, 15]
    took, found = best_time(lambda: partial(walk, Distinctness(values)))
    if found.success != Fraction(649914616256929, 882735153125000):
        raise SystemExit(f"the walk on 16 values succeeds with {found.success}, which is wrong")
    yield ["the distinctness walk on 16 values", f"{took:.3g}", f"{took / bare:.0f}"]
