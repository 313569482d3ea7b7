"""A log's rows as numbers, in the log's own units."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from tempsec_ref.importer.amounts import AmountReader, is_amount, looks_continental, marks_shown
from tempsec_ref.importer.cells import (
    Cell,
    InvalidCellError,
    Row,
    UnclearCellError,
    in_flag,
    require,
)
from tempsec_ref.importer.durations import read_duration
from tempsec_ref.importer.options import SECONDS_IN, LogOptions
from tempsec_ref.importer.parts import join_time, with_colons
from tempsec_ref.importer.table import Table
from tempsec_ref.importer.times import TimeReader, are_padded_clocks
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.numbers import are_within

_TOTAL = re.compile(r"(?i)tota|summe|\bsum\b|^all$|gesamt|ergebnis|合計|合计|итого")
_SAMPLED_ROWS = 1_000
_NONE = Fraction(0), False
_NO_DURATION = "the item has no positive duration"


@dataclass(frozen=True, slots=True)
class Record:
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

    def __init__(self, table: Table, options: LogOptions) -> None:
        self.table, self.options, self._columns = table, options, table.columns
        self._places: Sequence[int] = ()  # the columns being read, for errors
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
        times, amounts = [], self._amounts[self._columns["arrival"][0]]
        for part, row in product(filter(self._columns.get, ("arrival", "end")), table.rows):
            with suppress(InvalidCellError, UnclearCellError):  # met again when the row is read
                times.append(self._time(row, part))
        self.times = TimeReader(times, amounts, options, table.notes)
        self._durations = set(map(str, table.cells(self._columns["duration"])))
        self._are_clocks = options.arrival_unit is None and are_padded_clocks(self._durations)
        with in_flag("--length", "Give one such as 90min or 1:30:00"):
            length = options.length
            self._length = self._span([(length, amounts.read_flag)]) if length else _NONE

    def read_all(self) -> list[Record]:
        """Return the valid rows, and note those skipped."""
        table, records = self.table, list[Record]()
        skipped: defaultdict[str, list[int]] = defaultdict(list)

        def refuse(line: int, places: Sequence[int], error: InvalidCellError) -> None:
            if not self.options.skip_invalid:
                advice = "Fix the row, or drop such rows with --skip-invalid."
                raise InputError(f"{table.place(line, places)}: {error}.\n{advice}") from None
            skipped[error.kind].append(line)

        for number, row in enumerate(table.rows, start=1):
            try:
                records.append(self._record(number, row))
            except UnclearCellError as error:
                raise InputError(f"{table.place(row.line, self._places)}: {error}.") from None
            except InvalidCellError as error:
                refuse(row.line, self._places, error)
        if self._ends_with_total(records):
            refuse(records.pop().line, (), InvalidCellError("the row is a total of the others"))
        if reasons := "; ".join(
            f"{len(lines):,} because {kind} (first on line {lines[0]})"
            for kind, lines in sorted(skipped.items(), key=lambda each: -len(each[1]))
        ):
            total = len(table.rows)
            table.notes.append(f"Skipped {total - len(records):,} of {total:,} rows: {reasons}.")
        spans = (*self._durations, self.options.length or "")
        is_daily = self.times.are_dates and all(each.arrival % 86400 == 0 for each in records)
        if is_daily and any(re.fullmatch("[0-9.]+ ?m", span) for span in spans):
            table.notes.append("The unit m was taken for minutes. Write months in days.")
        return records

    def _ends_with_total(self, records: Sequence[Record]) -> bool:
        """Tell whether the last valid row is labelled as a total, and has the value of one."""
        if len(records) < 2 or not self._columns["value"]:
            return False
        row = next(row for row in reversed(self.table.rows) if row.line == records[-1].line)
        return any(_TOTAL.search(str(cell)) for cell in row.cells[:2]) and are_within(
            records[-1].value, sum(each.value for each in records[:-1]), Fraction(1, 100)
        )

    def _record(self, number: int, row: Row) -> Record:
        self._places, columns, options = (), self._columns, self.options
        self.table.check_width(row)
        arrival, span = self.times.read(cell := self._time(row, "arrival")), self._length
        if options.as_is and not 0 <= arrival <= 1:
            raise InvalidCellError("the arrival is outside [0, 1], which --as-is needs", cell)
        if columns["end"]:
            end = self.times.read(last := self._time(row, "end"))
            if end < arrival and options.repeated_hour:  # from 1:50 to the second 1:10
                arrival, end = self.times.read(cell, "first"), self.times.read(last, "second")
            span = end - arrival, False
            if end <= arrival:
                raise InvalidCellError(f"{_NO_DURATION}: it ends at or before its arrival", last)
        elif columns["duration"]:
            self._places = columns["duration"]
            span = self._span([(row.at(at), self._amounts[at].read) for at in self._places])
        values = [self._amount(row, place) for place in columns["value"]]
        self._places = columns["id"]
        name = row.name_at(columns["id"][0]) if columns["id"] else str(number)
        resources = zip((*options.demand, *options.budget), columns["demand"], strict=False)
        demand = {resource: self._amount(row, place) for resource, place in resources}
        value = values[0] if values else options.constant_value or Fraction(0)
        return Record(row.line, name, arrival, *span, value, demand)

    def _amount(self, row: Row, place: int) -> Fraction:
        self._places = (place,)
        if (amount := self._amounts[place].read(row.at(place))) < 0:
            raise InvalidCellError("the number is negative", row.at(place))
        return amount

    def _time(self, row: Row, part: str) -> Cell:
        self._places = self._columns[part]
        return join_time([row.at(place) for place in self._places], self.options.arrival_unit)

    def _span(
        self, parts: Sequence[tuple[Cell, Callable[[Cell], Fraction]]]
    ) -> tuple[Fraction, bool]:
        """Add up a duration from cells, each with its numbers' reader. Say if it has a unit."""
        unit, totals = self.options.duration_unit, defaultdict[bool, Fraction](Fraction)
        for written, read in parts:
            is_bare = is_amount(cell := with_colons(require(written), unit))
            if is_bare and unit not in (None, *SECONDS_IN):
                raise InvalidCellError(f"this is not a duration in {unit}", cell)
            if is_bare and unit is None and (self.times.are_dates or self._are_clocks):
                raise UnclearCellError(
                    f"the duration {excerpt(str(cell))} has no unit, and the times do not show "
                    "one. Pass --duration-unit s, min, h, d or hhmm"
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
