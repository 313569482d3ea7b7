"""The sheets of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from itertools import repeat

import openpyxl
from openpyxl.worksheet._read_only import ReadOnlyWorksheet as Sheet

from tempsec_ref.formats import limits
from tempsec_ref.importer.cells import Formula, LogCell, LogRow, to_cell
from tempsec_ref.importer.grids import Grid, is_filled, too_many_cells
from tempsec_ref.model.errors import InputError, excerpt

_ALWAYS_ALLOWED_BYTES = 8 * 2**20
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)|calcOnSave=["'](?:0|false)""")
"""A script that cannot calculate leaves this mark, and may store 0 as each formula's result."""
_HIDDEN = re.compile(rb"""<(?:\w+:)?(row|col)\b[^<>]*\s(?:hidden=.[1t]|(?:ht|width)=.0["'])[^>]*""")
_NUMBER = re.compile(rb"\s(?:r|min)=.([0-9]+)")
_STRICT = re.compile(rb"purl\.oclc\.org/ooxml/spreadsheetml")
_ZEROS = (None, 0, time(), timedelta())
_LONGEST_TIME = timedelta(days=59)
"""A duration of a day or more, if formatted as a time, reads as a date soon after day zero."""


def workbook_grids(content: bytes, name: str, sheet: str | None) -> list[Grid]:
    """Return the chosen sheet, or every sheet."""
    with _reading(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if not any(part.startswith(("xl/", "[Content_Types]")) for part in archive.namelist()):
            raise InputError(
                f"{name}: this zip archive is not an xlsx workbook. Unpack it; or if it is "
                "another kind of spreadsheet, save it as xlsx or CSV."
            )
        most, ratio = limits.MAX_WORKBOOK_BYTES, limits.MAX_WORKBOOK_EXPANSION
        allowed = min(most, max(_ALWAYS_ALLOWED_BYTES, ratio * len(content)))
        if sum(member.file_size for member in archive.infolist()) > allowed:
            raise InputError(
                f"{name}: the workbook expands beyond the limit of {most >> 20} MiB, "
                f"or {ratio} times its size. Save the sheet as CSV."
            )

        def shows(sign: re.Pattern[bytes], part: str) -> bool:
            return any(sign.search(archive.read(n)) for n in archive.namelist() if part in n)

        if shows(_STRICT, "workbook.xml"):  # openpyxl finds no sheets in these
            raise InputError(f"{name}: this is Strict Open XML. Save it as a plain xlsx workbook.")
        stand_ins = _ZEROS if shows(_NEVER_CALCULATED, "workbook.xml") else (None,)
        # openpyxl gives either the results or the formulas.
        results = _sheets(content, data_only=True)
        formulas = _sheets(content, data_only=False) if shows(_FORMULA, "worksheets/") else {}
        grids = [
            Grid(_rows(each, formulas.get(title), stand_ins, name), None, title, [*_hidden(each)])
            for title, each in results.items()
            if sheet is None or title.casefold() == sheet.casefold()
        ]
    if not grids:
        titles = ", ".join(map(excerpt, results)) or "none that holds cells"
        raise InputError(f"{name}: there is no such sheet. The workbook has {titles}.")
    return grids


def _hidden(sheet: Sheet) -> Iterator[str]:
    """Yield a note on what is read here, and is not seen by someone who opens the workbook."""
    if sheet.sheet_state != "visible":
        yield f"The sheet {excerpt(sheet.title)} is hidden, and was read."
    # When it streams a sheet, openpyxl has no public way to tell what is hidden.
    tags = [*_HIDDEN.finditer(sheet._get_source().read())]  # type: ignore[attr-defined]
    for tag, word in ((b"row", "row"), (b"col", "column")):
        if first := next((each[0] for each in tags if each[1] == tag), None):
            number = _NUMBER.search(first)
            place = f", such as {word} {int(number[1])}" if number else ""
            yield (
                f"The sheet has hidden {word}s{place}. They were read like the others; to leave "
                "them out, copy the visible cells to a new sheet."
            )


def _sheets(content: bytes, *, data_only: bool) -> dict[str, Sheet]:
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
    sheets = [each for each in book.worksheets if isinstance(each, Sheet)]
    for each in sheets:
        each.reset_dimensions()  # some programs declare a wrong size
    return {each.title: each for each in sheets}


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes it raise
        raise InputError(
            f"{name}: this is not a whole xlsx workbook ({type(error).__name__}). "
            "Save it again as xlsx or CSV."
        ) from None


def _rows(
    results: Sheet, formulas: Sheet | None, stand_ins: tuple[object, ...], name: str
) -> Iterator[LogRow]:
    pairs = zip(results.rows, formulas.rows if formulas else repeat(()), strict=False)
    line, count, zero = 0, 0, max(results.parent.epoch, datetime(1899, 12, 31))
    while True:
        with _reading(name):
            row, sources = next(pairs, (None, ()))
        if row is None:
            return
        line, count = line + 1, count + len(row)
        if count > limits.MAX_CELLS or line > limits.MAX_ITEMS:
            raise too_many_cells(name)
        cells = [_cell(each.value, zero) for each in row]
        for at, (result, source) in enumerate(zip(row, sources, strict=False)):
            # The type "str" without a value is a result: the empty text.
            if source.data_type == "f" and result.value in stand_ins and result.data_type != "str":
                cells[at] = Formula(getattr(source.value, "text", None) or source.value)
        if is_filled(filled := LogRow(line, tuple(cells))):
            yield filled


def _cell(value: object, day_zero: datetime) -> LogCell:
    if isinstance(value, datetime) and day_zero < value < day_zero + _LONGEST_TIME:
        return _cell(value - day_zero, day_zero)
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        sign = "-" if value < timedelta() else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{rest.seconds:02}.{rest.microseconds:06}"
    return to_cell(value)
