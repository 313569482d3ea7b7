from fractions import Fraction
from math import ceil, inf, log, sqrt

import pytest
from scipy.optimize import brentq
from scipy.stats import poisson

from tempsec_ref import bounds
from tempsec_ref.guarantees.lengths import free_slot_ratio, lengths_ratio

HALF = Fraction(1, 2)
GAMMAS = [Fraction(1), Fraction(3, 10), Fraction(1, 100), Fraction(7, 3001), Fraction(1, 10**9)]
ALPHAS = [Fraction(1, 10), HALF, Fraction(1), Fraction(2), Fraction(50)]


@pytest.mark.parametrize(("alpha", "at_least"), [(HALF, "0.252"), (Fraction(1), "0.303")])
def test_one_slot_has_a_guarantee_where_the_paper_has_none(alpha, at_least):
    assert lengths_ratio(Fraction(1, 100), 1, alpha) >= Fraction(at_least)


def least_full_share(gamma, capacity, alpha):
    """Solve the inequality in floats, by another method than the product's."""
    share = gamma / capacity
    noise = 0.8 * sqrt(alpha * share)

    def slack(beta):
        gap = (
            (1 - alpha) * beta + alpha * beta**2 / (2 + 2 * gamma) + share * log(share) - 2 * noise
        )
        return gap - sqrt(beta * (1 - beta) * (alpha * (1 - beta) + noise) / capacity)

    return brentq(slack, 0, 1, xtol=1e-14) if slack(1) > 0 else inf


def integral(gamma, capacity, alpha):
    """Sum the 64 steps in floats, with Poisson's own tails."""
    total = 0
    for step in range(64):
        if (t := (step / 64) ** 2) > gamma:
            free = poisson.cdf(capacity - 1, capacity * (alpha * t + gamma) / (t - gamma))
            sample = t * capacity * (1 + gamma) / gamma
            total += (2 * step + 1) / 64**2 * free / (1 + 1 / sample + sqrt((1 - t) / sample) / 2)
    return total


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
        free = max(
            free, 1 - least_full_share(*map(float, (gamma, capacity, alpha))) - gamma - share
        )
        stepwise = integral(float(gamma), capacity, float(alpha))
        real = min(1, alpha / (1 + gamma)) * max(stepwise, free - 0.8 * sqrt(share / alpha))
        # With many slots, the terms that are left out of a tail matter a little.
        slack = 2e-3 if capacity < 32 else 0.02
        assert -1e-12 < real - lengths_ratio(gamma, capacity, alpha) < slack


@pytest.mark.parametrize("alpha", [Fraction(1, 10**999), *ALPHAS, Fraction(10**999)])
def test_ratio_with_one_slot_nears_its_limit(alpha):
    gap = min(alpha, 1) / (1 + alpha) - lengths_ratio(Fraction(1, 10**999), 1, alpha)
    assert 0 < gap < Fraction(1, 10**18)


@pytest.mark.parametrize("alpha", ALPHAS[:3])
def test_ratio_with_many_slots_nears_alpha(alpha):
    assert 0 < alpha - lengths_ratio(Fraction(1, 10**999), 10**999, alpha) < Fraction(1, 10**9)


def test_a_peak_of_arrivals_acts_as_a_larger_alpha_on_the_chance_of_a_free_slot():
    found = lengths_ratio(Fraction(1, 10**60), 1, HALF, peak=Fraction(4))
    assert 0 < HALF / (1 + 4 * HALF) - found < Fraction(1, 10**18)


@pytest.mark.parametrize("gamma", [Fraction(1, 486), Fraction(1, 10**4), Fraction(1, 10**12)])
@pytest.mark.parametrize("capacity", [1, 10, 10**6])
def test_ratios_are_sharper_than_the_papers(gamma, capacity):
    printed = {each.theorem: each.value for each in bounds(gamma, capacity).guarantees}
    assert free_slot_ratio(gamma, capacity) > printed[2] > 0
    assert lengths_ratio(gamma, capacity, HALF) > printed[8] > 0
