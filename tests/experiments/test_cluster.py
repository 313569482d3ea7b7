"""A real Dask cluster, of separate processes on loopback."""

import os
import socket

import psutil
import pytest
from distributed import Client, LocalCluster

from tempsec_ref import Experiment, PackingInstance, UnfinishedError, examples, simulate


def test_a_lost_worker_changes_no_result_and_the_loss_of_all_is_reported(monkeypatch):
    instance = PackingInstance(gamma="1/4", capacities={"cpu": 5}, epsilon=0)
    slow = Experiment(instance=instance, family="uniform", items=80, trials=24)
    compiled = Experiment(instance=examples()["studio"], trials=30)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        unfinished = []

        def kill_the_busiest_once():
            if not unfinished:
                address, tasks = max(client.processing().items(), key=lambda pair: len(pair[1]))
                unfinished.append(len(tasks))
                psutil.Process(client.run(os.getpid)[address]).kill()

        address = cluster.scheduler_address
        assert simulate(slow, scheduler=address, progress=kill_the_busiest_once) == simulate(slow)
        assert unfinished[0] > 0
        assert simulate(compiled, scheduler=address) == simulate(compiled)

        def close_every_worker():
            cluster.scale(0)

        monkeypatch.setattr("tempsec_ref.experiments.workers._WAIT_SECONDS", 1)
        endless = slow.model_copy(update={"trials": 200})
        with pytest.raises(UnfinishedError, match="no workers for 1 s"):
            simulate(endless, scheduler=address, progress=close_every_worker)


def test_a_scheduler_that_does_not_answer_is_reported(monkeypatch):
    monkeypatch.setattr("tempsec_ref.experiments.workers._WAIT_SECONDS", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(UnfinishedError, match="Check the address"):
            simulate(Experiment(instance=examples()["studio"]), scheduler=address)
