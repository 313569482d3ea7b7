"""Forged evidence for OPT and OPT*, made to agree with itself, so that one check alone sees it."""

from random import Random

import pytest

from tempsec_ref import Hindsight, InputError, Verdict, optimum, save, verify
from tests.support import identical, lengths, packing, tempsec

# Only one of the two can be had, in OPT and in OPT*. Both together are worth 2.
RIVALS = identical((1, 0), (1, 1), gamma=1)
BOTH = [{"id": name, "share": 1} for name in "ab"]


def forged(benchmark, solution):
    """Claim that a solution earns 2, with the true bound of no prices at all."""
    fields = optimum(RIVALS, certificates=True).model_dump()
    fields[benchmark] = {"lower": 2, "upper": 2, "certified": True}
    fields["certificates"][benchmark] = {"solution": solution, "prices": [], "bound": 2}
    if benchmark == "optimum":
        fields["schedule"] = {"accepted": ["a", "b"], "value": 2}
    return Hindsight.model_validate(fields)


@pytest.mark.parametrize(
    ("benchmark", "solution", "finding"),
    [
        ("optimum", BOTH, "OPT: the schedule is infeasible"),
        ("relaxation", BOTH, "OPT*: the solution uses too much"),
        ("relaxation", [BOTH[0], BOTH[0]], "OPT*: the solution names an unknown item"),
        ("relaxation", [BOTH[0], {"id": "z", "share": 1}], "OPT*: the solution names an unknown"),
    ],
)
def test_a_solution_that_is_not_allowed_is_rejected(benchmark, solution, finding):
    verdict = verify(RIVALS, forged(benchmark, solution))
    assert (verdict.passed, verdict.findings[0].startswith(finding)) == (False, True)


def test_an_optimum_without_certificates_cannot_be_checked():
    with pytest.raises(InputError, match="--certificates"):
        verify(RIVALS, optimum(RIVALS))


TWO_JOBS = packing((5, 0, {"cpu": 2}), (4, 0, {"cpu": 2}), capacities={"cpu": 3})


def test_a_bound_below_that_of_the_prices_is_confirmed_only_by_a_search_that_ends(tmp_path):
    claimed = optimum(TWO_JOBS, certificates=True)
    confirmed, hurried = verify(TWO_JOBS, claimed), verify(TWO_JOBS, claimed, time_limit=0)
    assert (confirmed.passed, confirmed.decided_by) == (True, "tested")
    assert "An exact search confirms" in confirmed.findings[0]
    assert (hurried.passed, hurried.outcome) == (False, "unfinished")
    save(TWO_JOBS, tmp_path / "instance.json")
    arguments = ("verify", tmp_path / "instance.json", "-", "--time-limit", 0)
    outcome = tempsec(*arguments, stdin=claimed.model_dump_json())
    assert (outcome.exit_code, outcome.stdout.splitlines()[0]) == (3, "UNFINISHED")


def claiming(instance, taken):
    """Certify a schedule as the best, and as OPT*, beside the true bound of no prices."""
    values = {item.id: item.value for item in instance.items}
    value = sum(values[name] for name in taken)
    bounds = {"lower": value, "upper": value, "certified": True}
    solution = [{"id": name, "share": 1} for name in taken]
    evidence = {"solution": solution, "prices": [], "bound": sum(values.values())}
    return Hindsight(
        optimum=bounds,
        relaxation=bounds,
        schedule={"accepted": taken, "value": value},
        certificates={"optimum": evidence, "relaxation": evidence},
    )


def test_one_false_figure_does_not_vouch_for_another():
    instance = lengths((10, 0, "0.99"), (2, "1/2", "0.1"), (10, 1, 1), gamma=1)
    verdict = verify(instance, claiming(instance, ["b", "c"]), time_limit=0)
    assert (verdict.outcome, verdict.findings[0][-12:]) == ("refuted", "at least 20.")


@pytest.mark.parametrize(("seconds", "outcome"), [(0, "unfinished"), (600, "refuted")])
def test_a_false_relaxation_beside_a_true_optimum_does_not_pass(seconds, outcome):
    instance = lengths((2, 0, "0.1"), (10, "1/2", "0.99"), (10, 1, 1), gamma=1)
    assert verify(instance, claiming(instance, ["a", "b"]), time_limit=seconds).outcome == outcome


def crowded(count):
    rng = Random(count)
    rows = [
        (rng.randint(1, 99), f"{rng.randrange(99)}/99", {n: rng.randint(1, 20) for n in "xy"})
        for _ in range(count)
    ]
    return packing(*rows, capacities={"x": 100, "y": 100})


def test_an_optimum_of_0_is_refuted_with_no_search():
    instance = crowded(60)
    fields = optimum(instance, time_limit=0, certificates=True).model_dump()
    fields["optimum"] = {"lower": 0, "upper": 0, "certified": True}
    fields["certificates"]["optimum"]["solution"] = []
    fields["schedule"] = {"accepted": [], "value": 0}
    assert verify(instance, Hindsight(**fields), time_limit=0).outcome == "refuted"


def test_what_only_branch_and_bound_certifies_it_also_confirms_or_refutes(monkeypatch):
    for module in ("offline.search", "oracle.verify.optima"):
        monkeypatch.setattr(f"tempsec_ref.{module}.solve_dynamically", lambda *_: None)
    instance = crowded(30)
    claimed = optimum(instance, time_limit="inf", certificates=True)
    assert claimed.optimum.upper < claimed.certificates.optimum.bound
    assert verify(instance, claimed, time_limit="inf").passed
    fields = optimum(instance, time_limit=0, certificates=True).model_dump()
    fields["optimum"]["upper"] = claimed.optimum.upper - 1
    assert (
        verify(instance, Hindsight(**fields), time_limit="inf")
        .findings[0]
        .startswith('OPT: "upper"')
    )


def test_the_optimum_beside_a_feasible_schedule_is_proved_only_if_no_search_gave_it():
    assert verify(TWO_JOBS, ["a"], feasible_only=True).decided_by == "tested"
    assert verify(RIVALS, ["a"], feasible_only=True).decided_by == "proved"


def test_a_verdict_that_is_not_confirmed_cannot_pass():
    assert Verdict(passed=False, findings=[]).outcome == "refuted"
    with pytest.raises(ValueError, match="confirmed"):
        Verdict(passed=True, outcome="unfinished", findings=[])
