"""The check is given a wrong answer, or the right one with a wrong proof."""

from fractions import Fraction

import pytest

from tempsec_ref import UnfinishedError, run
from tempsec_ref.lp.warm.check import find_flaw
from tempsec_ref.lp.warm.moves import TOTAL, Moves, PriceForm
from tempsec_ref.lp.warm.simplex import Simplex
from tests.lp.warm.pricings import priced
from tests.support import packing

HALF = (1, 2)
GAINS = "a move would gain"


def lp(values, *, taken, limit):
    """Move 0 leaves the resource idle. Move j is item j's, of demand 1, in tie order."""
    instance = packing(*((value, 0, {"cpu": 1}, 0, rank) for rank, value in enumerate(values)))
    moves = Moves(["cpu"])
    for item in instance.items:
        moves.add(instance.request(item))
    for move in taken:
        moves.make(move)
    moves.set_limits({"cpu": Fraction(limit)})
    return moves


def prices_of(move, price):
    return {TOTAL: PriceForm({0: 1, 1: -price}, 1), (move - 1, 0): PriceForm({1: -1}, 1)}


@pytest.mark.parametrize(
    ("values", "taken", "limit", "levels", "prices", "flaw"),
    [
        ([3, 2, 1], [1], "3/2", {2: HALF}, prices_of(2, 2), None),
        ([2, 2, 2], [1], "3/2", {2: HALF}, prices_of(2, 2), None),
        ([3, 2, 1], [1], "1/2", {2: (-1, 2)}, prices_of(2, 2), "a share is negative"),
        ([3, 2, 1], [1], "5/2", {2: (3, 2)}, prices_of(2, 2), "a share is negative"),
        ([3, 2, 1], [1], "1/2", {2: (1, -2)}, prices_of(2, 2), "a share is negative"),
        ([3, 2, 1], [1], "3/2", {2: (2, 3)}, prices_of(2, 2), "do not fill the room"),
        ([3, 2, 1], [1], "3/2", {2: (1, 3)}, prices_of(2, 2), "do not fill the room"),
        ([3, 2, 1], [1], "3/2", {2: HALF}, prices_of(2, 3), "gains or loses"),
        ([3, 2, 1], [1], "3/2", {2: HALF}, {TOTAL: prices_of(2, 2)[TOTAL]}, "gains or loses"),
        ([3, 2, 1], [1], "3/2", {2: HALF}, prices_of(3, 2), "not those of a basis"),
        ([3, 2, 1], [1], "3/2", {0: HALF}, {TOTAL: PriceForm({}, 1)}, "not those of a basis"),
        ([3, 2, 1], [1], "3/2", {0: HALF}, {TOTAL: PriceForm({}, 0)}, "not those of a basis"),
        ([3, 2, 1], [1], "3/2", {0: HALF}, {}, "not those of a basis"),
        ([3, 2, 1], [1], "3/2", {3: HALF}, prices_of(3, 1), GAINS),
        ([3, 2, 1], [1, 3], "5/2", {2: HALF}, prices_of(2, 2), GAINS),
        ([2, 2, 2], [], "1/2", {2: HALF}, prices_of(2, 2), GAINS),
        ([2, 2, 2], [1, 3], "5/2", {2: HALF}, prices_of(2, 2), GAINS),
        ([0, 0, 0], [1], "3/2", {0: HALF}, {TOTAL: PriceForm({0: 1}, 1)}, GAINS),
    ],
)
def test_only_the_one_optimum_passes(values, taken, limit, levels, prices, flaw):
    found = find_flaw(lp(values, taken=taken, limit=limit), levels, prices)
    assert found is None if flaw is None else flaw in found


def test_a_better_option_of_a_split_item_is_noticed():
    options = [{"value": value, "demand": {"cpu": 1}} for value in (2, 3)]
    instance = packing().model_copy(
        update={"items": [{"id": "a", "arrival": 0, "options": options}]}
    )
    moves = Moves(["cpu"])
    moves.add(instance.request(instance.items[0]))
    moves.set_limits({"cpu": Fraction(1, 2)})
    assert find_flaw(moves, {1: HALF}, prices_of(1, 2)) == GAINS


def test_a_faulty_search_is_stopped(monkeypatch):
    monkeypatch.setattr(Simplex, "_choose", lambda *_: None)
    with pytest.raises(UnfinishedError, match="failed its exact check"):
        run(priced("sum of demands", 20, 2))
