"""Worked by hand, reasons included. The vectors pin many more outcomes."""

from fractions import Fraction

import pytest

from tempsec_ref import PackingItem, run
from tempsec_ref.model.reasons import Blocker, Prefix, Rank, Rounding
from tempsec_ref.oracle.vectors import vectors
from tempsec_ref.proved.contracts import Contract
from tempsec_ref.proved.reference.ranking import is_denser, is_more_valuable
from tempsec_ref.runs.engines import decide
from tests.support import identical, lengths, packing


def decisions(instance):
    return list(decide(instance, "literal"))


def outcomes(instance):
    found = decisions(instance)
    assert all(each.option is None for each in found)  # these examples offer no choice
    return [(each.id, each.tentative, each.accepted, each.reason, each.blocker) for each in found]


def test_algorithm_1_on_the_example_of_the_specification():
    assert outcomes(identical((5, "0.2"), (7, "0.25"), (9, "0.5"), (6, "0.75"))) == [
        ("a", False, False, Rank(1, 0), None),
        ("b", True, True, Rank(1, 1), None),
        ("c", True, False, Rank(1, 2), Blocker("slots", 2, 1, ("b",))),
        ("d", True, True, Rank(3, 3), None),
    ]


def test_algorithm_3_keeps_the_item_that_crosses_the_budget():
    rows = (9, "0.2", "1/4"), (1, "0.4", "1/8"), (1, "0.5", "1/4"), (1, "0.6", "1/10")
    quarter = Fraction(1, 4)
    assert outcomes(lengths(*rows)) == [
        ("a", True, True, Prefix(0, Fraction("0.1")), None),
        ("b", False, False, Prefix(quarter, Fraction("0.2")), Blocker("slots", 2, 1, ("a",))),
        ("c", False, False, Prefix(Fraction(3, 8), quarter), None),
        ("d", True, True, Prefix(quarter, Fraction("0.3")), None),
    ]


def test_algorithm_2_rounds_the_scaled_program():
    rows = (6, "0.5", {"cpu": 2}, "0.7"), (2, "0.75", {"cpu": 1}, "1/4"), (9, 1, {"cpu": 1}, "0.9")
    full, share = Blocker("cpu", 3, 2, ("a",)), Fraction(1, 4)
    assert outcomes(packing(*rows, epsilon="1/4")) == [
        ("a", True, True, Rounding((Fraction(3, 4),), Fraction("0.7")), None),
        ("b", False, False, Rounding((share,), share), full),
        ("c", True, False, Rounding((1,), Fraction("0.9")), full),
    ]


@pytest.mark.parametrize(
    ("coin", "second", "option", "accepted", "blocked_at"),
    [
        ("0", 9, 0, False, 8),
        ("1/4", 1, 1, True, None),
        ("1/4", 9, 1, False, 9),
        ("0.9", 9, None, False, 8),
    ],
)
def test_the_coin_picks_an_option_by_the_running_sum(coin, second, option, accepted, blocked_at):
    options = [{"value": 9, "demand": {"cpu": 8}}, {"value": 1, "demand": {"ram": second}}]
    item = PackingItem(id="a", arrival="1/2", coin=coin, options=options)
    instance = packing(capacities={"cpu": 2, "ram": 2}, epsilon=0).model_copy(
        update={"items": [item]}
    )
    (step,) = decisions(instance)
    assert (step.option, step.accepted) == (option, accepted)
    assert (step.blocker and step.blocker.load) == blocked_at


def test_an_item_without_a_tentative_option_is_feasible_if_any_option_is():
    options = [{"value": 1, "demand": {"cpu": size}} for size in (9, 1)]
    items = [PackingItem(id="a", arrival=0, options=options)]
    assert decisions(packing(epsilon=0).model_copy(update={"items": items}))[0].blocker is None


def test_a_budget_is_scaled_by_time_but_not_by_gamma():
    (step,) = decisions(packing((1, "1/2", {"cash": 8}), budgets={"cash": 4}, epsilon="1/2"))
    assert step.reason.shares == (Fraction(1, 8),)


@pytest.mark.parametrize("is_better", [is_more_valuable, is_denser])
def test_ties_go_to_the_smaller_tiebreak_and_then_the_smaller_id(is_better):
    order = [("z", 2, 9), ("y", 1, 0), ("\uff5e", 1, 1), ("\U0001f600", 1, 1)]
    items = [Contract(name, value, 0, 1, tiebreak) for name, value, tiebreak in order]
    for place, first in enumerate(items):
        assert [is_better(first, other) for other in items] == [n > place for n in range(4)]


@pytest.mark.parametrize(
    "vector",
    [
        pytest.param(each, id=each.name, marks=[pytest.mark.slow] * (len(each.decisions) > 6))
        for each in vectors()
    ],
)
def test_a_vector_holds_on_the_reference(vector):
    found = run(vector.instance, engine="literal").decisions
    for ours, stated in zip(found, vector.decisions, strict=True):
        assert dict(stated).items() <= dict(ours).items()
