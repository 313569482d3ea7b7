from fractions import Fraction
from math import ceil, factorial

import pytest

from tempsec_ref.guarantees.curves import rush_of
from tempsec_ref.guarantees.identical import erlang_ceiling, erlang_ratio, quantile_ratio
from tempsec_ref.model.enclosures import sqrt_above


def erlang(capacity, load=None):
    terms = [Fraction((load or capacity) ** busy, factorial(busy)) for busy in range(capacity + 1)]
    return terms[-1] / sum(terms)


@pytest.mark.parametrize(
    ("gamma", "capacity", "thousandths"),
    [("1/10", 1, 172), ("1/50", 1, 357), ("1/10", 10, 686), ("1/10", 100, 895), ("3/10", 5, 387)],
)
def test_ratio_is_well_above_0_at_everyday_sizes(gamma, capacity, thousandths):
    assert int(1000 * erlang_ratio(Fraction(gamma), capacity)) == thousandths


@pytest.mark.parametrize("capacity", [1, 2, 10, 100, 1200])
def test_ratio_nears_erlangs_limit_from_below(capacity):
    gap = 1 - erlang(capacity) - erlang_ratio(Fraction(1, 10**40), capacity)
    assert 0 < gap < Fraction(1, 10**10)


@pytest.mark.parametrize("gamma", ["1/4", "100/401", "1/10", "3/100", "1/486", "1/1000000"])
@pytest.mark.parametrize("capacity", [1, 17, 1000, 10**6, 10**12])
def test_ratio_beats_theorems_2_and_4_where_they_say_something(gamma, capacity):
    gamma = Fraction(gamma)
    spread = sqrt_above(gamma / capacity, 30)
    theorem_2 = (1 - 7 * sqrt_above(gamma, 30) / 2 - 37 * spread / 2 - gamma) / 2
    theorem_4 = 1 - sqrt_above(Fraction(16, capacity), 30) - 41 * spread / 2 - 3 * gamma
    paper = max(theorem_2, theorem_4)
    assert paper <= 0 or paper < erlang_ratio(gamma, capacity)


def test_ratio_allows_for_the_last_turn_that_only_the_benchmark_fills():
    gamma = Fraction(2, 5)
    most = 1 / (gamma * ceil(1 / gamma))
    assert most - Fraction(1, 10**9) < erlang_ratio(gamma, 10**1000) < most


def curve(*points):
    return tuple((Fraction(t), Fraction(share)) for t, share in ((0, 0), *points, (1, 1)))


@pytest.mark.parametrize("capacity", [1, 2, 10, 1200])
def test_ceiling_nears_erlangs_limit_from_above(capacity):
    gap = erlang_ceiling(Fraction(1, 10**40), capacity) - (1 - erlang(capacity))
    assert 0 < gap < Fraction(1, 10**10)


def test_each_piece_of_a_curve_loses_erlangs_share_at_its_own_load():
    limit = 1 - erlang(10, Fraction(10, 3)) / 5 - erlang(10, 40) * 4 / 5
    found = quantile_ratio(Fraction(1, 10**40), 10, curve(("0.6", "0.2"), ("0.8", "0.2")))
    assert 0 < limit - found < Fraction(1, 10**10)


def test_a_straight_curve_loses_nothing_however_many_points_it_has():
    gamma, points = Fraction(1, 50), [(Fraction(k, 400),) * 2 for k in range(1, 400)]
    assert abs(quantile_ratio(gamma, 10, curve(*points)) - erlang_ratio(gamma, 10)) < 1e-11


@pytest.mark.parametrize(
    ("points", "gamma", "share"),
    [
        ([("0.8", "0.2")], "0.1", "0.4"),
        ([("0.8", "0.2")], "0.6", "0.9"),
        ([("0.5", "0.1"), ("0.6", "0.9")], "0.2", "0.825"),
        ([("0.4", "0.5"), ("0.6", "0.5")], "0.6", "0.5"),
        ([("0.1", "0.9")], "1", "1"),
    ],
)
def test_the_busiest_stretch_is_found(points, gamma, share):
    assert rush_of(curve(*points), Fraction(gamma)) * Fraction(gamma) == Fraction(share)
