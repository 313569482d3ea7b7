"""The default cases catch a sample of production bugs, and pass the program without them.

Each profile's messages are made once and played in this process, which is several times quicker.
With TEMPSEC_DEEP=1, the right program is played on ten seeds.
"""

import sys
from itertools import count
from operator import ne

import pytest

from tempsec_ref import Selection, conform, load
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.cases import select_cases
from tempsec_ref.oracle.conform.protocol import arrival_message, horizon_for, start_message
from tempsec_ref.runs.engines import decide
from tests.oracle.tree_bugs import BEYOND_THE_DEFAULT, BUGS, PROFILES, SOURCE
from tests.support import IS_DEEP, outside

BOTH = ("identical", "lengths")


def exchanges(profile, **flags):
    for case in select_cases(Selection(profile=profile, **flags)):
        instance, horizon = case.instance, horizon_for(case.instance, profile)
        lines = [start_message(instance, profile)]
        lines += (arrival_message(item, profile, horizon) for item in instance.items)
        yield lines, [each.accepted for each in case.expected or decide(instance)]


def fails(source, played):
    program = {"__name__": "program"}
    exec(source, program)
    try:
        return any(
            any(map(ne, (each["accepted"] for each in program["answers"](lines)), expected))
            for lines, expected in played
        )
    except (AssertionError, RecursionError):
        return True


@pytest.mark.slow
@pytest.mark.parametrize("problem", BOTH)
@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("seed", range(10 if IS_DEEP else 1))
def test_each_bug_is_caught_and_the_right_program_passes(seed, profile, problem):
    played = list(exchanges(profile, problem=[problem], seed=seed))
    assert max(len(expected) for _, expected in played) == 5_000
    assert not fails(SOURCE, played)
    if seed == 0:
        sample = {n: b for n, b in BUGS.items() if b.problem == problem and profile in b.profiles}
        assert [name for name, bug in sample.items() if not fails(bug.source(), played)] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", BEYOND_THE_DEFAULT)
def test_a_bug_beyond_16_bits_is_caught_with_more_items(name):
    flags = {"problem": ["identical"], "name": ["crowd-100000"], "max_items": 100_000}
    assert fails(BEYOND_THE_DEFAULT[name].source(), exchanges("int64", **flags))


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("forgets items far below the cut-off", "early-burst.json"),
        ("releases late once 128 are held", "many-holders.json"),
    ],
)
def test_what_an_outside_instance_exposes_the_cases_expose(name, file):
    source = BUGS[name].source()
    assert fails(source, exchanges("exact", replay=[str(outside(f"faults/{file}"))]))
    assert fails(source, exchanges("exact", problem=["identical"], name=["*-293"]))


@pytest.mark.slow
def test_a_long_failure_is_shrunk_and_no_mistake_is_guessed(tmp_path, monkeypatch):
    looks = count()  # so that time is counted in looks at the clock, about one for each item
    monkeypatch.setattr(Deadline, "has_passed", property(lambda _: next(looks) > 30_000))
    (tmp_path / "wrong.py").write_text(BUGS["a ring of 1,024"].source())
    command = [sys.executable, str(tmp_path / "wrong.py")]
    selection = Selection(profile="int64", name=["identical/crowd-5000"])
    (found,) = conform(command, selection, folder=tmp_path).counterexamples
    assert 1_024 < found.items == len(load(found.files[0]).items) < 5_000
    assert "Likely mistake" not in found.explanation
    replay = Selection(profile="int64", replay=found.files)
    assert not conform(command, replay, folder=tmp_path).passed
