"""A log's arrivals and ends on one scale, be they dates, epoch numbers or plain numbers."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise

from tempsec_ref.formats.logs.amounts import AmountReader, is_amount
from tempsec_ref.formats.logs.cells import Cell, InvalidCellError, UnclearCellError, require
from tempsec_ref.formats.logs.options import SECONDS_IN, LogOptions
from tempsec_ref.formats.logs.timestamps import StampReader, split_stamp
from tempsec_ref.model.clock import Clock
from tempsec_ref.model.errors import InputError, excerpt

_COMPACT_DATE = re.compile(r"(?:19|20)[0-9]{6}(?:[0-9]{4}(?:[0-9]{2})?)?")
_DAY_AND_MONTH = re.compile(r"(?:0?[1-9]|[12][0-9]|3[01])/(?:0?[1-9]|[12][0-9]|3[01])")
_EPOCH_SECONDS = (3 * 10**8, 5 * 10**9)
"""From 1979 to 2128. The ranges in s, ms, µs and ns do not overlap."""

_SPREADSHEET_DAYS = (36_526, 54_789)
"""From 2000 to 2050, as a spreadsheet counts days."""


class TimeReader:
    """Reads times as seconds if they are dates, and otherwise in the log's own unit."""

    def __init__(self, cells: Sequence[Cell], amounts: AmountReader, options: LogOptions) -> None:
        self._amounts, self._options = amounts, options
        texts = dict.fromkeys(map(str, cells))
        numbers = [text for text in texts if is_amount(text)]
        self._are_compact = bool(numbers) and all(
            _COMPACT_DATE.fullmatch(text) and split_stamp(text) for text in numbers
        )
        # As fractions, 3/1 or 04/02 would not be written so.
        self._lack_years = (
            not options.as_is
            and all(map(_DAY_AND_MONTH.fullmatch, numbers))
            and any(str(Fraction(text)) != text for text in numbers)
        )
        if self._are_compact and options.date_order == "ymd":
            numbers = []
        self._stamps = {text: split_stamp(text) for text in texts.keys() - numbers}
        dates = [stamp for text in texts if (stamp := self._stamps.get(text))]
        self._dates = (
            StampReader(dates, options.date_order, options.timezone)
            if len(dates) > len(numbers)
            else None
        )

    def read(self, cell: Cell) -> Fraction:
        """Return the time in a cell."""
        return self._read(cell, self._amounts.read)

    def _read(self, cell: Cell, read_number: Callable[[Cell], Fraction]) -> Fraction:
        text = str(require(cell))
        if self._dates is not None:
            return self._dates.read(self._stamps.get(text) or split_stamp(text), text)
        if not is_amount(cell):
            raise InvalidCellError(
                "this is neither a number nor a date like 2024-03-01 09:30", cell
            )
        if self._options.date_order is not None or self._lack_years:
            raise UnclearCellError(
                f"{excerpt(text)} seems meant as a date, and would be read as a number. Write "
                "dates in full, as 2024-03-01; for numbers, use decimals and no --date-order"
            )
        if self._are_compact and self._options.arrival_unit is None:
            raise UnclearCellError(
                f"{excerpt(text)} is ambiguous: a date without separators, or a number. "
                "Pass --date-order ymd for dates, or --arrival-unit for numbers"
            )
        return read_number(cell)

    def read_flag(self, flag: str, text: str) -> Fraction:
        """Return a time from the command line."""
        try:
            return self._read(text, self._amounts.read_flag)
        except UnclearCellError as error:
            raise InputError(f"{flag}: {error}.") from None
        except InvalidCellError as error:
            kind = "a date" if self.are_dates else "a number"
            raise InputError(f"{flag}: {error}. It must be {kind}, as the arrivals are.") from None

    @property
    def are_dates(self) -> bool:
        """Whether the times are dates or times of day."""
        return self._dates is not None

    def unit(self, arrivals: Sequence[Fraction]) -> tuple[Fraction | None, list[str]]:
        """Return the seconds in one unit of the times if that is known, with a note if inferred."""
        if self.are_dates:
            return Fraction(1), []
        if self._options.arrival_unit is not None:
            return SECONDS_IN[self._options.arrival_unit], []
        if (name := _unix_unit(arrivals)) is None:
            return None, []
        return SECONDS_IN[name], [
            f"By their size, arrivals were taken as Unix times in {name}. "
            "If they are not, pass --arrival-unit."
        ]

    def bare_duration_notes(self, arrivals: Sequence[Fraction]) -> list[str]:
        """Say what unit bare durations get, where arrivals look like dates written as numbers."""
        is_day_count = (
            _SPREADSHEET_DAYS[0] <= min(arrivals) <= max(arrivals) <= _SPREADSHEET_DAYS[1]
        )
        unit = "d" if is_day_count else _unix_unit(arrivals)
        if self.are_dates or unit is None or self._options.arrival_unit:
            return []
        return [
            "Durations were taken in the unit of the arrivals, which look like dates counted in "
            f"{unit}. If their unit differs, pass --arrival-unit {unit} and --duration-unit."
        ]

    def clock(self, start: Fraction, span: Fraction) -> Clock:
        """Return the way back from [0, 1] to these times."""
        return self._dates.clock(start, span) if self._dates else Clock(start=start, span=span)

    def midnight_notes(self, arrivals: Sequence[Fraction]) -> list[str]:
        """Warn if times of day, in the order of the file, seem to run past midnight."""
        is_undated = self._dates is not None and not self._dates.has_days
        if is_undated and any(a - b > SECONDS_IN["d"] / 2 for a, b in pairwise(arrivals)):
            return [
                "The times have no date, and were taken as one day's. If they are not, add dates."
            ]
        return []


def _unix_unit(arrivals: Sequence[Fraction]) -> str | None:
    first, last = min(arrivals), max(arrivals)
    for name in ("s", "ms", "us", "ns"):
        if (
            _EPOCH_SECONDS[0]
            <= first * SECONDS_IN[name]
            <= last * SECONDS_IN[name]
            <= _EPOCH_SECONDS[1]
        ):
            return name
    return None
