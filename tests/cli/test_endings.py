"""Real processes: under caps on memory and time, and cut off in the middle."""

import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from tempsec_ref import IdenticalInstance, save
from tests.support import TEMPSEC

resource = pytest.importorskip("resource", reason="caps need POSIX")

START = '{"format": "tempsec/1", "problem": "identical", "gamma": 1, "capacity": 1, "items": '
IMPORT = ["import", "big", "--capacity", "1"]


def capped(*arguments, file_size=resource.RLIM_INFINITY):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))

    return subprocess.run(
        [*TEMPSEC, *arguments], preexec_fn=cap, capture_output=True, text=True, check=False
    )


def long_instance():
    items = [{"id": str(n), "value": n % 97, "arrival": Fraction(n, 5_000)} for n in range(5_000)]
    save(IdenticalInstance(gamma="1/100", capacity=2, items=items), "long.json")


OVER_A_LIMIT = {
    "items": (["run", "big"], lambda: START + "[" + "{}," * 2_000_000 + "{}]}"),
    "values": (["run", "big"], lambda: START + "[" + "0," * 30_000_001 + "0]}"),
    "nesting": (["run", "big"], lambda: START + "[" * 10**7),
    "digits": (
        ["run", "big"],
        lambda: START + '[{"id": "a", "arrival": 0, "value": ' + "7" * 10**7 + "}]}",
    ),
    "exponent": (
        ["run", "big"],
        lambda: START + '[{"id": "a", "arrival": 0, "value": "1e999999999"}]}',
    ),
    "rows": (IMPORT, lambda: "arrival,duration,value\n" + "1,1,1\n" * 2_000_001),
    "cells": (IMPORT, lambda: "arrival,duration,value\n" + "," * 50_000_001),
    "cell": (IMPORT, lambda: "arrival,duration,value\n" + "1" * 10**7),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
@pytest.mark.parametrize("limit", OVER_A_LIMIT)
@pytest.mark.slow
def test_input_over_a_limit_is_refused_within_the_caps(limit):
    arguments, content = OVER_A_LIMIT[limit]
    Path("big").write_text(content())
    finished = capped(*arguments)
    Path("big").unlink()
    assert finished.returncode == 2, finished.stderr
    assert "limit" in finished.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
def test_a_huge_or_endless_file_is_refused():
    with Path("big").open("wb") as file:
        file.truncate(2**33)
    for source in ("big", "/dev/zero"):
        assert "over the limit of 256 MiB" in capped("run", source).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
def test_a_full_disk_leaves_the_earlier_file():
    long_instance()
    Path("out.json").write_text("earlier")
    finished = capped("run", "long.json", "-o", "out.json", file_size=100_000)
    assert finished.returncode == 3
    assert "earlier file is unchanged" in finished.stderr
    assert Path("out.json").read_text() == "earlier"
    assert not list(Path().glob(".*"))


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_stdout_is_reported():
    with Path("/dev/full").open("w") as full:
        finished = subprocess.run(
            [*TEMPSEC, "demo"], stdout=full, stderr=subprocess.PIPE, check=False
        )
    assert finished.returncode == 3
    assert finished.stderr.count(b"\n") == 1


def started(*arguments):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*TEMPSEC, *arguments], **pipes)


def test_a_closed_pipe_ends_quietly():
    long_instance()
    with started("run", "long.json", "--json") as process:
        process.stdout.read(1)
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (141, b"")
