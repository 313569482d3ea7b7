"""A real Dask cluster, of separate processes on loopback."""

import socket
import time

import psutil
import pytest
from distributed import LocalCluster

from tempsec_ref import Experiment, Scheduler, UnfinishedError, examples, simulate
from tests.experiments.test_policies import OUTSIDE

STUDIO = Experiment(instance=examples()["studio"], trials=6)


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=1, **options) as started:
        yield started


def test_results_are_identical_even_if_a_worker_is_lost(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr("tempsec_ref.experiments.cluster._WAIT_SECONDS", 300)  # for the new one

    def kill_the_worker_once(parameters):
        if not (tmp_path / "killed").exists():
            (tmp_path / "killed").touch()
            psutil.Process().kill()
        return Scheduler(parameters)

    address, here = cluster.scheduler_address, simulate(STUDIO)
    found = simulate(STUDIO, policy=kill_the_worker_once, scheduler=address)
    assert (tmp_path / "killed").exists()
    assert found.policy_to_relaxation == here.ratio_to_relaxation
    assert simulate(STUDIO, scheduler=address) == here


@pytest.mark.slow
def test_a_command_runs_on_a_worker_only_if_it_has_the_same_code(cluster, tmp_path, monkeypatch):
    address = cluster.scheduler_address
    found = simulate(STUDIO, policy=[*OUTSIDE, "first come"], scheduler=address)
    assert found.policy_to_relaxation == found.first_come_to_relaxation
    monkeypatch.chdir(tmp_path)  # where the worker is not
    (tmp_path / "mine.py").write_text("pass")
    with pytest.raises(UnfinishedError, match=r"a worker lacks .*mine\.py"):
        simulate(STUDIO, policy=[OUTSIDE[0], "mine.py"], scheduler=address)


def test_the_loss_of_every_worker_is_reported(cluster, monkeypatch):
    def dawdle(parameters):
        time.sleep(0.2)
        return Scheduler(parameters)

    def close_every_worker():
        monkeypatch.setattr("tempsec_ref.experiments.cluster._WAIT_SECONDS", 0.5)
        cluster.scale(0)

    long, address = STUDIO.model_copy(update={"trials": 200}), cluster.scheduler_address
    with pytest.raises(UnfinishedError, match="has had no workers"):
        simulate(long, policy=dawdle, scheduler=address, progress=close_every_worker)


def test_a_scheduler_that_does_not_answer_is_reported(monkeypatch):
    monkeypatch.setattr("tempsec_ref.experiments.cluster._WAIT_SECONDS", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(UnfinishedError, match="Check the address"):
            simulate(STUDIO, scheduler=address)
