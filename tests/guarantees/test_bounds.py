from fractions import Fraction
from math import log, sqrt

import pytest

from tempsec_ref import bounds, run
from tests.support import PROBLEMS, identical, lengths, packing, tempsec_json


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


@pytest.mark.parametrize(
    ("problem", "flags", "least"),
    [
        ("identical", "--gamma 1/10", "0.12"),
        ("identical", "--gamma 1/50", "0.30"),
        ("identical", "--gamma 1/10 --capacity 10", "0.60"),
        ("identical", "--gamma 1/10 --capacity 100", "0.82"),
        ("lengths", "--gamma 1/100", "0.20"),
        ("lengths", "--gamma 1/100 --alpha 1", "0.29"),
        ("packing", "--gamma 1/4 --capacity 144", "0.19"),
        ("packing", "--gamma 1/50 --capacity 30 --epsilon 2/5", "0.35"),
    ],
)
def test_proved_ratios_say_something_where_the_paper_says_little(problem, flags, least):
    found = tempsec_json("bounds", *flags.split())
    assert Fraction(least) <= Fraction(found["proved"][problem]) < 1
    stated = [each["value"] for each in found["guarantees"] if each["problem"] == problem]
    assert all(value is None or Fraction(value) < Fraction(least) for value in stated)


def test_nothing_is_proved_outside_the_premises():
    assert dict(bounds(1, 1).proved) == dict.fromkeys(PROBLEMS)
    assert [problem for problem, ratio in bounds("1/100", "289/2").proved if ratio] == ["packing"]
    assert bounds("1/100", 144, epsilon=0).proved.packing is None
    assert run(identical(gamma="1/100")).proved == bounds("1/100", 1).proved.identical > 0
    assert run(identical(gamma="1/100", interval="half_open")).proved is None
    assert run(lengths(gamma="1/100", alpha=2)).proved == bounds("1/100", 1, alpha=2).proved.lengths


def test_the_longest_parameters_have_an_answer():
    tiny, huge = Fraction(7, 10**999 + 1), 10**999 + 7
    proved = bounds(tiny, huge, huge, alpha=1 + tiny, epsilon=Fraction(huge // 100, huge)).proved
    limits = {"identical": 1, "lengths": Fraction(1, 2), "packing": Fraction(99, 100)}
    assert all(0 < limits[problem] - ratio < Fraction(1, 10**8) for problem, ratio in proved)


@pytest.mark.parametrize("sparsity", [10, 10**30])
def test_theorem_6_does_not_rest_on_lemma_12_as_printed(sparsity):
    assert theorem(6, "1/10", 1_000, 10).value < Fraction("0.436")
    assert (
        theorem(6, "1/10", 10**6, sparsity).value <= bounds("1/10", 10**6, sparsity).proved.packing
    )


def test_a_hidden_constant_is_no_guarantee():
    assert theorem(4, "1/1000", 400).status == "hidden constant"


def test_theorem_6_is_the_sum_in_its_proof():
    gamma, ratio, sparsity, rounds = 0.01, 1_000, 3, 200_000
    kept = 1 - sqrt(6 * (1 + log(sparsity) + log(ratio)) / ratio)
    first = round(2 * sqrt((1 + log(sparsity)) / ratio) * rounds)
    limit = kept * ratio / gamma / (1 + log(sparsity))
    terms = (1 - 9 / sqrt(now / rounds * limit) for now in range(first, rounds))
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
