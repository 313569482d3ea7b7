"""A log's rows as numbers, in the log's own units."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import TypeVar

from tempsec_ref.formats.logs.amounts import AmountReader, is_amount, looks_continental, marks_shown
from tempsec_ref.formats.logs.cells import (
    Cell,
    Formula,
    InvalidCellError,
    Row,
    UnclearCellError,
    require,
)
from tempsec_ref.formats.logs.columns import Columns
from tempsec_ref.formats.logs.durations import Span, read_duration
from tempsec_ref.formats.logs.options import SECONDS_IN, LogOptions
from tempsec_ref.formats.logs.parts import join_time, with_colons
from tempsec_ref.formats.logs.table import Table
from tempsec_ref.formats.logs.times import TimeReader, are_padded_clocks
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.numbers import are_within

_Read = TypeVar("_Read")
_TOTAL = re.compile(r"(?i)tota|summe|\bsum\b|^all$|gesamt|ergebnis|合計|合计|итого")
_SAMPLED_ROWS = 1_000


@dataclass(frozen=True, slots=True)
class Record:
    """A valid row. It has no `span` if only arrivals are read."""

    line: int
    id: str
    arrival: Fraction
    span: Span | None
    value: Fraction
    demand: Mapping[str, Fraction]


class _InvalidRowError(Exception):
    def __init__(self, place: str, error: InvalidCellError) -> None:
        super().__init__(f"{place}: {error}.")
        self.kind = error.kind


class RecordReader:
    """Learns from all rows how the log spells things, then reads them one by one."""

    def __init__(self, table: Table, columns: Columns, options: LogOptions) -> None:
        self._table, self._columns, self._options = table, columns, options
        shown = {column: marks_shown(table.cells([column])) for column in columns.numeric}
        anywhere = {mark: cell for marks in shown.values() for mark, cell in marks.items()}
        is_continental = table.delimiter == ";" or looks_continental(
            cell for row in table.rows[:_SAMPLED_ROWS] for cell in row.cells
        )
        self._amounts = {
            column: AmountReader(options.decimal, marks or anywhere, is_continental=is_continental)
            for column, marks in shown.items()
        }
        times = []
        for parts, row in product(filter(None, (columns.arrival, columns.end)), table.rows):
            with suppress(InvalidCellError, UnclearCellError):  # met again when the row is read
                times.append(self._time(row, parts))
        self.times = TimeReader(times, self._amounts[columns.arrival[0]], options)
        durations = set(map(str, table.cells(columns.duration)))
        self._are_clocks = options.arrival_unit is None and are_padded_clocks(durations)
        self._length = None if options.length is None else self._read_length(options.length)

    def read_all(self) -> tuple[list[Record], list[str]]:
        """Return the valid rows, and notes on them and on those skipped."""
        records: list[Record] = []
        skipped: Counter[str] = Counter()
        first_lines: dict[str, int] = {}

        def refuse(line: int, error: _InvalidRowError) -> None:
            if not self._options.skip_invalid:
                raise InputError(
                    f"{error}\nFix the row, or drop such rows with --skip-invalid."
                ) from None
            skipped[error.kind] += 1
            first_lines.setdefault(error.kind, line)

        for number, row in enumerate(self._table.rows, start=1):
            try:
                records.append(self._record(number, row))
            except _InvalidRowError as error:
                refuse(row.line, error)
        if self._ends_with_total(records):
            line, fault = records.pop().line, InvalidCellError("the row is a total of the others")
            refuse(line, _InvalidRowError(f"{self._table.name}, line {line}", fault))
        reasons = "; ".join(
            f"{count:,} because {kind} (first on line {first_lines[kind]})"
            for kind, count in skipped.most_common()
        )
        note = f"Skipped {skipped.total():,} of {len(self._table.rows):,} rows: {reasons}."
        notes = [note] if skipped else []
        spans = (*self._table.cells(self._columns.duration), self._options.length)
        is_daily = self.times.are_dates and all(r.arrival % 86400 == 0 for r in records)
        if is_daily and any(re.fullmatch("[0-9.]+ ?m", str(span)) for span in spans):
            notes.append("The unit m was taken for minutes. If it is months, write them in days.")
        return records, notes

    def _ends_with_total(self, records: Sequence[Record]) -> bool:
        """Tell whether the last valid row is labelled as a total, and has the value of one."""
        if len(records) < 2 or not self._columns.value:
            return False
        row = next(row for row in reversed(self._table.rows) if row.line == records[-1].line)
        return any(_TOTAL.search(str(cell)) for cell in row.cells[:2]) and are_within(
            records[-1].value, sum(each.value for each in records[:-1]), Fraction(1, 100)
        )

    def _read_length(self, text: str) -> Span:
        """Read the one duration that --length gives."""
        try:
            return _total([self._span(text, self._amounts[self._columns.arrival[0]].read_flag)])
        except InvalidCellError as error:
            raise InputError(f"--length: {error}. Give one such as 90min or 1:30:00.") from None
        except UnclearCellError as error:
            raise InputError(f"--length: {error}.") from None

    def _record(self, number: int, row: Row) -> Record:
        columns = self._columns

        def read(places: Sequence[int], reader: Callable[[Row, Sequence[int]], _Read]) -> _Read:
            try:
                return reader(row, places)
            except UnclearCellError as error:
                raise InputError(f"{self._table.place(row, places)}: {error}.") from None
            except InvalidCellError as error:
                raise _InvalidRowError(self._table.place(row, places), error) from None

        read((), lambda *_: self._table.check_width(row))
        arrival, span = read(columns.arrival, self._arrival), self._length
        if columns.end:
            arrival, span = read(columns.end, lambda *_: self._stay(row, arrival))
        elif columns.duration:
            span = read(columns.duration, self._duration)
        value = read(columns.value, self._amount) if columns.value else self._options.constant_value
        name = read(columns.id, _read_id) if columns.id else str(number)
        demand = {key: read([place], self._amount) for key, place in columns.demand.items()}
        return Record(row.line, name, arrival, span, value or Fraction(0), demand)

    def _amount(self, row: Row, places: Sequence[int]) -> Fraction:
        amount = self._amounts[places[0]].read(cell := row.at(places[0]))
        if amount < 0:
            raise InvalidCellError("the number is negative", cell)
        return amount

    def _time(self, row: Row, places: Sequence[int]) -> Cell:
        return join_time([row.at(place) for place in places], self._options.arrival_unit)

    def _arrival(self, row: Row, places: Sequence[int]) -> Fraction:
        arrival = self.times.read(cell := self._time(row, places))
        if self._options.as_is and not 0 <= arrival <= 1:
            raise InvalidCellError("the arrival is outside [0, 1], which --as-is needs", cell)
        return arrival

    def _stay(self, row: Row, arrival: Fraction) -> tuple[Fraction, Span]:
        end = self.times.read(cell := self._time(row, self._columns.end))
        if end < arrival and self._options.repeated_hour:  # from 1:50 to the second 1:10
            arrival = self.times.read(self._time(row, self._columns.arrival), "first")
            end = self.times.read(cell, "second")
        if end <= arrival:
            raise InvalidCellError(
                "the item has no positive duration: it ends at or before its arrival", cell
            )
        return arrival, Span(end - arrival, is_seconds=False)

    def _duration(self, row: Row, places: Sequence[int]) -> Span:
        return _total([self._span(row.at(place), self._amounts[place].read) for place in places])

    def _span(self, cell: Cell, read: Callable[[Cell], Fraction]) -> Span:
        unit = self._options.duration_unit
        cell = with_colons(require(cell), unit)
        if not is_amount(cell):
            span = Span(read_duration(str(cell), unit, read), is_seconds=True)
        elif unit in SECONDS_IN:
            span = Span(read(cell) * SECONDS_IN[str(unit)], is_seconds=True)
        elif unit is not None:
            raise InvalidCellError(f"this is not a duration in {unit}", cell)
        elif self.times.are_dates or self._are_clocks:
            raise UnclearCellError(
                f"the duration {excerpt(str(cell))} has no unit, and the times do not show one. "
                "Pass --duration-unit s, min, h, d or hhmm"
            )
        else:
            span = Span(read(cell), is_seconds=False)
        if span.amount < 0:
            raise InvalidCellError("the item has no positive duration", cell)
        return span


def _total(spans: Sequence[Span]) -> Span:
    kinds = {span.is_seconds for span in spans if span.amount}
    if not kinds:
        raise InvalidCellError("the item has no positive duration", "0")
    if len(kinds) > 1:
        raise UnclearCellError("one duration has a unit and one has none. Pass --duration-unit")
    return spans[0] if len(spans) == 1 else Span(sum((s.amount for s in spans), Fraction()), *kinds)


def _read_id(row: Row, places: Sequence[int]) -> str:
    if (cell := row.at(places[0])) == "":
        raise InvalidCellError("the id is empty")
    return str(require(cell) if isinstance(cell, Formula) else cell)
