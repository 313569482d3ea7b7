import shutil
import subprocess

import pytest

from tempsec_ref import Selection, conform, load
from tests.oracle.programs import CANDIDATES, PYTHON, changed
from tests.oracle.programs.mistakes import DIAGNOSES, END, ENDED, IDENTICAL, LENGTHS, PACKING
from tests.support import EXTENSIONS

MISTAKES = {"identical": IDENTICAL, "lengths": LENGTHS, "packing": PACKING}

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder")


@pytest.mark.parametrize(("problem", "name"), [(p, name) for p in MISTAKES for name in MISTAKES[p]])
@pytest.mark.slow
def test_mistake_is_caught_and_shrunk(problem, name):
    command = changed(*MISTAKES[problem][name])
    report = conform(command, Selection(problem=[problem]))
    (found,) = report.counterexamples
    assert not report.passed
    assert found.kind == "wrong decision"
    assert found.items == len(load(found.files[0]).items) <= 6
    named = found.explanation.partition("Likely mistake: ")[2].partition(".")[0]
    assert named == DIAGNOSES.get(name, "")
    assert not conform(command, Selection(replay=found.files)).passed


def test_a_mistake_that_one_case_alone_suggests_is_not_named():
    """Doubles let this item in, as half-open intervals would."""
    command = changed(END, "float(item.arrival) + float(item.duration)")
    selection = Selection(name=["identical/touching-in-tenths"])
    (found,) = conform(command, selection).counterexamples
    assert "should be refused" in found.explanation
    assert "Likely mistake" not in found.explanation


@pytest.mark.parametrize(
    "selection",
    [
        pytest.param(Selection(), marks=pytest.mark.slow),
        pytest.param(Selection(cases=100, max_items=40), marks=pytest.mark.slow),
        Selection(extension=[*EXTENSIONS, "alpha"], interval="half_open", cases=60, max_items=20),
    ],
    ids=["default", "short", "extensions"],
)
def test_python_candidate_passes(selection):
    report = conform(PYTHON, selection)
    assert report.passed
    assert len(report.cases) > 400


@pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")
@pytest.mark.slow
def test_javascript_candidate_passes():
    command = ["node", str(CANDIDATES / "candidate.mjs")]
    selection = Selection(problem=["identical", "lengths"], extension=["alpha"], max_items=300)
    assert conform(command, selection).passed


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
@pytest.mark.parametrize("interval", ["closed", "half_open"])
def test_c_candidate_passes_and_never_overflows(tmp_path, interval):
    subprocess.run(["cc", "-ftrapv", "-o", tmp_path / "c", CANDIDATES / "candidate.c"], check=True)
    selection = Selection(profile="int64", extension=["alpha"], interval=interval, max_items=100)
    report = conform([str(tmp_path / "c")], selection)
    assert report.passed
    assert len(report.cases) > 700


def test_intervals_are_judged_by_the_reading_asked_for():
    half_open = changed(*IDENTICAL["half-open intervals"])
    selection = Selection(interval="half_open", cases=20, max_items=20)
    assert conform(half_open, selection).passed
    closed = changed(ENDED, "self.held[0][0] < now")
    assert not conform(closed, selection.model_copy(update={"problem": ["lengths"]})).passed


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("item.duration / self.gamma", "1", "the LP leaves out durations"),
        (
            "a if name in self.budgets else a * part",
            "a * part",
            "the LP scales budgets by durations",
        ),
        (END, "item.arrival + self.gamma", "every item holds for γ"),
    ],
)
@pytest.mark.slow
def test_a_mistake_about_durations_shows_only_on_request(old, new, named):
    command, few = changed(old, new), {"problem": ["packing"], "cases": 10, "max_items": 4}
    assert conform(command, Selection(**few, extension=["budgets"])).passed
    asked = Selection(**few, extension=["durations", "budgets"])
    (found,) = conform(command, asked).counterexamples
    assert f"Likely mistake: {named}." in found.explanation
    assert found.items <= 2
