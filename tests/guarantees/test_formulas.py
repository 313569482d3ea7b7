"""A reader who follows `bounds --formulas` with a calculator gets the printed figures."""

import re
from fractions import Fraction
from math import ceil, factorial, floor, sqrt

import pytest

from tempsec_ref import bounds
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


@pytest.mark.parametrize(("turns", "slots", "d"), [(50, 10, 1), (7, 100, 2), (1000, 40, 5)])
def test_the_figures_follow_from_the_words(turns, slots, d):
    gamma = Fraction(2, 2 * turns - 1)
    found, span, m = (
        bounds(gamma, slots, d, epsilon="1/2"),
        gamma * ceil(1 / gamma),
        missed(slots / gamma),
    )
    load = slots / 2
    k, x = divmod((slots - 1 - load) ** 2 / (slots - 1 + load), 0.7)
    noise = sqrt(2 * 0.7 * d.bit_length() / (slots / gamma / 2))
    expected = (
        (1 - erlang(slots) - m) / span,
        1 - (erlang(slots) - gamma - m) / span,
        (1 - d / (2**k * (1 + x / 4) ** 4)) * (1 - 2 * noise) / 2 / span,
    )
    printed = (found.proved.identical, found.ceiling.identical, found.proved.packing)
    assert [*map(float, printed)] == pytest.approx([min(1, each) for each in expected], abs=1e-6)


def test_an_epsilon_is_suggested_only_if_it_helps():
    flags = ("bounds", "--gamma", "1/50", "--capacity")
    (suggested,) = re.findall(r"--epsilon\s+(\S+)\.", tempsec(*flags, 10, "-d", 4).stdout)
    assert bounds("1/50", 10, 4, epsilon=suggested).proved.packing > 0
    assert "Try a larger B." in tempsec(*flags, 1).stdout
