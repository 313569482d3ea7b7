"""A log's arrivals and ends on one scale, be they dates, epoch numbers or plain numbers."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from tempsec_ref.formats.wording import show
from tempsec_ref.importer.amounts import AmountReader, is_amount
from tempsec_ref.importer.cells import InvalidCellError, LogCell, in_flag, require
from tempsec_ref.importer.number_times import NumberTimes, are_spreadsheet_days, unix_unit
from tempsec_ref.importer.options import LogOptions, wanted_columns
from tempsec_ref.importer.parts import with_colons
from tempsec_ref.importer.placeholders import find_placeholders
from tempsec_ref.importer.timestamps import DAY, Stamp, StampReader, split_stamp
from tempsec_ref.model.clock import Clock
from tempsec_ref.model.errors import InputError

_HOUR = 3600


class TimeReader:
    """Reads times as seconds if they are dates, and otherwise in the log's own unit."""

    def __init__(
        self, arrivals: list[str], ends: list[str], amounts: AmountReader, options: LogOptions
    ) -> None:
        self._amounts, self._options = amounts, options
        self._overnight: list[int] = []  # the lines whose end was moved to the next day
        texts = dict.fromkeys(arrivals + ends)
        self._numbers = NumberTimes(texts, options)
        self.rounding_notes = self._numbers.rounding_notes
        are_told_as_dates = self._numbers.are_compact_dates and options.date_order == "ymd"
        numbers = [] if are_told_as_dates else self._numbers.texts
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
        return self._numbers.unix_days()

    def read(self, cell: LogCell, *, is_flag: bool = False) -> Fraction:
        """Return the time in a cell."""
        text = str(require(cell))
        stamp = (self._stamps.get(text) or split_stamp(text)) if self._dates else None
        if not is_flag and (stamp.day if stamp else text) in self._placeholders:
            raise InvalidCellError("the time is a placeholder, years from all the others", cell)
        if not stamp:
            self._numbers.refuse_time_of_day(text)
        if self._dates is not None:
            return self._dates.read(stamp, text, self._options.repeated_hour)
        if not is_amount(cell):
            raise InvalidCellError("this is neither a number nor a date like 2024-03-01", cell)
        self._numbers.refuse_date(text)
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
        return "s" if self.are_dates else self._options.arrival_unit or unix_unit(times)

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
        unit = self._options.arrival_unit
        is_bare = not self.are_dates and unit is None
        yield from self._date_notes(self._dates, arrivals) if self._dates else self.rounding_notes
        if is_bare:
            yield from self._numbers.unit_notes(arrivals, has_units=has_units)
        are_days = (is_bare or unit == "d") and are_spreadsheet_days(arrivals)
        seconds = [each * DAY for each in arrivals if are_days]
        if are_days or self._options.duration_unit in ("h", "d"):
            seconds += (span * (1 if has_units else DAY) for span in spans)
        if any(each.denominator > 1 for each in seconds):
            yield (
                "Some times look like rounded days or hours, as a spreadsheet saves them, and were "
                "taken to their last digit. That can part or join two items that touch. "
                "Format them as dates and h:mm:ss, and save again."
            )
        if is_bare:
            yield from self._numbers.disguise_notes()

    def _date_notes(self, dates: StampReader, arrivals: Sequence[Fraction]) -> Iterator[str]:
        yield from dates.days.notes
        if lines := self._overnight:
            count = f"{len(lines):,}, the first on line {lines[0]}"
            yield f"Ends before their arrival were taken as past midnight, a day later: {count}."
        if any(stamp and stamp.seconds > DAY for stamp in self._stamps.values()):
            yield "Times past 24:00 were taken as hours and minutes that run into the next day."
        if not dates.has_days and any(a - b > DAY / 2 for a, b in pairwise(arrivals)):
            yield "Times without a date were taken as one day's. If they are not, add dates."
