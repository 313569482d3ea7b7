"""A reader who follows `bounds --formulas` with a calculator gets the printed figures."""

import re
from fractions import Fraction
from math import ceil, factorial, floor, log, sqrt

import pytest
from scipy.stats import binom

from tempsec_ref import bounds
from tests.guarantees.test_poisson import overflow
from tests.support import tempsec


def erlang(slots):
    terms = [Fraction(slots**count, factorial(count)) for count in range(slots + 1)]
    return terms[-1] / sum(terms)


def missed(r):
    def g(a, b):
        if r * a < 1:
            return 1
        h = min(1, r * b - floor(r * a)) / (r * a)
        return min(1, (h + sqrt(h**2 + (1 - a) / (r * a))) / 2)

    steps = [(Fraction(k, 200) ** 2, Fraction(k + 1, 200) ** 2) for k in range(200)]
    return min(sqrt(5 / r), sum((b - a) * g(a, b) for a, b in steps))


@pytest.mark.parametrize(("turns", "slots", "d"), [(50, 10, 1), (7, 100, 2), (1000, 40, 50)])
def test_the_figures_follow_from_the_words(turns, slots, d):
    gamma = Fraction(2, 2 * turns - 1)
    found, span, m = (
        bounds(gamma, slots, d, epsilon="1/2"),
        gamma * ceil(1 / gamma),
        missed(slots / gamma),
    )
    load = slots / 2
    k, x = divmod((slots - 1 - load) ** 2 / (slots - 1 + load), 0.7)
    p, plan = min(1 / (2**k * (1 + x / 4) ** 4), overflow(load, slots - 1)), load / gamma
    lost = min(2 * sqrt(1.4 * d.bit_length() / plan), (1 + log(plan)) / plan + 0.8 * d / sqrt(plan))
    expected = (
        (1 - erlang(slots) - m) / span,
        1 - (erlang(slots) - gamma - m) / span,
        (1 - d * p) * (1 - lost) / 2 / span,
    )
    printed = (found.proved.identical, found.ceiling.identical, found.proved.packing)
    assert [*map(float, printed)] == pytest.approx([min(1, each) for each in expected], abs=1e-4)


def shortfall(k, count, chance):
    return sum((k - heads) * binom.pmf(heads, count, float(chance)) for heads in range(k))


@pytest.mark.parametrize(("gamma", "slots"), [("1/5", 1), ("2/21", 1), ("1/4", 4), ("3/10", 9)])
def test_the_figures_for_few_items_follow_from_the_words(gamma, slots):
    gamma = Fraction(gamma)
    r, best = slots / gamma, slots * ceil(1 / gamma)
    j = ceil(1000 / r)
    ys = [i // j / (i + 2) for i in range(floor(r * j))]
    v = {}
    for i, y in reversed([*enumerate(ys)]):
        v[i] = (v.get(i + 1, 0) + y * (1 + v.get(i + j + 1, 0))) / (1 + y)
    fit = max((1 - erlang(slots)) * sum(ys), v[0] if slots == 1 else 0)
    j = ceil(100 / r)
    outside = sum(shortfall(i // j, best, i / (r * j)) / i for i in range(1, floor(r * j) + 1))
    ceiling = 1 - shortfall(slots, best, gamma) / slots
    if slots == 1:
        ceiling = sum(binom.sf(k, best, float(1 - k * gamma)) for k in range(best)) / best
    found = bounds(gamma, slots)
    assert 0 < (fit - outside) / best - found.proved.identical < 1e-3
    assert 0 < found.ceiling.identical - ceiling < 1e-3


def test_an_epsilon_is_suggested_only_if_it_helps():
    flags = ("bounds", "--gamma", "1/50", "--capacity")
    (suggested,) = re.findall(r"--epsilon\s+(\S+)\.", tempsec(*flags, 10, "-d", 4).stdout)
    assert bounds("1/50", 10, 4, epsilon=suggested).proved.packing > 0
    assert "Try a larger B." in tempsec(*flags, 1).stdout
