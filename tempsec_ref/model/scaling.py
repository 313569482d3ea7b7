"""Integers that stand in for rational numbers, as they are faster to add and to compare."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from math import gcd, lcm

from tempsec_ref.proved.contracts import Number

SortKey = tuple[int, Number]


def common_denominator(numbers: Iterable[Number]) -> int:
    """Return the least positive integer that makes all the numbers whole."""
    return lcm(*{number.denominator for number in numbers})


def common_divisor(numbers: Collection[Number]) -> Fraction:
    """Return the largest number of which all are whole multiples, or 0 if all are 0."""
    scale = common_denominator(numbers)
    return Fraction(gcd(*(scaled(number, scale) for number in numbers)), scale)


def scaled(number: Number, scale: int) -> int:
    """Return `number * scale` for a scale that makes it whole."""
    return number.numerator * (scale // number.denominator)


def are_within(first: Number, second: Number, share: Fraction) -> bool:
    """Tell whether two numbers of 0 or more differ by at most a share of the larger."""
    return first * (1 - share) <= second and second * (1 - share) <= first


def sort_key(number: Number) -> SortKey:
    """Sort as the number does, only faster: an integer settles nearly every comparison."""
    top, bottom = number.as_integer_ratio()
    return (top << 64) // bottom, top if bottom == 1 else number
