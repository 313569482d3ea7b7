"""The day in a date, and whether day or month comes first."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import get_args

from dateutil import parser

from tempsec_ref.importer.cells import InvalidCellError, UnclearCellError
from tempsec_ref.importer.options import DateOrder
from tempsec_ref.model.errors import excerpt

_ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)
_YEAR_FIRST = re.compile(
    r"([0-9]{4})(?:[-/.年] ?([0-9]{1,2})[-/.月] ?([0-9]{1,2})[.日]?|([0-9]{2})([0-9]{2}))"
)
_NUMERIC = re.compile(r"([0-9]{1,2})[-/.] ?([0-9]{1,2})[-/.] ?([0-9]{4}|[0-9]{1,2})\.?")
_SHORT_YEAR_NAMED_MONTH = re.compile(r"([0-9]{2})[-/ ][A-Za-z]{3,}[-/ ][0-9]{1,2}")


class _Calendar(parser.parserinfo):
    def convertyear(self, year: int, century_specified: bool = False) -> int:
        """Read 69 as 1969 and 68 as 2068, as POSIX does. dateutil's own rule moves with today."""
        return year if century_specified or year > 99 else year + (1900 if year >= 69 else 2000)


_CALENDAR = _Calendar()


@lru_cache(maxsize=2**14)
def day_readings(text: str) -> Mapping[DateOrder, date]:
    """Return the day that the text means under each order in which it is a date."""
    if match := _YEAR_FIRST.fullmatch(text):
        day = _day(*(part for part in match.groups() if part))
        return dict.fromkeys(_ORDERS, day) if day else {}
    if match := _NUMERIC.fullmatch(text):
        first, second, third = match.groups()
        days = (_day(third, second, first), _day(third, first, second), _day(first, second, third))
        return {order: day for order, day in zip(_ORDERS, days, strict=True) if day}
    day = _named_month(text)
    return dict.fromkeys(_ORDERS, day) if day else {}


def _day(year: str, month: str, day: str) -> date | None:
    with suppress(ValueError):
        full = _CALENDAR.convertyear(int(year), len(year) == 4)
        return date(full, int(month), int(day)) if len(year) > 1 else None
    return None


def _named_month(text: str) -> date | None:
    """Read "3 Mar 2024" and the like. A part that is left out would differ between defaults."""
    if not re.search("[A-Za-z]{3}", text):
        return None
    with suppress(ValueError, ArithmeticError):
        is_day_first = text[0].isdigit() and not text[:4].isdigit()
        first, second = (
            parser.parse(text, _CALENDAR, default=default, dayfirst=is_day_first, ignoretz=True)
            for default in (datetime(2000, 1, 1), datetime(2004, 3, 3))
        )
        return first.date() if first == second and first.time() == datetime.min.time() else None
    return None


def _swapped_days(days: Mapping[str, date]) -> dict[str, date]:
    """Return the dates whose day and month a spreadsheet seems to have swapped, swapped back.

    If it expects the other order, it converts each date with a day up to 12, and leaves the rest.
    """
    converted = {t: days[t] for t in filter(_YEAR_FIRST.fullmatch, days)}
    left = [days[text] for text in filter(_NUMERIC.fullmatch, days)]
    if not left or any(d.day <= 12 for d in left) or any(d.day > 12 for d in converted.values()):
        return {}
    swapped = {text: date(day.year, day.day, day.month) for text, day in converted.items()}
    as_read, as_swapped = [*left, *converted.values()], [*left, *swapped.values()]
    if max(as_read) - min(as_read) < max(as_swapped) - min(as_swapped):
        return {}
    return {text: day for text, day in swapped.items() if day != converted[text]}


class DayReader:
    """Reads days in the order given, or else in the only order that fits all of a log's dates."""

    def __init__(self, given: DateOrder | None, texts: Collection[str]) -> None:
        self.notes: list[str] = []
        self._given, self._orders = given, {given} if given else set(_ORDERS)
        for text in () if given else texts:
            self._orders &= day_readings(text).keys() or self._orders
        # Each date in some order that fits it, which is enough to tell roughly where it lies.
        self.roughly = {text: day for text in texts for day in [*day_readings(text).values()][:1]}
        self._swapped = _swapped_days(self.roughly)

    def read(self, text: str) -> date | None:
        """Return the day, or None if the text is not one."""
        if text in self._swapped:
            raise UnclearCellError(
                f"{excerpt(text)} may be {self._swapped[text]}. A spreadsheet seems to have "
                "swapped day and month in the dates up to the 12th, and left the others as text. "
                "Import the file that it opened, or correct the dates and write them all alike"
            )
        written = text
        if self._orders == {"ymd"} and (short := _SHORT_YEAR_NAMED_MONTH.fullmatch(text)):
            text = f"{_CALENDAR.convertyear(int(short[1]))}{text[2:]}"
        readings = day_readings(text)
        days = {order: day for order, day in readings.items() if order in self._orders}
        if readings and not self._orders:
            raise UnclearCellError(
                f"dates such as {excerpt(text)} are mixed with dates whose day and month are in "
                "another order. Write them all in one order"
            )
        if readings and not days and self._given:
            remedy = "It is one in another order. Check which order the log uses."
            raise InvalidCellError(f"this is not a date in the order {self._given}", text, remedy)
        if len(set(days.values())) > 1:
            choices = " or ".join(f"--date-order {order} ({day})" for order, day in days.items())
            raise UnclearCellError(
                f"{excerpt(text)} is ambiguous, as no date shows whether day or month comes first. "
                f"Pass {choices}"
            )
        day = next(iter(days.values()), None)
        if day and not self.notes and f"{day.year:04}" not in written:
            self.notes.append(
                f"Years of two digits were taken to be from 1969 to 2068, so {excerpt(written)} is "
                f"{day}. If it is not, write the years in full."
            )
        return day
