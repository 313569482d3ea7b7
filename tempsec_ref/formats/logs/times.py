"""A log's arrivals and ends on one scale, be they dates, epoch numbers or plain numbers."""

import re
from collections.abc import Sequence
from fractions import Fraction

from tempsec_ref.formats.logs.amounts import AmountReader, is_amount
from tempsec_ref.formats.logs.cells import Cell, InvalidCellError, UnclearCellError, require
from tempsec_ref.formats.logs.options import SECONDS_IN, LogOptions
from tempsec_ref.formats.logs.timestamps import StampReader, split_stamp
from tempsec_ref.model.clock import Clock
from tempsec_ref.model.errors import InputError, excerpt

_COMPACT_DATE = re.compile(r"(?:19|20)[0-9]{6}(?:[0-9]{4}(?:[0-9]{2})?)?")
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
        text = str(require(cell))
        if self._dates is not None:
            return self._dates.read(self._stamps.get(text) or split_stamp(text), text)
        if self._are_compact and self._options.arrival_unit is None:
            raise UnclearCellError(
                f"{excerpt(text)} is ambiguous: a date without separators, or a number. "
                "Pass --date-order ymd for dates, or --arrival-unit for numbers"
            )
        return self._amounts.read(cell)

    def read_flag(self, flag: str, text: str) -> Fraction:
        """Return a time from the command line, spelt as the log's are."""
        try:
            return self.read(text)
        except (InvalidCellError, UnclearCellError) as error:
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
        epoch = self._dates.epoch(start) if self._dates and self._dates.has_days else None
        return Clock(epoch=epoch, start=start, span=span)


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
