from fractions import Fraction
from math import ceil

import numpy as np
import pytest
from scipy.stats import poisson

from tempsec_ref.guarantees.poisson import poisson_overflow, poisson_tail


def overflow(mean, room):
    """The least E[max(0, Poisson - h)]/(room - h), in floats."""
    h = np.arange(ceil(room))
    return min((mean * poisson.sf(h - 1, mean) - h * poisson.sf(h, mean)) / (room - h))


@pytest.mark.parametrize("count", [1, 2, 10, 32, 33, 100, 5000])
@pytest.mark.parametrize("load", ["1/1000", "1/2", "9/10", "1", "3"])
def test_a_tail_is_never_below_the_true_one(count, load):
    mean = count * Fraction(load)
    gap = poisson_tail(mean, count) - poisson.sf(count - 1, float(mean))
    assert -1e-12 < gap < (1e-4 if mean <= count / 2 else 1)


@pytest.mark.parametrize("room", ["1/2", "1", "9", "199/2", "128", "129", "400"])
@pytest.mark.parametrize("load", ["1/1000", "1/2", "9/10", "999/1000"])
def test_an_overflow_is_a_little_above_the_true_quotient(room, load):
    room = Fraction(room)
    mean = room * Fraction(load)
    assert -1e-12 < poisson_overflow(mean, room) - overflow(float(mean), float(room)) < 1e-3
