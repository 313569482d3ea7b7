"""The rows of CSV, TSV and JSON Lines text, before it is known where the header is."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from tempsec_ref.formats.instances import check_count
from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.formats.limits import MAX_CELL_CHARACTERS, MAX_CELLS
from tempsec_ref.formats.logs.cells import Cell, Row, trim
from tempsec_ref.model.errors import InputError

_JSON_START = re.compile(r'\s*(?:\[\s*)?\{\s*["}]')
_COMMENT_LINE = re.compile(r"\s*+[#/`].*\n")


@dataclass(frozen=True, slots=True)
class Grid:
    """One way to see a file as rows: under one delimiter, or one sheet of a workbook."""

    rows: Iterator[Row]
    delimiter: str | None = None
    sheet: str | None = None


def text_grids(text: str, name: str) -> list[Grid]:
    """Return the ways in which text might be a table. Rows are read only when asked for."""
    if _JSON_START.match(text):
        return [Grid(_json_rows(text, name))]
    if (comment := _COMMENT_LINE.match(text)) and _JSON_START.match(text, comment.end()):
        raise InputError(f"{name}, line 1: JSON Lines cannot hold a comment or a fence. Remove it.")
    return [
        Grid(_delimited_rows(text, mark, name), mark)
        for mark in ",;\t|"
        if mark == "," or mark in text
    ]


def too_many_cells(name: str) -> InputError:
    """Make the error for a table that is over the limit."""
    return InputError(
        f"{name}: the table is over the limit of {MAX_CELLS:,} cells. Drop the columns not needed."
    )


def _delimited_rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    if text.count(delimiter) > MAX_CELLS:
        raise too_many_cells(name)
    lines = _Lines(text)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if lines.is_exhausted:
                raise InputError(
                    f"{name}, line {line}: a quote is opened and never closed, or the file is cut "
                    "off. Close the quote, or save the file again."
                )
            if reader.line_num > line and _hold_a_row(cells, delimiter):
                raise InputError(
                    f"{name}, line {line}: a quote runs on to line {reader.line_num}, over what "
                    "looks like another row. Remove the quote, or write it twice inside quotes."
                )
            yield Row(line, tuple(map(trim, cells)))
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{name}, line {line}: a cell is over the limit of {MAX_CELL_CHARACTERS:,} characters. "
            "Look for a quote that is never closed."
        ) from None


def _hold_a_row(cells: Sequence[str], delimiter: str) -> bool:
    """Tell whether a later line of a quoted cell is as wide as a row, and has numbers like one."""
    inner = (line.split(delimiter) for cell in cells for line in cell.splitlines()[1:])
    return any(
        len(parts) == len(cells) and sum(part.strip()[:1].isdigit() for part in parts) >= 2
        for parts in inner
    )


class _Lines:
    """The lines of a text. The CSV reader asks beyond the last only from inside an open quote."""

    def __init__(self, text: str) -> None:
        self._text = text
        self.is_exhausted = False

    def __iter__(self) -> Iterator[str]:
        yield from io.StringIO(self._text, newline="")
        self.is_exhausted = True


def _json_rows(text: str, name: str) -> Iterator[Row]:
    records = list(_json_records(text, name))
    keys = list({key: None for _, record in records for key in record})
    if len(keys) * len(records) > MAX_CELLS:
        raise too_many_cells(name)
    yield Row(1, tuple(map(trim, keys)))
    for line, record in records:
        yield Row(line, tuple(_json_cell(record.get(key)) for key in keys))


def _json_records(text: str, name: str) -> Iterator[tuple[int, Mapping[str, object]]]:
    for count, (line, record) in enumerate(_json_values(text, name), start=1):
        check_count(count, name)
        if not isinstance(record, dict):
            raise InputError(
                f"{name}, line {line}: this is not an object. Write one object a line."
            )
        yield line, record


def _json_values(text: str, name: str) -> Iterator[tuple[int, object]]:
    if text.lstrip().startswith("["):
        array = parse_json(text, name)
        yield from enumerate(array if isinstance(array, list) else [], start=1)
        return
    for line, source in enumerate(io.StringIO(text, newline=None), start=1):
        if source.strip() == "{":
            raise InputError(
                f"{name}, line {line}: this object spans lines. Put each on one, as `jq -c` does."
            )
        if source.strip():
            yield line, parse_json(source.strip(), f"{name}, line {line}")


def _json_cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        return Decimal(value)
    return trim(str(value))
