"""A pandas or Polars frame as rows. Neither library is imported."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from numbers import Real
from typing import Any, Protocol, runtime_checkable

from tempsec_ref.formats.limits import MAX_CELLS
from tempsec_ref.importer.cells import LogCell, LogRow, to_cell
from tempsec_ref.importer.grids import Grid, too_many_cells

FRAME_NAME = "the frame"
_FromLibrary = Any  # the types of the two libraries are not at hand


@runtime_checkable
class Frame(Protocol):
    """A `DataFrame` of pandas or Polars."""

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""

    @property
    def columns(self) -> Iterable[object]:
        """The titles."""


def frame_grid(frame: Frame) -> Grid:
    """Return the titles, and then the rows, whose lines count from 1."""
    if frame.shape[0] * frame.shape[1] > MAX_CELLS:
        raise too_many_cells(FRAME_NAME)
    columns = _of_polars(frame) if hasattr(frame, "get_columns") else _of_pandas(frame)
    rows = zip(*((to_cell(title), *cells) for title, cells in columns), strict=True)
    return Grid(LogRow(line, cells) for line, cells in enumerate(rows))


def _of_pandas(frame: _FromLibrary) -> Iterator[tuple[object, Iterable[LogCell]]]:
    """Yield the columns, and first any index that has a name of its own."""
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    indices = ((name, frame.index.get_level_values(name)) for name in named)
    for title, column in (*indices, *frame.items()):
        # The array keeps a float's width, and so its shortest digits.
        pairs = zip(column.array, column.isna(), strict=True)
        yield title, ["" if is_missing else _cell(value) for value, is_missing in pairs]


def _of_polars(frame: _FromLibrary) -> Iterator[tuple[object, Iterable[LogCell]]]:
    """Let Polars spell what Python's types would round: nanoseconds, and narrow floats."""
    for column in frame.get_columns():
        cells: list[object]
        if column.dtype.base_type().__name__ == "Duration":
            unit = column.dtype.time_unit
            cells = [it if it is None else f"{it}{unit}" for it in column.to_physical()]
        elif column.dtype.is_float():
            cells = [it and Decimal(it) for it in column.fill_nan(None).cast(str)]
        else:
            cells = list(column.cast(str) if column.dtype.is_temporal() else column)
        yield column.name, map(to_cell, cells)


def _cell(value: object) -> LogCell:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return Decimal(str(value).removesuffix(".0")) if is_number else to_cell(value)
