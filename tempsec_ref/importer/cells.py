"""A log's cells, and the two ways in which reading one can fail."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal

from tempsec_ref.formats.log_lines import Repeated
from tempsec_ref.model.errors import InputError, excerpt

LogCell = str | Decimal
"""Text with its margins trimmed, or a number that the file itself marks as one."""

_MISSING = frozenset(
    ["na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "-", "--", "?", "\\n"]
)


@dataclass(frozen=True, slots=True)
class LogRow:
    """A row, with the line of the file on which it starts."""

    line: int
    cells: tuple[LogCell, ...]
    is_comment: bool = False
    quotes: int = 0
    """How many cells are in quotes, if the first is."""
    unread: str = ""
    """The text of a line that could not be split into cells."""

    def at(self, column: int) -> LogCell:
        """Return a cell. Some programs leave off the empty cells at the end of a row."""
        return self.cells[column] if 0 <= column < len(self.cells) else ""


class RepeatedKey(str):
    """Stands for the two values that an object gives one key."""


class Formula(str):
    """A workbook's formula that was never calculated."""


class InvalidCellError(Exception):
    """The row is wrong, and may be skipped. Give a `remedy` if skipping would hide the cause."""

    def __init__(self, reason: str, cell: LogCell = "", remedy: str = "") -> None:
        super().__init__(f"{reason} ({excerpt(str(cell))})" if cell != "" else reason)
        self.reason, self.remedy = reason, remedy


class UnclearCellError(Exception):
    """The cell has several readings. Skipping it would hide that, so a flag must settle it."""


@contextmanager
def in_flag(flag: str, advice: str) -> Iterator[None]:
    """Blame a flag for a value that cannot be read."""
    try:
        yield
    except (InvalidCellError, UnclearCellError) as error:
        remedy = f" {advice}." if isinstance(error, InvalidCellError) else ""
        raise InputError(f"{flag}: {error}.{remedy}") from None


def require(cell: LogCell) -> LogCell:
    """Refuse a cell that is empty, says that its value is missing, or is still a formula."""
    if isinstance(cell, RepeatedKey):
        raise InvalidCellError("the key is repeated in one object")
    if cell == "":
        raise InvalidCellError("the cell is empty")
    if str(cell).lower() in _MISSING:
        raise InvalidCellError("the value is missing", cell)
    if str(cell).startswith("="):
        raise UnclearCellError(
            f"the formula {excerpt(str(cell))} has no saved result. "
            "Open the file in a spreadsheet, recalculate it, and save it again"
        )
    return cell


def fold_title(title: LogCell) -> str:
    """Return a column's title apart from case, spacing and a comment's mark."""
    folded = unicodedata.normalize("NFC", str(title)).casefold()
    return re.sub(r"[\s_-]+", "", folded).lstrip("#%")


def to_cell(value: object) -> LogCell:
    """Keep a number as one, and remove the white space, visible or not, around text."""
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return Decimal(str(value).removesuffix(".0") if isinstance(value, float) else value)
    if isinstance(value, Repeated):
        return RepeatedKey()
    return "" if value is None else str(value).strip().strip("\ufeff\u200b\u200e\u200f").strip()
