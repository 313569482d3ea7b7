"""Signals end a real process at once, wherever it is, and it leaves nothing behind."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from tempsec_ref import save
from tests.support import TEMPSEC, packing

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

MESSAGE = b"Interrupted. Earlier output files are whole.\n"
PATIENCE = 90
"""Seconds. Far more than it takes, and far less than the work that is interrupted."""

# `bounds` is made to start a child and a draft, and then to vanish into native code for hours.
STUCK = """
import hashlib, subprocess, sys, threading, time
import tempsec_ref.cli.bounds
from tempsec_ref.cli.app import main
from tempsec_ref.formats.files import write_text

def pieces():
    sleeper = [sys.executable, "-c", "import time; time.sleep(999)"]
    subprocess.Popen(sleeper, start_new_session=True)
    threading.Timer(0.3, print, [], {"flush": True}).start()
    yield hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1).hex()

tempsec_ref.cli.bounds.bounds = lambda *_, **__: write_text("out.json", pieces())
main()
"""


@pytest.fixture
def start():
    processes = []

    def start(*command, ignored=None):
        def set_signals():
            os.setsid()
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
                signal.signal(number, signal.SIG_IGN if number == ignored else signal.SIG_DFL)

        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        # The test run may itself have been started with some signals ignored.
        process = subprocess.Popen(command, preexec_fn=set_signals, **pipes)  # noqa: PLW1509
        processes.append(process)
        return process

    Path("out.json").write_text("earlier")
    yield start
    for process in processes:
        with process:
            process.kill()


def assert_ends_cleanly(process, number):
    process.send_signal(number)
    assert process.communicate(timeout=PATIENCE)[1].endswith(MESSAGE)
    assert process.returncode == (-number if number == signal.SIGINT else 130)
    assert Path("out.json").read_text() == "earlier"
    assert not list(Path().glob(".*"))


def wait_until_reading(process):
    process.stdin.write(b" " * 2**20)
    process.stdin.flush()


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_ends_a_command(start, name):
    process = start(*TEMPSEC, "run", "-", "-o", "out.json")
    wait_until_reading(process)
    assert_ends_cleanly(process, signal.Signals[name])


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_ctrl_c_stops_a_shell_loop(start):
    loop = 'for n in 1 2; do "$@"; echo went on; done'
    shell = start("bash", "-c", loop, "bash", *TEMPSEC, "run", "-")
    wait_until_reading(shell)
    os.killpg(shell.pid, signal.SIGINT)
    printed, logged = shell.communicate(timeout=PATIENCE)
    assert (printed, logged.endswith(MESSAGE)) == (b"", True)


def test_a_hangup_stays_ignored_under_nohup(start):
    process = start(*TEMPSEC, "run", "-", "--json", ignored=signal.SIGHUP)
    wait_until_reading(process)
    process.send_signal(signal.SIGHUP)
    assert json.loads(process.communicate(Path("studio.json").read_bytes())[0])["accepted"]


def test_native_code_is_ended_with_its_draft_and_its_child(start):
    process = start(sys.executable, "-c", STUCK, "bounds", "--gamma", "1")
    process.stdout.readline()
    assert list(Path().glob(".*"))
    assert_ends_cleanly(process, signal.SIGINT)  # the child shares the pipes, which must close


def test_an_interrupt_that_a_finaliser_swallows_still_ends_the_command(start):
    program = (
        "import time, tempsec_ref.cli.bounds; from tempsec_ref.cli.app import main\n"
        "class Slow: __del__ = lambda _: print() or time.sleep(999)\n"
        "tempsec_ref.cli.bounds.bounds = lambda *_, **__: Slow() and time.sleep(999)\n"
        "main()"
    )
    process = start(sys.executable, "-u", "-c", program, "bounds", "--gamma", "1")
    process.stdout.readline()
    process.terminate()
    assert (process.communicate(timeout=PATIENCE)[1], process.returncode) == (MESSAGE, 130)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_highs_is_ended(start, name):
    rng, resources = Random(0), dict.fromkeys("abcdefghij", 35_000)
    demands = [{name: rng.randint(1, 1_000) for name in resources} for _ in range(250)]
    rows = [(sum(demand.values()) + rng.randrange(500), 0, demand) for demand in demands]
    save(packing(*rows, capacities=resources), "hard.json")
    announce = (
        "from tempsec_ref.offline.adviser import Adviser; from tempsec_ref.cli.app import main\n"
        "import threading; schedule = Adviser.schedule\n"
        "def announced(*given, branches):\n"
        "    threading.Timer(1, print).start()\n"
        "    return schedule(*given, branches=branches)\n"
        "Adviser.schedule = announced\n"
        "main()"
    )
    flags = ["--time-limit", "3600", "-o", "out.json"]
    process = start(sys.executable, "-u", "-c", announce, "optimum", "hard.json", *flags)
    process.stdout.readline()
    assert_ends_cleanly(process, signal.Signals[name])
