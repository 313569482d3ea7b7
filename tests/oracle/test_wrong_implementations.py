import shutil
import sys

import pytest

from tempsec_ref import Selection, conform, load
from tests.oracle.mistakes import IDENTICAL, LENGTHS, NEEDS_A_HISTORY, PACKING, write_mistake
from tests.support import ROOT

CANDIDATES = ROOT / "spec" / "candidates"
PYTHON = [sys.executable, str(CANDIDATES / "candidate.py")]
MISTAKES = {"identical": IDENTICAL, "lengths": LENGTHS, "packing": PACKING}


@pytest.mark.parametrize(("problem", "name"), [(p, name) for p in MISTAKES for name in MISTAKES[p]])
def test_mistake_is_caught_and_shrunk(tmp_path, problem, name):
    command = [sys.executable, write_mistake(tmp_path, *MISTAKES[problem][name])]
    report = conform(command, Selection(problem=[problem]), folder=tmp_path)
    (found,) = report.counterexamples
    assert not report.passed
    assert found.kind == "wrong decision"
    assert found.items == len(load(found.files[0]).items) <= 6
    assert "Likely mistake" in found.explanation
    assert not conform(command, Selection(replay=found.files), folder=tmp_path).passed


@pytest.mark.parametrize("name", NEEDS_A_HISTORY)
def test_mistake_that_needs_many_items_is_caught(tmp_path, monkeypatch, name):
    monkeypatch.setattr(sys.modules[conform.__module__], "_SHRINK_SECONDS", 0)
    problem, old, new = NEEDS_A_HISTORY[name]
    command = [sys.executable, write_mistake(tmp_path, old, new)]
    report = conform(command, Selection(problem=[problem], cases=0), folder=tmp_path)
    assert [found.kind for found in report.counterexamples] == ["wrong decision"]


@pytest.mark.parametrize(
    "selection",
    [
        Selection(),
        Selection(extension=["budgets", "options", "arrival_cdf"], interval="half_open", cases=60),
    ],
    ids=["default", "extensions"],
)
def test_python_candidate_passes(tmp_path, selection):
    report = conform(PYTHON, selection, folder=tmp_path)
    assert report.passed
    assert len(report.cases) > 400


@pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")
def test_javascript_candidate_passes(tmp_path):
    command = ["node", str(CANDIDATES / "candidate.mjs")]
    assert conform(command, Selection(problem=["identical", "lengths"]), folder=tmp_path).passed


def test_intervals_are_judged_by_the_reading_asked_for(tmp_path):
    half_open = [sys.executable, write_mistake(tmp_path, *IDENTICAL["half-open intervals"])]
    selection = Selection(interval="half_open", cases=20)
    assert conform(half_open, selection, folder=tmp_path).passed
    closed = [sys.executable, write_mistake(tmp_path, "(closed and now == end)", "now == end")]
    assert not conform(
        closed, selection.model_copy(update={"problem": ["lengths"]}), folder=tmp_path
    ).passed
