"""The sheets of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import openpyxl
from openpyxl.worksheet._read_only import ReadOnlyWorksheet

from tempsec_ref.formats.limits import (
    MAX_CELLS,
    MAX_ITEMS,
    MAX_WORKBOOK_BYTES,
    MAX_WORKBOOK_EXPANSION,
)
from tempsec_ref.formats.logs.cells import Cell, Row, trim
from tempsec_ref.formats.logs.grids import Grid, too_many_cells
from tempsec_ref.model.errors import InputError, excerpt

_ALWAYS_ALLOWED_BYTES = 8 * 2**20
_SAMPLED_SHEETS, _SAMPLED_BYTES = 20, 2**20
_BARE_FORMULA = re.compile(rb'<c r="\w+"(?: s="[0-9]+")?><f>[^<]*</f><v(?: ?/>|></v>)')
_DAY_ZERO = datetime(1899, 12, 31)
"""A duration of a day or more, if formatted as a time, reads as a date soon after this."""


def workbook_grids(content: bytes, name: str, sheet: str | None) -> list[Grid]:
    """Return the chosen sheet, or every sheet."""
    with _reading(name):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            expanded = sum(member.file_size for member in archive.infolist())
            is_calculated = not _has_bare_formulas(archive)
        allowed = max(_ALWAYS_ALLOWED_BYTES, MAX_WORKBOOK_EXPANSION * len(content))
        if expanded > min(allowed, MAX_WORKBOOK_BYTES):
            raise InputError(
                f"{name}: the workbook expands beyond the limit of {MAX_WORKBOOK_BYTES >> 20} MiB, "
                f"or {MAX_WORKBOOK_EXPANSION} times its size. Save the sheet as CSV."
            )
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=is_calculated)
        sheets = [each for each in book.worksheets if isinstance(each, ReadOnlyWorksheet)]
    chosen = [each for each in sheets if sheet is None or each.title.casefold() == sheet.casefold()]
    if not chosen:
        titles = ", ".join(excerpt(each.title) for each in sheets) or "none"
        raise InputError(f"{name}: there is no such sheet. Give --sheet one of: {titles}.")
    for each in chosen:
        each.reset_dimensions()  # some programs declare a wrong size
    return [
        Grid(_rows(each.iter_rows(values_only=True), name), sheet=each.title) for each in chosen
    ]


def _has_bare_formulas(archive: zipfile.ZipFile) -> bool:
    """Tell whether a script wrote formulas and no results. They would read as empty cells."""
    for name in [each for each in archive.namelist() if "worksheets/" in each][:_SAMPLED_SHEETS]:
        with archive.open(name) as sheet:
            if _BARE_FORMULA.search(sheet.read(_SAMPLED_BYTES)):
                return True
    return False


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


def _rows(values: Iterable[Sequence[object]], name: str) -> Iterator[Row]:
    remaining, line, cells = iter(values), 0, 0
    while True:
        with _reading(name):
            row = next(remaining, None)
        if row is None:
            return
        line, cells = line + 1, cells + len(row)
        if cells > MAX_CELLS or line > MAX_ITEMS:
            raise too_many_cells(name)
        yield Row(line, tuple(map(_cell, row)))


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(str(value).removesuffix(".0"))
    if isinstance(value, datetime) and _DAY_ZERO < value < datetime(1900, 2, 28):
        return _cell(value - _DAY_ZERO)
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        sign = "-" if value < timedelta() else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{rest.seconds:02}.{rest.microseconds:06}"
    return trim(str(value))
