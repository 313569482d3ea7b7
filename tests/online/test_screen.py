from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from tempsec_ref.online.screen import Screen
from tempsec_ref.testing.strategies import instances
from tests.lp.test_solve import NUMBERS
from tests.support import packing


def screen_of(instance):
    screen = Screen(sorted(instance.capacities))
    for offer in instance.offers():
        screen.add(offer)
    return screen


@given(instances("packing", extensions=["options"]), st.data())
def test_a_settled_item_is_strictly_best_where_it_is_put(instance, data):
    prices = {resource: data.draw(NUMBERS) for resource in sorted(instance.capacities)}
    verdicts = screen_of(instance).judge(list(prices.values()), 0)
    taken = iter(verdicts.taken)
    for offer, is_settled in zip(instance.offers(), verdicts.settled, strict=True):
        gains = [
            each.value - sum(prices[r] * amount for r, amount in each.demand) for each in offer
        ]
        marks = [next(taken) for _ in offer]
        choice = marks.index(True) if any(marks) else len(offer)
        gains.append(0)
        chosen = gains.pop(choice)
        assert chosen > max(gains) if is_settled else not any(marks)


def test_clear_items_are_settled_and_near_ties_are_not():
    values = [2, Fraction(1, 3), 1, 1 + Fraction(1, 10**20)]
    instance = packing(*((value, 1, {"cpu": 3}) for value in values))
    verdicts = screen_of(instance).judge([Fraction(1, 3)], 0)
    assert verdicts.settled.tolist() == [True, True, False, False]
    assert verdicts.taken.tolist() == [True, False, False, False]
