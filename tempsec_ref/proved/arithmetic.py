"""Exact arithmetic that stays with `int` where it can, since `Fraction` is many times slower."""

from fractions import Fraction

from tempsec_ref.proved.contracts import Number


def quotient(top: Number, bottom: Number) -> Number:
    """Divide, and return an `int` if the result is whole."""
    whole = top // bottom
    return whole if whole * bottom == top else Fraction(top, bottom)
