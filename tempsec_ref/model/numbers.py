"""Exact rational numbers: how they are read, written and constrained."""

import re
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from math import gcd, lcm
from typing import Annotated

from pydantic import AfterValidator, PlainSerializer, PlainValidator, WithJsonSchema

from tempsec_ref.model.errors import excerpt

MAX_DIGITS = 1_000
"""In the numerator, and in the denominator, of a given number."""

MAX_COMPUTED_DIGITS = 100_000
"""The same for a number in a result."""

_SYNTAX = r"([+-]?[0-9]+)/([0-9]+)|[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?"
_NUMBER = re.compile(_SYNTAX)
_REMEDY = 'Write a number such as "3/10", "0.3" or 7'


def parse_number(raw: object, max_digits: int = MAX_DIGITS) -> Fraction:
    """Read a number exactly. A float stands for its shortest decimal.

    >>> parse_number("3e-1") == parse_number(0.3) == parse_number("3/10")
    True
    """
    if isinstance(raw, str | float | Decimal):
        number = _parse_text(str(raw), max_digits)
    elif isinstance(raw, bool):
        raise ValueError(f"{str(raw).lower()} is a boolean, not a number. {_REMEDY}")
    elif isinstance(raw, int | Fraction):
        number = raw if type(raw) is Fraction else Fraction(raw)
    else:
        raise ValueError(f"a number is needed here. {_REMEDY}")
    if max(abs(number.numerator), number.denominator) >= _power_of_ten(max_digits):
        raise _too_long(max_digits)
    return number


@lru_cache(maxsize=2**12)  # items then share the numbers that repeat
def _parse_text(text: str, max_digits: int) -> Fraction:
    if len(text) > 2 * max_digits + 2:
        raise _too_long(max_digits)
    match = _NUMBER.fullmatch(text)
    if match is None:
        raise ValueError(f"{excerpt(text)} is not a finite number. {_REMEDY}")
    # Decimal converts digits without the length limit that int() has.
    top, bottom, exponent = (int(Decimal(part)) if part else None for part in match.groups())
    if exponent and abs(exponent) > max_digits:
        raise ValueError(
            f"the exponent of {excerpt(text)} is over the limit of ±{max_digits:,}. "
            "Use another unit"
        )
    if bottom == 0:
        raise ValueError(f"{excerpt(text)} divides by zero. {_REMEDY}")
    return Fraction(Decimal(text)) if top is None else Fraction(top, bottom)


@cache
def _power_of_ten(exponent: int) -> int:
    return int(10**exponent)


def _too_long(max_digits: int) -> ValueError:
    return ValueError(f"the number is over the limit of {max_digits:,} digits. Round it")


def format_number(number: int | Fraction) -> str:
    """Write a number in lowest terms, however many digits it has."""
    numerator = str(Decimal(number.numerator))
    return numerator if number.denominator == 1 else f"{numerator}/{Decimal(number.denominator)}"


def common_denominator(numbers: Iterable[int | Fraction]) -> int:
    """Return the least positive integer that makes all the numbers whole."""
    return lcm(*{number.denominator for number in numbers})


def common_divisor(numbers: Collection[int | Fraction]) -> Fraction:
    """Return the largest number of which all are whole multiples, or 0 if all are 0."""
    scale = common_denominator(numbers)
    return Fraction(gcd(*(scaled(number, scale) for number in numbers)), scale)


def scaled(number: int | Fraction, scale: int) -> int:
    """Return `number * scale` for a scale that makes it whole."""
    return number.numerator * (scale // number.denominator)


def are_within(first: int | Fraction, second: int | Fraction, share: Fraction) -> bool:
    """Tell whether two numbers of 0 or more differ by at most a share of the larger."""
    return first * (1 - share) <= second and second * (1 - share) <= first


def sort_key(number: int | Fraction) -> tuple[int, int | Fraction]:
    """Sort as the number does, only faster: an integer settles nearly every comparison."""
    return (number.numerator << 64) // number.denominator, number


def _parse_integer(raw: object) -> int:
    number = parse_number(raw)
    if number.denominator != 1:
        raise ValueError(f"{excerpt(format_number(number))} is not whole. Give an integer")
    return number.numerator


def _within(holds: Callable[[Fraction], bool], allowed: str) -> AfterValidator:
    def check(number: Fraction) -> Fraction:
        if not holds(number):
            raise ValueError(f"{excerpt(format_number(number))} is out of range. Give {allowed}")
        return number

    return AfterValidator(check)


_READ = PlainValidator(lambda raw: parse_number(raw, MAX_DIGITS))
_READ_COMPUTED = PlainValidator(lambda raw: parse_number(raw, MAX_COMPUTED_DIGITS))
_WRITE = PlainSerializer(format_number, when_used="json")
_SCHEMA = WithJsonSchema({"type": ["string", "number"], "pattern": f"^(?:{_SYNTAX})$"})

# Plain ints are allowed beside fractions because CrossHair can make only ints symbolic.
Number = Annotated[int | Fraction, _READ_COMPUTED, _WRITE, _SCHEMA]
Computed = Annotated[Fraction, _READ_COMPUTED, _WRITE, _SCHEMA]
Rational = Annotated[Fraction, _READ, _WRITE, _SCHEMA]
NonNegative = Annotated[Rational, _within(lambda x: x.numerator >= 0, "0 or more")]
Positive = Annotated[Rational, _within(lambda x: x.numerator > 0, "more than 0")]
ZeroToOne = Annotated[Rational, _within(lambda x: 0 <= x <= 1, "a number from 0 to 1")]
PositiveToOne = Annotated[Rational, _within(lambda x: 0 < x <= 1, "more than 0 and at most 1")]
BelowOne = Annotated[Rational, _within(lambda x: 0 <= x < 1, "0 or more, but less than 1")]

Integer = Annotated[int, PlainValidator(_parse_integer), WithJsonSchema({"type": "integer"})]
Count = Annotated[
    Integer,
    _within(lambda x: x >= 1, "1 or more"),
    WithJsonSchema({"type": "integer", "minimum": 1}),
]
