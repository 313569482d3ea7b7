"""`repr` for results, whose numbers may have more digits than Python is willing to print."""

from dataclasses import fields, is_dataclass
from fractions import Fraction

from tempsec_ref.model.numbers import format_number


def long_repr(value: object) -> str:
    """Return what `repr` would if it had no limit on digits."""
    if type(value) is int:
        return format_number(value)
    if type(value) is Fraction:
        return f"Fraction({format_number(value.numerator)}, {format_number(value.denominator)})"
    if type(value) is tuple:
        return f"({', '.join(map(long_repr, value))}{',' * (len(value) == 1)})"
    if is_dataclass(value):
        named = (f"{each.name}={long_repr(getattr(value, each.name))}" for each in fields(value))
        return f"{type(value).__name__}({', '.join(named)})"
    return repr(value)
