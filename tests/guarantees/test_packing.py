from fractions import Fraction
from itertools import product
from math import ceil, exp, log, sqrt

import pytest

from tempsec_ref.guarantees import packing
from tempsec_ref.guarantees.parameters import Parameters
from tempsec_ref.model.epsilon import default_epsilon, formula_epsilon
from tests.guarantees.test_poisson import overflow

GAMMAS = [Fraction(1), Fraction(3, 10), Fraction(1, 50), Fraction(1, 10**9)]


def packing_ratio(gamma, capacity_ratio, sparsity, epsilon):
    given = Parameters(gamma=gamma, capacity=capacity_ratio, sparsity=sparsity)
    return packing.packing_ratio(given, epsilon)


def formula(gamma, capacity_ratio, sparsity, epsilon):
    if epsilon * capacity_ratio <= 1:
        return 0
    exponent = (epsilon * capacity_ratio - 1) ** 2 / ((2 - epsilon) * capacity_ratio - 1)
    load, room = float((1 - epsilon) * capacity_ratio), float(capacity_ratio - 1)
    fits = 1 - sparsity * min(exp(-exponent), overflow(load, room))
    plan = load / gamma
    by_variance = (1 + max(0, log(plan))) / plan + 0.8 * sparsity / sqrt(plan)
    kept = 1 - min(2 * sqrt(2 * log(sparsity + 1) / plan), by_variance)
    return (1 - epsilon) / (gamma * ceil(1 / gamma)) * max(0, fits) * max(0, kept)


@pytest.mark.parametrize(
    ("gamma", "capacity_ratio", "epsilon", "at_least"),
    [("1/4", 144, default_epsilon(1, 144), "0.43"), ("1/50", 30, "2/5", "0.5")],
)
def test_ratio_says_something_for_moderate_capacities(gamma, capacity_ratio, epsilon, at_least):
    ratio = packing_ratio(Fraction(gamma), Fraction(capacity_ratio), 1, Fraction(epsilon))
    assert ratio >= Fraction(at_least)


@pytest.mark.parametrize("gamma", GAMMAS)
def test_ratio_is_a_little_below_the_formula(gamma):
    sizes = [Fraction(1, 2), Fraction(1), Fraction(7, 2), Fraction(30), Fraction(1000, 3)]
    epsilons = [Fraction(0), Fraction(1, 10), Fraction(2, 5), Fraction(99, 100)]
    # Most of the gap is that ln(d + 1) is counted in binary digits.
    for given in product([gamma], sizes, [1, 2, 4, 1000], epsilons):
        assert formula(*given) - 0.07 <= max(0, packing_ratio(*given)) <= formula(*given), given


@pytest.mark.parametrize("gamma", GAMMAS)
def test_ratio_reaches_theorem_6(gamma):
    for capacity_ratio, sparsity in product([200, 10**4, 10**12, 10**40], [1, 4, 10**6, 10**900]):
        if epsilon := formula_epsilon(sparsity, capacity_ratio):
            ratio = packing_ratio(gamma, Fraction(capacity_ratio), sparsity, epsilon)
            assert ratio >= 1 / (1 + gamma) - epsilon * 5 / 3


def test_ratio_nears_one_for_numbers_of_a_thousand_digits():
    tiny, huge = Fraction(1, 10**400 + 1), 10**999 + 7
    assert 1 - Fraction(1, 10**9) < packing_ratio(tiny, Fraction(huge, 3), huge, tiny) < 1
