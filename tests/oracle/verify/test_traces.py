import gzip
import json
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from tempsec_ref import load
from tempsec_ref.oracle.verify.traces import TraceCheck
from tests.oracle.programs import written
from tests.oracle.programs.tree_bugs import SOURCE as TREE
from tests.support import ROOT, TEMPSEC, tempsec, tempsec_json

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder")

START = {"type": "start", "format": "tempsec/1", "problem": "identical", "capacity": 1}
TIMES = {
    "exact": ({"gamma": "1/4"}, ["1/5", "1/4", "1/2", "3/4"]),
    "float": ({"gamma": 0.25}, [0.2, 0.25, 0.5, 0.75]),
    "int64": ({"gamma": 5, "horizon": 20}, [4, 5, 10, 15]),
}
LENGTHS = {"problem": "lengths", "gamma": "1/4", "alpha": "1"}
PACKING = {"problem": "packing", "capacities": {"cpu": "2"}, "epsilon": "0"}


def trace(profile="exact", accepted="bd"):
    """The example of the specification, in which b and d are accepted and b blocks c."""
    settings, times = TIMES[profile]
    messages = [START | settings]
    for name, value, time in zip("abcd", (5, 7, 9, 6), times, strict=True):
        arrival = {"type": "arrival", "id": name, "arrival": time, "tiebreak": 0, "value": value}
        messages += [arrival, {"id": name, "accepted": name in accepted}]
    return messages


def text(messages):
    return "".join(f"{each if isinstance(each, str) else json.dumps(each)}\n" for each in messages)


def verdict(content, *flags, code=0):
    return tempsec_json("verify", "--trace", "-", *flags, stdin=content, code=code)


@pytest.mark.parametrize("profile", TIMES)
def test_a_right_trace_passes(profile):
    for flags in ([], ["--profile", profile]):
        found = verdict(text(trace(profile) * 2), *flags)
        assert (found["passed"], found["cases"], found["decisions"]) == (True, 2, 8)
    assert not Path("tempsec-failures").exists()


@pytest.mark.parametrize("profile", TIMES)
@pytest.mark.parametrize("flags", [[], ["--feasible-only"]])
def test_the_first_wrong_answer_is_named_explained_and_saved(profile, flags):
    wrong = trace(profile, accepted="bcd")
    wrong[0]["name"] = "tuesday"
    found = verdict(text([*trace(profile), "", *wrong, "what follows is not read"]), *flags, code=1)
    assert found["line"] == 17
    assert 'standard input, line 17, in the case "tuesday"' in found["findings"][0]
    time = "tick 10" if profile == "int64" else "t = 0.5"
    assert f'At {time}, "b", "c" would hold 2 slots, and the limit is 1.' in found["findings"][1]
    assert [item.id for item in load(found["file"]).items] == list("abc")
    replay = shlex.split(found["replay"])[1:]
    assert tempsec(*replay, *written(TREE)).exit_code == 0
    assert tempsec(*replay, *written(TREE.replace("[0] < now", "[0] <= now"))).exit_code == 1


def test_a_wrong_refusal_is_told_what_is_held():
    messages = trace(accepted="b")
    messages[0] |= {"capacity": 2, "gamma": "1/2"}
    assert '"b", "c" would hold 2 slots' in verdict(text(messages), code=1)["findings"][1]


def test_the_trace_in_the_specification_is_right():
    section = (ROOT / "spec" / "README.md").read_text("utf-8").partition("### Traces")[2]
    assert verdict(section.split("```")[1])["decisions"] == 1


def test_the_reasoning_in_ticks_is_that_of_the_specification():
    shown = tempsec("verify", "--trace", "-", stdin=text(trace("int64", accepted="abd"))).stdout
    assert "(k + 1) * gamma = 5 is above arrival * capacity = 4, so it is not tentative" in shown
    start, arrival, _ = trace("int64")[:3]
    start |= {"problem": "lengths", "alpha": "2/3"}
    arrivals = [arrival | {"id": name, "duration": 2} for name in "ab"]
    messages = [start, arrivals[0], {"id": "a", "accepted": True}, arrivals[1]]
    found = verdict(text([*messages, {"id": "b", "accepted": True}]), code=1)
    assert "q * L = 6 is below p * arrival * capacity = 8" in found["findings"][1]


def test_any_policy_that_fits_is_feasible_and_needs_no_tiebreak():
    messages = [{k: v for k, v in each.items() if k != "tiebreak"} for each in trace(accepted="ac")]
    assert verdict(text(messages), "--feasible-only")["passed"]
    assert not verdict(text(trace(accepted="ac")), code=1)["passed"]


def test_options_and_durations_are_judged(monkeypatch):
    options = [{"value": "1", "demand": {"cpu": "1"}, "note": 1}, {"value": "9", "demand": {}}]
    item = {"type": "arrival", "arrival": "1/2", "tiebreak": 0, "coin": "0", "options": options}
    start = {"type": "start", "gamma": "1/2", **PACKING}
    messages = [start, item | {"id": "a", "duration": "1/8"}]
    assert verdict(text([*messages, {"id": "a", "accepted": True, "option": 1}]))["passed"]
    found = verdict(text([*messages, {"id": "a", "accepted": True, "option": 0}]), code=1)
    assert "should be accepted with option 1" in found["findings"][1]
    assert str(load(found["file"]).items[0].duration) == "1/8"
    assert found["decided_by"] == "proved"
    monkeypatch.setattr("tempsec_ref.oracle.verify.traces.CHECKED_ITEMS", 0)
    assert (
        verdict(text([*messages, {"id": "a", "accepted": False}]), code=1)["decided_by"] == "tested"
    )
    unnamed = text([*messages, {"id": "a", "accepted": True}])
    assert 'line 3, field "option"' in tempsec("verify", "--trace", "-", stdin=unnamed).stderr


WHOLE = text(trace())
ORDINARY = {
    "CRLF and blank lines": WHOLE.replace("\n", "\r\n \r\n"),
    "a byte-order mark": f"\ufeff{WHOLE}",
    "no last newline": WHOLE.rstrip(),
    "unknown fields": text(each | {"seed": [], "items": 1, "duration": "soon"} for each in trace()),
    "another order": text(dict(reversed(each.items())) for each in trace()),
    "gzip in two parts": gzip.compress(WHOLE[:99].encode()) + gzip.compress(WHOLE[99:].encode()),
}


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_variations_are_read(name):
    found = verdict(ORDINARY[name])
    assert (found["decisions"], len(found["findings"])) == (4, 1)


def test_a_trace_may_be_cut_off_at_any_byte():
    messages = [each | {"note": {"é": [1.5e-9, None]}} for each in trace()[:5]]
    whole = text(json.dumps(each, ensure_ascii=False) for each in messages).encode()
    first_answered = len(b"".join(whole.splitlines(keepends=True)[:3]))
    for end in range(first_answered + 1, len(whole) - 1):
        Path("cut").write_bytes(whole[:end])
        found = TraceCheck(["cut"]).run(".")
        assert (found.decisions, found.torn + found.unanswered > 0) == (1, True), whole[:end]
    assert "cut off" in verdict(gzip.compress(WHOLE.encode())[:-12])["findings"][-1]


def replaced(place, change, profile="exact"):
    messages = trace(profile)
    messages[place] = change if isinstance(change, str) else messages[place] | change
    return text(messages)


BAD = {
    "no start": (text(trace()[1:]), 1, 'no "start"'),
    "a cut line before the end": (replaced(3, '{"type": "arr'), 4, "ends too early"),
    "a log line for an arrival": (replaced(3, "INFO ready"), 5, "no arrival waits"),
    "garbage at the end": (WHOLE + '{"id": yes}', 10, "not valid JSON"),
    "a list": (replaced(2, '[{"id": "a", "accepted": false}]'), 3, "in a list"),
    "a repeated key": (replaced(2, '{"id": "a", "id": "a", "accepted": false}'), 3, "repeated"),
    "another type": (replaced(3, {"type": "ping"}), 4, '"ping" is not known'),
    "no answer": (replaced(2, ""), 4, '"a" has no answer'),
    "two answers": (replaced(3, '{"id": "a", "accepted": false}'), 4, "no arrival waits"),
    "another id": (replaced(2, {"id": "z"}), 3, 'answers "z"'),
    "a number for a flag": (replaced(2, {"accepted": 0}), 3, '"accepted"'),
    "a repeated id": (replaced(3, {"id": "a"}), 4, "used before"),
    "an empty id": (replaced(3, {"id": ""}), 4, '"id"'),
    "half a character": (replaced(3, {"id": "\ud800"}), 4, '"id"'),
    "time runs back": (replaced(3, {"arrival": "0"}), 4, "earlier than"),
    "after the end": (replaced(3, {"arrival": "5/4"}), 4, "out of range"),
    "a negative value": (replaced(3, {"value": -1}), 4, "out of range"),
    "a flag for a value": (replaced(3, {"value": True}), 4, "boolean"),
    "no tiebreak": (replaced(3, {"tiebreak": None}), 4, '"tiebreak": it is missing'),
    "no duration": (replaced(0, {"problem": "lengths", "alpha": "1"}), 2, '"duration"'),
    "a duration of 0": (text([START | LENGTHS, trace()[1] | {"duration": 0}]), 2, "out of range"),
    "half a tiebreak": (replaced(3, {"tiebreak": 0.5}), 4, "not whole"),
    "no epsilon": (replaced(0, PACKING | {"epsilon": None}), 1, '"epsilon": it is missing'),
    "another problem": (replaced(0, {"problem": "sorting"}), 1, '"sorting" is not known'),
    "another format": (replaced(0, {"format": "tempsec/9"}), 1, '"format"'),
    "no ticks": (replaced(0, {"horizon": 0}, "int64"), 1, '"horizon"'),
    "packing in ticks": (replaced(0, PACKING, "int64"), 1, "neither packing"),
    "half a tick": (replaced(3, {"arrival": 5.5}, "int64"), 4, "whole number of ticks"),
    "a tick too late": (replaced(3, {"arrival": 21}, "int64"), 4, "whole number of ticks"),
    "a long line": (replaced(3, {"note": "x" * 2**20}), 4, "over the limit"),
    "UTF-16": (WHOLE.encode("utf-16"), 1, "not UTF-8"),
    "damaged gzip": (b"\x1f\x8b" + bytes(30), 1, "damaged"),
}


@pytest.mark.parametrize("name", BAD)
def test_anything_else_is_bad_input_with_its_line(name):
    content, line, cause = BAD[name]
    outcome = tempsec("verify", "--trace", "-", stdin=content)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert re.match(f"Error: standard input, line {line}[,:]", outcome.stderr)
    assert cause in outcome.stderr


def test_an_item_must_suit_its_case_and_keep_to_the_limits(monkeypatch):
    start, arrival, answer = trace()[:3]
    start |= {"problem": "lengths", "alpha": "1/2"}
    too_long = tempsec("verify", "--trace", "-", stdin=text([start, arrival | {"duration": "1"}]))
    assert 'line 2, item "a", field "duration": 1 is longer than gamma' in too_long.stderr
    messages = [start]
    for number in range(9):
        named = {"id": str(number)}
        messages += [arrival | named | {"duration": f"1/{10**900 + number}"}, answer | named]
    unrelated = tempsec("verify", "--trace", "-", "--feasible-only", stdin=text(messages))
    assert 'line 12, field "duration": the denominators' in unrelated.stderr
    monkeypatch.setattr("tempsec_ref.formats.instances.MAX_ITEMS", 3)
    assert "line 8: there are more" in tempsec("verify", "--trace", "-", stdin=WHOLE).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--trace -", "nothing was checked"),
        ("--trace - --trace -", "only once"),
        ("--trace missing.jsonl", "cannot be read"),
        ("--trace - instance.json", "leave out INSTANCE"),
        ("instance.json", "give INSTANCE and RESULT"),
    ],
)
def test_a_request_that_checks_nothing_is_an_error(arguments, message):
    outcome = tempsec("verify", *arguments.split(), stdin="\n")
    assert (outcome.exit_code, message in outcome.stderr) == (2, True)


def test_the_verdict_stands_if_the_case_cannot_be_saved():
    Path("taken").touch()
    found = verdict(text(trace(accepted="")), "-o", "taken", code=1)
    assert (found["line"], "not saved" in found["findings"][-1]) == (5, True)


def test_a_stream_is_judged_before_it_ends():
    command = [*TEMPSEC, "verify", "--trace", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(text(trace(accepted="a")[:3]).encode())
        process.stdin.flush()
        assert process.wait(timeout=600) == 1
        assert b"line 3" in process.stdout.read()


@pytest.mark.parametrize("lines", [1, 2])
def test_a_service_that_dies_before_its_first_answer_does_not_pass(lines):
    outcome = tempsec("verify", "--trace", "-", stdin=text(trace()[:lines] * 2))
    assert (outcome.exit_code, "nothing was checked" in outcome.stderr) == (2, True)


def test_several_files_are_one_log_wherever_it_is_split():
    for end in range(len(WHOLE)):
        Path("log.1.gz").write_bytes(gzip.compress(WHOLE[:end].encode()))
        Path("log").write_text(WHOLE[end:])
        found = TraceCheck(["log.1.gz", "log"]).run(".")
        assert (found.decisions, found.cases, len(found.findings)) == (4, 1, 1), end


@pytest.mark.parametrize("files", [["wrong", "right"], ["right", "wrong"]])
def test_a_wrong_answer_is_found_in_any_of_the_files(files):
    Path("wrong").write_text(text(trace(accepted="")))
    Path("right").write_text(WHOLE.rstrip())
    found = tempsec_json("verify", *(f"--trace={file}" for file in files), code=1)
    assert (found["trace"], found["line"], found["outcome"]) == ("wrong", 5, "refuted")


@pytest.mark.parametrize(
    ("place", "field", "hint"),
    [
        (3, {"duration": "1/2"}, '"lengths"'),
        (3, {"demand": {"cpu": 1}}, '"packing"'),
        (0, {"budgets": {"cash": 1}}, '"packing"'),
        (0, {"alpha": "1/2"}, '"lengths"'),
    ],
)
def test_a_field_of_another_problem_gets_a_note(place, field, hint):
    (note,) = verdict(replaced(place, field), "--feasible-only")["notes"]
    assert (f"line {place + 1})" in note, hint in note) == (True, True)
    assert verdict(replaced(3, {"duration": "0.25"}))["notes"] == []
