"""A failure is shown in the numbers that were sent, and its replay command fails too."""

import json
import re
import shlex
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tempsec_ref import Selection, conform, save
from tests.oracle.programs import PYTHON, changed, written
from tests.oracle.programs.mistakes import CUTOFF, IDENTICAL
from tests.oracle.programs.tree_bugs import SOURCE as TREE
from tests.support import identical, tempsec

FEW = ["--problem", "identical", "--cases", "0"]

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder")


def test_state_kept_across_cases_is_reproduced_with_two_files():
    leaky = changed("self.seen: list[Item] = []", "self.seen = globals().setdefault('kept', [])")
    (found,) = conform(leaky, Selection(problem=["identical"], cases=0)).counterexamples
    assert found.explanation.startswith('State survives "start"')
    assert not conform(leaky, Selection(replay=found.files)).passed


def test_a_case_that_fails_otherwise_in_a_fresh_process_is_not_said_to_pass_there():
    once = "(1 // 0 if not __import__('os').path.exists('ran') and open('ran', 'w') else False)"
    (found,) = conform(
        changed(CUTOFF, once), Selection(name=["identical/one-item"])
    ).counterexamples
    assert found.kind == "wrong decision"
    assert "State survives" not in found.explanation


def test_the_printed_command_replays_the_failure():
    wrong = changed(*IDENTICAL["half-open intervals"])
    outcome = tempsec("conform", *FEW, "--junit", "junit.xml", "--", *wrong)
    assert outcome.exit_code == 1
    assert "Likely mistake: the end of an interval" in outcome.stdout
    line = next(line for line in outcome.stdout.splitlines() if "--replay" in line)
    arguments = shlex.split(line)[1:]
    assert tempsec(*arguments).exit_code == 1
    assert tempsec(*arguments[:-3], *PYTHON).exit_code == 0
    suite = ElementTree.parse("junit.xml").find("testsuite")
    assert int(suite.get("failures")) == len(suite.findall("*/failure")) > 0
    assert int(suite.get("tests")) == len(suite)
    assert all(float(each.get("time")) >= 0 for each in (suite, *suite))
    assert all(each.text for each in suite.findall("*/failure"))


def replayed(found):
    return tempsec(*shlex.split(found.replay)[1:]).exit_code


def test_state_that_takes_many_cases_to_show_is_replayed_with_all_of_them():
    leaky = changed("run = Run(message)", "run = Run(message); STARTS.append(1)")
    source = Path(leaky[-1]).read_text().replace(CUTOFF, f"{CUTOFF} and len(STARTS) < 9")
    leaky = written(source.replace("ZERO, ONE =", "STARTS = []\nZERO, ONE ="))
    selection = Selection(problem=["identical"], cases=0, max_items=1)
    (found,) = conform(leaky, selection).counterexamples
    assert "passes in a fresh process, and fails after 8 others" in found.explanation
    assert [Path(file).suffix for file in found.files] == [".jsonl", ".json"]
    assert replayed(found) == 1
    assert conform(leaky, Selection(replay=found.files[1:])).passed
    assert conform(PYTHON, Selection(replay=found.files)).passed


@pytest.mark.usefixtures("timing_out_once_stalled")
def test_a_hang_that_needs_an_earlier_case_is_replayed_with_it(monkeypatch):
    monkeypatch.setattr("tempsec_ref.oracle.conform.process._GRACE_SECONDS", 0.1)
    stall = "open('stalled', 'w').close(); import time; time.sleep(600)"
    start = "run = Run(message)"
    hanging = changed(start, f"exec({stall!r} * ('run' in vars())); {start}")
    (found,) = conform(hanging, Selection(name=["identical/cut*"], cases=0)).counterexamples
    assert (found.kind, len(found.files), replayed(found)) == ("hang", 2, 1)


@pytest.mark.usefixtures("without_shrinking")
@pytest.mark.parametrize("failing_runs", [1, 3])
def test_a_failure_that_does_not_recur_gets_no_replay_command(failing_runs):
    runs = "(log := open('runs', 'a')).write('x') * log.tell()"
    unsteady = changed(CUTOFF, f"{CUTOFF} and {runs} > {failing_runs}")
    outcome = tempsec("conform", "--name", "identical/one-item", "--", *unsteady)
    assert outcome.exit_code == 1
    assert "The answers vary from run to run" in outcome.stdout
    assert "--replay" not in outcome.stdout


def test_a_repeated_answer_is_not_taken_for_state_that_survives():
    """The second line is printed so late that it passes for the next case's answer."""
    late = written(
        "import sys\nowed = ''\nfor line in sys.stdin:\n    if 'arrival' in line:\n"
        """        print(end=owed or '{"id": "a", "accepted": true}\\n', flush=True)\n"""
        """        owed = '{"id": "a", "accepted": false}\\n'\nprint(end=owed)"""
    )
    selection = Selection(name=["identical/one-item", "identical/arrival-at-one"])
    (found,) = conform(late, selection).counterexamples
    assert (found.kind, len(found.files), replayed(found)) == ("bad answer", 1, 1)


def test_a_failure_that_depends_on_the_order_of_fields_is_replayed_in_that_order():
    read = "item = Item(message, self.gamma)"
    picky = changed(read, f"assert next(iter(message)) == 'type'; {read}")
    selection = Selection(problem=["identical"], tag=["generated"], cases=3)
    (found,) = conform(picky, selection).counterexamples
    assert (found.items, replayed(found)) == (1, 1)
    assert next(iter(json.loads(found.sent[-1]))) != "type"


@pytest.mark.usefixtures("without_shrinking")
@pytest.mark.parametrize("profile", ["int64", "float"])
@pytest.mark.parametrize("problem", ["identical", "lengths"])
@pytest.mark.parametrize("flags", [[], ["--feasible-only"]])
def test_a_failure_shows_the_numbers_that_were_sent(profile, problem, flags):
    logging = TREE.replace("(sys.stdin)", "(x for x in sys.stdin if open('log', 'a').write(x))")
    roomy = written(logging.replace("< self.capacity", "<= self.capacity"))
    name = f"{problem}/short-after-long"
    outcome = tempsec("conform", "--profile", profile, "--name", name, *flags, "--", *roomy)
    start, *_, last = re.findall(r"(?m)^    (\{.*)", outcome.stdout)
    assert {start, last} <= set(Path("log").read_text().splitlines())
    time = "tick " if profile == "int64" else "t = "
    assert f"At {time}{json.loads(last)['arrival']}, " in outcome.stdout
    assert not re.search(r'\d/\d+(?![\d"])', outcome.stdout)  # but for α, which is sent as one


@pytest.mark.usefixtures("without_shrinking")
@pytest.mark.parametrize(("value", "is_named"), [(2**53, True), (9, False)])
def test_an_integer_beyond_the_safe_range_of_json_is_pointed_out(value, is_named):
    save(identical((value, 1), gamma=1), "case.json")
    refusing = (
        'import sys\nfor line in sys.stdin:\n if "arrival" in line: print(ANSWER, flush=True)'
    )
    program = written(refusing.replace("ANSWER", repr('{"id": "a", "accepted": false}')))
    (found,) = conform(program, Selection(replay=["case.json"], profile="int64")).counterexamples
    assert ("integer above 2⁵³" in found.explanation) == is_named


def test_a_replayed_file_is_shrunk_and_its_numbers_are_made_small():
    rows = [(10**17 + 7 * n, Fraction(10**9 + 37 * n, 2 * 10**9 + 11)) for n in range(60)]
    save(identical(*rows, gamma="100003/1000000", capacity=6), "long.json")
    roomy = written(TREE.replace("< self.capacity", "< self.capacity + (self.capacity > 4)"))
    (found,) = conform(roomy, Selection(replay=["long.json"])).counterexamples
    assert (found.items, replayed(found)) == (6, 1)
    assert not re.search(r"\d{3}", found.instance.replace("tempsec/1", ""))
