"""Each way of using the package runs the functions that the theorems are about."""

import sys

import pytest

from tempsec_ref import Scheduler, compare, examples, optimum, run, save, verify
from tempsec_ref.proved.checkers.lp import find_flaws
from tempsec_ref.proved.checkers.optimum import supported_range
from tempsec_ref.proved.engine.admission import find_overload, fits
from tempsec_ref.proved.engine.packing import decide_packing
from tempsec_ref.proved.engine.slots import decide_identical, decide_lengths
from tempsec_ref.testing import assert_keeps_invariants, assert_matches_reference
from tests.support import PROBLEMS, ROOT, tempsec

DECIDING = {
    "identical": [decide_identical],
    "lengths": [decide_lengths],
    "packing": [decide_packing, find_flaws],
}
CANDIDATE = ["--", sys.executable, ROOT / "spec" / "candidates" / "candidate.py"]
FEW_CASES = ["--name", "*/generated-*", "--cases", 3]


def calls(functions, action):
    """Return how often the action calls the least called of the functions."""
    counts = {function.__code__: 0 for function in functions}

    def note(frame, event, _):
        if event == "call" and frame.f_code in counts:
            counts[frame.f_code] += 1

    before = sys.getprofile()
    sys.setprofile(note)
    try:
        action()
    finally:
        sys.setprofile(before)
    return min(counts.values())


def command(*arguments):
    def action():
        outcome = tempsec(*arguments)
        assert outcome.exit_code == 0, outcome.output

    return action


@pytest.fixture(params=PROBLEMS)
def instance(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    [example] = [each for each in examples().values() if each.problem == request.param]
    save(example, "instance.json")
    return example


@pytest.mark.parametrize(
    "flags",
    [
        [],
        ["--json"],
        ["-o", "result.json"],
        ["--csv", "out.csv"],
        ["--certificates"],
        ["--compare"],
    ],
    ids=" ".join,
)
def test_the_command_run_decides_each_item(instance, flags):
    action = command("run", "instance.json", *flags)
    assert calls(DECIDING[instance.problem], action) >= len(instance.items)


def test_an_explanation_comes_from_a_run_of_the_engine(instance):
    action = command("run", "instance.json", "--explain", instance.items[0].id)
    assert calls(DECIDING[instance.problem], action) >= len(instance.items)


def test_the_function_run_decides_each_item(instance):
    assert calls(DECIDING[instance.problem], lambda: run(instance)) >= len(instance.items)


def test_a_scheduler_decides_each_item(instance):
    scheduler = Scheduler(instance)
    for item in instance.arrivals():
        assert calls(DECIDING[instance.problem], lambda item=item: scheduler.offer(item)) >= 1


def test_first_come_first_served_asks_whether_each_item_fits(instance):
    assert calls([fits], lambda: compare(instance)) >= len(instance.items)


def test_verify_decides_each_item(instance):
    command("run", "instance.json", "-o", "result.json")()
    result = run(instance)
    for action in (
        command("verify", "instance.json", "result.json"),
        lambda: verify(instance, result),
    ):
        assert calls(DECIDING[instance.problem], action) >= len(instance.items)


def test_conform_and_a_trace_decide_each_item(instance, tmp_path):
    selection = ["--problem", instance.problem, *FEW_CASES]
    export = command("conform", *selection, "--export", "suite.jsonl")
    export()
    arrivals = (tmp_path / "suite.jsonl").read_text("utf-8").count('"type": "arrival"')
    assert arrivals > 0
    for action in (
        export,
        command("conform", *selection, *CANDIDATE),
        command("verify", "--trace", "suite.jsonl"),
    ):
        assert calls(DECIDING[instance.problem], action) >= arrivals


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_assertions_decide_each_item(problem):
    offered = []

    def unwatched(instance):
        """Be a right implementation whose own calls are not counted."""
        offered.extend(instance.items)
        watcher = sys.getprofile()
        sys.setprofile(None)
        accepted = run(instance).accepted
        sys.setprofile(watcher)
        return accepted

    def asserting(assertion):
        return lambda: assertion(unwatched, problem, examples=3, max_items=2)

    assert calls(DECIDING[problem], asserting(assert_matches_reference)) >= len(offered) > 0
    assert calls([find_overload], asserting(assert_keeps_invariants)) > 0


def test_each_range_that_is_found_or_verified_is_the_proved_one(instance):
    ranges = 1 if instance.problem == "packing" else 2  # OPT, and OPT* where it is a knapsack
    found = optimum(instance, certificates=True)
    assert calls([supported_range], lambda: optimum(instance)) >= ranges
    assert calls([supported_range], lambda: verify(instance, found)) >= ranges
