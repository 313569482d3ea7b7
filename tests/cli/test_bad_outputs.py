"""Closed streams and paths that lead nowhere are never an internal error."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import TEMPSEC, tempsec

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX descriptors and links")

SIMULATE = "simulate --instance studio.json --trials 1"


def redirected(arguments, redirection):
    command = ["sh", "-c", f'exec "$@" {redirection}', "sh", *TEMPSEC, *arguments.split()]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@pytest.mark.parametrize("arguments", ["run studio.json", "--version"])
def test_a_result_for_a_closed_stdout_is_reported(arguments):
    finished = redirected(arguments, ">&-")
    assert (finished.returncode, "Error: stdout is closed" in finished.stderr) == (3, True)


def test_a_command_that_writes_a_file_needs_no_stream():
    assert redirected("run studio.json -o out.json", "<&- >&- 2>&-").returncode == 0
    assert Path("out.json").read_text() == tempsec("run", "studio.json", "--json").stdout


def test_a_closed_stderr_loses_only_the_message():
    finished = redirected("run absent.json", "2>&-")
    assert (finished.returncode, finished.stdout) == (2, "")


def test_a_note_that_nobody_reads_is_no_failure():
    usual = tempsec("run", "studio.json")
    reader, writer = os.pipe()
    os.close(reader)
    printed = subprocess.check_output([*TEMPSEC, "run", "studio.json"], stderr=writer, text=True)
    os.close(writer)
    assert (printed, "Note:" in usual.stderr) == (usual.stdout, True)


@pytest.mark.parametrize(
    "path", ["loop.svg", "loop.svg/inside.svg", "n" * 300 + ".svg"], ids=["loop", "in it", "long"]
)
@pytest.mark.parametrize(
    "arguments",
    [
        "demo -o PATH",
        "run PATH",
        "run studio.json -o PATH",
        "run studio.json --csv PATH",
        "run studio.json --plot PATH",
        "run studio.json --compare --failures PATH -- false",
        "optimum PATH",
        "optimum studio.json -o PATH",
        "import PATH --capacity 1",
        "import log.csv --capacity 1 -o PATH",
        "verify PATH studio.json",
        "verify studio.json PATH",
        "conform --replay PATH -- false",
        "conform --known-failures PATH -- false",
        "conform --replay studio.json -o PATH -- false",
        "conform --replay studio.json --junit PATH -- false",
        "vectors -o PATH",
        "simulate --instance PATH",
        f"{SIMULATE} -o PATH",
        f"{SIMULATE} --csv PATH",
        f"{SIMULATE} --failures PATH -- false",
        "report --quick -o PATH",
    ],
)
def test_a_path_that_leads_nowhere_is_bad_input(arguments, path, monkeypatch):
    monkeypatch.setattr("tempsec_ref.offline.deadline.Deadline.has_passed", True)  # no shrinking
    Path("loop.svg").symlink_to("back")
    Path("back").symlink_to("loop.svg")
    Path("log.csv").write_text("arrival,duration,value\n0,1,1\n5,1,1\n")
    outcome = tempsec(*arguments.replace("PATH", path).split())
    assert (outcome.exit_code, f"Error: {path}: cannot be" in outcome.stderr) == (2, True)
    assert Path("loop.svg").is_symlink()
