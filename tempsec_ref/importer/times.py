"""A log's arrivals and ends on one scale, be they dates, epoch numbers or plain numbers."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from tempsec_ref.formats.wording import show
from tempsec_ref.importer.amounts import AmountReader, is_amount
from tempsec_ref.importer.cells import (
    Cell,
    InvalidCellError,
    UnclearCellError,
    in_flag,
    require,
)
from tempsec_ref.importer.options import SECONDS_IN, LogOptions, RepeatedHour
from tempsec_ref.importer.parts import with_colons
from tempsec_ref.importer.timestamps import StampReader, split_stamp
from tempsec_ref.model.clock import Clock
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.numbers import format_number

_COMPACT_DATE = re.compile(r"(?:19|20)[0-9]{6}(?:[0-9]{4}(?:[0-9]{2})?)?")
_DAY_AND_MONTH = re.compile(r"(?:0?[1-9]|[12][0-9]|3[01])/(?:0?[1-9]|[12][0-9]|3[01])")
_CLOCK = re.compile(r"(?:[01]?[0-9]|2[0-9])(?:\.?[0-5][0-9]|(?:[0-5][0-9]){2})|[0-5]?[0-9]")
_SHORT_DATE = re.compile(r"[0-9]{2}(?:0[1-9]|1[0-2])[0-3][0-9]|(?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])")
_DAY = SECONDS_IN["d"]
_CHANCE = 12
"""So many plain numbers seldom all end below 60."""
_EPOCH_SECONDS = (3 * 10**8, 5 * 10**9)
"""From 1979 to 2128. The ranges in s, ms, µs and ns do not overlap."""

_SPREADSHEET_DAYS = (25_569, 54_789)
"""From 1970 to 2050, as a spreadsheet counts days."""


def are_padded_clocks(texts: Iterable[str]) -> bool:
    """Tell whether most numbers are times of day, and one has a leading zero, as in 0950."""
    fits = {text: bool(_CLOCK.fullmatch(text)) for text in texts if text[:1].isdigit()}
    is_padded = any(fit and re.match("0[0-9].{2}", text) for text, fit in fits.items())
    return is_padded and 4 * sum(fits.values()) >= 3 * len(fits)


class TimeReader:
    """Reads times as seconds if they are dates, and otherwise in the log's own unit."""

    def __init__(
        self, cells: Sequence[Cell], amounts: AmountReader, options: LogOptions, notes: list[str]
    ) -> None:
        self._amounts, self._options, self._notes = amounts, options, notes
        texts = dict.fromkeys(map(str, cells))
        self._numbers = numbers = [text for text in texts if is_amount(text)]
        self._are_clocks = options.arrival_unit is None and are_padded_clocks(numbers)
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
        self.are_dates = len(dates) > len(numbers) or options.arrival_unit in ("hhmm", "hhmmss")
        self._dates = StampReader(dates, options) if self.are_dates else None

    def read(
        self, cell: Cell, hour: RepeatedHour | None = None, *, is_flag: bool = False
    ) -> Fraction:
        """Return the time in a cell. `hour` replaces the option `repeated_hour`."""
        text = str(require(cell))
        stamp = (self._stamps.get(text) or split_stamp(text)) if self._dates else None
        day, _, last = text.rpartition(" ")
        is_after_day = day and not stamp and len(last) > 2 and split_stamp(day.rstrip(","))
        if (is_after_day or (self._are_clocks and not stamp)) and _CLOCK.fullmatch(last):
            unit = "hhmmss" if len(last) > 5 else "hhmm"
            raise UnclearCellError(
                f"{excerpt(last)} is ambiguous: a time of day without a colon, or a number. "
                f"Pass --arrival-unit {unit} for times, or the unit of the numbers"
            )
        if self._dates is not None:
            return self._dates.read(stamp, text, hour or self._options.repeated_hour)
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
        return self._amounts.read_flag(cell) if is_flag else self._amounts.read(cell)

    def read_flag(self, flag: str, text: str) -> Fraction:
        """Return a time from the command line."""
        kind = "a date" if self.are_dates else "a number"
        with in_flag(flag, f"It must be {kind}, as the arrivals are"):
            return self.read(with_colons(text, self._options.arrival_unit), is_flag=True)

    def unit(self, arrivals: Sequence[Fraction]) -> Fraction | None:
        """Return the seconds in one unit of the times if that is known, with a note if inferred."""
        name: str | None = "s" if self.are_dates else self._options.arrival_unit
        if name is None and (name := _unix_unit(arrivals)):
            self._notes.append(
                f"By their size, arrivals were taken as Unix times in {name}. "
                "If they are not, pass --arrival-unit."
            )
        return SECONDS_IN.get(name or "")

    def clock(self, start: Fraction, span: Fraction) -> Clock:
        """Return the way back from [0, 1] to these times."""
        return self._dates.clock(start, span) if self._dates else Clock(start=start, span=span)

    def spell(self, instant: Fraction) -> str | None:
        """Write a time so that `read_flag` gives it back, if there is a way."""
        reading = self.clock(instant, Fraction(1)).reading(0)
        spellings = (
            [reading] if isinstance(reading, str) else [show(reading), format_number(reading)]
        )
        for text in spellings:
            with suppress(InputError):
                if self.read_flag("", text := text.replace(" ", "T")) == instant:
                    return text
        return None

    def notes(
        self, arrivals: Sequence[Fraction], spans: Iterable[Fraction], *, has_units: bool
    ) -> Iterator[str]:
        """Say where the times, in the order of the file, may mean other than what was read."""
        options = self._options
        if self._dates is not None:
            yield from self._dates.days.notes
            if not self._dates.has_days and any(a - b > _DAY / 2 for a, b in pairwise(arrivals)):
                yield "Times without a date were taken as one day's. If they are not, add dates."
        is_bare = not self.are_dates and options.arrival_unit is None
        are_days = (is_bare or options.arrival_unit == "d") and _lie_in(arrivals, _SPREADSHEET_DAYS)
        unit = "d" if are_days else _unix_unit(arrivals)
        if is_bare and unit and options.end is None and not has_units:
            yield (
                "Durations were taken in the unit of the arrivals, which look like dates counted "
                f"in {unit}. If their unit differs, pass --arrival-unit {unit} and --duration-unit."
            )
        seconds = [each * _DAY for each in arrivals if are_days]
        if are_days or options.duration_unit in ("h", "d"):
            seconds += (span * (1 if has_units else _DAY) for span in spans)
        if any(each.denominator > 1 for each in seconds):
            yield (
                "Some times look like rounded days or hours, as a spreadsheet saves them, and were "
                "taken to their last digit. That can part or join two items that touch. "
                "Format them as dates and h:mm:ss, and save again."
            )
        if is_bare and all(map(_SHORT_DATE.fullmatch, self._numbers)):
            yield "The times were taken as numbers. If they are dates, write them as 2024-03-01."
        elif is_bare and all(_CLOCK.fullmatch(text) and text[:2] != "0." for text in self._numbers):
            endings = [text[-2:] for text in self._numbers if len(text) > 2]
            if len(endings) >= min(_CHANCE, len(self._numbers)) and set(endings) != {"00"}:
                yield "The times were taken as numbers. If 950 is 9:50, pass --arrival-unit hhmm."


def _lie_in(times: Sequence[Fraction], limits: tuple[int, int], unit: str = "s") -> bool:
    return limits[0] <= min(times) * SECONDS_IN[unit] <= max(times) * SECONDS_IN[unit] <= limits[1]


def _unix_unit(arrivals: Sequence[Fraction]) -> str | None:
    return next((u for u in ("s", "ms", "us", "ns") if _lie_in(arrivals, _EPOCH_SECONDS, u)), None)
