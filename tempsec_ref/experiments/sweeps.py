"""Many simulations, kept in a file as they finish, and written as a table."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal

from tempsec_ref.experiments.experiment import Experiment, Simulation
from tempsec_ref.experiments.locks import locked
from tempsec_ref.experiments.simulate import simulate
from tempsec_ref.formats.files import Source, name_of, write_text
from tempsec_ref.formats.json_text import json_lines, read_json
from tempsec_ref.formats.spreadsheet import Cell, write_csv
from tempsec_ref.formats.validation import check_format, validate
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.numbers import NumberLike

_FORMAT = "tempsec-sweep/1"
_PARAMETERS = ("gamma", "capacity", "alpha", "epsilon")
_ESTIMATES = (
    "ratio_to_relaxation",
    "first_come_to_relaxation",
    "ratio_to_optimum",
    "first_come_to_optimum",
)


class _SweepFile(Frozen):
    format: Literal["tempsec-sweep/1"]
    cells: tuple[Simulation, ...]


def sweep(
    experiments: Iterable[Experiment],
    keep: Source | None = None,
    *,
    jobs: NumberLike = 1,
    scheduler: str | None = None,
    progress: Callable[[], None] = lambda: None,
) -> Iterator[Simulation]:
    """Yield each experiment's simulation.

    Each is added to the file `keep` as it finishes, and one that is already there is not run again.
    Several sweeps may share the file at once.
    """
    kept = _merged(keep, {})  # a path that cannot be written fails before any work
    for experiment in experiments:
        if (cell := kept.get(experiment.digest())) is not None:
            for _ in range(experiment.trials):
                progress()
        else:
            cell = simulate(experiment, jobs=jobs, scheduler=scheduler, progress=progress)
            kept = _merged(keep, {**kept, cell.digest: cell})
        yield cell


def _merged(keep: Source | None, ours: Mapping[str, Simulation]) -> Mapping[str, Simulation]:
    """Add cells to those that the file has by now, and return them all."""
    if keep is None:
        return ours
    with locked(keep):
        cells = {**{cell.digest: cell for cell in _read_cells(keep)}, **ours}
        write_text(keep, json_lines(sweep_document(cells.values())))
    return cells


def _read_cells(source: Source) -> Sequence[Simulation]:
    if not (Path(source).is_file() and Path(source).stat().st_size):
        return ()
    document = check_format(read_json(source), name_of(source), [_FORMAT])
    return validate(_SweepFile, document, name_of(source)).cells


def sweep_document(cells: Iterable[Simulation]) -> dict[str, object]:
    """Return simulations as JSON values."""
    return {"format": _FORMAT, "cells": (cell.model_dump(mode="json") for cell in cells)}


def write_table(cells: Sequence[Simulation], target: Source) -> None:
    """Write a row of CSV for each simulation."""
    header = ["problem", "family", "items", *_PARAMETERS, "trials", "seed", "guarantee"]
    header += [f"{name}{end}" for name in _ESTIMATES for end in ("", "_lower", "_upper")]
    write_csv(target, header, map(_row, cells))


def _row(cell: Simulation) -> list[Cell]:
    row: list[Cell] = [cell.problem, cell.family, cell.items]
    row += [getattr(cell, name) for name in _PARAMETERS]
    row += [cell.trials, cell.seed, cell.guarantee]
    for found in (getattr(cell, name) for name in _ESTIMATES):
        row += [found.estimate, found.lower, found.upper] if found else [None] * 3
    return row
