"""Whatever is done to a true document, `verify` does not pass it once brute force calls it false.

Each trial makes a document, changes a field or several that belong together, and works out from
the definitions whether its claim still holds. All goes through the command and its files.
"""

import json
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from tempsec_ref import optimum, run, save
from tempsec_ref.model.copies import made_explicit, with_items
from tempsec_ref.model.results import total_value
from tempsec_ref.oracle.conform.cases.small import small_case
from tempsec_ref.oracle.protocol.trace_writer import trace_lines
from tests.offline.test_optimum import brute_optimum, brute_relaxation
from tests.support import EXTENSIONS, IS_DEEP, PROBLEMS, all_selections, fits_by_definition, tempsec

pytestmark = pytest.mark.usefixtures("in_a_scratch_folder")

TRIALS = 600 if IS_DEEP else 40


def trials(problem, most_contracts=6):
    """Yield instances that are small enough for brute force, and the generator that drew each."""
    for seed in range(TRIALS):
        rng = Random(f"{problem}:{seed}")
        drawn = made_explicit(small_case(problem, rng, rng.sample(EXTENSIONS, 2), "exact"))
        items = list(drawn.items)
        while sum(len(drawn.contracts(item)) for item in items) > most_contracts:
            items.pop(rng.randrange(len(items)))
        if items and len(drawn.setting.capacities) < 4:
            save(instance := with_items(drawn, items), "instance.json")
            yield instance, rng


def passes(document, *flags):
    outcome = tempsec(
        "verify", "instance.json", "-", *flags, stdin=json.dumps(document, default=str)
    )
    assert "Internal error" not in outcome.stderr
    assert ("PASS" in outcome.stdout) == (outcome.exit_code == 0)
    return outcome.exit_code == 0


def places_in(value):
    """Yield each list or object within a JSON value, with each of its keys."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places_in(value[key])


def corrupt(value, rng):
    """Flip a flag, move a number, or drop an entry."""
    owner, key = rng.choice(list(places_in(value)))
    part = owner[key]
    if isinstance(part, bool):
        owner[key] = not part
    elif isinstance(part, int):
        owner[key] += rng.choice([-1, 1])
    elif (
        isinstance(part, str) and key not in ("id", "resource") and part.replace("/", "").isdigit()
    ):
        owner[key] = str(rng.choice([Fraction(part) + 1, Fraction(part) / 2, 0]))
    elif isinstance(owner, list):
        del owner[key]


def schedule_of(contracts):
    options = {each.id: each.option for each in contracts if each.option is not None}
    return {
        "accepted": [each.id for each in contracts],
        "options": options,
        "value": total_value(contracts),
    }


def literally(instance):
    """Decide by the pseudocode, which shares no state or shortcut with the engine of `verify`."""
    return run(instance, engine="literal", certificates=instance.problem == "packing").model_dump(
        mode="json"
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_false_result_does_not_pass(problem):
    false = 0
    for instance, rng in trials(problem):
        true = literally(instance)
        true = {key: true[key] for key in ("accepted", "options", "value", "decisions")}
        assert passes(true)
        other = rng.choice(list(all_selections(instance.offers())))
        if set(other) != set(accepted_in(true, instance)):
            false += 1
            assert not passes(schedule_of(other))
        is_passed = passes(
            schedule_of(other), "--feasible-only", "--time-limit", rng.choice([0, 600])
        )
        assert is_passed == fits_by_definition(other, instance.setting)
        # The overload may also hide among the decisions, beside a harmless list.
        decisions = [{"id": each.id, "accepted": True, "option": each.option} for each in other]
        if not fits_by_definition(other, instance.setting):
            assert not passes({"accepted": [], "decisions": decisions}, "--feasible-only")
        forged = json.loads(json.dumps(true))
        corrupt(forged["decisions"], rng)
        assert forged == true or not passes(forged), forged
    assert false > TRIALS / 4


def accepted_in(result, instance):
    taken = {(name, result["options"].get(name)) for name in result["accepted"]}
    return [
        each for offer in instance.offers() for each in offer if (each.id, each.option) in taken
    ]


def test_false_certificates_do_not_pass():
    false = 0
    for instance, rng in trials("packing"):
        true = literally(instance)
        assert passes(true)
        solutions = [each["solution"] for each in true["certificates"]]
        for _ in range(4):
            forged = json.loads(
                json.dumps({key: true[key] for key in ("accepted", "options", "certificates")})
            )
            for _ in range(rng.randint(1, 3)):
                corrupt(rng.choice(forged["certificates"]), rng)
            # An LP has one optimum, so a certificate for any other solution is false.
            if [each["solution"] for each in forged["certificates"]] != solutions:
                false += 1
                assert not passes(forged), forged
    assert false > TRIALS / 2


def forge_optimum(document, instance, rng):
    """Put a feasible schedule in place of the best, and make the other figures agree with it."""
    offers = instance.offers()
    feasible = [
        each for each in all_selections(offers) if fits_by_definition(each, instance.setting)
    ]
    # The nearly best is the hardest to refute.
    worse = [
        each for each in feasible if total_value(each) < Fraction(document["optimum"]["lower"])
    ]
    taken = rng.choice([rng.choice(feasible), max(worse or feasible, key=total_value)])
    value = total_value(taken)
    everything = sum(max(each.value for each in offer) for offer in offers)
    for name in rng.choice([["optimum"], ["relaxation"], ["optimum", "relaxation"]]):
        evidence = document["certificates"][name]
        evidence["solution"] = [
            {"id": each.id, "option": each.option, "share": 1} for each in taken
        ]
        if rng.random() < 1 / 2:
            evidence |= {"prices": [], "bound": everything}
        upper = rng.choice([value, value, (value + Fraction(document[name]["upper"])) / 2])
        document[name] = {"lower": value, "upper": upper, "certified": value == upper}
        if name == "optimum":
            document["schedule"] = schedule_of(taken)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_false_optimum_does_not_pass_at_any_time_limit(problem):
    false = 0
    for instance, rng in trials(problem, most_contracts=4 if problem == "packing" else 6):
        truth = {"optimum": brute_optimum(instance), "relaxation": brute_relaxation(instance)}
        true = optimum(instance, certificates=True).model_dump_json()
        assert passes(json.loads(true))
        for change in (forge_optimum, forge_optimum, lambda document, *_: corrupt(document, rng)):  # noqa: B023 - called at once
            change(forged := json.loads(true), instance, rng)
            holds = all(
                Fraction(forged[name]["lower"]) <= value <= Fraction(forged[name]["upper"])
                and (not forged[name]["certified"] or Fraction(forged[name]["upper"]) == value)
                for name, value in truth.items()
            )
            if not holds:
                false += 1
                assert not passes(forged, "--time-limit", "0"), forged
                assert not passes(forged), forged
            elif change is forge_optimum:
                assert passes(forged), forged
    assert false > TRIALS / 2


def disguise(line, rng):
    """Return a line as a logger might leave it, whole or not."""
    return rng.choice(
        [
            line,
            line,
            f"2025-01-02T03:04:05Z {line}",
            f'{{"level": 30}}\n{line}\nready',
            json.dumps({"log": line}),
            line.replace('"', "'"),
            f"{line} done",
            f"{line}{line}",
            line.replace("accepted", "acepted"),
            line.replace("{", '{"type": "answer", '),
            line.replace("}", ', "accepted": false}'),
        ]
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_trace_with_a_wrong_answer_or_with_none_does_not_pass(problem):
    def trace_passes(lines, rng):
        cut = rng.randrange(len(lines) + 1)
        Path("older").write_text("".join(f"{line}\n" for line in lines[:cut]))
        Path("newer").write_text("".join(f"{line}\n" for line in lines[cut:]))
        outcome = tempsec("verify", "--trace", "older", "--trace", "newer")
        assert "Internal error" not in outcome.stderr
        return outcome.exit_code == 0

    for instance, rng in trials(problem):
        true = [line.decode().strip() for line in trace_lines("case", instance, "exact")]
        right = literally(instance)["accepted"]
        assert [each["id"] for each in map(json.loads, true[2::2]) if each["accepted"]] == right
        assert not trace_passes(true[: rng.choice([1, 2])], rng)
        for _ in range(3):
            place = rng.choice([len(true) - 1, 2 * rng.randint(1, len(instance.items))])
            name = json.loads(true[place])["id"]
            wrong = json.dumps({"id": name, "accepted": name not in right, "option": 0})
            forged = [*true[:place], disguise(wrong, rng), *true[place + 1 :]]
            assert not trace_passes([*true, *forged, *rng.choice([[], true])], rng), forged
        assert trace_passes(true, rng)
