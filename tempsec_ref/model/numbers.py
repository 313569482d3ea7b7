"""Exact rational numbers: how they are read and written."""

import re
import sys
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from math import inf, nan
from numbers import Rational as AnyRational
from numbers import Real
from operator import index
from typing import Any, SupportsFloat, TypeVar

from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.proved.contracts import Number

MAX_DIGITS = 1_000
"""In the numerator, and in the denominator, of a given number."""

MAX_COMPUTED_DIGITS = 100_000
"""The same for a number in a result."""

_SHORT_DIGITS = 100
_SHORT = 10**_SHORT_DIGITS
"""Numbers below this are within every limit."""

SYNTAX = r"([+-]?[0-9]+)/([0-9]+)|[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?"
_NUMBER = re.compile(SYNTAX)
_REMEDY = 'Write a number such as "3/10", "0.3" or 7'

# Any: each function takes the class beside it. A subclass's own str() may print anything.
_SPELLINGS: tuple[tuple[type, Callable[[Any], str]], ...] = (
    (float, float.__repr__),
    (Decimal, Decimal.__str__),
    (str, str.__str__),
)

_Parsed = TypeVar("_Parsed")

NumberLike = SupportsFloat | str
"""What may be given for a number: text, or a real number of Python or NumPy."""


class TooLongError(ValueError):
    """It is a number, but one that is over a limit."""


def parse_number(raw: object, max_digits: int = MAX_DIGITS) -> Fraction:
    """Read a number exactly, into plain integers. A float stands for its shortest decimal.

    >>> parse_number("3e-1") == parse_number(0.3) == parse_number("3/10")
    True
    """
    number = _parse_text(raw, max_digits) if type(raw) is str else _convert(raw, max_digits)
    top, bottom = number.as_integer_ratio()
    if max(abs(top), bottom) >= _power_of_ten(max_digits):
        raise _too_long(max_digits)
    return number


def parse_ratio(raw: object) -> tuple[int, int]:
    """Read what `parse_number` reads, into a top and a bottom that may have a common factor."""
    if type(raw) is int and 0 <= raw < _SHORT:
        return raw, 1
    plain = _plain_ratio(str(raw)) if type(raw) is str or type(raw) is Decimal else None
    return plain or parse_number(raw).as_integer_ratio()


def _plain_ratio(text: str) -> tuple[int, int] | None:
    """Read the usual spellings quickly: a few digits, perhaps around a slash or a point."""
    if len(text) < _SHORT_DIGITS and text.isascii():
        if text.isdigit():
            return int(text), 1
        top, _, bottom = text.partition("/")
        if top.isdigit() and bottom.isdigit() and (divisor := int(bottom)):
            return int(top), divisor
        whole, _, decimals = text.partition(".")
        if whole.isdigit() and decimals.isdigit():
            return int(whole + decimals), _power_of_ten(len(decimals))
    return None


def _convert(raw: object, max_digits: int) -> Fraction:
    # A Fraction keeps NumPy's integers as they are, and those overflow.
    if type(raw) is Fraction and type(raw.numerator) is type(raw.denominator) is int:
        return raw
    if type(raw) is int:
        return Fraction(raw)
    if is_boolean(raw):
        raise ValueError(f"{str(raw).lower()} is a boolean, not a number. {_REMEDY}")
    for kind, spell in _SPELLINGS:
        if isinstance(raw, kind):
            return _parse_text(spell(raw), max_digits)
    with suppress(TypeError):  # NumPy's durations pass for integers, but have a unit
        if isinstance(raw, AnyRational):
            return Fraction(index(raw.numerator), index(raw.denominator))
        if isinstance(raw, Real):
            return _parse_text(_shortest_decimal(raw), max_digits)
    raise ValueError(f"a number is needed here. {_REMEDY}")


def _shortest_decimal(number: Real) -> str:
    """Spell a float of another width, such as NumPy's float32, in digits that give it back."""
    text, width = str(number), type(number)
    if _NUMBER.fullmatch(text) and width(text) != number:  # type: ignore[call-arg]  # not in Real
        raise ValueError(f"this {width.__name__} prints as {text}, which it is not. Pass a float")
    return text


def is_boolean(raw: object) -> bool:
    """Tell whether something is true or false, in Python's type or NumPy's."""
    return type(raw).__name__ in ("bool", "bool_")


@lru_cache(maxsize=2**12)  # items then share the numbers that repeat
def _parse_text(text: str, max_digits: int) -> Fraction:
    if plain := _plain_ratio(text):
        return Fraction(*plain)
    if len(text) > 2 * max_digits + 2:
        raise _too_long(max_digits)
    match = _NUMBER.fullmatch(text)
    if match is None:
        raise ValueError(f"{excerpt(text)} is not a finite number. {_REMEDY}")
    # Decimal converts digits without the length limit that int() has.
    top, bottom, exponent = (int(Decimal(part)) if part else None for part in match.groups())
    if exponent and abs(exponent) > max_digits:
        raise TooLongError(
            f"the exponent of {excerpt(text)} is over the limit of ±{max_digits:,}. "
            "Use another unit"
        )
    if bottom == 0:
        raise ValueError(f"{excerpt(text)} divides by zero. {_REMEDY}")
    return Fraction(Decimal(text)) if top is None else Fraction(top, bottom)


@cache
def _power_of_ten(exponent: int) -> int:
    return int(10**exponent)


def _too_long(max_digits: int) -> TooLongError:
    return TooLongError(f"the number is over the limit of {max_digits:,} digits. Round it")


def format_number(number: Number) -> str:
    """Write a number in lowest terms, however many digits it has."""
    top, bottom = number.numerator, number.denominator
    if abs(top) < _SHORT and bottom < _SHORT:
        return f"{top}" if bottom == 1 else f"{top}/{bottom}"
    # Decimal converts digits without the length limit that str() has.
    return f"{Decimal(top)}" if bottom == 1 else f"{Decimal(top)}/{Decimal(bottom)}"


def to_float(number: Number | float | None) -> float:
    """Round a number for a data frame. There NaN stands for one that is missing."""
    return nan if number is None else float(number) if number < sys.float_info.max else inf


def parse_integer(raw: object) -> int:
    """Read a whole number into a plain integer."""
    if type(raw) is int and abs(raw) < _SHORT:
        return raw
    number = parse_number(raw)
    if number.denominator != 1:
        raise ValueError(f"{excerpt(format_number(number))} is not whole. Give an integer")
    return number.numerator


def parse_argument(name: str, raw: object, parse: Callable[[object], _Parsed]) -> _Parsed:
    """Read a function's argument, and name it in any error."""
    try:
        return parse(raw)
    except ValueError as error:
        raise InputError(f"{name}: {error}.") from None


def parse_seconds(raw: object) -> float:
    """Read a time limit, which may be infinite."""
    if not isinstance(raw, AnyRational) and str(raw) in ("inf", "Infinity"):
        return inf
    if (seconds := parse_number(raw)) < 0:
        raise ValueError(f"{excerpt(str(raw))} is out of range. Give 0 or more seconds")
    return float(seconds) if seconds < sys.float_info.max else inf
