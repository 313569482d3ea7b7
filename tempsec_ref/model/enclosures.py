"""Rational bounds on square roots and logarithms, as tight as asked for."""

from decimal import Context
from fractions import Fraction
from math import ceil, isqrt


def sqrt_above(number: int | Fraction, digits: int) -> Fraction:
    """Return the least multiple of 10^-digits that is at least the square root."""
    scale: int = 10**digits
    square = ceil(number * scale**2)
    return Fraction(isqrt(square - 1) + 1 if square > 0 else 0, scale)


def log_between(number: int | Fraction, digits: int) -> tuple[Fraction, Fraction]:
    """Return a lower and an upper bound on the natural logarithm of a positive number."""
    context = Context(prec=digits)  # its logarithm is correctly rounded
    top, bottom = Fraction(context.ln(number.numerator)), Fraction(context.ln(number.denominator))
    error = (top + bottom) / 10 ** (digits - 1)
    return top - bottom - error, top - bottom + error
