"""An explanation says what is held, whether or not the item fits."""

import pytest

from tempsec_ref import PackingInstance, explain, run, verify
from tests.support import identical, packing

ROOM = {"gamma": 1, "capacities": {"cpu": 10, "ram": 4}, "epsilon": 0}


def last_line(instance, name):
    return explain(instance, run(instance), name).splitlines()[-1]


def test_only_the_items_that_still_hold_are_named():
    instance = identical((1, "0.25"), (2, "0.5"), (3, "0.6"), capacity=3)
    assert last_line(instance, "c") == (
        'It fits. At t = 0.6, "b", "c" would hold 2 slots, and the limit is 3.'
    )


@pytest.mark.parametrize(
    ("demand", "expected"),
    [
        ({"cpu": 4, "ram": 2}, 'It fits. At t = 1, "a", "b" would hold 3 of "ram", and the limit'),
        ({"cpu": 8, "ram": 2}, 'It fits. At t = 1, "a", "b" would hold 9 of "cpu", and the limit'),
        ({"cpu": 10, "ram": 40}, 'It does not fit. At t = 1, "a", "b" would hold 11 of "cpu"'),
        ({}, "It fits, as it needs nothing."),
    ],
)
def test_the_first_overloaded_resource_is_named_or_else_the_fullest(demand, expected):
    instance = packing((9, 1, {"cpu": 1, "ram": 1}, 0), (1, 1, demand, 0), **ROOM)
    assert last_line(instance, "b").startswith(expected)


def test_an_item_that_is_not_tentative_fits_if_any_option_does():
    options = [{"value": 1, "demand": {"ram": amount}} for amount in (5, 3)]
    instance = PackingInstance(**ROOM, items=[{"id": "a", "arrival": 0, "options": options}])
    assert last_line(instance, "a").startswith('It fits. At t = 0, "a" would hold 3 of "ram"')


def test_a_wrong_refusal_is_told_what_is_held():
    instance = identical((1, "0.25"), (2, "0.5"), capacity=3)
    assert 'It fits. At t = 0.5, "a", "b" would hold 2 slots' in verify(instance, ["a"]).findings[0]
