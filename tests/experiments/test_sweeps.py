"""Which cells a sweep resumes, and how several sweeps share a file."""

import errno
import json
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial, wraps
from pathlib import Path

import numpy as np
import pytest

from tempsec_ref import (
    Experiment,
    IdenticalInstance,
    InputError,
    PackingInstance,
    Scheduler,
    examples,
    sweep,
)
from tempsec_ref.experiments.locks import locked
from tempsec_ref.experiments.sweeps import read_cells
from tests.experiments.policies.test_policies import OUTSIDE, SMALL, Refusing
from tests.support import identical, tempsec


def plan(seed=0):
    return Experiment(instance=identical((1, 0), (2, 0)), trials=2, seed=seed)


def seeds_in(path):
    return sorted(each["seed"] for each in json.loads(Path(path).read_text())["cells"])


def test_a_sweep_keeps_a_cell_that_another_finished_meanwhile():
    list(sweep([plan(0)], "kept.json", progress=lambda: list(sweep([plan(1)], "kept.json"))))
    assert seeds_in("kept.json") == [0, 1]


def test_sweeps_that_write_at_once_lose_no_cell_and_leave_no_other_file():
    Path("link").symlink_to("kept.json")

    def write(first):
        return list(sweep(map(plan, range(first, 24, 4)), "link" if first % 2 else "kept.json"))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, range(4)))
    assert seeds_in("kept.json") == list(range(24))
    assert sorted(path.name for path in Path().iterdir()) == ["kept.json", "link"]


def refuse(*_):
    raise OSError(errno.ENOTSUP, "Operation not supported")


def test_a_sweep_resumes_on_an_smb_share(monkeypatch):
    """There, a lock shuts out every other descriptor, and modes cannot be changed."""
    fcntl, locked_names = pytest.importorskip("fcntl"), set()

    def flock(descriptor, _):
        here = Path().iterdir()
        locked_names.update(it.name for it in here if it.stat() == os.fstat(descriptor))

    monkeypatch.setattr(fcntl, "flock", flock)
    monkeypatch.setattr(Path, "chmod", refuse)
    for count in (1, 2):
        list(sweep(map(plan, range(count)), "kept.json"))
    assert [Path(name).suffix for name in locked_names] == [".lock"]
    assert (seeds_in("kept.json"), list(Path().iterdir())) == ([0, 1], [Path("kept.json")])


@pytest.mark.skipif(os.name != "posix", reason="needs modes")
def test_another_user_can_wait_for_the_lock():
    mask = os.umask(0o077)
    try:
        with locked("kept.json") as is_locked:
            (lock,) = Path().iterdir()
            assert (is_locked, lock.stat().st_mode & 0o777) == (True, 0o666)
    finally:
        os.umask(mask)


def test_a_sweep_says_when_it_has_no_lock(monkeypatch):
    assert "locked" not in str(next(sweep([plan(0)], "kept.json")).notes)
    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    assert "cannot be locked" in next(sweep([plan(1)], "kept.json")).notes[-1]
    assert seeds_in("kept.json") == [0, 1]
    assert "locked" not in Path("kept.json").read_text()


def test_without_a_version_a_policy_is_measured_again_and_no_cell_is_lost(monkeypatch):
    class Mine(Scheduler):
        pass

    before = next(sweep([plan()], "kept.json", policy=Mine))
    assert next(sweep([plan()], "kept.json", policy=Mine)) == before
    monkeypatch.setattr(Mine, "offer", Refusing.offer)
    after = next(sweep([plan()], "kept.json", policy=Mine))
    assert after.policy_to_relaxation.estimate == 0 < before.policy_to_relaxation.estimate
    assert list(read_cells("kept.json")) == [before, after]


class Namesake:
    class Scheduler(Refusing):
        pass


def test_a_cell_is_resumed_only_for_the_same_policy_and_version(monkeypatch):
    asked = [
        {},
        {"policy": Scheduler, "policy_version": "1"},
        {"policy": Scheduler, "policy_version": "2"},
        {"policy": Refusing, "policy_version": "1"},
        {"policy": Namesake.Scheduler, "policy_version": "1"},
        {"policy": partial(Refusing, 1), "policy_version": "1"},
        {"policy": partial(Refusing, 2), "policy_version": "1"},
        {"policy": [*OUTSIDE, "first come"], "policy_version": "1"},
        {"policy": [*OUTSIDE, "one start"], "policy_version": "1"},
    ]
    cells = [next(sweep([plan()], "kept.json", **each)) for each in asked]
    assert list(read_cells("kept.json")) == cells
    monkeypatch.delattr("tempsec_ref.experiments.sweeps.measure")
    assert [next(sweep([plan()], "kept.json", **each)) for each in asked] == cells


@pytest.mark.parametrize(("policy", "version"), [(Scheduler, " "), (Scheduler, 1), (None, "1")])
def test_a_version_that_names_nothing_is_refused(policy, version):
    with pytest.raises(InputError, match="--policy-version"):
        next(sweep([plan()], policy=policy, policy_version=version))


def test_the_command_resumes_a_policy_only_under_a_version(monkeypatch):
    def simulated(*flags):
        return tempsec("simulate", *SMALL, "-o", "kept.json", *flags, "--", *OUTSIDE, "first come")

    plain, first = simulated(), simulated("--policy-version", "1")
    assert ["measured again" in each.stderr for each in (plain, first)] == [True, False]
    monkeypatch.delattr("tempsec_ref.experiments.sweeps.measure")
    assert (
        "The policy less Algorithm 3" in simulated("--policy-version", "1").stdout == first.stdout
    )


class Threshold:
    def __init__(self, _parameters, least=0):
        self._least, self._is_free = least, True

    def offer(self, item):
        accepted = bool(self._is_free and item.value >= np.max(self._least))
        self._is_free &= not accepted
        return accepted


class Maker:
    def __init__(self, least):
        self.least = least

    def __call__(self, parameters):
        return Threshold(parameters, self.least)


def closure(least):
    return lambda parameters: Threshold(parameters, least)


def in_a_long_array(least):
    return partial(Threshold, least=np.array([0] * 999 + [least] + [0] * 999))


ONE_SLOT = [
    Experiment(instance=IdenticalInstance(gamma=1, capacity=1), family="equal", items=3, trials=2)
]


@pytest.mark.parametrize(
    "factory",
    [
        closure,
        Maker,
        lambda least: Maker(least).__call__,
        in_a_long_array,
        lambda least: wraps(Threshold)(closure(least)),
    ],
    ids=["closure", "object", "method", "array", "wrapper"],
)
def test_policies_of_one_name_neither_resume_nor_replace_each_other(factory, tmp_path):
    kept = tmp_path / "kept.json"
    cells = [
        next(sweep(ONE_SLOT, kept, policy=factory(n), policy_version="1")) for n in (0, 10**15)
    ]
    assert [cell.policy_to_relaxation.estimate for cell in cells] == [1, 0]
    assert "always measured again" in cells[0].notes[-1]
    assert len(json.loads(kept.read_text())["cells"]) == 2


@pytest.mark.parametrize("policy", [Threshold, partial(Threshold, least=[1, 2.5])])
def test_a_policy_whose_name_tells_it_apart_resumes(policy, tmp_path, monkeypatch):
    (first,) = sweep(ONE_SLOT, tmp_path / "kept.json", policy=policy, policy_version="1")
    monkeypatch.delattr("tempsec_ref.experiments.sweeps.measure")
    assert list(sweep(ONE_SLOT, tmp_path / "kept.json", policy=policy, policy_version="1")) == [
        first
    ]
    assert "Threshold" in first.policy.maker


def test_a_cell_records_all_that_its_digest_covers(tmp_path):
    instance = PackingInstance(
        gamma="1/2",
        capacities={"a": 2, "b": 3},
        budgets={"c": 5},
        epsilon=0,
        seed=4,
        interval="half_open",
        arrival_cdf=[[0, 0], ["1/2", "1/4"], [1, 1]],
    )
    asked = Experiment(
        instance=instance,
        family="uniform",
        items=3,
        trials=2,
        seed=7,
        optimum=True,
        ignore_cdf=True,
    )
    list(sweep([asked], tmp_path / "kept.json"))
    (cell,) = json.loads((tmp_path / "kept.json").read_text())["cells"]
    fields = {name: cell[name] for name in Experiment.model_fields if name != "instance"}
    assert Experiment(instance=cell["parameters"], **fields).digest() == cell["digest"]
    studio = examples()["studio"]
    given = [
        Experiment(instance=studio.model_copy(update={"items": items}), trials=1)
        for items in (studio.items[1:], studio.items[:-1])
    ]
    assert len({cell.items_digest for cell in sweep(given)}) == 2
