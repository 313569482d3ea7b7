"""A replay sends what was recorded, and each printed replay command fails the faulty program."""

import json
import shlex
from decimal import Decimal
from pathlib import Path

import pytest

from tempsec_ref import Experiment, IdenticalInstance, PolicyError, simulate
from tests.oracle.programs import written
from tests.support import tempsec, tempsec_json

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder", "without_diagnosis")

# Algorithm 1 for one slot, live or in a batch. It logs what it is sent.
PROGRAM = """
import json, sys
from fractions import Fraction
def decide(item):
    global end
    now, gamma = Fraction(item["arrival"]), Fraction(start["gamma"])
    seen.append(key := (-Fraction(item.get("value", 0)), item["tiebreak"], item["id"]))
    is_free = end is None or end < now or FAULT
    accepted = sum(other < key for other in seen) + 1 <= now * start["capacity"] / gamma and is_free
    end = now + gamma if accepted else end
    return accepted
for line in sys.stdin:
    open("sent", "a").write(line)
    message = json.loads(line, parse_float=Fraction)
    if "gamma" in message:
        start, seen, end = {"capacity": 1, **message}, [], None
    if "items" in message:
        print(json.dumps([item["id"] for item in message["items"] if decide(item)]))
    elif message["type"] == "arrival":
        print(json.dumps({"id": message["id"], "accepted": decide(message)}), flush=True)
"""
TIMES = {
    "exact": ('"gamma": "1/2"', '"3/4"', '"7/8"'),
    "float": ('"gamma": 0.5', "0.7500000000000000000001", "0.875"),
    "int64": ('"horizon": 86400000000, "gamma": 43200000000', "64800000000", "75600000000"),
}
# Each overloads only for the very numbers that were recorded.
FAULTS = {
    "exact": "now == Fraction(7, 8)",
    "float": "(end - gamma).denominator == 10**22",
    "int64": "now >= 2**32",
}


def program(fault):
    return written(PROGRAM.replace("FAULT", fault))


def overloading_trace(profile):
    start, *times = TIMES[profile]
    heading = '"format": "tempsec/1", "problem": "identical", "capacity": 1'
    lines = [f'{{"type": "start", {heading}, {start}}}']
    values = ('"1"', '"2"') if profile == "exact" else (1, 2)
    for name, time, value in zip("ab", times, values, strict=True):
        numbers = f'"arrival": {time}, "value": {value}'
        lines.append(f'{{"type": "arrival", "id": "{name}", "tiebreak": 0, {numbers}}}')
        lines.append(f'{{"id": "{name}", "accepted": true}}')
    Path("log.jsonl").write_text("\n".join(lines))
    return [json.loads(line, parse_float=Decimal) for line in lines if "type" in line]


def sent():
    return [json.loads(line, parse_float=Decimal) for line in Path("sent").read_text().splitlines()]


@pytest.mark.parametrize("profile", TIMES)
@pytest.mark.parametrize("mode", [[], ["--feasible-only"]], ids=["decisions", "feasible"])
def test_the_replay_of_a_trace_sends_its_numbers_and_fails_the_program_that_wrote_it(profile, mode):
    recorded = overloading_trace(profile)
    printed = shlex.split(tempsec_json("verify", "--trace", "log.jsonl", *mode, code=1)["replay"])[
        1:
    ]
    for replay in (
        printed,
        ["conform", "--replay", "log.jsonl", *mode, "--profile", profile, "--"],
    ):
        Path("sent").write_text("")
        assert tempsec(*replay, *program("False")).exit_code == 0
        assert sent() == recorded
        assert tempsec(*replay, *program(FAULTS[profile])).exit_code == 1


@pytest.mark.parametrize("profile", TIMES)
@pytest.mark.parametrize("mode", ["", "--feasible-only", "--batch", "--batch --feasible-only"])
@pytest.mark.slow
def test_the_replay_that_conform_prints_fails_again(profile, mode):
    overloading_trace(profile)
    flags = ["--replay", "log.jsonl", "--profile", profile, *mode.split()]
    report = tempsec_json("conform", *flags, "--", *program(FAULTS[profile]), code=1)
    replay = shlex.split(report["counterexamples"][0]["replay"])[1:]
    assert tempsec(*replay).exit_code == 1
    program("False")
    assert tempsec(*replay).exit_code == 0


def test_the_failure_of_a_policy_is_replayed_in_the_ticks_of_its_trial():
    experiment = Experiment(
        instance=IdenticalInstance(gamma="1/2", capacity=1), family="equal", items=30
    )
    first_horizon = "json.loads(next(open('sent')))['horizon']"
    with pytest.raises(PolicyError) as failure:
        simulate(
            experiment, policy=program(f"start['horizon'] == {first_horizon}"), profile="int64"
        )
    assert tempsec(*shlex.split(failure.value.counterexample.replay)[1:]).exit_code == 1


def test_ticks_beyond_the_profile_are_sent_with_a_note():
    overloading_trace("int64")
    Path("log.jsonl").write_text(Path("log.jsonl").read_text().replace("00000000", "0" * 18))
    outcome = tempsec(
        "conform", "--replay", "log.jsonl", "--profile", "int64", "--", *program("False")
    )
    assert (outcome.exit_code, sent()[0]["horizon"]) == (0, 864 * 10**18)
    assert "beyond those that the profile int64 promises" in outcome.stderr


def test_a_case_with_no_epsilon_is_played_for_feasibility_and_otherwise_gets_advice_that_works():
    lines = [{"type": "start", "problem": "packing", "gamma": "1/2", "capacities": {"cpu": "1"}}]
    for name, time in (("a", "0.6"), ("b", "0.7")):
        item = {"id": name, "arrival": time, "value": int(name, 16), "demand": {"cpu": "1"}}
        lines += [{"type": "arrival", **item}, {"id": name, "accepted": True}]
    Path("log.jsonl").write_text("\n".join(map(json.dumps, lines)))
    found = tempsec_json("verify", "--trace", "log.jsonl", "--feasible-only", code=1)
    assert tempsec(*shlex.split(found["replay"])[1:], *program("True")).exit_code == 1
    assert (
        tempsec("conform", "--replay", "log.jsonl", "--feasible-only", *program("False")).exit_code
        == 0
    )
    refusal = tempsec("conform", "--replay", found["file"], "--", *program("False")).stderr
    assert ("--feasible-only" in refusal, "--epsilon" in refusal) == (True, False)


def test_a_rotated_log_is_replayed_as_one():
    recorded = overloading_trace("exact")
    lines = Path("log.jsonl").read_text().splitlines(keepends=True)
    Path("service.log.1").write_text("".join(lines[:2]))
    Path("service.log").write_text("".join(lines[2:]))
    tempsec("conform", "--replay", "service.log.1", "--replay", "service.log", *program("False"))
    assert sent() == recorded


def test_a_recorded_field_that_is_not_sent_gets_a_note():
    overloading_trace("exact")
    log = Path("log.jsonl")
    log.write_text(log.read_text().replace('"tiebreak": 0', '"tiebreak": 0, "duration": "1/9"'))
    outcome = tempsec("conform", "--replay", "log.jsonl", "--", *program("False"))
    assert 'The field "duration" is not sent' in outcome.stderr
