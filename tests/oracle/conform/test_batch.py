"""Programs that read a whole instance, and policies that are held only to feasibility."""

import json
import shlex
from pathlib import Path

import pytest

from tempsec_ref import Selection, conform, load
from tests.oracle.programs import written
from tests.oracle.programs.mistakes import CUTOFF, IDENTICAL, LOAD, SOURCE
from tests.support import tempsec

AS_JSON = "print(json.dumps({'accepted': list(taken), 'options': options}))"
AS_LINES = "sys.stdout.buffer.write(''.join(f'{each}\\r\\n' for each in taken).encode())"
FEW = Selection(name=["identical/*-escaping", "identical/no-items", "lengths/ids-comp*"])

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder")


def batch(ending, old="", new=""):
    main = f"""
instance = json.load(sys.stdin)
run = Run(instance)
answers = [run.decide(item) for item in instance["items"]]
taken = [each["id"] for each in answers if each["accepted"]]
options = {{each["id"]: each["option"] for each in answers if "option" in each}}
{ending}
"""
    return written(SOURCE.replace(old, new).partition("def main")[0] + main)


def policy(answer):
    return written(
        "import json, sys\nfor m in map(json.loads, sys.stdin):\n"
        f"    if 'id' in m: print(json.dumps({{'id': m['id'], **{answer}}}), flush=True)"
    )


@pytest.mark.parametrize("ending", [AS_JSON, AS_LINES])
def test_a_right_batch_program_passes(ending):
    assert conform(batch(ending), FEW, batch=True).passed


def test_a_batch_program_names_options_in_json():
    assert conform(batch(AS_JSON), Selection(name=["last-of-many-options"]), batch=True).passed


def test_a_batch_program_gets_every_default_in_an_instance_file():
    keep = "open('sent.json', 'w').write(json.dumps(instance)); print(*taken, sep='\\n')"
    for name, field in (("alpha-defaults-to-half", "alpha"), ("epsilon-by-default", "epsilon")):
        assert conform(batch(keep), Selection(name=[name]), batch=True).passed
        sent = json.loads(Path("sent.json").read_text())
        assert {field, "interval", "seed"} <= sent.keys()
        assert all(item.tiebreak is not None for item in load("sent.json").items)


def test_batches_are_fewer_unless_a_number_is_given():
    last = {"name": ["identical/generated-2?"]}
    command = batch(AS_JSON)
    assert (
        "nothing was tested"
        in tempsec("conform", "--batch", "--name", *last["name"], *command).stderr
    )
    assert len(conform(command, Selection(**last, cases=22), batch=True).cases) == 2


@pytest.mark.usefixtures("without_shrinking")
def test_a_wrong_batch_program_is_replayed_as_one():
    wrong = batch(AS_LINES, *IDENTICAL["half-open intervals"])
    outcome = tempsec("conform", "--batch", "--name", "identical/touching-conflicts", *wrong)
    assert outcome.exit_code == 1
    replay = next(line for line in outcome.stdout.splitlines() if "--replay" in line)
    assert "should be refused" in tempsec(*shlex.split(replay)[1:]).stdout


@pytest.mark.usefixtures("without_shrinking")
def test_a_fault_that_needs_later_items_keeps_them():
    peeking = batch("print(*taken[len(instance['items']) > 1 :], sep='\\n')")
    report = conform(peeking, Selection(name=["identical/overlap-blocks"]), batch=True)
    (found,) = report.counterexamples
    assert found.items == 2
    assert not conform(peeking, Selection(replay=found.files), batch=True).passed


@pytest.mark.parametrize(
    ("ending", "kind", "detail"),
    [
        ("sys.exit(3)", "crash", "code 3"),
        ("print('Done.')", "bad answer", "no item has that id"),
        ("print('a\\na')", "bad answer", "twice"),
        ("print('{')", "bad answer", "JSON"),
        ("import time; time.sleep(600)", "hang", "still running"),
    ],
)
def test_a_batch_breakdown_gets_a_verdict(ending, kind, detail):
    Path("one.json").write_text(
        '{"format": "tempsec/1", "problem": "identical", "gamma": 1, "capacity": 1, '
        '"items": [{"id": "a", "value": 1, "arrival": 1}]}'
    )
    timeout = 1 if kind == "hang" else None
    report = conform(batch(ending), Selection(replay=["one.json"]), batch=True, timeout=timeout)
    assert [(each.kind, detail in each.explanation) for each in report.counterexamples] == [
        (kind, True)
    ]


@pytest.mark.parametrize("profile", ["exact", "float"])
def test_any_policy_that_never_overloads_is_feasible(profile):
    selection = Selection(problem=["identical"], profile=profile, cases=30, max_items=20)
    first_come = SOURCE.replace(CUTOFF, "True")
    if profile == "float":
        first_come = first_come.replace("parse_float=Fraction", "").replace(
            "item.arrival + item.duration", "float(item.arrival) + float(item.duration)"
        )
    assert conform(written(first_come), selection, feasible_only=True).passed
    assert not conform(written(first_come), Selection(name=["identical/arrival-at-zero"])).passed


def test_a_policy_that_accepts_everything_fails_with_a_shrunk_overload():
    outcome = tempsec("conform", "--feasible-only", "--", *policy("{'accepted': True}"))
    assert outcome.exit_code == 1
    assert "Overload in identical/" in outcome.stdout
    assert len(outcome.stdout.splitlines()) <= 60
    sizes = {(each := load(path)).problem: len(each.items) for path in Path().glob("*/*.json")}
    assert sizes == {"identical": 2, "lengths": 2, "packing": 1}
    replay = next(line for line in outcome.stdout.splitlines() if "--replay" in line)
    assert "It does not fit" in tempsec(*shlex.split(replay)[1:]).stdout


@pytest.mark.slow
def test_an_overload_of_a_large_capacity_is_found():
    wrong = written(SOURCE.replace(CUTOFF, "True").replace(LOAD, f"{LOAD} + (limits[name] > 9)"))
    selection = Selection(problem=["identical"], cases=0, max_items=20)
    (found,) = conform(wrong, selection, feasible_only=True).counterexamples
    assert (found.kind, found.items) == ("overload", 11)


def test_an_option_that_does_not_exist_is_a_bad_answer():
    command = policy("{'accepted': True, 'option': -1}")
    report = conform(command, Selection(name=["last-of-many-options"]), feasible_only=True)
    assert report.counterexamples[0].kind == "bad answer"
