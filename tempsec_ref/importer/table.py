"""A log as a table, and which column is which."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from tempsec_ref.formats.files import Readable, Source, read_whole
from tempsec_ref.formats.instances import check_count
from tempsec_ref.formats.limits import MAX_ITEMS
from tempsec_ref.importer.cells import InvalidCellError, LogCell, LogRow, fold_title
from tempsec_ref.importer.code_pages import ENCODING_ADVICE, code_page_notes, decode_log
from tempsec_ref.importer.frames import FRAME_NAME, Frame, frame_grid
from tempsec_ref.importer.grids import LISTED_COLUMNS, Grid, text_grids
from tempsec_ref.importer.layout import best_view, has_row_names, is_place
from tempsec_ref.importer.options import LogOptions
from tempsec_ref.model.errors import InputError, excerpt

LogSource = Source | Readable | Frame

_INSTEAD = {"value": " (or --constant-value)", "duration": " (or --end, or --length)"}
_SPLIT_THOUSANDS = re.compile(r"(?:^|,)[^0-9,]?[1-9][0-9]{0,2},[0-9]{3}(?:\.[0-9]+)?,")


@dataclass(frozen=True, slots=True)
class LogTable:
    """The data rows, the `columns` that play each part, and `notes` on what was inferred."""

    name: str
    header: Sequence[str]
    rows: Sequence[LogRow]
    delimiter: str | None
    narrowest: int
    columns: Mapping[str, Sequence[int]]
    notes: list[str]

    def place(self, line: int, columns: Sequence[int]) -> str:
        """Say where some cells of a row are."""
        titles = (excerpt(self.header[c]) if self.header[c] else str(c + 1) for c in columns)
        return f"{self.name}, line {line}" + "".join(f", column {each}" for each in titles)

    def check_width(self, row: LogRow) -> None:
        """Refuse a row that is none, or whose cells may have slipped into other columns."""
        if row.unread:
            raise InvalidCellError("the line is not one whole JSON object", row.unread)
        extra = row.cells[len(self.header) :]
        is_odd = bool(extra) and self.delimiter == "," and len(row.cells) > self.narrowest
        if any(cell != "" for cell in extra) or (
            is_odd and _SPLIT_THOUSANDS.search(",".join(map(str, row.cells)))
        ):
            raise InvalidCellError(
                "the row has more cells than the table; a cell may lack quotes, or a column a name"
            )
        if self.delimiter == " " and len(row.cells) < len(self.header):
            raise InvalidCellError("the row lacks a cell, and spaces do not show which")

    def cells(self, columns: Iterable[int]) -> list[LogCell]:
        """Return all cells of some columns."""
        return [row.at(column) for column in columns for row in self.rows]

    def texts_in_use(self) -> Iterator[tuple[int, str]]:
        """Yield with its line each cell that is read, and all of a row that is too wide."""
        for row in self.rows:
            yield row.line, row.unread
            is_wide = any(row.cells[len(self.header) :])
            for cell in row.cells if is_wide else map(row.at, chain(*self.columns.values())):
                yield row.line, str(cell)


def read_table(
    source: LogSource, options: LogOptions, wanted: Mapping[str, Sequence[str]]
) -> LogTable:
    """Read the table that has the columns `wanted` for each part."""
    if isinstance(source, Frame):
        return _table([frame_grid(source)], FRAME_NAME, options, wanted)
    name, content = read_whole(source)
    if isinstance(content, str):
        return _table(text_grids(content, name, [*chain(*wanted.values())]), name, options, wanted)
    if content.startswith(b"PK\x03\x04"):
        from tempsec_ref.importer.workbook import workbook_grids  # loads openpyxl

        return _table(workbook_grids(content, name, options.sheet), name, options, wanted)
    text, is_assumed = decode_log(content, name, options.encoding)
    try:
        table = _table(text_grids(text, name, [*chain(*wanted.values())]), name, options, wanted)
        if is_assumed:
            table.notes.extend(code_page_notes(table.texts_in_use(), name))
    except InputError as error:
        # In some code pages, half of a character can be a backslash or a delimiter.
        raise InputError(f"{error}\n{ENCODING_ADVICE}") if is_assumed else error from None
    return table


def _table(
    grids: Sequence[Grid], name: str, options: LogOptions, wanted: Mapping[str, Sequence[str]]
) -> LogTable:
    needed = [each for part, names in wanted.items() if part != "id" for each in names]
    view = best_view(grids, needed, options, name)
    lines = list(islice(chain(view.rows, view.grid.rows), MAX_ITEMS + 1))
    check_count(len(lines), name)
    rows = [row for row in lines if not row.is_comment]
    header, widths = [str(cell) for cell in view.header.cells], {len(row.cells) for row in rows}
    if view.grid.delimiter and not view.score[0] and len(needed) > 1 and not _is_table(rows):
        raise InputError(f"{name}: this is no table. Export it as CSV, xlsx or JSON Lines.")
    notes = [*view.grid.notes, *filter(None, [view.note])]
    extras = [row.cells[len(header) :] for row in rows]
    # An editor may have trimmed the empty last cell from some of the rows.
    is_wider = widths == {len(header) + 1} or 2 * extras.count(("",)) >= len(rows) > 0
    is_wider &= view.grid.delimiter is not None and max(widths, default=0) == len(header) + 1
    layout = options.layout
    if is_wider and layout is None:
        layout = "row-names" if has_row_names(view, rows, needed, name) else None
        end, other = ("first", "header") if layout else ("last", "row-names")
        notes.append(
            f"Each row has one cell more than the header, and the {end} was taken to have no "
            f"title. If that is wrong, pass --layout {other}."
        )
    if layout == "row-names" or (layout and is_wider):
        header.insert(0 if layout == "row-names" else len(header), "")
    if left_out := [row.line for row in lines if row.is_comment]:
        notes.append(f"Left out {len(left_out):,} comment lines (first on line {left_out[0]}).")
    if 0 < len(kept := [row.line for row in rows if str(row.at(0))[:1] == "#"]) < len(rows):
        notes.append(f'Line {kept[0]} was taken for data. If it is a comment, start it with "# ".')
    columns: defaultdict[str, list[int]] = defaultdict(list)
    for part, names in wanted.items():
        columns[part] = [_find(header, each, name, part) for each in names]
    if wanted.get("id") == () and "id" in map(fold_title, header):
        columns["id"] = [_find(header, "id", name, "id")]
    return LogTable(name, header, rows, view.grid.delimiter, min(widths, default=0), columns, notes)


def _is_table(rows: Sequence[LogRow]) -> bool:
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return 2 * max(widths.values(), default=0) >= len(rows)


def _find(header: Sequence[str], wanted: str, name: str, part: str) -> int:
    """Return the column of this name, in any case or spacing, or else of this number."""
    places = [place for place, title in enumerate(header) if title == wanted] or [
        place for place, title in enumerate(header) if fold_title(title) == fold_title(wanted)
    ]
    if len(places) > 1:
        raise InputError(
            f"{name}: columns {places[0] + 1} and {places[1] + 1} are both named "
            f"{excerpt(wanted)}. Rename one of them."
        )
    if places or (is_place(wanted) and 1 <= int(wanted) <= len(header)):
        return places[0] if places else int(wanted) - 1
    titles = ", ".join(excerpt(title) for title in header[:LISTED_COLUMNS] if title) or "untitled"
    flag = f" with --{part}{_INSTEAD.get(part, '')}," if wanted == part else ""  # the default
    raise InputError(
        f"{name}: there is no column {excerpt(wanted)}. The columns are {titles}. "
        f"Choose one{flag} by name or by number from 1 to {len(header)}."
    )
