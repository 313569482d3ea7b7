"""Forged evidence for OPT and OPT*, made to agree with itself, so that one check alone sees it."""

import pytest

from tempsec_ref import Hindsight, InputError, optimum, verify
from tests.support import identical, packing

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


def test_a_bound_below_that_of_the_prices_is_confirmed_only_by_a_search_that_ends():
    instance = packing((5, 0, {"cpu": 2}), (4, 0, {"cpu": 2}), capacities={"cpu": 3})
    claimed = optimum(instance, certificates=True)
    assert "An exact search confirms" in verify(instance, claimed).findings[0]
    assert "too hard to recheck" in verify(instance, claimed, time_limit=0).findings[0]
