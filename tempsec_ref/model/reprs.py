"""`repr` for results, whose numbers may have more digits than Python is willing to print.

Of a long list it shows only the ends, as NumPy does.
"""

from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Protocol

from immutabledict import immutabledict

from tempsec_ref.model.numbers import format_number

_MOST_SHOWN = 100
_EDGE = 3


class Printer(Protocol):
    """What IPython gives to `_repr_pretty_`."""

    def text(self, text: str, /) -> None:
        """Show some text."""


def long_repr(value: object) -> str:
    """Return what `repr` would if it had no limit on digits, and one on entries."""
    if type(value) is int:
        return format_number(value)
    if type(value) is Fraction:
        return f"Fraction({format_number(value.numerator)}, {format_number(value.denominator)})"
    if type(value) is tuple and len(value) > _MOST_SHOWN:
        return f"({_ends([*map(long_repr, value[:_EDGE] + value[-_EDGE:])], len(value))})"
    if isinstance(value, immutabledict) and len(value) > _MOST_SHOWN:
        keys = list(value)
        pairs = [f"{key!r}: {long_repr(value[key])}" for key in keys[:_EDGE] + keys[-_EDGE:]]
        return f"immutabledict({{{_ends(pairs, len(value))}}})"
    if type(value) is tuple:
        return f"({', '.join(map(long_repr, value))}{',' * (len(value) == 1)})"
    if is_dataclass(value):
        named = (f"{each.name}={long_repr(getattr(value, each.name))}" for each in fields(value))
        return f"{type(value).__name__}({', '.join(named)})"
    return repr(value)


def _ends(shown: list[str], total: int) -> str:
    return ", ".join([*shown[:_EDGE], f"... {total - len(shown):,} more ...", *shown[_EDGE:]])
