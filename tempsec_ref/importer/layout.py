"""Where a log's table is: which delimiter or sheet, which header if any, and which rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from tempsec_ref.importer.amounts import is_amount
from tempsec_ref.importer.cells import LogRow, fold_title
from tempsec_ref.importer.durations import split_duration
from tempsec_ref.importer.grids import Grid
from tempsec_ref.importer.options import LogOptions
from tempsec_ref.importer.timestamps import split_stamp
from tempsec_ref.model.errors import InputError, excerpt

_HEADER_WITHIN = 200


@dataclass(frozen=True, slots=True)
class View:
    """One guess at where the table is: a grid, its likeliest header, and the rows after that."""

    grid: Grid
    header: LogRow
    rows: Sequence[LogRow]
    score: tuple[int, bool, int]  # how well the columns fit, a tie-break, and the width
    note: str = ""


def is_place(name: str) -> bool:
    """Tell whether a column's name can be its number."""
    return re.fullmatch("[0-9]{1,9}", name) is not None


def best_view(grids: Sequence[Grid], needed: Sequence[str], options: LogOptions, name: str) -> View:
    """Find the table that has the `needed` columns, be they names or numbers."""
    is_numbered = all(map(is_place, (*needed, options.id or "1")))
    if options.layout == "no-header" and not is_numbered:
        raise InputError("--layout no-header needs each column by number, such as --arrival 2.")
    names = {fold_title(each) for each in (*needed, options.id or "id") if not is_place(each)}
    views = []
    for grid in grids:
        rows, fault = [], None
        try:
            for row in islice(grid.rows, _HEADER_WITHIN):
                rows.append(row)  # noqa: PERF402 - the rows before a fault are kept
        except InputError as error:  # it matters only if this is the right delimiter
            fault = error
        if is_numbered:
            views.append((_by_number(grid, rows, needed, options, name), fault))
        else:
            views.append((_by_name(grid, rows, names), fault))
    best, fault = max(views, key=lambda each: _rank(each[0]))
    least = 1 if is_numbered else max(1, best.score[0])
    rivals = [excerpt(v.grid.sheet) for v, _ in views if v.grid.sheet and v.score[0] >= least]
    if len(rivals) > 1:
        raise InputError(
            f"{name}: the sheets {', '.join(rivals)} all have these columns. "
            "Choose one with --sheet."
        )
    if fault or not best.header.cells:
        raise fault or InputError(f"{name}: the file is empty. Check the path.")
    return best


def _rank(view: View) -> tuple[bool | int, ...]:
    """Spaces also stand inside cells and in prose, so any other delimiter that fits comes first."""
    fits, _, width = view.score
    is_firm = view.grid.delimiter != " "
    return is_firm and fits > 0 and width > 1, fits, is_firm and fits + width > 1, *view.score


def _by_name(grid: Grid, rows: Sequence[LogRow], names: set[str]) -> View:
    """Take for the header the first row that holds the most of the names."""
    scores = [_header_score(row, names) for row in rows]
    if not rows:
        return View(grid, LogRow(0, ()), rows, (0, False, 0))
    header, *rest = rows[scores.index(max(scores)) :]
    if grid.delimiter == " " and not fold_title(header.cells[0]).strip(";/") and header.is_comment:
        header = LogRow(header.line, header.cells[1:])
    return View(grid, header, rest, max(scores))


def _header_score(row: LogRow, names: set[str]) -> tuple[int, bool, int]:
    found = names.intersection(map(fold_title, row.cells))
    return len(found), not row.is_comment, sum(cell != "" for cell in row.cells)


def _by_number(
    grid: Grid, rows: Sequence[LogRow], needed: Sequence[str], options: LogOptions, name: str
) -> View:
    """Take for data all from the first row that has a time or a number in one of the columns."""
    rows = [row for row in rows if not row.is_comment]
    if not rows:  # a long preamble of comments
        rows = list(islice((row for row in grid.rows if not row.is_comment), _HEADER_WITHIN))
    places = [int(each) - 1 for each in needed]
    fits = [[_is_datum(str(row.at(place))) for place in places] for row in rows]
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0] if rows else 0
    first = next((at for at, fit in enumerate(fits) if any(fit)), 0)
    titles = [str(cell) for row in rows[:1] for cell in row.cells if cell != ""]
    note = ""
    if options.layout is not None:
        first = 0 if options.layout == "no-header" else max(first, 1)
    elif len(titles) > 1 and (_counts_up(titles) or max(places) >= width):
        # pandas titles columns 0, 1, 2, and a title may be a year.
        is_titled = set(needed) <= set(titles) and grid.delimiter != " "
        if is_titled and titles[0] == "1":
            raise InputError(
                f"{name}, line {rows[0].line}: this row numbers the columns, or is data. "
                "Pass --layout header or --layout no-header."
            )
        first = int(is_titled)
        taken, other = ("the header", "no-header") if first else ("data", "header")
        note = f"Line {rows[0].line} was taken for {taken}. If it is not, pass --layout {other}."
    header = LogRow(0, ("",) * width)
    if first and rows and width - (grid.delimiter != " ") <= len(rows[first - 1].cells):
        header = rows[first - 1]
    score = max(sum(map(all, fits)), int(bool(note) and first > 0)), grid.delimiter != ",", width
    return View(grid, header, rows[first:], score, note)


def _is_datum(text: str) -> bool:
    return is_amount(text) or bool(split_stamp(text) or split_duration(text))


def _counts_up(texts: Sequence[str]) -> bool:
    return any(all(text == str(n) for n, text in enumerate(texts, start)) for start in (0, 1))


def has_row_names(view: View, rows: Sequence[LogRow], needed: Sequence[str], name: str) -> bool:
    """Tell whether the one cell that each row has too many is its first, as R writes tables."""
    firsts, title = [str(row.cells[0]) for row in rows], fold_title(view.header.cells[0])
    is_counted, is_needed = _counts_up(firsts), title in map(fold_title, needed)
    # R quotes titles and names, and no number.
    is_quoted = view.header.quotes > 0 and all(0 < r.quotes < sum(map(bool, r.cells)) for r in rows)
    if all(row.at(len(view.header.cells)) == "" for row in rows):  # or else a delimiter is spare
        is_named = is_quoted and all(map(str.isdigit, firsts))
        is_unclear = is_needed and (is_counted or is_quoted)
    elif view.grid.delimiter in (",", " "):  # or else a number or a date is split
        is_named, is_unclear = is_quoted or (is_counted and is_needed), True
    else:  # or else the last column has no title
        is_text = title != "id" and all(first[:1].isalpha() for first in firsts)
        is_named, is_unclear = is_quoted or is_counted or is_text, True
    if is_unclear and not is_named:
        raise InputError(
            f"{name}, line {rows[0].line}: each row has more cells than the header. If the first "
            "is the row's name, pass --layout row-names; if the last is spare, --layout header. "
            "If a cell is split, put it in quotes."
        )
    return is_named
