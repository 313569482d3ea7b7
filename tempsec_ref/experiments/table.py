"""A simulation as one row of a table."""

import json
from collections.abc import Sequence

from tempsec_ref.experiments.experiment import Simulation
from tempsec_ref.formats.files import Source
from tempsec_ref.formats.spreadsheet import Cell, write_csv
from tempsec_ref.model.numbers import to_float

_ASKED = ("problem", "family", "items", "gamma", "capacity", "alpha", "epsilon", "trials", "seed")
_ESTIMATES = (
    "ratio_to_relaxation",
    "first_come_to_relaxation",
    "ratio_to_optimum",
    "first_come_to_optimum",
)
_POLICY_ESTIMATES = ("policy_to_relaxation", "policy_to_optimum", "policy_minus_algorithm")
_SETTINGS = ("capacities", "budgets", "interval", "arrival_cdf")


def write_table(cells: Sequence[Simulation], target: Source) -> None:
    """Write a row of CSV for each simulation."""
    rows = [row_of(cell) for cell in cells]
    header = [*dict.fromkeys(name for row in rows for name in row)]
    write_csv(target, header, ([row.get(name) for name in header] for row in rows))


def row_of(cell: Simulation) -> dict[str, Cell]:
    """Return the figures, and enough of what was asked to tell the rows of a sweep apart."""
    row: dict[str, Cell] = {name: getattr(cell, name) for name in (*_ASKED, "guarantee")}
    for name in _ESTIMATES + (_POLICY_ESTIMATES if cell.policy else ()):
        found = getattr(cell, name)
        for end, part in (("", "estimate"), ("_lower", "lower"), ("_upper", "upper")):
            row[f"{name}{end}"] = found and getattr(found, part)
    row["proved"] = cell.proved
    settings = cell.parameters.model_dump(mode="json") if cell.parameters else {}
    for name in _SETTINGS:
        value = settings.get(name) or None
        row[name] = json.dumps(value) if isinstance(value, dict | list) else value
    return {**row, "ignore_cdf": cell.ignore_cdf, "digest": cell.digest}


def float_row(cell: Simulation) -> dict[str, str | float]:
    """Return the same with one type in each column, as a data frame needs."""
    texts = ("family", *_SETTINGS)
    return {
        name: it if isinstance(it, str | int) else "" if name in texts else to_float(it)
        for name, it in row_of(cell).items()
    }
