"""A log's cells, and the two ways in which reading one can fail."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal

from tempsec_ref.model.errors import InputError, excerpt

Cell = str | Decimal
"""Text with its margins trimmed, or a number that the file itself marks as one."""

_MISSING = frozenset(
    ["na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "-", "--", "?", "\\n"]
)


@dataclass(frozen=True, slots=True)
class Row:
    """A row, with the line of the file on which it starts."""

    line: int
    cells: tuple[Cell, ...]
    is_comment: bool = False
    quotes: int = 0
    """How many cells are in quotes, if the first is."""

    def at(self, column: int) -> Cell:
        """Return a cell. Some programs leave off the empty cells at the end of a row."""
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def name_at(self, column: int) -> str:
        """Return a cell as an id, which any text can be."""
        if (cell := self.at(column)) == "":
            raise InvalidCellError("the id is empty")
        return str(require(cell) if isinstance(cell, Formula) else cell)


class Formula(str):
    """A workbook's formula that was never calculated."""


class InvalidCellError(Exception):
    """The row is wrong, and may be skipped. Skipped rows are counted by `kind`."""

    def __init__(self, kind: str, cell: Cell = "") -> None:
        super().__init__(f"{kind} ({excerpt(str(cell))})" if cell != "" else kind)
        self.kind = kind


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


def require(cell: Cell) -> Cell:
    """Refuse a cell that is empty, says that its value is missing, or is still a formula."""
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


def to_cell(value: object) -> Cell:
    """Keep a number as one, and remove the white space, visible or not, around text."""
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return Decimal(str(value).removesuffix(".0") if isinstance(value, float) else value)
    return "" if value is None else str(value).strip().strip("\ufeff\u200b\u200e\u200f").strip()
