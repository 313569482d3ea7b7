"""The rows of delimited and JSON Lines text, before it is known where the header is."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from tempsec_ref.formats.instances import check_count, check_lists
from tempsec_ref.formats.jq import refuse_document
from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.formats.limits import MAX_CELL_CHARACTERS, MAX_CELLS, MAX_ITEMS
from tempsec_ref.formats.log_lines import Fields, fault_in, split_line
from tempsec_ref.importer.cells import LogRow, fold_title, to_cell
from tempsec_ref.model.errors import InputError

_JSON_START = re.compile(r'\s*(?:\[\s*)?\{\s*["}]')
_JSON_WITHIN = 2**16
_COMMENT = re.compile(r"\s*+(?:[#%;]++|//)(?P<gap>\s)?")
_DECORATION = re.compile(r"|[-+=:]{3,}|\([0-9]+ rows?\)|```\w*")
"""Nothing, or the rules, fences and row counts that are printed around a table."""
LISTED_COLUMNS = 40


@dataclass(frozen=True, slots=True)
class Grid:
    """One way to see a file as rows: under one delimiter, or one sheet of a workbook."""

    rows: Iterator[LogRow]
    delimiter: str | None = None
    sheet: str | None = None
    notes: Sequence[str] = ()


def text_grids(text: str, name: str, wanted: Sequence[str]) -> list[Grid]:
    """Return the ways in which text might be a table. Rows are read only when asked for."""
    if _JSON_START.match(text) or _is_json_log(text, wanted):
        return [Grid(filter(is_filled, _json_rows(text, name, wanted)))]
    marks = [mark for mark in ",;\t| " if mark == "," or mark in text]
    return [Grid(filter(is_filled, _delimited_rows(text, mark, name)), mark) for mark in marks]


def is_filled(row: LogRow) -> bool:
    """Tell whether a row holds more than blanks and rules."""
    return bool(row.unread) or not all(_DECORATION.fullmatch(str(cell)) for cell in row.cells)


def too_many_cells(name: str) -> InputError:
    """Make the error for a table that is over the limit."""
    return InputError(
        f"{name}: the table is over the limit of {MAX_CELLS:,} cells. Drop the columns not needed."
    )


def _delimited_rows(text: str, delimiter: str, name: str) -> Iterator[LogRow]:
    if (re.subn(" +", "", text)[1] if delimiter == " " else text.count(delimiter)) > MAX_CELLS:
        raise too_many_cells(name)
    line, opening, is_exhausted = 1, "", False

    def lines() -> Iterator[str]:
        nonlocal opening, is_exhausted
        for number, source in enumerate(io.StringIO(text, newline=""), start=1):
            kept = source.expandtabs(1).strip() + "\n" if delimiter == " " else source
            if number == line:
                opening = "" if kept.startswith(delimiter) and delimiter in kept[1:] else kept
            is_stray = number == line and _COMMENT.match(opening) and kept.count('"') % 2
            yield kept.replace('"', "") if is_stray else kept
        is_exhausted = True  # the reader asks beyond the last line only inside an open quote

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if is_exhausted:
                raise InputError(
                    f"{name}, line {line}: a quote is opened and never closed, or the file is cut "
                    "off. Close the quote, or save the file again."
                )
            if reader.line_num > line and _hold_a_row(cells, delimiter):
                raise InputError(
                    f"{name}, line {line}: a quote runs on to line {reader.line_num}, over what "
                    "looks like another row. Remove the quote, or write it twice inside quotes."
                )
            mark = _COMMENT.match(opening)
            # With numbers in its row, #1001 is an id.
            is_comment = mark is not None and (
                bool(mark["gap"]) or delimiter == " " or not re.search("[0-9]", "".join(cells[1:]))
            )
            quotes = opening.count('"') // 2 if opening.startswith('"') else 0
            yield LogRow(line, tuple(map(to_cell, cells)), is_comment, quotes)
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


def _is_json_log(text: str, wanted: Sequence[str]) -> bool:
    """Tell whether objects follow some other lines, and are not just the last column of a table."""
    titles = {fold_title(each.partition(".")[0]) for each in wanted}
    for line in text[:_JSON_WITHIN].splitlines():
        prefix, record = split_line(line) or (line, {})
        if record and not (prefix and titles.isdisjoint(map(fold_title, record))):
            return True
        if '":' not in line and all(title in fold_title(line) for title in titles):
            break
    return False


def _json_rows(text: str, name: str, wanted: Sequence[str]) -> Iterator[LogRow]:
    records = list(islice(_json_records(text, name, wanted), MAX_ITEMS + 1))
    check_count(len(records), name)
    keys = {key: None for _, record, _ in records for key in record}
    # Nested values can be countless, so only those asked for, and a few to list, become columns.
    first = next((record for _, record, unread in records if not unread), None)
    if first is None:
        raise fault_in(records[0][2], f"{name}, line {records[0][0]}")
    keys |= dict.fromkeys(path for path, _ in islice(_leaves(first), LISTED_COLUMNS))
    paths = {fold_title(each) for each in (*keys, *wanted)}
    for _, record, _ in records if any("." in each or each.isdigit() for each in wanted) else ():
        for path, leaf in [each for each in _leaves(record) if fold_title(each[0]) in paths]:
            keys[path] = None
            record.setdefault(path, leaf)
    if len(keys) * len(records) > MAX_CELLS:
        raise too_many_cells(name)
    yield LogRow(1, tuple(map(to_cell, keys)))
    for line, record, unread in records:
        yield LogRow(line, tuple(to_cell(record.get(key)) for key in keys), unread=unread)


def _leaves(value: object, *path: str) -> Iterator[tuple[str, object]]:
    """Yield all that is nested in a JSON value, with paths such as usage.tokens and steps.0.ms."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(inner, *path, str(key))
    else:
        yield ".".join(path), value


def _json_records(text: str, name: str, wanted: Sequence[str]) -> Iterator[tuple[int, Fields, str]]:
    """Yield each line's number and object, and its text if it holds none."""
    if (start := _JSON_START.match(text)) and "[" in start[0]:
        check_lists(text, name)
        array = parse_json(text, name)
        for line, record in enumerate(array if isinstance(array, list) else (), 1):
            yield (line, record, "") if isinstance(record, dict) else (line, {}, repr(record))
        return
    titles = {fold_title(each.partition(".")[0]) for each in wanted}
    refuse_document(text, name, lambda record: not titles.isdisjoint(map(fold_title, record)))
    for line, source in enumerate(io.StringIO(text, None), 1):
        if (found := split_line(source)) and '"' not in found[0]:
            yield line, found[1], ""
        elif source.strip():
            yield line, {}, source.rstrip()
