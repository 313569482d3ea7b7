import shutil
import subprocess
import sys

import pytest

from tempsec_ref import Selection, conform, load
from tests.oracle.mistakes import DIAGNOSES, END, ENDED, IDENTICAL, LENGTHS, PACKING, write_mistake
from tests.support import EXTENSIONS, ROOT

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
    named = found.explanation.partition("Likely mistake: ")[2].partition(".")[0]
    assert named == DIAGNOSES.get(name, "")
    assert not conform(command, Selection(replay=found.files), folder=tmp_path).passed


def test_a_mistake_that_one_case_alone_suggests_is_not_named(tmp_path):
    """Doubles let this item in, as half-open intervals would."""
    command = [
        sys.executable,
        write_mistake(tmp_path, END, "float(item.arrival) + float(item.duration)"),
    ]
    selection = Selection(name=["identical/touching-in-tenths"])
    (found,) = conform(command, selection, folder=tmp_path).counterexamples
    assert "should be refused" in found.explanation
    assert "Likely mistake" not in found.explanation


@pytest.mark.parametrize(
    "selection",
    [
        pytest.param(Selection(), marks=pytest.mark.slow),
        Selection(cases=100, max_items=40),
        Selection(extension=[*EXTENSIONS, "alpha"], interval="half_open", cases=60, max_items=20),
    ],
    ids=["default", "short", "extensions"],
)
def test_python_candidate_passes(tmp_path, selection):
    report = conform(PYTHON, selection, folder=tmp_path)
    assert report.passed
    assert len(report.cases) > 400


@pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")
def test_javascript_candidate_passes(tmp_path):
    command = ["node", str(CANDIDATES / "candidate.mjs")]
    selection = Selection(problem=["identical", "lengths"], extension=["alpha"], max_items=300)
    assert conform(command, selection, folder=tmp_path).passed


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
@pytest.mark.parametrize("interval", ["closed", "half_open"])
def test_c_candidate_passes_and_never_overflows(tmp_path, interval):
    subprocess.run(["cc", "-ftrapv", "-o", tmp_path / "c", CANDIDATES / "candidate.c"], check=True)
    selection = Selection(profile="int64", extension=["alpha"], interval=interval, max_items=100)
    report = conform([str(tmp_path / "c")], selection, folder=tmp_path)
    assert report.passed
    assert len(report.cases) > 700


def test_intervals_are_judged_by_the_reading_asked_for(tmp_path):
    half_open = [sys.executable, write_mistake(tmp_path, *IDENTICAL["half-open intervals"])]
    selection = Selection(interval="half_open", cases=20, max_items=20)
    assert conform(half_open, selection, folder=tmp_path).passed
    closed = [sys.executable, write_mistake(tmp_path, ENDED, "self.held[0][0] < now")]
    assert not conform(
        closed, selection.model_copy(update={"problem": ["lengths"]}), folder=tmp_path
    ).passed
