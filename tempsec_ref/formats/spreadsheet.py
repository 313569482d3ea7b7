"""CSV that a spreadsheet opens safely."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from decimal import Context, Decimal
from fractions import Fraction

from tempsec_ref.formats.files import Source, write_text

Cell = str | int | float | Fraction | None
_PRECISION = Context(prec=15)  # all that a spreadsheet keeps
_FORMULA_STARTS = ("=", "+", "-", "@", "'", "＝", "＋", "－", "＠")


def write_csv(target: Source, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """Write rows, all or nothing. The byte-order mark makes Excel read UTF-8."""
    write_text(target, _lines(header, rows))


def _lines(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Iterator[str]:
    yield "\ufeff" + ",".join(header) + "\r\n"
    for row in rows:
        line = io.StringIO()
        # All text is quoted, so that a spreadsheet which splits at semicolons keeps it whole.
        writer = csv.writer(line, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(map(_written, row))
        yield line.getvalue()


def _written(cell: Cell) -> str | int | float | Decimal | None:
    if isinstance(cell, Fraction):
        return _PRECISION.divide(Decimal(cell.numerator), Decimal(cell.denominator))
    return _as_text(cell) if isinstance(cell, str) else cell


def _as_text(text: str) -> str:
    """Put an apostrophe before text that could be taken for a formula."""
    is_risky = text[:1] in ("\t", "\r", "\n") or text.lstrip().startswith(_FORMULA_STARTS)
    return f"'{text}" if is_risky else text
