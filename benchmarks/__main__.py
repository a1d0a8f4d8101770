"""What `make bench` runs. The library is imported late, so that child processes start small."""

import argparse
import math
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.contenders import NoAnswer, isolated, measure_peer, measure_revqram, write_gate_list
from benchmarks.peers import DROP_GLOBAL_PHASE, PEERS

TOLERANCE = 1e-9  # the peers' amplitudes are floats


def largest_gap(ours: dict[int, complex], theirs: dict[int, complex], up_to_phase: bool) -> float:
    overlap = sum(theirs[state].conjugate() * value for state, value in ours.items())
    phase = overlap / abs(overlap) if up_to_phase and overlap else 1
    return max(abs(theirs[state] * phase - value) for state, value in ours.items())


def race(name: str, peers: list[str], cap: float, circuit: Path) -> Iterator[list[str]]:
    title, has_floor = isolated(math.inf, write_gate_list, name, circuit)
    ours = isolated(math.inf, measure_revqram, name)
    yield [f"{name}. {title}", "revqram", f"{ours.seconds:.3g}", "1", f"{ours.megabytes:.0f}", "1"]
    for peer in peers:
        if peer == "floor" and not has_floor:
            continue
        try:
            theirs = isolated(cap, measure_peer, peer, circuit, list(ours.amplitudes))
        except NoAnswer as reason:
            yield ["", peer, f"no answer: {reason}", "", "", ""]
            continue
        gap = largest_gap(ours.amplitudes, theirs.amplitudes, peer in DROP_GLOBAL_PHASE)
        if not gap < TOLERANCE:
            raise SystemExit(f"{peer} and revqram disagree on workload {name}, by {gap:.3g}")
        time, memory = theirs.seconds / ours.seconds, theirs.megabytes / ours.megabytes
        yield [
            "",
            peer,
            f"{theirs.seconds:.3g}",
            f"{time:.3g}",
            f"{theirs.megabytes:.0f}",
            f"{memory:.2g}",
        ]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--workloads", default="ABCDEFG", help="letters; empty for none")
    parser.add_argument("--peers", nargs="*", choices=list(PEERS), default=list(PEERS))
    parser.add_argument("--cap", type=float, default=90, help="seconds a peer, set-up included")
    parser.add_argument("--no-scaling", action="store_true")
    options = parser.parse_args()
    if unknown := set(options.workloads) - set("ABCDEFG"):
        parser.error(f"there is no workload {min(unknown)}; choose from ABCDEFG")

    rows: list[list[str]] = []
    with tempfile.TemporaryDirectory() as folder:
        circuit = Path(folder, "circuit")
        for name in options.workloads:
            print(f"Running workload {name}", file=sys.stderr)
            rows += race(name, options.peers, options.cap, circuit)

    from benchmarks import scaling
    from revqram.display.tables import Table

    headings = [
        "workload",
        "simulator",
        "seconds",
        "time / revqram's",
        "peak MB",
        "memory / revqram's",
    ]
    print(Table(headings, rows, ["Every simulator that answered agrees on the amplitudes."]).text())
    if not options.no_scaling:
        headings = ["ten times the", "seconds before", "time ratio", "memory ratio"]
        print("\n" + Table(headings, list(scaling.growth())).text())
        print(
            "\n"
            + Table(["task", "seconds", "time / Python's start"], list(scaling.commands())).text()
        )


if __name__ == "__main__":
    main()
