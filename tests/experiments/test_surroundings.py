"""Simulations among other writers, on disks that cannot be written, and with workers that die."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from threading import Lock

import numba
import psutil
import pytest

from tempsec_ref import Experiment, InputError, UnfinishedError, simulate, sweep
from tempsec_ref.experiments.kernels import _kernel
from tests.support import identical


def cell(seed):
    return Experiment(instance=identical((1, 0), (2, 0)), trials=1, seed=seed)


def seeds_in(path):
    return sorted(each["seed"] for each in json.loads(path.read_text())["cells"])


def test_a_sweep_keeps_a_cell_that_another_finished_meanwhile(tmp_path):
    path = tmp_path / "sweep.json"
    list(sweep([cell(0)], path, progress=lambda: list(sweep([cell(1)], path))))
    assert seeds_in(path) == [0, 1]


def test_sweeps_that_write_at_once_lose_no_cell_and_leave_no_other_file(tmp_path):
    path = tmp_path / "sweep.json"
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda first: list(sweep(map(cell, range(first, 24, 4)), path)), range(4)))
    assert seeds_in(path) == list(range(24))
    assert list(tmp_path.iterdir()) == [path]


def test_a_killed_worker_is_reported():
    ours = os.getpid()

    def die(_):
        assert os.getpid() != ours
        psutil.Process().kill()

    with pytest.raises(UnfinishedError, match=r"killed by SIGKILL.*--jobs"):
        simulate(cell(0).model_copy(update={"trials": 2}), policy=die, jobs=2)


def test_a_policy_that_cannot_be_sent_to_a_worker_is_refused():
    lock = Lock()
    with pytest.raises(InputError, match="use one job"):
        simulate(cell(0).model_copy(update={"trials": 2}), policy=lambda _: lock, jobs=2)


def double(number):
    return 2 * number


def test_a_kernel_runs_where_no_folder_can_hold_its_cache(monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", refuse)
    with pytest.raises(RuntimeError, match="cannot cache"):
        numba.njit(cache=True)(double)
    assert _kernel(double)(4) == 8


def test_a_kernel_runs_with_a_cache_that_was_cut_short(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert _kernel(double)(4) == 8
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(index.read_bytes()[:20])
    assert _kernel(double)(5) == 10
