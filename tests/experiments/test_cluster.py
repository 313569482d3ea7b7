"""A real Dask cluster, of separate processes on loopback."""

import json
import socket
from threading import Lock

import psutil
import pytest
from distributed import Client, LocalCluster

from tempsec_ref import Experiment, InputError, Scheduler, UnfinishedError, examples, simulate
from tempsec_ref.experiments.cluster import _result
from tests.experiments.policies.test_policies import OUTSIDE, SMALL, Refusing
from tests.experiments.test_workers import share_of
from tests.support import tempsec

STUDIO = Experiment(instance=examples()["studio"], trials=6)


class Switch(Refusing):
    is_on = True

    def offer(self, _):
        return self.is_on


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=1, **options) as started:
        yield started


@pytest.fixture(autouse=True)
def _with_patience(monkeypatch):
    monkeypatch.setattr("tempsec_ref.experiments.cluster._WAIT_SECONDS", 600)


def test_results_are_identical_even_if_a_worker_is_lost(cluster, tmp_path):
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


def test_a_command_runs_on_the_workers_and_the_user_is_told(cluster):
    flags = [*SMALL, "--json", "--scheduler", cluster.scheduler_address]
    outcome = tempsec("simulate", *flags, "--", *OUTSIDE, "first come")
    cell = json.loads(outcome.stdout)
    assert cell["policy_to_relaxation"] == cell["first_come_to_relaxation"]
    assert "worker's environment" in outcome.stderr


def test_a_class_is_sent_as_it_is_now(cluster, monkeypatch):
    assert share_of(Switch, scheduler=cluster.scheduler_address) == 1
    monkeypatch.setattr(Switch, "is_on", False)
    assert share_of(Switch, scheduler=cluster.scheduler_address) == 0


def test_a_policy_that_cannot_be_sent_is_refused(cluster):
    lock = Lock()
    with pytest.raises(InputError, match="cannot be sent to a worker"):
        share_of(lambda _: lock, scheduler=cluster.scheduler_address)


def test_a_worker_with_another_version_is_refused(cluster, monkeypatch):
    monkeypatch.setattr(
        "tempsec_ref.experiments.cluster.versions", lambda: {"tempsec-ref": "0.1.0"}
    )
    with pytest.raises(UnfinishedError, match=r"a worker has tempsec-ref .* machine has 0\.1\.0"):
        simulate(STUDIO, scheduler=cluster.scheduler_address)


def test_the_loss_of_every_worker_is_reported(cluster, monkeypatch):
    monkeypatch.setattr("tempsec_ref.experiments.cluster._WAIT_SECONDS", 0.5)
    with Client(cluster, set_as_default=False) as client:
        waiting = client.submit(int, resources={"that no worker has": 1})
        cluster.scale(0)
        with pytest.raises(UnfinishedError, match="has had no workers"):
            _result(waiting, client, cluster.scheduler_address)


def test_a_scheduler_that_does_not_answer_is_reported(monkeypatch):
    monkeypatch.setattr("tempsec_ref.experiments.cluster._WAIT_SECONDS", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(UnfinishedError, match="Check the address"):
            simulate(STUDIO, scheduler=address)
