"""With several jobs, the policy that is played is the one that the caller has now."""

import importlib
import os
import subprocess
import sys
from pathlib import Path
from threading import Lock

import psutil
import pytest

from tempsec_ref import Experiment, PolicyError, Scheduler, UnfinishedError, simulate
from tempsec_ref.experiments.forks import can_fork
from tests.experiments.policies.test_policies import OUTSIDE, Answering
from tests.support import identical

PLAN = Experiment(instance=identical((1, 0), (2, 0), capacity=2), trials=3)
MODULE = """
import os, pathlib, helper_of_mine
class Mine:
    is_open = True
    def __init__(self, parameters): pass
    def offer(self, item):
        is_closed = "CLOSED" in os.environ or pathlib.Path("closed").exists()
        return self.is_open and helper_of_mine.IS_OPEN and not is_closed
"""
needs_forks = pytest.mark.skipif(not can_fork(), reason="elsewhere the policy has no workers")


def share_of(policy, **options):
    return simulate(PLAN, policy=policy, **options).policy_to_relaxation.estimate


@pytest.fixture
def mine(tmp_path, monkeypatch):
    Path("mine.py").write_text(MODULE)
    Path("helper_of_mine.py").write_text("IS_OPEN = True")
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("mine")
    del sys.modules["mine"], sys.modules["helper_of_mine"]


@pytest.mark.parametrize("forks", [can_fork, lambda: False], ids=["here", "without forks"])
@pytest.mark.parametrize("change", ["attribute", "global", "reload", "variable", "folder"])
def test_a_change_to_a_class_is_seen(mine, change, forks, monkeypatch):
    monkeypatch.setattr("tempsec_ref.experiments.workers.can_fork", forks)
    assert share_of(mine.Mine, jobs=2) == 1
    if change == "attribute":
        mine.Mine.is_open = False
    elif change == "global":
        mine.helper_of_mine.IS_OPEN = False
    elif change == "reload":
        Path("mine.py").write_text(MODULE.replace("True", "False"))
        importlib.reload(mine)
    elif change == "variable":
        monkeypatch.setenv("CLOSED", "1")
    else:
        Path("other/closed").mkdir(parents=True)
        monkeypatch.chdir("other")
    assert share_of(mine.Mine, jobs=2) == 0


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs sh")
def test_a_command_gets_the_environment_and_folder_of_the_call(monkeypatch):
    command = ["sh", "-c", 'test -z "$CLOSED" && ! test -e closed && exec "$@"', "sh", *OUTSIDE]
    command.append("first come")
    monkeypatch.setattr("tempsec_ref.experiments.policies.runner.SHRINK_SECONDS", 0)
    assert simulate(PLAN, policy=command, jobs=2) == simulate(PLAN, policy=command)
    with monkeypatch.context() as changed:
        changed.setenv("CLOSED", "1")
        with pytest.raises(PolicyError, match="crash"):
            share_of(command, jobs=2)
    assert share_of(command, jobs=2) == 1
    Path("other/closed").mkdir(parents=True)
    monkeypatch.chdir("other")
    with pytest.raises(PolicyError, match="crash"):
        share_of(command, jobs=2)


def test_a_policy_need_not_be_fit_for_pickle():
    lock = Lock()

    def make(parameters):
        return Answering(lock and Scheduler(parameters).offer)

    assert simulate(PLAN, policy=make, jobs=2) == simulate(PLAN, policy=make)


@needs_forks
def test_a_class_is_played_by_as_many_workers_as_jobs_and_none_is_left():
    def sign(parameters):
        Path(str(os.getpid())).touch()
        return Scheduler(parameters)

    share_of(sign, jobs=2)
    workers = [int(path.name) for path in Path().iterdir()]
    assert [psutil.pid_exists(worker) for worker in workers] == [False, False]


@needs_forks
def test_ctrl_c_ends_workers_that_are_in_the_middle_of_a_trial():
    """A `ProcessPoolExecutor` would wait for the stuck one, until its alarm."""
    program = """
import multiprocessing, os, signal
from tempsec_ref.experiments.forks import map_in_forks
def stick(_):
    signal.signal(signal.SIGALRM, lambda *_: (open("waited", "w"), os._exit(1)))
    signal.alarm(60)
    while not ready.poll(): pass
    os.kill(os.getppid(), signal.SIGINT)
    signal.pause()
signal.signal(signal.SIGINT, signal.default_int_handler)
ready, waiting = multiprocessing.Pipe()
outcomes = map_in_forks(lambda task: task and stick(task), [0, 1], 1)
try:
    next(outcomes)
    waiting.send(True)
    next(outcomes)
except KeyboardInterrupt:
    outcomes.close()
    print(multiprocessing.active_children(), os.path.exists("waited"))
"""
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert ended.stdout == b"[] False\n"


@needs_forks
@pytest.mark.parametrize(
    ("end", "fate"),
    [(lambda: psutil.Process().kill(), "killed by SIGKILL"), (lambda: os._exit(7), "with code 7")],
)
def test_a_lost_worker_is_reported(end, fate):
    ours = os.getpid()

    def die(_):
        assert os.getpid() != ours
        end()

    with pytest.raises(UnfinishedError, match=f"{fate}.*--jobs"):
        share_of(die, jobs=2)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs sh")
def test_a_lost_worker_of_joblib_is_reported():
    kill_the_worker = ["sh", "-c", f"test $PPID != {os.getpid()} && kill -KILL $PPID"]
    with pytest.raises(UnfinishedError, match=r"killed by SIGKILL.*--jobs"):
        share_of(kill_the_worker, jobs=2)


@needs_forks
def test_a_worker_does_not_wait_for_the_threads_of_highs():
    program = """
import highspy
from tempsec_ref.experiments.forks import map_in_forks
def solve(_):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 4)
    picks = [highs.addBinary() for _ in range(30)]
    for row in range(2, 6):
        highs.addConstr(sum(n**row % 97 * pick for n, pick in enumerate(picks)) <= 400)
    highs.maximize(sum((n**7 % 89 + 50) * pick for n, pick in enumerate(picks)))
    return highs.getObjectiveValue()
assert [solve(0)] == list(map_in_forks(solve, [0], 1))
"""
    assert subprocess.run([sys.executable, "-c", program], timeout=300, check=False).returncode == 0
