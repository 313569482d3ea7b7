"""A study's results as lines: what was measured, and what is promised at the same points."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from tempsec_ref.experiments.experiment import Estimate, Simulation
from tempsec_ref.guarantees.formulas import CEILING_FORMULA, CURVE_FORMULAS, FORMULAS
from tempsec_ref.guarantees.identical import ceiling_of, erlang_ratio
from tempsec_ref.report.studies import Study

LineKind = Literal["measured", "first come", "against OPT", "proved", "ceiling", "paper", "limit"]
Simulations = Mapping[str, Simulation]
"""Each by its digest."""
_Series = Sequence[tuple[Fraction, Simulation]]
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
    kind: LineKind
    formula: str
    group: int
    points: Sequence[Point]
    scope: str = ""
    """The measured line that a bound is for, if it is not for all."""


@dataclass(frozen=True, slots=True)
class Chart:
    """A study, and the lines of its figure."""

    study: Study
    lines: Sequence[Line]

    def of(self, kind: LineKind) -> list[Line]:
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


def chart_of(study: Study, cells: Simulations) -> Chart:
    """Gather a study's lines, leaving out any bound that is nowhere defined."""
    rows = {
        label: [(x, cells[run(x).digest()]) for x in study.points]
        for label, run in study.runs.items()
    }
    lines = list(_measured(study, rows))
    if study.section in ("theorems", "parameters", "rush"):
        lines += _promised(study, rows)
    return Chart(study, [line for line in lines if line.points])


def _measured(study: Study, rows: Mapping[str, _Series]) -> Iterator[Line]:
    def points(row: _Series, name: str) -> list[Point]:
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


def _promised(study: Study, rows: Mapping[str, _Series]) -> Iterator[Line]:
    # Runs that differ only in their family have the same bounds.
    first = next(iter(rows.values()))
    problem = first[0][1].problem
    formula = (CURVE_FORMULAS if study.section == "rush" else FORMULAS)[problem]
    is_labelled = study.axis == "ε" or study.section == "rush"
    for group, (label, row) in enumerate(rows.items() if is_labelled else [("", first)]):
        points = [Point(x, float(cell.proved), cell) for x, cell in row if cell.proved]
        yield Line(f"{label}, proved".lstrip(", "), "proved", formula, group, points, label)
    if problem == "identical" and study.section == "theorems":
        points = [Point(x, float(ceiling_of(cell.gamma, _slots(cell))), cell) for x, cell in first]
        yield Line("ceiling on top items", "ceiling", CEILING_FORMULA, 0, points)
    for theorem in study.theorems:
        stated = [
            (x, each, cell)
            for x, cell in first
            for each in cell.theorems
            if each.theorem == theorem
        ]
        points = [Point(x, float(y.value), cell) for x, y, cell in stated if y.value is not None]
        yield Line(f"Theorem {theorem}", "paper", stated[0][1].formula, theorem, points)
    if study.with_limit:
        points = [Point(x, _limit(cell), cell) for x, cell in first]
        formula = _ERLANG if problem == "identical" else "min(α, 1)/(1 + α)"
        yield Line("limit as γ → 0", "limit", formula, 0, points)


def _slots(cell: Simulation) -> int:
    return int(cell.capacity or 1)


def _limit(cell: Simulation) -> float:
    if cell.alpha is None:
        return erlang_share(_slots(cell))
    return float(min(cell.alpha, Fraction(1)) / (1 + cell.alpha))


def erlang_share(slots: int) -> float:
    """Return 1 - Erlang(B, B), to which Algorithm 1's ratio tends as γ falls.

    >>> round(erlang_share(100), 4)
    0.9243
    """
    return float(erlang_ratio(Fraction(1, 10**30), slots))
