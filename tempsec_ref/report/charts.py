"""A study's results as lines: what was measured, and what is promised at the same points."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from tempsec_ref.experiments.experiment import Estimate, Simulation
from tempsec_ref.guarantees.bounds import BoundsTable, bounds
from tempsec_ref.guarantees.proved import FORMULAS
from tempsec_ref.report.studies import Study

Kind = Literal["measured", "first come", "against OPT", "proved", "paper", "limit"]
Cells = Mapping[str, Simulation]
"""Simulations by digest."""
_ERLANG = "1 - Erlang(B, B) = 1 - (Bᴮ/B!)/(1 + B + B²/2! + … + Bᴮ/B!)"


@dataclass(frozen=True, slots=True)
class Point:
    """A ratio at the parameters of a simulation. One that was measured has its interval."""

    x: Fraction
    y: float
    cell: Simulation
    interval: Estimate | None = None


@dataclass(frozen=True, slots=True)
class Line:
    """Measured lines of one `group` share a colour. That of a paper's bound is its theorem."""

    label: str
    kind: Kind
    formula: str
    group: int
    points: Sequence[Point]


@dataclass(frozen=True, slots=True)
class Chart:
    """A study, and the lines of its figure."""

    study: Study
    lines: Sequence[Line]

    def of(self, kind: Kind) -> list[Line]:
        """Return the lines of one kind."""
        return [line for line in self.lines if line.kind == kind]

    @property
    def cells(self) -> list[Simulation]:
        """The simulations behind the figure."""
        return [point.cell for line in self.of("measured") for point in line.points]

    def lowest(self, x: Fraction) -> Point:
        """Return the lowest measurement at a point of the axis."""
        found = (point for line in self.of("measured") for point in line.points if point.x == x)
        return min(found, key=lambda point: point.y)


_Row = Sequence[tuple[Fraction, Simulation]]


def chart_of(study: Study, cells: Cells) -> Chart:
    """Gather a study's lines, leaving out any bound that is nowhere defined."""
    rows = {
        label: [(x, cells[run(x).digest()]) for x in study.points]
        for label, run in study.runs.items()
    }
    lines = list(_measured(study, rows))
    if study.section in ("theorems", "parameters"):
        lines += _promised(study, rows)
    return Chart(study, [line for line in lines if line.points])


def _measured(study: Study, rows: Mapping[str, _Row]) -> Iterator[Line]:
    def points(row: _Row, name: str) -> list[Point]:
        found: list[Estimate] = [getattr(cell, name) for _, cell in row]
        return [Point(x, y.estimate, cell, y) for (x, cell), y in zip(row, found, strict=True)]

    for group, (label, row) in enumerate(rows.items()):
        yield Line(label, "measured", "E[ALG] / OPT*", group, points(row, "ratio_to_relaxation"))
        if study.section == "optimum":
            ours, theirs = points(row, "ratio_to_optimum"), points(row, "first_come_to_optimum")
            yield Line(f"{label}, of OPT", "against OPT", "E[ALG] / E[OPT]", 1, ours)
            yield Line("first come, of OPT", "first come", "E[first come] / E[OPT]", 1, theirs)
        elif study.with_first_come:
            theirs = points(row, "first_come_to_relaxation")
            yield Line(f"{label}, first come", "first come", "E[first come] / OPT*", group, theirs)


def _promised(study: Study, rows: Mapping[str, _Row]) -> Iterator[Line]:
    # Runs that differ only in their family have the same bounds.
    first = next(iter(rows.values()))
    for group, (label, row) in enumerate(rows.items() if study.axis == "ε" else [("", first)]):
        problem = row[0][1].problem
        proved = [(x, getattr(_table(study, x, cell).proved, problem), cell) for x, cell in row]
        points = [Point(x, float(y), cell) for x, y, cell in proved if y is not None]
        yield Line(f"{label}, proved".lstrip(", "), "proved", FORMULAS[problem], group, points)
    for theorem in study.theorems:
        stated = [
            (x, each, cell)
            for x, cell in first
            for each in _table(study, x, cell).guarantees
            if each.theorem == theorem
        ]
        points = [Point(x, float(y.value), cell) for x, y, cell in stated if y.value is not None]
        yield Line(f"Theorem {theorem}", "paper", stated[0][1].formula, theorem, points)
    if study.with_limit:
        points = [Point(x, _limit(cell), cell) for x, cell in first]
        formula = "min(α, 1)/(1 + α)" if first[0][1].alpha else _ERLANG
        yield Line("limit as γ → 0", "limit", formula, 0, points)


def sparsity(study: Study, x: Fraction) -> int:
    """Return d at a point of a study."""
    return int(x) if study.axis == "d" else 1


def _table(study: Study, x: Fraction, cell: Simulation) -> BoundsTable:
    capacity, alpha = cell.capacity or 1, cell.alpha or "1/2"
    return bounds(cell.gamma, capacity, sparsity(study, x), alpha=alpha, epsilon=cell.epsilon)


def _limit(cell: Simulation) -> float:
    if cell.alpha is not None:
        return min(float(cell.alpha), 1.0) / (1 + float(cell.alpha))
    return erlang_share(int(cell.capacity or 1))


def erlang_share(servers: int) -> float:
    """Return one minus Erlang's loss formula, for a load equal to the number of servers.

    >>> round(erlang_share(100), 4)
    0.9243
    """
    loss = 1.0
    for count in range(1, servers + 1):
        loss = servers * loss / (count + servers * loss)
    return 1 - loss
