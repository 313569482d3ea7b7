"""A log's arrivals and ends on one scale, be they dates, epoch numbers or plain numbers."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from statistics import median_high

from tempsec_ref.formats.wording import show
from tempsec_ref.importer.amounts import AmountReader, is_amount
from tempsec_ref.importer.cells import InvalidCellError, LogCell, UnclearCellError, in_flag, require
from tempsec_ref.importer.options import SECONDS_IN, LogOptions, wanted_columns
from tempsec_ref.importer.parts import with_colons
from tempsec_ref.importer.placeholders import find_placeholders
from tempsec_ref.importer.timestamps import DAY, EPOCH, Stamp, StampReader, split_stamp
from tempsec_ref.model.clock import Clock
from tempsec_ref.model.errors import InputError, excerpt

_COMPACT_DATE = re.compile(r"(?:19|20)[0-9]{6}(?:[0-9]{4}(?:[0-9]{2})?)?")
_DAY_AND_MONTH = re.compile(r"(?:0?[1-9]|[12][0-9]|3[01])/(?:0?[1-9]|[12][0-9]|3[01])")
_HHMM = re.compile(r"(?:[01]?[0-9]|2[0-9])(?:\.?[0-5][0-9]|(?:[0-5][0-9]){2})|[0-5]?[0-9]")
_SHORT_DATE = re.compile(r"[0-9]{2}(?:0[1-9]|1[0-2])[0-3][0-9]|(?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])")
_SCIENTIFIC = re.compile(r"[1-9][.,]([0-9]+)[eE]\+?0*([6-9]|1[0-9])")
_SIX_DIGITS = re.compile(r"1[0-9]{5}0{4}(?:000){0,3}")
"""A Unix time that was shown as 1.71041E+12, and saved so."""
_WHOLE = re.compile(r"(-?[0-9]{1,22})(?:[.,][0-9]*)?")
_HOUR = 3600
_BEYOND_CHANCE = 12  # so many plain numbers seldom all end below 60
_EPOCH_SECONDS = (3 * 10**8, 5 * 10**9)  # 1979 to 2128; in s, ms, µs and ns these do not overlap
_SPREADSHEET_DAYS = (25_569, 54_789)  # 1970 to 2050


def lack_colons(texts: Iterable[str]) -> bool:
    """Tell whether most numbers are times of day, and one has a leading zero, as in 0950."""
    fits = {text: bool(_HHMM.fullmatch(text)) for text in texts if text[:1].isdigit()}
    is_padded = any(fit and re.match("0[0-9].{2}", text) for text, fit in fits.items())
    return is_padded and 4 * sum(fits.values()) >= 3 * len(fits)


class TimeReader:
    """Reads times as seconds if they are dates, and otherwise in the log's own unit."""

    def __init__(
        self, arrivals: list[str], ends: list[str], amounts: AmountReader, options: LogOptions
    ) -> None:
        self._amounts, self._options = amounts, options
        self._overnight: list[int] = []  # the lines whose end was moved to the next day
        texts = dict.fromkeys(arrivals + ends)
        self._numbers = numbers = [text for text in texts if is_amount(text)]
        self._lack_colons = options.arrival_unit is None and lack_colons(numbers)
        has_seconds = any(re.search("(?:^| )[0-9]{5,6}$", text) for text in texts)
        self._hhmm_unit = "hhmmss" if has_seconds else "hhmm"
        self.rounding_notes = _rounding_notes(numbers)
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
        columns = wanted_columns(options)
        self._ends_lack_days = not {*columns["arrival"]}.isdisjoint(columns["end"]) or not any(
            stamp.day for stamp in map(self._stamps.get, ends) if stamp
        )
        self._placeholders = find_placeholders(self._days(), options)

    def _days(self) -> dict[str, int]:
        """Return the ordinal of the day in each date, or in each number if most are Unix times."""
        if self._dates:
            return {text: day.toordinal() for text, day in self._dates.days.roughly.items()}
        whole = {m.string: int(m[1]) for m in map(_WHOLE.fullmatch, self._numbers) if m}
        unit = _unix_unit([Fraction(median_high(whole.values()))]) if len(whole) > 2 else None
        if unit is None or self._options.arrival_unit not in (None, unit):
            return {}
        per_day = int(DAY / SECONDS_IN[unit])
        return {text: EPOCH.toordinal() + number // per_day for text, number in whole.items()}

    def read(self, cell: LogCell, *, is_flag: bool = False) -> Fraction:
        """Return the time in a cell."""
        text = str(require(cell))
        stamp = (self._stamps.get(text) or split_stamp(text)) if self._dates else None
        if not is_flag and (stamp.day if stamp else text) in self._placeholders:
            raise InvalidCellError("the time is a placeholder, years from all the others", cell)
        day, _, last = text.rpartition(" ")
        is_after_day = day and not stamp and len(last) > 2 and split_stamp(day.rstrip(","))
        if (is_after_day or (self._lack_colons and not stamp)) and _HHMM.fullmatch(last):
            raise UnclearCellError(
                f"{excerpt(last)} is ambiguous: a time of day without a colon, or a number. "
                f"Pass --arrival-unit {self._hhmm_unit} for times"
                + ("" if is_after_day else ", or the unit of the numbers")
            )
        if self._dates is not None:
            return self._dates.read(stamp, text, self._options.repeated_hour)
        if not is_amount(cell):
            raise InvalidCellError("this is neither a number nor a date like 2024-03-01", cell)
        if self._options.date_order is not None or self._lack_years:
            raise UnclearCellError(
                f"{excerpt(text)} seems meant as a date, and would be read as a number. Write "
                "dates in full, as 2024-03-01; numbers take decimals, and no date order"
            )
        if self._are_compact and self._options.arrival_unit is None:
            raise UnclearCellError(
                f"{excerpt(text)} is ambiguous: a date without separators, or a number. "
                "Pass --date-order ymd for dates, or --arrival-unit for numbers"
            )
        return self._amounts.read_flag(cell) if is_flag else self._amounts.read(cell)

    def read_with_end(
        self, line: int, arrival: Fraction, first: LogCell, last: LogCell
    ) -> tuple[Fraction, Fraction]:
        """Return a row's arrival, read from `first`, and its end. Each can bear on the other."""
        start, stop = self._stamps.get(str(first)), self._stamps.get(str(last))
        if not (self._dates and start and stop) or stop.day in self._placeholders:
            return arrival, self.read(last)
        read, hour = self._dates.read, self._options.repeated_hour
        if self._ends_lack_days and stop.day in ("", start.day):
            stop = Stamp(start.day, stop.seconds, stop.zone or start.zone)
            # Up to an hour too early is more likely a slip, or a change of the clocks.
            is_early = stop.seconds + _HOUR < start.seconds
            if is_early and (stop.zone == start.zone or read(stop, str(last), hour) < arrival):
                stop = Stamp(stop.day, stop.seconds + DAY, stop.zone)
                self._overnight.append(line)
        end = read(stop, str(last), hour)
        if end < arrival and hour:  # from 1:50 to the second 1:10
            return read(start, str(first), "first"), read(stop, str(last), "second")
        return arrival, end

    def read_flag(self, flag: str, text: str) -> Fraction:
        """Return a time from the command line."""
        form = "a date" if self.are_dates else "a number"
        with in_flag(flag, f"It must be {form}, as the arrivals are"):
            return self.read(with_colons(text, self._options.arrival_unit), is_flag=True)

    def unit(self, times: Collection[Fraction]) -> str | None:
        """Return the unit of the times, if it is given or they all show it."""
        return "s" if self.are_dates else self._options.arrival_unit or _unix_unit(times)

    def clock(self, start: Fraction, span: Fraction) -> Clock:
        """Return the way back from [0, 1] to these times."""
        return self._dates.clock(start, span) if self._dates else Clock(start=start, span=span)

    def spell(self, instant: Fraction) -> str | None:
        """Write a time so that `read_flag` gives it back, if there is a way."""
        reading = self.clock(instant, Fraction(1)).reading(0)
        if self._dates and not self._dates.has_days:
            reading = f"{instant // _HOUR}:{instant // 60 % 60:02}:{instant // 1 % 60:02}"
        spellings = [reading] if isinstance(reading, str) else [show(reading), str(reading)]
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
        yield from self._date_notes(self._dates, arrivals) if self._dates else self.rounding_notes
        is_bare = not self.are_dates and options.arrival_unit is None
        are_days = (is_bare or options.arrival_unit == "d") and _lie_in(arrivals, _SPREADSHEET_DAYS)
        unit = "d" if are_days else _unix_unit(arrivals)
        if is_bare and unit and has_units and not are_days:
            yield f"Arrivals were taken as Unix times in {unit}. If wrong, pass --arrival-unit."
        if is_bare and unit and options.end is None and not has_units:
            yield (
                "Durations were taken in the unit of the arrivals, which look like dates counted "
                f"in {unit}. If their unit differs, pass --arrival-unit {unit} and --duration-unit."
            )
        seconds = [each * DAY for each in arrivals if are_days]
        if are_days or options.duration_unit in ("h", "d"):
            seconds += (span * (1 if has_units else DAY) for span in spans)
        if any(each.denominator > 1 for each in seconds):
            yield (
                "Some times look like rounded days or hours, as a spreadsheet saves them, and were "
                "taken to their last digit. That can part or join two items that touch. "
                "Format them as dates and h:mm:ss, and save again."
            )
        if is_bare and all(map(_SHORT_DATE.fullmatch, self._numbers)):
            yield "The times were taken as numbers. If they are dates, write them as 2024-03-01."
        elif is_bare and all(_HHMM.fullmatch(text) and text[:2] != "0." for text in self._numbers):
            endings = [text[-2:] for text in self._numbers if len(text) > 2]
            if len(endings) >= min(_BEYOND_CHANCE, len(self._numbers)) and set(endings) != {"00"}:
                flag = f"--arrival-unit {self._hhmm_unit}"
                yield f"The times were taken as numbers. If they are times of day, pass {flag}."

    def _date_notes(self, dates: StampReader, arrivals: Sequence[Fraction]) -> Iterator[str]:
        yield from dates.days.notes
        if lines := self._overnight:
            count = f"{len(lines):,}, the first on line {lines[0]}"
            yield f"Ends before their arrival were taken as past midnight, a day later: {count}."
        if any(stamp and stamp.seconds > DAY for stamp in self._stamps.values()):
            yield "Times past 24:00 were taken as hours and minutes that run into the next day."
        if not dates.has_days and any(a - b > DAY / 2 for a, b in pairwise(arrivals)):
            yield "Times without a date were taken as one day's. If they are not, add dates."


def _rounding_notes(numbers: Sequence[str]) -> list[str]:
    """Say so if a program seems to have kept only the first digits of the times."""
    lost = {m[0]: int(m[2]) - len(m[1]) for m in map(_SCIENTIFIC.fullmatch, numbers) if m}
    if not lost and all(map(_SIX_DIGITS.fullmatch, numbers)):
        lost = {text: len(text) - 6 for text in numbers}
    text = min(lost, key=lost.__getitem__, default="")
    if lost.get(text, 0) <= 0:
        return []
    unit = _unix_unit([Fraction(text.replace(",", "."))])
    step = 10 ** lost[text]
    shown = f"{float(step * SECONDS_IN[unit]):,.12g} s" if unit else f"{step:,}"
    return [
        f"Times such as {excerpt(text)} seem rounded to {shown}, as a spreadsheet saves long "
        "numbers. If they are, import the original file, or export it with all its digits."
    ]


def _lie_in(times: Collection[Fraction], limits: tuple[int, int], unit: str = "s") -> bool:
    return limits[0] <= min(times) * SECONDS_IN[unit] <= max(times) * SECONDS_IN[unit] <= limits[1]


def _unix_unit(arrivals: Collection[Fraction]) -> str | None:
    return next((u for u in ("s", "ms", "us", "ns") if _lie_in(arrivals, _EPOCH_SECONDS, u)), None)
