"""The runner itself: profiles, selection, reports, and candidates that break the protocol."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from unittest.mock import Mock
from xml.etree import ElementTree

import psutil
import pytest

from tempsec_ref import Selection, conform, load
from tests.oracle.mistakes import CUTOFF, IDENTICAL, write_mistake
from tests.oracle.test_wrong_implementations import PYTHON
from tests.support import TEMPSEC, tempsec, tempsec_json

FLOATS = [sys.executable, str(Path(__file__).with_name("float_candidate.py"))]
FEW = ["--problem", "identical", "--cases", "0"]
WRITE = 'sys.stdout.write(json.dumps(run.decide(message)) + "\\n")'
STALL = "open('stalled', 'w').close()"
SLEEP = f"{STALL}; import time; time.sleep(600)"

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder")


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
    "hangs": (WRITE, SLEEP, "hang", "no answer within"),
    "does not flush": ("sys.stdout.flush()", STALL, "no flush", "flush"),
    "reads all first": (
        "in sys.stdin:",
        f"in {STALL} or sys.stdin.readlines():",
        "no flush",
        "one line at a time",
    ),
    "floods a line": (WRITE, "while True: sys.stdout.write('x' * 9999)", "flood", "over the limit"),
    "floods lines": (WRITE, "while True: print('x')", "bad answer", 'printed "x"'),
    "floods stderr": (WRITE, f"sys.stderr.write('noise' * 10**6); {SLEEP}", "hang", "noise"),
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
    "stays on": ("    main()", f"    main(); {SLEEP}", "hang", "still running"),
}


@pytest.mark.usefixtures("timing_out_once_stalled")
@pytest.mark.parametrize("name", BREAKDOWNS)
def test_a_breakdown_gets_a_verdict(name, monkeypatch):
    old, new, kind, detail = BREAKDOWNS[name]
    if kind == "hang":  # no late answer will come
        monkeypatch.setattr("tempsec_ref.oracle.conform.process._GRACE_SECONDS", 0.5)
    report = conform(changed(old, new), Selection(name=["identical/cut*"], cases=0))
    assert not report.passed
    assert kind in {case.kind for case in report.having("failed")}
    told = [case.message for case in report.having("failed")]
    assert detail in "".join(told + [found.stderr for found in report.counterexamples])


def test_a_chatty_candidate_passes():
    chatty = changed(WRITE, f"sys.stderr.write('log' * 50_000); {WRITE}")
    assert conform(chatty, Selection(name=["identical/cut*"], cases=0)).passed


def test_a_banner_is_shown_with_the_lines_after_its_first():
    banner = changed("    main()", "    print('\\n> mine@1.0.0 start\\n> node mine.js\\n'); main()")
    outcome = tempsec("conform", "--name", "identical/one-item", "--", *banner)
    assert outcome.exit_code == 1
    assert '"> mine@1.0.0 start"\n    "> node mine.js"' in outcome.stdout


def has_ended(pid):
    """Allow a killed process a minute to die. One that was not killed sleeps for ten."""
    with suppress(psutil.NoSuchProcess):
        for _ in range(600):
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
            time.sleep(0.1)
        return False
    return True


def pid_of_a_child_after_a_run(*, detached):
    spawn = (
        "import subprocess as s; child = s.Popen(['sleep', '600'], stdout=s.DEVNULL, "
        f"stderr=s.DEVNULL, start_new_session={detached}); open('pid', 'w').write(str(child.pid))"
    )
    parent = changed("    main()", f"    {spawn}; main()")
    assert conform(parent, Selection(name=["identical/one-item"])).passed
    return int(Path("pid").read_text())


@pytest.mark.parametrize("detached", [False, True])
def test_no_process_is_left_behind(detached):
    assert has_ended(pid_of_a_child_after_a_run(detached=detached))


@pytest.mark.parametrize("error", [SystemError, OSError, psutil.AccessDenied])
@pytest.mark.parametrize("broken", ["pids", "Process.environ", "Process.children"])
@pytest.mark.usefixtures("without_shrinking")
def test_a_failure_to_inspect_processes_does_not_spare_the_program(monkeypatch, broken, error):
    with monkeypatch.context() as patch:
        patch.setattr(f"psutil.{broken}", Mock(side_effect=error))
        deaf = ["sh", "-c", "echo $$ >sh; yes; exec sleep 600"]
        assert not conform(deaf, Selection(name=["identical/one-item"])).passed
        child = pid_of_a_child_after_a_run(detached=False)
    assert has_ended(child)
    assert has_ended(int(Path("sh").read_text()))


def test_a_process_that_cannot_be_inspected_hides_no_other(monkeypatch):
    def environ(process, real=psutil.Process.environ):
        if process.name() != "sleep":
            raise SystemError
        return real(process)

    monkeypatch.setattr(psutil.Process, "environ", environ)
    assert has_ended(pid_of_a_child_after_a_run(detached=True))


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM"])
def test_a_signal_ends_the_candidate_and_its_children(name):
    os.mkfifo("pids")
    orphan = "setsid sleep 600" if shutil.which("setsid") else "sleep 600"
    script = f"read line; echo $$ $({orphan} >/dev/null & echo $!) >pids; exec sleep 600"
    words = [*TEMPSEC, "conform", "--timeout", "600", "--", "sh", "-c", script]
    with subprocess.Popen(words, stderr=subprocess.DEVNULL) as judge:
        started = [int(pid) for pid in Path("pids").read_text().split()]
        judge.send_signal(getattr(signal, name))
        assert judge.wait() == 130
    assert all(map(has_ended, started))


@pytest.mark.parametrize(("tasks", "passes"), [(1_000_000, True), (0, False)])
def test_the_default_timeout_allows_for_load(monkeypatch, tasks, passes):
    monkeypatch.setattr("tempsec_ref.oracle.conform.program.DEFAULT_TIMEOUT", 0.1)
    monkeypatch.setattr("tempsec_ref.oracle.conform.process._MOST_STRETCH", 600)
    monkeypatch.setattr(psutil, "getloadavg", lambda: (tasks, 0, 0))
    slow = changed(WRITE, f"import time; time.sleep(0.3); {WRITE}")
    assert conform(slow, Selection(name=["identical/one-item"])).passed == passes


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
    assert "5 breakdowns" in outcome.stdout
    assert "--keep-going" not in outcome.stdout
    assert len(outcome.stdout.splitlines()) <= 60
    assert all("80\n81" in path.read_text() for path in Path().glob("*/*.txt"))


@pytest.mark.usefixtures("without_shrinking")
def test_a_long_failure_fills_one_screen_and_the_file_has_the_rest():
    wrong = changed(CUTOFF, f"{CUTOFF} and len(self.seen) < 250")
    outcome = tempsec("conform", "--name", "identical/crowd-293", "--", *wrong)
    assert len(outcome.output.splitlines()) <= 60
    assert "Shrinking a failure of 250 items" in outcome.stderr
    assert "identical: 1 case of up to 250 items" in outcome.stdout
    assert "Likely mistake" not in outcome.stdout
    assert [len(load(path).items) for path in Path().glob("*/*.json")] == [250]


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
