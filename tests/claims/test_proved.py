from fractions import Fraction

import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st

from spec.proofs import cardinality, feasibility, greedy
from spec.proofs.obligations import Obligation, discharge
from tempsec_ref.algorithms.lengths import greedy_round_up
from tempsec_ref.algorithms.ranking import best_first, is_denser, is_more_valuable
from tempsec_ref.model.contracts import Setting
from tempsec_ref.runs.engines import decide
from tempsec_ref.testing import instances
from tests.support import EXTENSIONS

claim = pytest.mark.claim


def verdicts(obligations):
    return {discharge(each) for each in obligations}


@claim("feasible", "proved", "every n, limit and demand; all three algorithms and all extensions")
def test_admission_keeps_every_schedule_feasible():
    assert verdicts(feasibility.obligations()) == {"proved"}
    assert "refuted" in verdicts(feasibility.obligations(feasibility.fits_if_not_full))


@claim("cardinality", "proved", "every n, B and γ; both readings of intervals")
def test_feasible_schedules_are_small():
    assert verdicts(cardinality.obligations()) == {"proved"}
    assert "refuted" in verdicts(cardinality.obligations(cardinality.are_closed_turns))


@claim("larger-budget", "proved", "every n")
def test_larger_budget_keeps_every_item():
    assert verdicts(greedy.larger_budget()) == {"proved"}
    assert "refuted" in verdicts(greedy.larger_budget(greedy.takes_what_fits))


@claim("smaller-set", "proved", "every n")
def test_smaller_set_keeps_every_item():
    assert verdicts(greedy.smaller_set()) == {"proved"}
    assert "refuted" in verdicts(greedy.smaller_set(greedy.takes_what_fits))


@claim("strict-order", "proved", "all real numbers; the shipped functions, with no induction")
@pytest.mark.parametrize("order", [is_more_valuable, is_denser])
def test_rankings_are_strict_total_orders(order):
    assert verdicts(greedy.strict_total_order(order)) == {"proved"}
    assert "refuted" in verdicts(greedy.strict_total_order(lambda a, b: a.value > b.value))


def test_contradictory_hypotheses_prove_nothing():
    x = z3.Real("x")
    assert discharge(Obligation("", [x > 0, x < 0], x == 7)) == "vacuous"


def test_unknown_proves_nothing(monkeypatch):
    monkeypatch.setattr("spec.proofs.obligations._TIMEOUT_MILLISECONDS", 50)
    x, y, z = z3.Ints("x y z")
    fermat = Obligation("", [x > 0, y > 0, z > 0], x * x * x + y * y * y != z * z * z)
    assert discharge(fermat) == "unknown"


def real(number):
    return z3.RealVal(str(number))


def is_true(formula):
    value = z3.simplify(formula)
    assert z3.is_true(value) or z3.is_false(value)
    return z3.is_true(value)


@given(instances(extensions=EXTENSIONS))
def test_admission_model_matches_the_code(instance):
    setting = instance.setting
    resources = {
        name: feasibility.Resource(
            real(limit), z3.BoolVal(setting.half_open), z3.BoolVal(name in setting.budgets)
        )
        for name, limit in {**setting.capacities, **setting.budgets}.items()
    }
    loads = dict.fromkeys(resources, lambda _: real(0))
    for decision, offer in zip(decide(instance, "literal"), instance.offers(), strict=True):
        contract = offer[decision.option or 0]
        times = real(contract.arrival), real(contract.duration)
        items = {name: feasibility.Arrival(*times, real(size)) for name, size in contract.demand}
        fits = all(is_true(feasibility.fits(loads[n], items[n], resources[n])) for n in items)
        assert decision.accepted == (decision.tentative and fits)
        for name, item in items.items() if decision.accepted else ():
            loads[name] = feasibility.with_item(
                loads[name], item, resources[name], z3.BoolVal(True)
            )


@given(st.fractions(Fraction(1, 12), 1, max_denominator=12), st.booleans())
def test_turns_model_matches_the_code(gamma, half_open):
    is_model = [
        is_true(cardinality.are_turns(z3.IntVal(turns), real(gamma), z3.BoolVal(half_open)))
        for turns in range(15)
    ]
    assert is_model == [
        turns == Setting(gamma, {}, half_open=half_open).turns for turns in range(15)
    ]


@given(instances("lengths"), st.integers(0, 24))
def test_greedy_model_matches_the_code(instance, twelfths):
    contracts, budget = [offer[0] for offer in instance.offers()], Fraction(twelfths, 12)
    length, taken = real(0), []
    for contract in best_first(contracts, is_denser):
        is_taken = greedy.takes(length, real(contract.duration), real(budget))
        length = greedy.grown(length, real(contract.duration), is_taken)
        taken += [contract] if is_true(is_taken) else []
    assert tuple(taken) == greedy_round_up(contracts, budget)
