"""The shrinker by itself, where a predicate stands for the program that fails."""

from fractions import Fraction

import pytest

from tempsec_ref.oracle.conform.judge import NEVER
from tempsec_ref.oracle.conform.shrink import fewest, shrink
from tests.support import identical, packing

LONG = Fraction(123_456_789, 987_654_323)


def shrunk(instance, fails):
    return shrink(instance, lambda it: it if fails(it) else None, NEVER)


def test_a_number_that_must_stay_long_does_not_keep_the_others_long():
    def fails(instance):
        first, second, *_ = (*instance.items, None)
        return second and (first.value, first.arrival) == (LONG, LONG) and second.value > 7_000

    small = shrunk(identical((LONG, LONG), (7_654_321 + LONG, 3 * LONG)), fails)
    assert [(item.value, item.arrival) for item in small.items] == [(LONG, LONG), (10_000, 1)]


def test_demands_options_and_coins_get_plain_too():
    def fails(instance):
        options = instance.items[0].alternatives
        return any(each.value == LONG and each.demand.get("cpu") for each in options)

    demand = {"cpu": 5 * LONG, "ram": LONG}
    options = [{"value": 3, "demand": demand}, {"value": LONG, "demand": demand}]
    item = {"id": "a", "arrival": 1, "coin": LONG, "tiebreak": 1, "options": options}
    instance = packing(capacities={"cpu": 2, "ram": 2}).model_copy(update={"items": [item]})
    (left,) = shrunk(instance, fails).items
    assert ([dict(each.demand) for each in left.options], left.coin) == ([{"cpu": 1}], 0)


@pytest.mark.parametrize("culprits", [{0}, {77}, {199}, {3, 150}, {50, 51, 198}])
def test_only_the_earlier_cases_that_a_leak_needs_are_kept(culprits):
    tries = []
    kept = fewest(range(200), lambda some: tries.append(some) or culprits <= {*some}, NEVER)
    assert kept == sorted(culprits)
    assert len(tries) <= 18 * len(culprits)
