from fractions import Fraction
from math import log, sqrt

import pytest

from tempsec_ref import bounds, run
from tests.support import identical, lengths, packing


def theorem(number, *parameters):
    return next(each for each in bounds(*parameters).guarantees if each.theorem == number)


@pytest.mark.parametrize(
    ("number", "says_something", "says_nothing"),
    [
        (2, ("1/486", 1), ("1/485", 1)),
        (8, ("1/436", 1), ("1/435", 1)),
        (4, ("1e-9", 17), ("1e-9", 16)),
        (6, ("1/100", 144), ("1/100", 143)),
    ],
)
def test_each_bound_turns_positive_where_it_should(number, says_something, says_nothing):
    assert not theorem(number, *says_something).vacuous
    assert theorem(number, *says_nothing).vacuous


def test_a_hidden_constant_is_no_guarantee():
    assert theorem(4, "1/1000", 400).status == "hidden constant"


def test_theorem_6_is_the_sum_in_its_proof():
    gamma, ratio, sparsity, rounds = 0.01, 1_000, 3, 200_000
    kept = 1 - sqrt(6 * (1 + log(sparsity) + log(ratio)) / ratio)
    first = round(2 * sqrt((1 + log(sparsity)) / ratio) * rounds)
    terms = (1 - 9 / sqrt(now / rounds * kept * ratio / gamma) for now in range(first, rounds))
    expected = sum(terms) / rounds * kept / (1 + gamma) * (1 - 1 / ratio)
    assert float(theorem(6, gamma, ratio, sparsity).value) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("instance", "note"),
    [
        (identical(gamma="1/1000"), None),
        (identical(gamma="1/10"), "vacuous"),
        (identical(gamma="1/1000", interval="half_open"), "no guarantee"),
        (lengths(gamma="1/1000"), None),
        (lengths(gamma="1/1000", alpha=1), "assumes α = 1/2"),
        (packing((1, 0, {"cpu": Fraction(1, 100)}), gamma="1/10"), None),
        (packing((1, 0, {"cpu": Fraction(1, 100)}), gamma="1/10", epsilon=0), "another was set"),
        (packing((1, 0, {"cpu": Fraction(1, 20)}), gamma="1/10"), "B = 40 and d = 1"),
    ],
)
def test_a_run_says_when_no_theorem_applies(instance, note):
    notes = run(instance).notes
    assert notes == () if note is None else note in notes[0]
