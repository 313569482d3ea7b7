"""The runner itself: profiles, selection, reports, and candidates that break the protocol."""

import shlex
import sys
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest

from tempsec_ref import Selection, conform
from tests.oracle.mistakes import IDENTICAL, write_mistake
from tests.oracle.test_wrong_implementations import PYTHON
from tests.support import tempsec, tempsec_json

FLOATS = [sys.executable, str(Path(__file__).with_name("float_candidate.py"))]
FEW = ["--problem", "identical", "--cases", "0"]
WRITE = 'sys.stdout.write(json.dumps(run.decide(message)) + "\\n")'


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


def changed(old, new):
    return [sys.executable, write_mistake(Path.cwd(), old, new)]


def test_honest_floats_pass_the_float_profile():
    report = conform(FLOATS, Selection(profile="float", cases=120, max_items=20))
    assert report.passed
    assert sum(case.name.startswith("packing") for case in report.cases) > 100


@pytest.mark.parametrize(
    ("bug", "problem"), [("cutoff", "identical"), ("value", "lengths"), ("epsilon", "packing")]
)
def test_a_logic_bug_fails_the_float_profile(bug, problem):
    (found,) = conform(
        [*FLOATS, bug], Selection(profile="float", problem=[problem])
    ).counterexamples
    assert (found.kind, found.items <= 6) == ("wrong decision", True)
    assert conform(FLOATS, Selection(profile="float", replay=found.files)).passed


BREAKDOWNS = {
    "raises": (WRITE, "raise ValueError('last words')", "crash", "last words"),
    "is killed": (WRITE, "import os; os.kill(os.getpid(), 9)", "crash", "signal 9"),
    "ends early": (WRITE, "return", "crash", "code 0"),
    "hangs": (WRITE, "import time; time.sleep(600)", "hang", "no answer within"),
    "does not flush": ("sys.stdout.flush()", "pass", "no flush", "flush"),
    "reads all first": (
        "in sys.stdin:",
        "in sys.stdin.readlines():",
        "no flush",
        "one line at a time",
    ),
    "floods a line": (WRITE, "while True: sys.stdout.write('x' * 9999)", "flood", "over the limit"),
    "floods lines": (WRITE, "while True: print('x')", "bad answer", 'printed "x"'),
    "floods stderr": (WRITE, "while True: sys.stderr.write('noise' * 99)", "hang", "noise"),
    "prints bytes": (WRITE, "sys.stdout.buffer.write(b'\\xff\\x1b\\n')", "bad answer", "\\x1b"),
    "answers start": ("run = Run(message)", "run = Run(message); print('{}')", "bad answer", "{}"),
    "answers twice": (
        WRITE,
        "print(*[json.dumps(run.decide(message))] * 2, sep='\\n')",
        "bad answer",
        "one line",
    ),
    "answers 1": ('"accepted": True', '"accepted": 1', "bad answer", '"accepted": true'),
    "fails at the end": ("    main()", "    main(); sys.exit(5)", "crash", "code 5"),
    "stays on": ("    main()", "    main(); import time; time.sleep(600)", "hang", "still running"),
}


@pytest.mark.parametrize("name", BREAKDOWNS)
def test_a_breakdown_gets_a_verdict(name):
    old, new, kind, detail = BREAKDOWNS[name]
    timeout = 2 if kind in ("hang", "no flush") else 60
    report = conform(
        changed(old, new), Selection(name=["identical/cut*"], cases=0), timeout=timeout
    )
    assert not report.passed
    assert kind in {case.kind for case in report.having("failed")}
    told = [case.message for case in report.having("failed")]
    assert detail in "".join(told + [found.stderr for found in report.counterexamples])


def test_a_chatty_candidate_passes():
    chatty = changed(WRITE, f"sys.stderr.write('log' * 50_000); {WRITE}")
    assert conform(chatty, Selection(name=["identical/cut*"], cases=0)).passed


@pytest.mark.parametrize("detached", [False, True])
def test_no_process_is_left_behind(detached):
    spawn = (
        "import subprocess; child = subprocess.Popen([sys.executable, '-c', 'import time; "
        f"time.sleep(60)'], start_new_session={detached}); open('pid', 'w').write(str(child.pid))"
    )
    assert conform(
        changed("    main()", f"    {spawn}; main()"), Selection(name=["cut*"], cases=0)
    ).passed
    with suppress(psutil.NoSuchProcess):
        child = psutil.Process(int(Path("pid").read_text()))
        psutil.wait_procs([child], timeout=1)
        assert child.status() == psutil.STATUS_ZOMBIE


def test_state_kept_across_cases_is_reproduced_with_two_files():
    leaky = changed("self.seen: list[Item] = []", "self.seen = globals().setdefault('kept', [])")
    (found,) = conform(leaky, Selection(problem=["identical"], cases=0)).counterexamples
    assert found.explanation.startswith('State survives "start"')
    assert not conform(leaky, Selection(replay=found.files)).passed


def test_the_printed_command_replays_the_failure():
    wrong = changed(*IDENTICAL["half-open intervals"])
    outcome = tempsec("conform", *FEW, "--junit", "junit.xml", "--", *wrong)
    assert outcome.exit_code == 1
    assert "Likely mistake: the end of an interval" in outcome.stdout
    line = next(line for line in outcome.stdout.splitlines() if "--replay" in line)
    arguments = shlex.split(line)[1:]
    assert tempsec(*arguments).exit_code == 1
    assert tempsec(*arguments[:-1], PYTHON[1]).exit_code == 0
    suite = ElementTree.parse("junit.xml").find("testsuite")
    assert int(suite.get("failures")) == len(suite.findall("*/failure")) > 0
    assert int(suite.get("tests")) == len(suite)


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
        (["--timeout", "0", "--", *PYTHON], "timeout"),
        (["--", "echo a > made"], "No shell is used"),
    ],
)
def test_a_run_that_tests_nothing_is_an_error(arguments, message):
    outcome = tempsec("conform", *arguments)
    assert outcome.exit_code == 2
    assert message in outcome.stderr
    assert not Path("made").exists()
