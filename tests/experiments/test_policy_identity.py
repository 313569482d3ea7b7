"""A cell is resumed for the policy that it measured, and for no other."""

import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from threading import Lock

import pytest

from tempsec_ref import Experiment, Scheduler, sweep
from tempsec_ref.experiments.policies.identity import Identity
from tempsec_ref.experiments.policies.python_sources import python_sources
from tempsec_ref.experiments.sweeps import read_cells
from tests.experiments.test_policies import OUTSIDE, SMALL
from tests.support import ROOT, identical, tempsec

FILES = {
    "mine.py": "import helper\nfrom tools import deep\nopen('own.json'), os.environ['LEVEL']\n",
    "helper.py": "import further\n",
    "further.py": "1\n",
    "tools/__init__.py": "\n",
    "tools/deep.py": "1\n",
    "own.json": "1\n",
    "given.cfg": "1\n",
}


@pytest.fixture(autouse=True)
def _among_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("tools").mkdir()
    for name, text in {**FILES, "unrelated.py": "1\n"}.items():
        Path(name).write_text(text)


def identity(policy):
    return Identity.of(policy, None, "failures")


@pytest.mark.parametrize("words", [["mine.py"], ["-m", "mine"], ["-c", "import mine"]])
@pytest.mark.parametrize("name", [*FILES, "unrelated.py"])
def test_a_command_is_another_once_a_file_that_it_reaches_is_edited(words, name):
    command = [sys.executable, *words, "--config=given.cfg"]
    record = identity(command).record()
    Path(name).write_text("2\n")
    assert identity(command).matches(record) == (name == "unrelated.py")


def test_a_command_is_another_with_other_words_or_a_variable_that_it_names(monkeypatch):
    command = [sys.executable, "mine.py", "x" * 9_000]
    record = identity(command).record()
    monkeypatch.setenv("UNRELATED", "2")
    assert identity(command).matches(record)
    assert not identity([*command, "2"]).matches(record)
    monkeypatch.setenv("LEVEL", "2")
    assert not identity(command).matches(record)


def test_a_log_that_the_policy_makes_does_not_count_but_a_file_that_comes_later_does():
    command = [sys.executable, "mine.py", "log.txt", "later.cfg"]
    running = identity(command)
    Path("log.txt").write_text("started")
    record = running.record()
    assert identity(command).matches(record)
    Path("later.cfg").write_text("1")
    assert not identity(command).matches(record)


def test_an_edit_during_the_trials_leaves_a_cell_that_nothing_matches():
    command = [sys.executable, "mine.py"]
    running = identity(command)
    Path("own.json").write_text("2\n")
    record = running.record()
    assert record.changed == (str(Path("own.json").resolve()),)
    assert not running.matches(record)
    assert not identity(command).matches(record)


MODULE = """
import dataclasses, functools, math
LIMIT, WORDS = 1, {"a", "b", "c", "d"}
@functools.cache
def helper(value):
    return math.floor(value) + 2
class Base:
    @property
    def floor(self):
        return 3
    @staticmethod
    def scale(factor=4):
        import further
        return open("own.json")
@dataclasses.dataclass
class Mine(Base):
    parameters: object
    bonus: int = 5
    def offer(self, item):
        return super().floor and any(helper(x) > LIMIT for x in [item.value]) and "a" in WORDS
"""


def defined(source):
    exec(source, scope := {"__name__": __name__})
    return python_sources(scope["Mine"])


@pytest.mark.parametrize("part", ["1", "2", "3", "4", "5", '"d"', "floor(value)"])
def test_a_class_is_another_once_any_code_or_value_that_it_reaches_is(part):
    edited = MODULE.replace(part, "ceil(value)" if "(" in part else '"9"')
    assert defined(MODULE) == defined(f"# a remark\n{MODULE}\nOTHER = 2") != defined(edited)


@pytest.mark.parametrize("name", ["further.py", "own.json"])
def test_a_class_is_another_once_a_file_that_it_names_is_edited(name):
    before = defined(MODULE)
    Path(name).write_text("2\n")
    assert defined(MODULE) != before


def test_arguments_and_closures_count_and_what_cannot_be_pickled_never_matches():
    def closing(limit):
        return lambda _: limit

    for make in (closing, partial(partial, Scheduler)):
        assert python_sources(make(1)) == python_sources(make(1)) != python_sources(make(2))
    locked = closing(Lock())
    assert python_sources(locked) != python_sources(locked)


@pytest.mark.slow
def test_a_class_is_the_same_in_another_process():
    shown = f"import {python_sources.__module__} as m; print(m.python_sources(Mine)[''])"
    Path("main.py").write_text(MODULE + shown)
    surroundings = ({**os.environ, "PYTHONPATH": str(ROOT), "PYTHONHASHSEED": n} for n in "12")
    outputs = [subprocess.check_output([sys.executable, "main.py"], env=e) for e in surroundings]
    assert outputs[0] == outputs[1]


def test_one_file_keeps_the_cells_of_each_policy_and_of_none(monkeypatch):
    experiments = [Experiment(instance=identical((1, 0), (2, 0)), trials=2)]
    policies = [None, Scheduler, [*OUTSIDE, "first come"], [*OUTSIDE, "one start"]]
    cells = [next(sweep(experiments, "kept.json", policy=policy)) for policy in policies]
    assert list(read_cells("kept.json")) == cells
    monkeypatch.delattr("tempsec_ref.experiments.sweeps.measure")
    assert [next(sweep(experiments, "kept.json", policy=policy)) for policy in policies] == cells


def test_the_command_says_when_it_resumes_a_policy():
    arguments = ["simulate", *SMALL, "-o", "kept.json", "--", *OUTSIDE, "first come"]
    first, second = tempsec(*arguments), tempsec(*arguments)
    assert "The policy less Algorithm 3" in first.stdout == second.stdout
    assert ["resumed" in each.stderr for each in (first, second)] == [False, True]
