"""A log as a table: which delimiter or sheet, which row is the header, which column is which."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from tempsec_ref.formats.files import Source, name_of, read_bytes
from tempsec_ref.formats.instances import check_count
from tempsec_ref.formats.limits import MAX_ITEMS
from tempsec_ref.formats.logs.cells import Cell, Row
from tempsec_ref.formats.logs.code_pages import decode_log, encoding_advice, looks_western
from tempsec_ref.formats.logs.grids import Grid, text_grids
from tempsec_ref.formats.logs.options import LogOptions
from tempsec_ref.model.errors import InputError, excerpt

_HEADER_WITHIN = 200
_LISTED_COLUMNS = 40
_DECORATION = re.compile(r"[-+=:]{3,}|\([0-9]+ rows?\)")
"""The rules and the row count that database shells print around a table."""
_SPLIT_THOUSANDS = re.compile(r"(?:^|,)[^0-9,]?[1-9][0-9]{0,2},[0-9]{3}(?:\.[0-9]+)?,")


@dataclass(frozen=True, slots=True)
class Table:
    """The rows under the header that are not blank. `legacy` is as in `Decoded`."""

    name: str
    header: Sequence[str]
    rows: Sequence[Row]
    delimiter: str | None
    legacy: bytes | None
    narrowest: int

    def find(self, wanted: str) -> int | None:
        """Return the column of this name, or else of this name apart from case and spacing."""
        places = [place for place, title in enumerate(self.header) if title == wanted] or [
            place for place, title in enumerate(self.header) if _plain(title) == _plain(wanted)
        ]
        if len(places) > 1:
            raise InputError(
                f"{self.name}: columns {places[0] + 1} and {places[1] + 1} are both named "
                f"{excerpt(wanted)}. Rename one of them."
            )
        return places[0] if places else None

    def column(self, wanted: str, flags: str) -> int:
        """Return a column that must be there."""
        place = self.find(wanted)
        if place is None:
            titles = ", ".join(excerpt(title) for title in self.header[:_LISTED_COLUMNS] if title)
            advice = (
                f" {encoding_advice(self.legacy)}" if self.legacy and not titles.isascii() else ""
            )
            raise InputError(
                f"{self.name}: there is no column {excerpt(wanted)}. The columns are {titles}. "
                f"Use {flags}.{advice}"
            )
        return place

    def is_too_wide(self, row: Row) -> bool:
        """Tell whether a row has cells beyond the header, other than from a trailing delimiter."""
        extra = row.cells[len(self.header) :]
        if any(cell != "" for cell in extra):
            return True
        is_odd = bool(extra) and self.delimiter == "," and len(row.cells) > self.narrowest
        return is_odd and bool(_SPLIT_THOUSANDS.search(",".join(map(str, row.cells))))

    def cells(self, columns: Iterable[int | None]) -> list[Cell]:
        """Return all cells of some columns."""
        return [row.at(column) for column in columns if column is not None for row in self.rows]

    def encoding_notes(self, columns: Iterable[int | None]) -> list[str]:
        """Say which code page was taken if the columns depend on it; stop if it looks wrong."""
        if self.legacy is None:
            return []
        used = [column for column in columns if column is not None]
        affected = [
            (row, str(row.at(c))) for row in self.rows for c in used if not str(row.at(c)).isascii()
        ]
        for row, text in affected:
            if not looks_western(text):
                raise InputError(
                    f"{self.name}, line {row.line}: {excerpt(text)} may be in the wrong encoding. "
                    + encoding_advice(self.legacy)
                )
        return [
            f"The file is not UTF-8, and was read as Windows-1252, which gives {excerpt(text)} on "
            f"line {row.line}. If that is wrong, name the code page with --encoding."
            for row, text in affected[:1]
        ]


def read_table(source: Source, options: LogOptions, expected: Sequence[str]) -> Table:
    """Read a log. Its header is the first row that holds the most of the `expected` names."""
    name, content, legacy = name_of(source), read_bytes(source), None
    if content.startswith(b"PK\x03\x04"):
        from tempsec_ref.formats.logs.workbook import workbook_grids  # loads openpyxl

        grids = workbook_grids(content, name, options.sheet)
    else:
        decoded = decode_log(content, name, options.encoding)
        grids, legacy = text_grids(decoded.text, name), decoded.legacy
    views = [_View.of(grid, {_plain(each) for each in expected}) for grid in grids]
    best = max(views, key=lambda view: view.score)
    rivals = [view.grid.sheet for view in views if view.score[0] == best.score[0] > 0]
    if len(rivals) > 1 and best.grid.sheet is not None:
        raise InputError(
            f"{name}: the sheets {', '.join(excerpt(str(each)) for each in rivals)} all have these "
            "columns. Choose one with --sheet."
        )
    if not best.rows:
        raise best.fault or InputError(f"{name}: the file is empty. Check the path.")
    if best.fault:
        raise best.fault
    rows = list(islice(chain(best.rows[1:], filter(_is_filled, best.grid.rows)), MAX_ITEMS + 1))
    check_count(len(rows), name)
    return Table(
        name,
        [str(cell) for cell in best.rows[0].cells],
        rows,
        best.grid.delimiter,
        legacy,
        min((len(row.cells) for row in rows), default=0),
    )


@dataclass(frozen=True, slots=True)
class _View:
    """The first rows of a grid, from its likeliest header on."""

    grid: Grid
    rows: Sequence[Row]
    score: tuple[int, int]
    fault: InputError | None

    @staticmethod
    def of(grid: Grid, expected: set[str]) -> "_View":
        rows, fault = [], None
        try:
            for row in islice(filter(_is_filled, grid.rows), _HEADER_WITHIN):
                rows.append(row)  # noqa: PERF402 - the rows before a fault are kept
        except InputError as error:  # it matters only if this is the right delimiter
            fault = error
        scores = [
            (
                len(expected & {_plain(str(cell)) for cell in row.cells}),
                sum(cell != "" for cell in row.cells),
            )
            for row in rows
        ]
        best = max(scores, default=(0, 0))
        return _View(grid, rows[scores.index(best) :] if rows else [], best, fault)


def _is_filled(row: Row) -> bool:
    return not all(cell == "" or _DECORATION.fullmatch(str(cell)) for cell in row.cells)


def _plain(title: str) -> str:
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFC", title).casefold()).lstrip("#")
