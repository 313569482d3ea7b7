"""The runner itself: profiles, selection and reports."""

import sys
from pathlib import Path

import pytest

from tempsec_ref import Selection, conform, load, save
from tempsec_ref.oracle.conform import playlist
from tempsec_ref.oracle.conform.cases.sequence import Case
from tests.oracle.programs import FLOATS, PYTHON, changed, written
from tests.oracle.programs.mistakes import CUTOFF, IDENTICAL
from tests.support import identical, packing, tempsec, tempsec_json

FEW = ["--problem", "identical", "--cases", "0"]
EAGER = """
import json, sys
for message in map(json.loads, sys.stdin):
    if message["type"] == "arrival":
        print(json.dumps({"id": message["id"], "accepted": True}), flush=True)
"""

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder")


@pytest.mark.slow
def test_honest_floats_pass_the_float_profile():
    report = conform(FLOATS, Selection(profile="float", cases=120, max_items=20))
    assert report.passed
    assert sum(case.name.startswith("packing") for case in report.cases) > 100


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bug", "problem"), [("cutoff", "identical"), ("value", "lengths"), ("epsilon", "packing")]
)
def test_a_logic_bug_fails_the_float_profile(bug, problem):
    (found,) = conform(
        [*FLOATS, bug], Selection(profile="float", problem=[problem])
    ).counterexamples
    assert (found.kind, found.items <= 6) == ("wrong decision", True)
    assert conform(FLOATS, Selection(profile="float", replay=found.files)).passed


def test_a_crash_on_a_huge_number_points_to_the_other_profiles():
    narrow = changed(CUTOFF, f"{CUTOFF} and 1 // (item.options[0][0] < 2**63)")
    names = ["identical/values-beyond-64-bits"]
    (found,) = conform(narrow, Selection(name=names)).counterexamples
    assert "--profile int64" in found.explanation
    (found,) = conform(changed(CUTOFF, "1 // 0"), Selection(name=names)).counterexamples
    assert "--profile" not in found.explanation


def test_five_crashes_give_a_screenful_and_no_advice_that_cannot_help():
    noisy = "import sys; sys.exit('\\n'.join(map(str, range(99))))"
    outcome = tempsec("conform", "--keep-going", "--", sys.executable, "-S", "-c", noisy)
    assert "5 crashes or bad answers" in outcome.stdout
    assert "identical: 6 cases of up to 1 item," in outcome.stdout
    assert "--keep-going" not in outcome.stdout
    assert len(outcome.stdout.splitlines()) <= 60
    assert {"80\n81" in path.read_text() for path in Path().glob("*/*.txt")} == {True}


@pytest.mark.usefixtures("without_shrinking")
def test_a_long_failure_fills_one_screen_and_the_file_has_the_rest():
    wrong = changed(CUTOFF, f"{CUTOFF} and len(self.seen) < 250")
    outcome = tempsec("conform", "--name", "identical/crowd-293", "--", *wrong)
    assert len(outcome.output.splitlines()) <= 60
    assert "Shrinking a failure of 250 items" in outcome.stderr
    assert "identical: 1 case of up to 250 items" in outcome.stdout
    assert "Likely mistake" not in outcome.stdout
    assert [len(load(path).items) for path in Path().glob("*/*.json")] == [250]


def test_a_run_says_whether_proved_code_decided(monkeypatch):
    flags = ["conform", "--name", "packing/two-items-beat-one", "--", *PYTHON]
    assert "Judged by proved code." in tempsec(*flags).stdout
    monkeypatch.setattr("tempsec_ref.runs.engines.CHECKED_ITEMS", 2)
    assert tempsec_json(*flags)["decided_by"] == "tested"


def test_known_failures_must_fail():
    wrong = changed(*IDENTICAL["ids in UTF-16"])
    ties = [*FEW, "--tag", "ties"]
    cases = tempsec_json("conform", *ties, "--", *wrong, code=1)["cases"]
    failed = [case["name"] for case in cases if case["status"] == "failed"]
    Path("known").write_text("# UTF-16\n" + "\n".join(failed))
    assert tempsec("conform", *ties, "--known-failures", "known", "--", *wrong).exit_code == 0
    outcome = tempsec("conform", *ties, "--known-failures", "known", "--", *PYTHON)
    assert outcome.exit_code == 1
    assert "unexpected pass" in outcome.stdout


def test_extensions_are_played_only_on_request():
    plain = changed('start.get("budgets", {})', "{}")
    assert conform(plain, Selection(problem=["packing"], cases=20, max_items=10)).passed
    assert not conform(plain, Selection(tag=["budgets"])).passed


def test_an_answer_without_its_option_is_named():
    report = conform(changed('{"option": option}', "{}"), Selection(tag=["options"]))
    assert "named none" in report.counterexamples[0].explanation


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--name", "nothing", "--", *PYTHON], "nothing was tested"),
        (["--problem", "sorting", "--", *PYTHON], "--problem"),
        (["--profile", "int64", "--problem", "packing", "--", *PYTHON], "int64 has no"),
        (["--junit", "known", "--known-failures", "known", "--", *PYTHON], "would be lost"),
        (["--timeout", "0", "--", *PYTHON], "timeout"),
        (["--", "echo a > made"], "No shell is used"),
    ],
)
def test_a_run_that_tests_nothing_is_an_error(arguments, message):
    outcome = tempsec("conform", *arguments)
    assert outcome.exit_code == 2
    assert message in outcome.stderr
    assert not Path("made").exists()


@pytest.mark.parametrize(
    ("instance", "profile", "cause"),
    [
        (packing(epsilon=0), "int64", "no packing problem"),
        (identical((2**70, 1)), "int64", "do not fit into 64 bits"),
        (identical((10**400, 1)), "float", "too large for a double"),
    ],
)
def test_a_file_that_the_profile_cannot_carry_is_named(instance, profile, cause):
    save(instance, "case.json")
    outcome = tempsec("conform", "--replay", "case.json", "--profile", profile, "--", *PYTHON)
    assert outcome.exit_code == 2
    assert outcome.stderr.startswith("Error: case.json, ")
    assert cause in outcome.stderr


def test_an_overload_that_doubles_could_hide_passes_with_a_note(monkeypatch):
    touching = identical((1, "1/2", 0), (2, "3/4", 0))
    monkeypatch.setattr(playlist, "select_cases", lambda _: [Case("touching", touching)])
    exact, rounded = (
        conform(written(EAGER), Selection(profile=profile), feasible_only=True)
        for profile in ("exact", "float")
    )
    assert (exact.passed, rounded.passed) == (False, True)
    assert "1 case ended early" in rounded.notes[0]
