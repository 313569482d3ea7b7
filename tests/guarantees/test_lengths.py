from fractions import Fraction
from math import ceil, log, sqrt

import pytest

from tempsec_ref import bounds
from tempsec_ref.guarantees.lengths import free_slot_ratio, lengths_ratio

HALF = Fraction(1, 2)
GAMMAS = [Fraction(1), Fraction(3, 10), Fraction(1, 100), Fraction(7, 3001), Fraction(1, 10**9)]
ALPHAS = [Fraction(1, 10), HALF, Fraction(1), Fraction(2), Fraction(50)]


@pytest.mark.parametrize(("alpha", "at_least"), [(HALF, "0.214"), (Fraction(1), "0.303")])
def test_one_slot_has_a_guarantee_where_the_paper_has_none(alpha, at_least):
    assert lengths_ratio(Fraction(1, 100), 1, alpha) >= Fraction(at_least)


@pytest.mark.parametrize("gamma", GAMMAS)
@pytest.mark.parametrize("capacity", [1, 7, 3000])
def test_ratios_lie_just_below_their_formulas_in_real_numbers(gamma, capacity):
    share = gamma / capacity
    early = share * (1 + log(1 / share))
    free = (1 - gamma - share - 1.6 * sqrt(share)) / 2
    real = (free - 0.8 * sqrt(share) - early) / (gamma * ceil(1 / gamma))
    assert -1e-12 < real - free_slot_ratio(gamma, capacity) < 1e-3
    for alpha in ALPHAS:
        free = (1 - gamma - early - 1.6 * sqrt(alpha * share)) / (1 + alpha)
        real = min(1, alpha / (1 + gamma)) * (free - 0.8 * sqrt(share / alpha))
        assert -1e-12 < real - lengths_ratio(gamma, capacity, alpha) < 1e-3


@pytest.mark.parametrize("alpha", [Fraction(1, 10**999), *ALPHAS, Fraction(10**999)])
@pytest.mark.parametrize("capacity", [1, 10**999], ids=["one", "huge"])
def test_ratio_nears_its_limit_from_below(alpha, capacity):
    gap = min(alpha, 1) / (1 + alpha) - lengths_ratio(Fraction(1, 10**999), capacity, alpha)
    assert 0 < gap < Fraction(1, 10**18)


@pytest.mark.parametrize("gamma", [Fraction(1, 486), Fraction(1, 10**4), Fraction(1, 10**12)])
@pytest.mark.parametrize("capacity", [1, 10, 10**6])
def test_ratios_are_sharper_than_the_papers(gamma, capacity):
    printed = {each.theorem: each.value for each in bounds(gamma, capacity).guarantees}
    assert free_slot_ratio(gamma, capacity) > printed[2] > 0
    assert lengths_ratio(gamma, capacity, HALF) > printed[8] > 0
