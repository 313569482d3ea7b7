"""In each mode of `verify` and `conform`, each flag has its effect, is noted, or is refused."""

import os
import re
import shutil
from pathlib import Path

import pytest

from tempsec_ref import optimum, run, save
from tempsec_ref.cli.commands import Commands
from tests.oracle.programs import written
from tests.support import identical, lengths, packing, tempsec

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder", "without_shrinking")

EFFECT, NOTED, REFUSED = "ENR"

# Accepts everything, live or in a batch, so it overloads and is wrong. It logs what it is sent.
PROGRAM = """
import json, sys
for line in sys.stdin:
    open("sent", "a").write(line)
    message = json.loads(line)
    if "items" in message:
        print(json.dumps([item["id"] for item in message["items"]]))
    elif message["type"] == "arrival":
        print(json.dumps({"id": message["id"], "accepted": True}), flush=True)
"""
GAP = packing(
    (5, 0, {"cpu": 2}, 0), (4, "1/2", {"cpu": 2}, "1/2"), capacities={"cpu": 3}, epsilon=0
)
CROWD = lengths((1, "1/2", "1/4"), (2, "1/2", "1/4"))


@pytest.fixture(autouse=True)
def _files(in_a_scratch_folder):  # noqa: ARG001 - it must come first
    for name, instance in (("gap", GAP), ("crowd", CROWD), ("one", identical((1, 1)))):
        save(instance, f"{name}.json")
        Path(f"{name}.result").write_text(run(instance).model_dump_json())
        Path(f"{name}.best").write_text(optimum(instance, certificates=True).model_dump_json())
    tempsec("conform", "--replay", "crowd.json", "--export", "right.jsonl")
    for name in ("wrong.jsonl", "older.jsonl"):
        Path(name).write_text(Path("right.jsonl").read_text().replace("false", "true"))
    Path("known").write_text("*")


def observed(words):
    """Return all that a command shows or leaves behind, and apart from that its notes."""
    before = set(os.listdir())  # noqa: PTH208 - names are wanted
    outcome = tempsec(*words)
    made = [path for path in Path().iterdir() if path.name not in before]
    left = {path.name: path.is_dir() or path.read_bytes() for path in made}
    for path in made:
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    notes = set(re.findall("(?m)^Note: (.*)", outcome.stderr))
    return (outcome.exit_code, outcome.stdout, left), notes, outcome.stderr


def fate(command, mode, flag, program=()):
    usual, usual_notes, _ = observed([command, *mode.split(), *program])
    assert usual[0] in (0, 1)
    found, notes, stderr = observed([command, *flag.split(), *mode.split(), *program])
    if found[0] == 2:
        assert stderr.count("Error: ") == 1
        return REFUSED
    name = flag.split()[0].removeprefix("--")
    if any(name in note for note in notes - usual_notes):
        return NOTED
    return EFFECT if found != usual else "dropped in silence"


def flags_of(command):
    parameters = Commands(name="tempsec").commands[command].params
    return {each.opts[0] for each in parameters if each.opts[0].startswith("--")}


def rows(table, modes):
    return [
        pytest.param(mode, flag, expected, id=f"{flag} in {name}")
        for flag, fates in table.items()
        for (name, mode), expected in zip(modes.items(), fates.split(), strict=True)
        if expected != "-"  # the flag makes the mode
    ]


VERIFY_MODES = {
    "result": "NAME.json NAME.result",
    "feasible": "NAME.json NAME.result --feasible-only",
    "optimum": "NAME.json NAME.best",
    "trace": "--trace wrong.jsonl",
    "feasible trace": "--trace wrong.jsonl --feasible-only",
}
VERIFY = {
    "--feasible-only": "E - E E -",
    "--alpha 1/100": "E N N R R",
    "--epsilon 9/10": "E N N R R",
    "--time-limit 0": "N E E N N",
    "--trace older.jsonl": "R R R E E",
    "--profile float": "R R R E E",
    "--output elsewhere": "N N N E E",
    "--json": "E E E E E",
}

FEW = "--name lengths/generated-? --name lengths/one-item --max-items 9 --cases 2"
CONFORM_MODES = {
    "live": FEW,
    "batch": f"{FEW} --batch",
    "feasible": f"{FEW} --feasible-only",
    "replay": "--replay crowd.json --replay one.json",
    "export": f"{FEW} --export suite.jsonl",
}
CONFORM = {
    "--problem identical": "R R R E R",
    "--name one*": "E E E E E",
    "--tag generated": "E E E R E",
    "--extension budgets": "N N N N N",
    "--interval half_open": "E E E N E",
    "--cases 1": "N N N N N",
    "--max-items 1": "N N N N N",
    "--seed 1": "E E E N E",
    "--replay one.json": "R R R E R",
    "--profile float": "E E E E E",
    "--batch": "E - E E R",
    "--feasible-only": "E E - E R",
    "--known-failures known": "E E E E R",
    "--keep-going": "- - - N N",
    "--search 500": "N N N R R",
    "--timeout 500": "E E E E N",
    "--output elsewhere": "E E E E N",
    "--junit junit.xml": "E E E E R",
    "--export other.jsonl": "R R R R N",
    "--json": "E E E E E",
}


def test_the_tables_have_every_flag():
    assert {flag.split()[0] for flag in VERIFY} == flags_of("verify")
    assert {flag.split()[0] for flag in CONFORM} == flags_of("conform")


@pytest.mark.parametrize(("mode", "flag", "expected"), rows(VERIFY, VERIFY_MODES))
def test_a_flag_of_verify(mode, flag, expected):
    mode = mode.replace("NAME", "crowd" if "alpha" in flag else "gap")
    assert fate("verify", mode, flag) == expected


@pytest.mark.parametrize(("mode", "flag", "expected"), rows(CONFORM, CONFORM_MODES))
@pytest.mark.slow
def test_a_flag_of_conform(mode, flag, expected):
    program = [] if "--export" in mode else ["--", *written(PROGRAM)]
    assert fate("conform", mode, flag, program) == expected


@pytest.mark.parametrize("mode", ["", "--batch", "--feasible-only"])
def test_keeping_going_has_its_effect_after_a_failure(mode):
    cases = f"--problem identical --name capacity-2p8 --name touching* {mode}"
    assert fate("conform", cases, "--keep-going", ["--", *written(PROGRAM)]) == EFFECT


@pytest.mark.parametrize(
    ("flags", "note"),
    [
        ("--name one-item --name mistyped", '--name "mistyped"'),
        ("--tag ties --tag mistyped --problem identical", '--tag "mistyped"'),
        ("--name identical/one-item --problem identical --problem lengths", "--problem lengths"),
        ("--name one-item --seed 1", "--seed had no effect"),
        ("--name one-item --cases 5", "--cases had no effect"),
        ("--name packing/capacity-2p8 --max-items 301", "held to 300"),
        ("--replay right.jsonl --profile float", "recorded in exact"),
    ],
)
def test_a_value_that_leads_to_no_case_is_noted(flags, note):
    assert note in tempsec("conform", *flags.split(), "--export", "suite.jsonl").stderr


def test_a_summary_lists_only_what_was_played():
    flags = "--name one.json --replay one.json --extension durations --known-failures stale"
    Path("stale").write_text("mistyped")
    outcome = tempsec("conform", *flags.split(), "--", *written(PROGRAM))
    assert (
        "Problems: identical, by name or tag. Intervals: closed. Extensions: none."
        in outcome.stdout
    )
    assert '--known-failures: "mistyped" names no case' in outcome.stderr


def test_cases_without_items_test_nothing():
    save(identical(), "none.json")
    for ending in (["--", *written("")], ["--export", "suite.jsonl"]):
        outcome = tempsec("conform", "--replay", "none.json", *ending)
        assert (outcome.exit_code, "nothing was tested" in outcome.stderr) == (2, True)
