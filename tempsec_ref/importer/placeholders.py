"""Dates that programs write where they have none: the least or greatest that they can store."""

from collections.abc import Mapping
from datetime import date

from tempsec_ref.importer.options import LogOptions

_DATES = (
    *((year, 1, 1) for year in (1, 1000, 1601, 1753, 1800, 1900, 1901, 1904, 1970, 1980, 9999)),
    *((year, 12, 31) for year in (2049, 2099, 2199, 2999, 4712, 9999)),
    *((1677, 9, 21), (1858, 11, 17), (1899, 12, 30), (1901, 12, 13), (2038, 1, 19)),
    *((2079, 6, 6), (2106, 2, 7), (2262, 4, 11), (2286, 11, 20)),
)
# A time zone can move each of them by a day.
_DAYS = {date(*each).toordinal() + shift for each in _DATES for shift in (-1, 0, 1)}


def find_placeholders(days: Mapping[str, int], options: LogOptions) -> set[str]:
    """Return the texts whose days (as ordinals) are such dates, and far from all other days."""
    if not (others := {*days.values()} - _DAYS):
        return set()
    margin = max(5 * 365, 2 * (max(others) - min(others)))
    # Beyond an end of the horizon that a flag sets, a row is left out anyway; within, it is meant.
    first = min(days.values()) if options.start else min(others) - margin
    last = max(days.values()) if options.until else max(others) + margin
    return {text for text, day in days.items() if not first <= day <= last}
