"""Sweeps on a Dask cluster that the tests start on loopback."""

import os
import socket
from pathlib import Path

import pytest

from revqram import InputError, verify_tree
from revqram.verify import Claim, check_claims, sweeps

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def scheduler():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, silence_logs=50, **options) as cluster:
        yield cluster.scheduler_address


def test_a_cluster_gives_the_identical_report(scheduler):
    here = verify_tree(address_bits=2, sparsity=2)
    assert verify_tree(address_bits=2, sparsity=2, scheduler=scheduler).to_json() == here.to_json()


def kills_its_worker_once(number, marker):
    if number == 11 and not Path(marker).exists():
        Path(marker).touch()
        os._exit(1)
    return 1 << number


def test_a_killed_worker_loses_no_case_and_counts_none_twice(scheduler, tmp_path):
    parts = [(number, str(tmp_path / "killed")) for number in range(24)]
    report = check_claims(
        [Claim("", "", "sampled", kills_its_worker_once, parts)], scheduler=scheduler
    )
    assert (tmp_path / "killed").exists()
    assert (report.ok, report.claims[0].cases) == (True, 2**24 - 1)


def test_a_part_that_the_cluster_cannot_run_is_unchecked(scheduler):
    report = check_claims(
        [Claim("", "", "sampled", os.strerror, [("no number",)])], scheduler=scheduler
    )
    assert report.claims[0].status == "unchecked"


def test_a_scheduler_that_does_not_answer_is_refused(monkeypatch):
    monkeypatch.setattr(sweeps, "_CONNECT_SECONDS", 1)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match="no Dask scheduler"):
            verify_tree(address_bits=1, sparsity=1, scheduler=address)
