"""Which cells a sweep resumes, and how several sweeps share a file."""

import errno
import json
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

from tempsec_ref import Experiment, InputError, Scheduler, sweep
from tempsec_ref.experiments.sweeps import read_cells
from tests.experiments.test_policies import OUTSIDE, SMALL, Refusing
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


@pytest.mark.parametrize("has_locks", [True, False])
def test_a_sweep_resumes_on_an_smb_share(monkeypatch, has_locks):
    """There, a lock shuts out every other descriptor, and modes cannot be changed."""
    fcntl, held = pytest.importorskip("fcntl"), []

    def refuse(*_):
        raise OSError(errno.ENOTSUP, "Operation not supported")

    def unless_locked(action):
        def act(path, *rest, **options):
            for each in filter(Path.exists, map(Path, (path, *rest))):
                if any(
                    os.path.samestat(os.fstat(f.fileno()), each.stat())
                    for f in held
                    if not f.closed
                ):
                    raise OSError(errno.EACCES, "Permission denied")
            return action(path, *rest, **options)

        return act

    monkeypatch.setattr(
        fcntl, "flock", (lambda file, _: held.append(file)) if has_locks else refuse
    )
    monkeypatch.setattr(Path, "chmod", refuse)
    monkeypatch.setattr(Path, "open", unless_locked(Path.open))
    monkeypatch.setattr(Path, "replace", unless_locked(Path.replace))
    for count in (1, 2):
        list(sweep(map(plan, range(count)), "kept.json"))
    assert (seeds_in("kept.json"), bool(held)) == ([0, 1], has_locks)
    assert list(Path().iterdir()) == [Path("kept.json")]


def test_without_a_version_a_policy_is_measured_again_and_no_cell_is_lost(monkeypatch):
    class Mine(Scheduler):
        pass

    before = next(sweep([plan()], "kept.json", policy=Mine))
    assert next(sweep([plan()], "kept.json", policy=Mine)) == before
    monkeypatch.setattr(Mine, "offer", Refusing.offer)
    after = next(sweep([plan()], "kept.json", policy=Mine))
    assert after.policy_to_relaxation.estimate == 0 < before.policy_to_relaxation.estimate
    assert list(read_cells("kept.json")) == [before, after]


def test_a_cell_is_resumed_only_for_the_same_policy_and_version(monkeypatch):
    asked = [
        {},
        {"policy": Scheduler, "policy_version": "1"},
        {"policy": Scheduler, "policy_version": "2"},
        {"policy": Refusing, "policy_version": "1"},
        {"policy": type("Scheduler", (Refusing,), {}), "policy_version": "1"},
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
