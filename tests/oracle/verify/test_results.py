import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given

from tempsec_ref import (
    IdenticalInstance,
    InputError,
    examples,
    load_result,
    optimum,
    run,
    save,
    verify,
)
from tempsec_ref.oracle.recorded import RecordedResult
from tempsec_ref.testing import instances
from tests.support import EXTENSIONS, modules_loaded_by, outside, tempsec, tempsec_json

CONSULTANTS, CLUSTER = examples()["consultants"], examples()["cluster"]


@given(instances(max_items=6, extensions=EXTENSIONS))
def test_certified_results_verify_and_any_other_choice_fails(instance):
    result = run(instance, certificates=True)
    assert verify(instance, result).passed
    assert verify(instance, optimum(instance, certificates=True)).passed
    choices = {name: result.options.get(name) for name in result.accepted}
    for contract, *_ in instance.offers():
        other = dict(choices.items() - {(contract.id, choices.get(contract.id))})
        other |= {} if contract.id in choices else {contract.id: contract.option}
        verdict = verify(instance, other)
        assert not verdict.passed
        assert verdict.findings[0].startswith(f'Item "{contract.id}" was')


def test_a_verdict_says_whether_proved_code_decided(monkeypatch):
    assert verify(CLUSTER, run(CLUSTER)).decided_by == "proved"
    assert verify(CONSULTANTS, optimum(CONSULTANTS, certificates=True)).decided_by == "proved"
    assert verify(CLUSTER, optimum(CLUSTER, certificates=True)).decided_by == "tested"
    monkeypatch.setattr("tempsec_ref.runs.engines.CHECKED_ITEMS", 2)
    assert verify(CLUSTER, run(CLUSTER)).decided_by == "tested"
    assert verify(CONSULTANTS, run(CONSULTANTS), feasible_only=True).decided_by == "proved"
    assert verify(CLUSTER, run(CLUSTER, certificates=True)).decided_by == "proved"


def test_an_overload_is_named_with_its_instant():
    verdict = verify(CONSULTANTS, ["migration", "merger"], feasible_only=True)
    assert not verdict.passed
    assert 'At t = 0.64, "migration", "merger" would hold 2 slots' in verdict.findings[0]


@pytest.mark.parametrize(
    ("change", "finding"),
    [
        (lambda r: {"value": r.value + 1}, "The value is given as"),
        (lambda r: {"decisions": r.decisions[1:]}, "each item once"),
        (lambda r: {"certificates": r.certificates[1:]}, "certificates for"),
        (lambda r: {"certificates": r.certificates[::-1]}, "fails"),
        (
            lambda r: {"certificates": [replace(c, prices=(0, 0)) for c in r.certificates]},
            "worth more than it costs",
        ),
        (
            lambda r: {
                "decisions": [
                    d if d.tentative else d.model_copy(update={"feasible": not d.feasible})
                    for d in r.decisions
                ]
            },
            '"feasible"',
        ),
    ],
)
def test_each_recorded_field_is_checked(change, finding):
    result = run(CLUSTER, certificates=True)
    verdict = verify(CLUSTER, result.model_copy(update=change(result)))
    assert not verdict.passed
    assert finding in verdict.findings[0]


@pytest.mark.parametrize("name", examples())
def test_each_part_of_a_reason_or_blocker_is_checked(name, tmp_path):
    instance = examples()[name].model_copy(update={"capacity": 1} if name == "studio" else {})
    document = run(instance).model_dump(mode="json")
    blocked = next(each for each in document["decisions"] if each["blocker"])

    def verdict(**changes):
        decisions = [each | changes if each is blocked else each for each in document["decisions"]]
        (tmp_path / "result.json").write_text(json.dumps({**document, "decisions": decisions}))
        return verify(instance, load_result(tmp_path / "result.json"))

    for field in ("reason", "blocker"):
        for part, true in blocked[field].items():
            assert verdict(**{field: {part: true, "note": "mine"}}).passed
            wrong = ["77"] if isinstance(true, list) else "77"
            (finding,) = verdict(**{field: {part: wrong}}).findings
            assert finding.startswith(f'The decision on "{blocked["id"]}" has "{field}.{part}"')
    assert not verdict(reason={"rank": 1, "coin": 0}).passed  # no algorithm has both
    assert verdict(reason="too busy").passed


def test_wrong_shares_are_named_at_the_first_item():
    files = [outside(f"faults/{name}.json") for name in ("two-items", "wrong-reasons")]
    (finding,) = tempsec_json("verify", *files, code=1)["findings"]
    assert finding.startswith('The decision on "a" has "reason.shares": [1/2], which is wrong.')


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("studio", ["relaxation"]),
        ("studio", ["optimum", "relaxation"]),
        ("studio", ["optimum"]),
        ("cluster", ["optimum"]),
    ],
)
def test_an_empty_solution_cannot_be_passed_off_as_the_best(name, fields):
    claimed = optimum(examples()[name], certificates=True)
    forged = claimed.model_dump()
    for field in fields:
        forged[field] = {"lower": 0, "upper": 0, "certified": True}
        forged["certificates"][field]["solution"] = []
    if "optimum" in fields:
        forged["schedule"] = {"accepted": [], "value": 0}
    assert not verify(examples()[name], type(claimed).model_validate(forged)).passed


def corruptions(value):
    """Yield copies of JSON in which one number is changed, or one list loses its first entry."""
    if isinstance(value, dict):
        for key, part in value.items():
            if key not in ("format", "id", "resource", "accepted", "instant"):
                yield from ({**value, key: changed} for changed in corruptions(part))
    elif isinstance(value, list) and value:
        yield value[1:]
        yield from ([changed, *value[1:]] for changed in corruptions(value[0]))
    elif isinstance(value, bool):
        yield not value
    elif isinstance(value, str):
        yield from (str(Fraction(value) + shift) for shift in (1_000, -1_000))


@pytest.mark.parametrize("name", examples())
def test_a_corrupted_optimum_is_rejected(name):
    instance = examples()[name].model_copy(update={"capacity": 1} if name == "studio" else {})
    claimed = optimum(instance, certificates=True)
    verdicts = [
        verify(instance, type(claimed).model_validate(corrupt)).passed
        for corrupt in corruptions(claimed.model_dump(mode="json"))
    ]
    assert len(verdicts) > 25
    assert not any(verdicts)


@pytest.mark.parametrize(("accepted", "message"), [(["x"], "no item"), (["logo", "logo"], "twice")])
def test_a_result_for_another_instance_is_bad_input(accepted, message):
    with pytest.raises(InputError, match=message):
        verify(CONSULTANTS, accepted)


@pytest.mark.parametrize("command", ["run", "optimum"])
def test_certificates_are_checked_without_a_solver(tmp_path, command):
    instance, result = tmp_path / "instance.json", tmp_path / "result.json"
    save(CLUSTER, instance)
    assert tempsec(command, instance, "--certificates", "-o", result).exit_code == 0
    assert modules_loaded_by("verify", instance, result).isdisjoint({"cvxpy", "highspy", "scipy"})


def test_the_command_exits_1_on_a_wrong_result_and_audits_a_feasible_one(tmp_path):
    save(CONSULTANTS, tmp_path / "instance.json")
    arguments, mine = (
        ("verify", tmp_path / "instance.json", "-"),
        json.dumps({"accepted": ["merger"]}),
    )
    assert not tempsec_json(*arguments, stdin=mine, code=1)["passed"]
    audit = tempsec_json(*arguments, "--feasible-only", stdin=mine)
    assert (audit["value"], Fraction(audit["optimum"]["lower"])) == (
        "120",
        optimum(CONSULTANTS).optimum.lower,
    )


@pytest.mark.parametrize(
    ("text", "code"),
    [("{a\r\n\n z z\n", 0), ('["{a", " z z"]', 0), ("{a\n", 1), ("", 1), ("{a\nz z\n", 2)],
)
def test_a_result_may_be_a_list_of_ids(tmp_path, text, code):
    items = [{"id": name, "value": 1, "arrival": 1} for name in ("{a", " z z")]
    save(IdenticalInstance(gamma=1, capacity=2, items=items), tmp_path / "instance.json")
    assert tempsec("verify", tmp_path / "instance.json", "-", stdin=text).exit_code == code


def test_nothing_to_check_is_bad_input(tmp_path):
    save(CONSULTANTS, tmp_path / "some.json")
    save(CONSULTANTS.model_copy(update={"items": []}), tmp_path / "none.json")
    nothing = '{"accepted": []}'
    for file, result, code in (("some", "\n", 2), ("some", nothing, 0), ("none", nothing, 2)):
        outcome = tempsec("verify", tmp_path / f"{file}.json", "-", "--feasible-only", stdin=result)
        assert (outcome.exit_code, "nothing to check" in outcome.stderr) == (code, code == 2)


def test_a_feasible_schedule_cannot_hide_other_decisions():
    decisions = [{"id": "migration", "accepted": True}, {"id": "merger", "accepted": True}]
    result = RecordedResult(accepted=["merger"], decisions=decisions)
    assert "disagrees" in verify(CONSULTANTS, result, feasible_only=True).findings[0]


@pytest.mark.parametrize(
    ("result", "unjudged"),
    [
        (lambda: run(CONSULTANTS), "grounds of decisions"),
        (lambda: optimum(CONSULTANTS), "bounds on OPT"),
        (lambda: RecordedResult(accepted=[], options={"merger": 1}), '"merger"'),
    ],
)
def test_what_is_given_and_not_judged_gets_a_note(result, unjudged):
    (note,) = verify(CONSULTANTS, result(), feasible_only=True).notes
    assert unjudged in note
