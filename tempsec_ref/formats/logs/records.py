"""A log's rows as numbers, in the log's own units."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from tempsec_ref.formats.logs.amounts import AmountReader, is_amount, looks_continental, marks_shown
from tempsec_ref.formats.logs.cells import Cell, InvalidCellError, Row, UnclearCellError, require
from tempsec_ref.formats.logs.columns import Columns
from tempsec_ref.formats.logs.durations import read_duration
from tempsec_ref.formats.logs.options import SECONDS_IN, LogOptions
from tempsec_ref.formats.logs.table import Table
from tempsec_ref.formats.logs.times import TimeReader
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.numbers import are_within

_Read = TypeVar("_Read")
_TOTAL = re.compile(r"(?i)tota|summe|\bsum\b|^all$|gesamt|ergebnis|合計|合计|итого")
_SAMPLED_ROWS = 1_000


@dataclass(frozen=True, slots=True)
class Span:
    """A duration: in seconds if its unit is known, and otherwise in the unit of the arrivals."""

    amount: Fraction
    is_seconds: bool


@dataclass(frozen=True, slots=True)
class Record:
    """A valid row. It has no `span` of its own if one length was given for all."""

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
        times = table.cells([columns.arrival, columns.end])
        self.times = TimeReader(times, self._amounts[columns.arrival], options)

    def read_all(self) -> tuple[list[Record], list[str]]:
        """Return the valid rows, and notes on those skipped."""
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
        return records, [note] if skipped else []

    def _ends_with_total(self, records: Sequence[Record]) -> bool:
        """Tell whether the last valid row is labelled as a total, and has the value of one."""
        if len(records) < 2 or self._columns.value is None:
            return False
        row = next(row for row in reversed(self._table.rows) if row.line == records[-1].line)
        return any(_TOTAL.search(str(cell)) for cell in row.cells[:2]) and are_within(
            records[-1].value, sum(each.value for each in records[:-1]), Fraction(1, 100)
        )

    def read_length(self, text: str) -> Span:
        """Read the one duration that --length gives."""
        try:
            return self._span(text, self._amounts[self._columns.arrival].read_flag)
        except InvalidCellError as error:
            raise InputError(f"--length: {error}. Give one such as 90min or 1:30:00.") from None
        except UnclearCellError as error:
            raise InputError(f"--length: {error}.") from None

    def _record(self, number: int, row: Row) -> Record:
        columns = self._columns
        if self._table.is_too_wide(row):
            fault = InvalidCellError(
                "the row has more cells than the header; a cell may lack quotes, or a column a name"
            )
            raise _InvalidRowError(f"{self._table.name}, line {row.line}", fault)
        arrival = self._read(row, columns.arrival, self._arrival)
        span = None
        if columns.end is not None:
            span = self._read(row, columns.end, lambda cell: self._span_until(cell, arrival))
        elif (column := columns.duration) is not None:
            span = self._read(
                row, column, lambda cell: self._span(cell, self._amounts[column].read)
            )
        return Record(
            line=row.line,
            id=str(number) if columns.id is None else self._read(row, columns.id, _read_id),
            arrival=arrival,
            span=span,
            value=self._options.constant_value or Fraction(0)
            if columns.value is None
            else self._amount(row, columns.value),
            demand={name: self._amount(row, column) for name, column in columns.demand.items()},
        )

    def _read(self, row: Row, column: int, read: Callable[[Cell], _Read]) -> _Read:
        try:
            return read(row.at(column))
        except (InvalidCellError, UnclearCellError) as error:
            title = excerpt(self._table.header[column])
            place = f"{self._table.name}, line {row.line}, column {title}"
            if isinstance(error, UnclearCellError):
                raise InputError(f"{place}: {error}.") from None
            raise _InvalidRowError(place, error) from None

    def _amount(self, row: Row, column: int) -> Fraction:
        def read(cell: Cell) -> Fraction:
            amount = self._amounts[column].read(cell)
            if amount < 0:
                raise InvalidCellError("the number is negative", cell)
            return amount

        return self._read(row, column, read)

    def _arrival(self, cell: Cell) -> Fraction:
        arrival = self.times.read(cell)
        if self._options.as_is and not 0 <= arrival <= 1:
            raise InvalidCellError("the arrival is outside [0, 1], which --as-is needs", cell)
        return arrival

    def _span_until(self, cell: Cell, arrival: Fraction) -> Span:
        amount = self.times.read(cell) - arrival
        if amount <= 0:
            raise InvalidCellError(
                "the item has no positive duration: it ends at or before its arrival", cell
            )
        return Span(amount, is_seconds=False)

    def _span(self, cell: Cell, read: Callable[[Cell], Fraction]) -> Span:
        unit = self._options.duration_unit
        if not is_amount(require(cell)):
            span = Span(read_duration(str(cell), unit, read), is_seconds=True)
        elif unit is not None:
            span = Span(read(cell) * SECONDS_IN[unit], is_seconds=True)
        elif self.times.are_dates:
            raise UnclearCellError(
                f"the arrivals are dates, and the duration {excerpt(str(cell))} has no unit. "
                "Pass --duration-unit s, min, h or d"
            )
        else:
            span = Span(read(cell), is_seconds=False)
        if span.amount <= 0:
            raise InvalidCellError("the item has no positive duration", cell)
        return span


def _read_id(cell: Cell) -> str:
    if cell == "":
        raise InvalidCellError("the id is empty")
    return str(cell)
