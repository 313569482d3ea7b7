"""A log as a table, and which column is which."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from tempsec_ref.formats.files import Source, name_of, read_bytes
from tempsec_ref.formats.instances import check_count
from tempsec_ref.formats.limits import MAX_ITEMS
from tempsec_ref.importer.cells import Cell, InvalidCellError, Row
from tempsec_ref.importer.code_pages import code_page_notes, decode_log, encoding_advice
from tempsec_ref.importer.grids import text_grids
from tempsec_ref.importer.layout import best_view, has_row_names, is_place, plain
from tempsec_ref.importer.options import LogOptions
from tempsec_ref.model.errors import InputError, excerpt

_LISTED_COLUMNS = 40
_INSTEAD = {
    "value": " (or --constant-value)",
    "duration": " (or --end, or --length)",
    "demand": " or --budget",
}
_SPLIT_THOUSANDS = re.compile(r"(?:^|,)[^0-9,]?[1-9][0-9]{0,2},[0-9]{3}(?:\.[0-9]+)?,")


@dataclass(frozen=True, slots=True)
class Table:
    """The data rows, the `columns` that play each part, and `notes` on what was inferred."""

    name: str
    header: Sequence[str]
    rows: Sequence[Row]
    delimiter: str | None
    narrowest: int
    columns: Mapping[str, Sequence[int]]
    notes: list[str]

    def place(self, line: int, columns: Sequence[int]) -> str:
        """Say where some cells of a row are."""
        titles = (excerpt(self.header[c]) if self.header[c] else str(c + 1) for c in columns)
        return f"{self.name}, line {line}" + "".join(f", column {each}" for each in titles)

    def check_width(self, row: Row) -> None:
        """Refuse a row whose cells may have slipped into other columns."""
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

    def cells(self, columns: Iterable[int]) -> list[Cell]:
        """Return all cells of some columns."""
        return [row.at(column) for column in columns for row in self.rows]


def read_table(source: Source, options: LogOptions, wanted: Mapping[str, Sequence[str]]) -> Table:
    """Read the table that has the columns `wanted` for each part."""
    needed = [each for part, names in wanted.items() if part != "id" for each in names]
    name, content, legacy = name_of(source), read_bytes(source), None
    if content.startswith(b"PK\x03\x04"):
        from tempsec_ref.importer.workbook import workbook_grids  # loads openpyxl

        grids = workbook_grids(content, name, options.sheet)
    else:
        text, legacy = decode_log(content, name, options.encoding)
        grids = text_grids(text, name)
    view = best_view(grids, needed, options, name)
    lines = list(islice(chain(view.rows, view.grid.rows), MAX_ITEMS + 1))
    check_count(len(lines), name)
    rows = [row for row in lines if not row.is_comment]
    header, widths = [str(cell) for cell in view.header.cells], {len(row.cells) for row in rows}
    notes = [view.note] if view.note else []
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
        columns[part] = [_find(header, each, name, legacy, part) for each in names]
    if wanted.get("id") == () and "id" in map(plain, header):
        columns["id"] = [_find(header, "id", name, legacy, "id")]
    if legacy is not None:
        texts = ((row.line, str(row.at(at))) for row in rows for at in chain(*columns.values()))
        notes += code_page_notes(texts, legacy, name)
    return Table(name, header, rows, view.grid.delimiter, min(widths, default=0), columns, notes)


def _find(header: Sequence[str], wanted: str, name: str, legacy: bytes | None, part: str) -> int:
    """Return the column of this name, in any case or spacing, or else of this number."""
    places = [place for place, title in enumerate(header) if title == wanted] or [
        place for place, title in enumerate(header) if plain(title) == plain(wanted)
    ]
    if len(places) > 1:
        raise InputError(
            f"{name}: columns {places[0] + 1} and {places[1] + 1} are both named "
            f"{excerpt(wanted)}. Rename one of them."
        )
    if places or (is_place(wanted) and 1 <= int(wanted) <= len(header)):
        return places[0] if places else int(wanted) - 1
    titles = ", ".join(excerpt(title) for title in header[:_LISTED_COLUMNS] if title) or "untitled"
    advice = f" {encoding_advice(legacy)}" if legacy and not titles.isascii() else ""
    raise InputError(
        f"{name}: there is no column {excerpt(wanted)}. The columns are {titles}. Use --{part}"
        f"{_INSTEAD.get(part, '')}, by name or by number from 1 to {len(header)}.{advice}"
    )
