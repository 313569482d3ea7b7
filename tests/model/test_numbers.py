from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tempsec_ref.model.enclosures import log_between, sqrt_above
from tempsec_ref.model.numbers import format_number, parse_number
from tempsec_ref.model.scaling import sort_key


@pytest.mark.parametrize(
    "raw", ["3/10", "6/20", "0.3", ".30", "3e-1", "+3E-1", 0.3, Decimal("0.3")]
)
def test_spellings_are_read_exactly(raw):
    assert parse_number(raw) == Fraction(3, 10)


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (True, "boolean"),
        (None, "a number is needed"),
        (float("nan"), "not a finite number"),
        ("inf", "not a finite number"),
        ("1_000", "not a finite number"),
        ("٣", "not a finite number"),
        ("1/0", "divides by zero"),
        ("1e999999999", "exponent"),
        ("9" * 1_001, "1,000 digits"),
        pytest.param(10**5_000, "1,000 digits", id="huge"),
    ],
)
def test_what_is_no_number_is_refused(raw, cause):
    with pytest.raises(ValueError, match=cause):
        parse_number(raw)


def test_long_numbers_are_written_whole():
    assert format_number(Fraction(10**9_000, 3)) == f"1{'0' * 9_000}/3"


@given(st.fractions(), st.fractions())
def test_sort_key_orders_as_the_numbers_do(first, gap):
    for second in (first + gap, first + gap / 10**30):
        assert (sort_key(first) < sort_key(second)) == (first < second)


@given(st.fractions(min_value=0))
def test_root_is_the_least_decimal_above(number):
    root = sqrt_above(number, 5)
    assert root**2 >= number
    assert root == 0 or (root - Fraction(1, 10**5)) ** 2 < number


def test_logarithm_is_enclosed():
    low, high = log_between(Fraction(1, 2), 20)
    assert low < -Fraction("0.693147180559945309417232121458") < high < low + Fraction(1, 10**18)
