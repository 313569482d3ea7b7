"""The default cases catch a sample of production bugs, and pass the programs without them.

The cases are exported once and played in this process, which is several times quicker than
`conform`; another test holds the export to what `conform` sends.
With TEMPSEC_DEEP=1, the right program is played on ten seeds, and every bug in `exact` too.
"""

import json
import shutil
import sys
from functools import partial
from itertools import count
from operator import ne

import pytest

from tempsec_ref import Selection, conform, load
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.judge import NEVER
from tempsec_ref.oracle.conform.playlist import Playlist
from tempsec_ref.oracle.protocol.trace_writer import trace_lines
from tests.oracle.programs import mistakes
from tests.oracle.programs.planted import catches_in_packing, catches_in_slots, compiled
from tests.oracle.programs.tree_bugs import BEYOND_THE_DEFAULT, BUGS, PROFILES, SOURCE
from tests.support import IS_DEEP, outside

BOTH = ("identical", "lengths")


def exchanges(profile, **flags):
    """Return the lines of an exported suite that are sent, and the right answers."""
    cases = Playlist(Selection(profile=profile, **flags))
    lines = [line for case in cases for line in trace_lines(case.name, case.instance, profile)]
    answers = [json.loads(line) for line in lines if b'"type"' not in line]
    return [line for line in lines if b'"type"' in line], answers


def fails(source, played):
    program = {"__name__": "program"}
    exec(source, program)
    lines, answers = played
    try:
        return any(map(ne, program["answers"](lines), answers))
    except (AssertionError, RecursionError, TypeError, ValueError):
        return True


@pytest.mark.slow
@pytest.mark.parametrize("problem", BOTH)
@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("seed", range(10 if IS_DEEP else 1))
def test_each_bug_is_caught_and_the_right_program_passes(seed, profile, problem):
    played = exchanges(profile, problem=[problem], seed=seed)
    assert len(played[1]) > 50_000
    assert not fails(SOURCE, played)
    if seed == 0:
        sample = {n: b for n, b in BUGS.items() if b.problem == problem and profile in b.profiles}
        if profile == "exact" and not IS_DEEP:  # fractions are slow, and `int64` shows the others
            sample = {name: bug for name, bug in sample.items() if bug.profiles != PROFILES}
        assert [name for name, bug in sample.items() if not fails(bug.source(), played)] == []


@pytest.mark.slow
@pytest.mark.parametrize("profile", ["exact", "float"])
@pytest.mark.parametrize("name", mistakes.PACKING_AT_SCALE)
def test_a_bug_in_packing_is_caught(name, profile):
    answers = """
def answers(lines):
    for message in (json.loads(line, parse_float=Fraction) for line in lines):
        if message["type"] == "start":
            run = Run(message)
        else:
            yield run.decide(message)
"""
    cases, old, new = mistakes.PACKING_AT_SCALE[name]
    played = exchanges(profile, problem=["packing"], name=[cases])
    assert fails(mistakes.SOURCE.replace(old, new) + answers, played)
    assert not fails(mistakes.SOURCE + answers, played)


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
    has_passed = property(lambda deadline: deadline != NEVER and next(looks) > 30_000)
    monkeypatch.setattr(Deadline, "has_passed", has_passed)
    (tmp_path / "wrong.py").write_text(BUGS["a ring of 1,024"].source())
    command = [sys.executable, str(tmp_path / "wrong.py")]
    selection = Selection(profile="int64", name=["identical/crowd-5000"])
    (found,) = conform(command, selection, folder=tmp_path).counterexamples
    assert 1_024 < found.items == len(load(found.files[0]).items) < 5_000
    assert "Likely mistake" not in found.explanation
    replay = Selection(profile="int64", replay=found.files)
    assert not conform(command, replay, folder=tmp_path).passed


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_each_bug_of_a_tuned_program_is_caught_by_one_of_three_seeds(tmp_path):
    """`python -m tests.benchmarks bugs` counts the seeds that catch each."""
    program = compiled(tmp_path)
    for catches in (partial(catches_in_slots, program), catches_in_packing):
        escaped = None
        for seed in range(3):
            missed = {bug for bug, is_caught in catches(seed).items() if not is_caught}
            if not (escaped := missed if escaped is None else escaped & missed):
                break
        assert escaped == set()
