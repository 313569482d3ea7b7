"""A log's rows as numbers, in the log's own units."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from tempsec_ref.importer.amounts import AmountReader, is_amount, looks_continental, marks_shown
from tempsec_ref.importer.cells import (
    Formula,
    InvalidCellError,
    LogCell,
    LogRow,
    UnclearCellError,
    in_flag,
    require,
)
from tempsec_ref.importer.durations import mixed_form_notes, read_duration
from tempsec_ref.importer.number_times import lack_colons
from tempsec_ref.importer.options import SECONDS_IN, LogOptions
from tempsec_ref.importer.parts import join_time, with_colons
from tempsec_ref.importer.table import LogTable
from tempsec_ref.importer.times import TimeReader
from tempsec_ref.importer.timestamps import DAY
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.scaling import are_within

_TOTAL = re.compile(r"(?i)tota|summe|\bsum\b|^all$|gesamt|ergebnis|合計|合计|итого")
_SAMPLED_ROWS = 1_000
_NO_DURATION = "the item has no positive duration"


@dataclass(frozen=True, slots=True)
class LogItem:
    """A valid row. Its `span` is in seconds if it `has_unit`, and else in the arrivals' unit."""

    line: int
    id: str
    arrival: Fraction
    span: Fraction
    has_unit: bool
    value: Fraction
    demand: Mapping[str, Fraction]


class RecordReader:
    """Learns from all rows how the log spells things, then reads them one by one."""

    def __init__(self, table: LogTable, options: LogOptions) -> None:
        self.table, self.options, self._columns = table, options, table.columns
        self._faults: dict[int, tuple[Sequence[int], InvalidCellError]] = {}  # by line
        self._places: Sequence[int] = ()  # the columns being read now, which an error will name
        numeric = [place for part, each in self._columns.items() if part != "id" for place in each]
        shown = {column: marks_shown(table.cells([column])) for column in numeric}
        anywhere = {mark: cell for marks in shown.values() for mark, cell in marks.items()}
        is_continental = table.delimiter == ";" or looks_continental(
            cell for row in table.rows[:_SAMPLED_ROWS] for cell in row.cells
        )
        self._amounts = {
            column: AmountReader(options.decimal, marks or anywhere, is_continental=is_continental)
            for column, marks in shown.items()
        }
        amounts = self._amounts[self._columns["arrival"][0]]
        self.times = TimeReader([*self._times("arrival")], [*self._times("end")], amounts, options)
        self._durations = dict.fromkeys(map(str, table.cells(self._columns["duration"])))
        table.notes.extend(mixed_form_notes(self._durations, options.duration_unit, table.name))
        self._lack_colons = options.arrival_unit is None and lack_colons(self._durations)
        self._length = Fraction(0), False
        if options.length:
            with in_flag("--length", "Give one such as 90min or 1:30:00"):
                self._length = self._span([(options.length, amounts.read_flag)])

    def read_all(self) -> list[LogItem]:
        """Return the valid rows, and note those skipped."""
        table, records = self.table, list[LogItem]()
        for number, row in enumerate(table.rows, start=1):
            try:
                records.append(self._record(number, row))
            except UnclearCellError as error:
                raise InputError(f"{table.place(row.line, self._places)}: {error}.") from None
            except InvalidCellError as error:
                self._faults[row.line] = self._places, error.with_traceback(None)
        if self._ends_with_total(records):
            self._faults[records.pop().line] = (), InvalidCellError("the row is a total")
        if self._faults:
            self._refuse_or_skip()
        spans = (*self._durations, self.options.length or "")
        is_daily = self.times.are_dates and all(each.arrival % DAY == 0 for each in records)
        if is_daily and any(re.fullmatch("[0-9.]+ ?m", span) for span in spans):
            table.notes.append("The unit m was taken for minutes. Write months in days.")
        return records

    def _refuse_or_skip(self) -> None:
        lines, total = sorted(self._faults), len(self.table.rows)
        share = f"{len(lines):,} of {total:,} rows"
        if not self.options.skip_invalid:
            places, error = self._faults[lines[0]]
            advice = f"Fix the row, or drop such rows with --skip-invalid ({share})."
            if 2 * len(lines) > total:  # dropping them would hide the cause
                advice = f"As {share} are invalid, check the columns and how they are written."
            place = self.table.place(lines[0], places)
            raise InputError(f"{place}: {error}.\n{error.remedy or advice}")
        reasons = [self._faults[line][1].reason for line in lines]
        counts = "; ".join(
            f"{count:,} because {reason} (first on line {lines[reasons.index(reason)]})"
            for reason, count in Counter(reasons).most_common()
        )
        self.table.notes.append(f"Skipped {share}: {counts}.")

    def _ends_with_total(self, records: Sequence[LogItem]) -> bool:
        """Tell whether the last valid row is labelled as a total, and has the value of one."""
        if len(records) < 2 or not self._columns["value"]:
            return False
        row = next(row for row in reversed(self.table.rows) if row.line == records[-1].line)
        return any(_TOTAL.search(str(cell)) for cell in row.cells[:2]) and are_within(
            records[-1].value, sum(each.value for each in records[:-1]), Fraction(1, 100)
        )

    def _record(self, number: int, row: LogRow) -> LogItem:
        self._places, columns, options = (), self._columns, self.options
        self.table.check_width(row)
        arrival, span = self.times.read(cell := self._time(row, "arrival")), self._length
        if options.as_is and not 0 <= arrival <= 1:
            remedy = "Fix the row, or leave out --as-is."
            raise InvalidCellError("the arrival is outside [0, 1]", cell, remedy)
        if columns["end"]:
            last = self._time(row, "end")
            arrival, end = self.times.read_with_end(row.line, arrival, cell, last)
            span = end - arrival, False
            if end <= arrival:
                reason = f"{_NO_DURATION}: it ends at or before its arrival"
                raise InvalidCellError(reason, last, *self.times.rounding_notes)
        elif columns["duration"]:
            self._places = columns["duration"]
            span = self._span([(row.at(at), self._amounts[at].read) for at in self._places])
        values = [self._amount(row, place) for place in columns["value"]]
        self._places = columns["id"]
        name = row.at(columns["id"][0]) if columns["id"] else number
        if name == "" or isinstance(name, Formula):  # any other text is an id, even NA
            require(name)
        resources = zip((*options.demand, *options.budget), columns["demand"], strict=False)
        demand = {resource: self._amount(row, place) for resource, place in resources}
        value = values[0] if values else options.constant_value or Fraction(0)
        return LogItem(row.line, str(name), arrival, *span, value, demand)

    def _amount(self, row: LogRow, place: int) -> Fraction:
        self._places = (place,)
        if (amount := self._amounts[place].read(row.at(place))) < 0:
            raise InvalidCellError("the number is negative", row.at(place))
        return amount

    def _times(self, part: str) -> Iterator[str]:
        for row in self.table.rows if self._columns[part] else ():
            with suppress(InvalidCellError, UnclearCellError):  # met again when the row is read
                yield str(self._time(row, part))

    def _time(self, row: LogRow, part: str) -> LogCell:
        self._places = self._columns[part]
        return join_time([row.at(place) for place in self._places], self.options.arrival_unit)

    def _span(
        self, parts: Sequence[tuple[LogCell, Callable[[LogCell], Fraction]]]
    ) -> tuple[Fraction, bool]:
        """Add up a duration from cells, each with its numbers' reader. Say if it has a unit."""
        unit, totals = self.options.duration_unit, defaultdict[bool, Fraction](Fraction)
        for written, read in parts:
            is_bare = is_amount(cell := with_colons(require(written), unit))
            if is_bare and unit not in (None, *SECONDS_IN):
                raise InvalidCellError(f"this is not a duration in {unit}", cell)
            if is_bare and unit is None and (self.times.are_dates or self._lack_colons):
                raise UnclearCellError(
                    f"the duration {excerpt(str(cell))} has no unit, and the times do not show "
                    "one. Pass --duration-unit ms, s, min, h, d or hhmm"
                )
            size = SECONDS_IN.get(unit or "", 1)
            amount = read(cell) * size if is_bare else read_duration(str(cell), unit, read)
            if amount < 0:
                raise InvalidCellError(_NO_DURATION, cell)
            if amount:
                totals[unit is not None or not is_bare] += amount
        if not totals:
            raise InvalidCellError(_NO_DURATION, parts[0][0])
        if len(totals) > 1:
            raise UnclearCellError("one duration has a unit and one has none. Pass --duration-unit")
        return totals.popitem()[::-1]
