from fractions import Fraction

import pytest

from tempsec_ref import optimum
from tempsec_ref.invariants import cardinality_is_bounded, schedule_is_feasible
from tempsec_ref.invariants.greedy import reference_greedy
from tests.support import identical, lengths


@pytest.mark.claim("nested", "example", "two items; the later and denser displaces the earlier")
def test_tentative_set_can_lose_an_item():
    early, late = (1, "0.2", "1/4"), (2, "0.4", "1/4")
    assert reference_greedy(lengths(early), Fraction("0.2") / 2) == ["a"]
    assert reference_greedy(lengths(early, late), Fraction("0.4") / 2) == ["b"]


@pytest.mark.claim(
    "half-open-cardinality", "example", "γ = 1/2 and B = 1 admit arrivals at 0, 1/2 and 1"
)
def test_half_open_intervals_admit_one_more_turn():
    closed = identical((1, 0), (1, "1/2"), (1, 1), gamma="1/2")
    half_open = closed.model_copy(update={"interval": "half_open"})
    assert schedule_is_feasible(half_open, ["a", "b", "c"]) is None
    assert cardinality_is_bounded(half_open, ["a", "b", "c"]) is None
    assert cardinality_is_bounded(closed, ["a", "b", "c"]) is not None
    assert (optimum(closed).relaxation.upper, optimum(half_open).relaxation.upper) == (2, 3)
