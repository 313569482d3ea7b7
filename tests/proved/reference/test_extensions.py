"""In its trivial case, each extension is the plain algorithm."""

from fractions import Fraction

import pytest
from hypothesis import given

from tempsec_ref import optimum, run
from tempsec_ref.model.copies import with_items
from tempsec_ref.testing import instances
from tests.support import identical, packing

ENGINES = pytest.mark.parametrize("engine", ["online", "literal"])


def assert_same(plain, extended, engine):
    def outcomes(instance):
        decisions = run(instance, engine=engine).decisions
        return [(each.id, each.tentative, each.feasible, each.reason) for each in decisions]

    assert outcomes(extended) == outcomes(plain)
    assert optimum(extended).optimum == optimum(plain).optimum


@ENGINES
@given(instance=instances(max_items=5))
def test_a_straight_curve_changes_nothing(engine, instance):
    curve = [(0, 0), ("1/3", "1/3"), (1, 1)]
    assert_same(instance, instance.model_copy(update={"arrival_cdf": curve}), engine)


@ENGINES
@given(instance=instances("packing", max_items=4))
def test_a_single_option_changes_nothing(engine, instance):
    items = (
        {**dict(item), "value": None, "demand": None, "options": item.alternatives}
        for item in instance.items
    )
    assert_same(instance, with_items(instance, items), engine)


@ENGINES
@given(instance=instances("packing", max_items=4))
def test_for_a_duration_of_one_a_budget_is_a_capacity(engine, instance):
    plain = instance.model_copy(update={"gamma": 1})
    assert_same(
        plain, plain.model_copy(update={"capacities": {}, "budgets": plain.capacities}), engine
    )


@ENGINES
@given(instance=instances("identical"))
def test_half_open_changes_nothing_unless_intervals_touch(engine, instance):
    plain = instance.model_copy(update={"gamma": instance.gamma - Fraction(1, 10**30)})
    assert_same(plain, plain.model_copy(update={"interval": "half_open"}), engine)


@ENGINES
def test_a_budget_is_never_given_back(engine):
    rows = (1, "0.5", {"cash": 2}, 0), (9, 1, {"cash": 2}, 0)
    instance = packing(*rows, gamma="1/10", budgets={"cash": 3}, epsilon=0)
    first, second = run(instance, engine=engine).decisions
    assert first.reason.shares == (Fraction(3, 4),)
    assert (first.accepted, second.tentative, second.feasible) == (True, True, False)


@ENGINES
def test_the_curve_scales_the_cutoff_but_not_the_durations(engine):
    instance = identical((1, "0.1"), (2, "0.3"), arrival_cdf=[(0, 0), ("0.1", "0.5"), (1, 1)])
    result = run(instance, engine=engine)
    assert [(each.reason.cutoff, each.accepted) for each in result.decisions] == [
        (2, True),
        (2, False),
    ]
    assert "proves no guarantee" in result.notes[0]
