"""Programs that break the protocol, and the processes that they leave."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from unittest.mock import Mock

import psutil
import pytest

from tempsec_ref import Selection, conform
from tests.oracle.programs import changed
from tests.support import tempsec

WRITE = 'sys.stdout.write(json.dumps(run.decide(message)) + "\\n")'
STALL = "open('stalled', 'w').close()"
SLEEP = f"{STALL}; import time; time.sleep(600)"

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder")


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


def pid_of_a_child_after_a_run(*, detached=False, then="main()"):
    spawn = (
        "import subprocess as s; child = s.Popen(['sleep', '600'], stdout=s.DEVNULL, "
        f"stderr=s.DEVNULL, start_new_session={detached}); open('pid', 'w').write(str(child.pid))"
    )
    parent = changed("    main()", f"    {spawn}; {then}")
    assert conform(parent, Selection(name=["identical/one-item"])).passed == (then == "main()")
    return int(Path("pid").read_text())


def test_the_process_group_ends_with_the_program():
    assert has_ended(pid_of_a_child_after_a_run())


@pytest.mark.usefixtures("without_shrinking")
def test_a_program_that_is_killed_takes_along_a_child_of_another_group():
    rude = "print(*'?????', sep=chr(10), flush=True); child.wait()"
    assert has_ended(pid_of_a_child_after_a_run(detached=True, then=rude))


def test_the_environment_of_no_process_is_read(monkeypatch):
    monkeypatch.setattr(psutil.Process, "environ", read := Mock())
    assert has_ended(pid_of_a_child_after_a_run())
    read.assert_not_called()


@pytest.mark.parametrize("error", [SystemError, OSError, psutil.AccessDenied])
@pytest.mark.parametrize("broken", ["Process", "Process.children"])
@pytest.mark.usefixtures("without_shrinking")
def test_a_failure_to_inspect_processes_does_not_spare_the_program(monkeypatch, broken, error):
    with monkeypatch.context() as patch:
        patch.setattr(f"psutil.{broken}", Mock(side_effect=error))
        deaf = ["sh", "-c", "echo $$ >sh; yes; exec sleep 600"]
        assert not conform(deaf, Selection(name=["identical/one-item"])).passed
        child = pid_of_a_child_after_a_run()
    assert has_ended(child)
    assert has_ended(int(Path("sh").read_text()))


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(("name", "is_stuck"), [("SIGHUP", False), ("SIGTERM", True)])
def test_a_signal_ends_the_program_and_its_children(name, is_stuck):
    """If the command is stuck in its own cleaning up, the thread that then ends it takes over."""
    os.mkfifo("pids")
    script = "read line; echo $$ $(sleep 600 >/dev/null & echo $!) >pids; exec sleep 600"
    stuck = "Process.kill = lambda _: time.sleep(600)" if is_stuck else "pass"
    main = (
        f"import signal, time; signal.signal(signal.{name}, signal.SIG_DFL); "  # undoes `nohup`
        "from tempsec_ref.cli.app import main; "
        f"from tempsec_ref.oracle.conform.process import Process; {stuck}; main()"
    )
    words = [sys.executable, "-c", main, "conform", "--timeout", "600", "--", "sh", "-c", script]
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
