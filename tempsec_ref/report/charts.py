"""A study's results as lines, and what they show in words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from tempsec_ref.experiments.experiment import Estimate, Simulation
from tempsec_ref.guarantees.bounds import bounds
from tempsec_ref.report.studies import Study

Kind = Literal["measured", "first come", "guarantee", "observed limit"]
Cells = Mapping[str, Simulation]
"""Simulations by digest."""

_CURVE_POINTS = 120


@dataclass(frozen=True, slots=True)
class Point:
    """A ratio to OPT*. One that was measured has its interval, and its simulation."""

    x: float
    y: float
    interval: Estimate | None = None
    cell: Simulation | None = None


@dataclass(frozen=True, slots=True)
class Line:
    """Lines of one `group` share a colour."""

    label: str
    kind: Kind
    group: int
    points: Sequence[Point]


def erlang_share(servers: int) -> float:
    """Return one minus Erlang's loss formula, for a load equal to the number of servers.

    >>> round(erlang_share(100), 4)
    0.9243
    """
    loss = 1.0
    for count in range(1, servers + 1):
        loss = servers * loss / (count + servers * loss)
    return 1 - loss


def lines_of(study: Study, cells: Cells) -> Iterator[Line]:
    """Yield what was measured, then what the theorems promise."""
    found = {
        label: [(float(x), cells[run(x).digest()]) for x in study.points]
        for label, run in study.runs.items()
    }
    for group, (label, row) in enumerate(found.items()):
        points = [_measured(x, cell.ratio_to_relaxation, cell) for x, cell in row]
        yield Line(label, "measured", group, points)
        if study.with_first_come:
            points = [_measured(x, cell.first_come_to_relaxation, cell) for x, cell in row]
            yield Line(f"{label}, first come", "first come", group, points)
    grid = list(_grid(study, next(iter(found.values()))[0][1])) if study.theorems else []
    if study.with_erlang:
        points = [Point(x, erlang_share(capacity)) for x, _, capacity in grid]
        yield Line("1 - Erlang loss (observed limit)", "observed limit", 0, points)
    tables = [(x, bounds(gamma, capacity).guarantees) for x, gamma, capacity in grid]
    for group, theorem in enumerate(study.theorems):
        points = [
            Point(x, float(each.value))
            for x, table in tables
            for each in table
            if each.theorem == theorem and each.value is not None and not each.vacuous
        ]
        label = "Theorem 4, without its O(1/B)" if theorem == 4 else f"Theorem {theorem}"
        yield Line(label, "guarantee", group, points)


def _measured(x: float, found: Estimate, cell: Simulation) -> Point:
    return Point(x, found.estimate, found, cell)


def _grid(study: Study, cell: Simulation) -> Iterator[tuple[float, Fraction, int]]:
    """Yield x, γ and B along the axis, evenly on its logarithmic scale."""
    low, high = float(min(study.points)), float(max(study.points))
    places = [low * (high / low) ** (step / _CURVE_POINTS) for step in range(_CURVE_POINTS + 1)]
    if study.axis == "B":
        yield from ((size, cell.gamma, size) for size in sorted(set(map(round, places))))
    else:
        yield from ((x, Fraction(f"{x:.4g}"), int(cell.capacity or 1)) for x in places)


def finding(study: Study, lines: Sequence[Line]) -> str:
    """Say what the numbers show, so that the words cannot drift from them."""
    if study.section == "theorems":
        return _against_guarantees(lines)
    if study.section == "parameters":
        best = {line.label: max(line.points, key=lambda point: point.y) for line in lines}
        return " ".join(
            f"For {label}, the best {study.axis} tried is {point.x:g}, with {point.y:.3f}."
            for label, point in best.items()
        )
    return " ".join(map(_contrast, lines[::2], lines[1::2]))


def _against_guarantees(lines: Sequence[Line]) -> str:
    cells = [point.cell for line in lines for point in line.points if point.cell is not None]
    margins = [
        cell.ratio_to_relaxation.lower - cell.guarantee
        for cell in cells
        if cell.guarantee is not None
    ]
    return (
        f"A guarantee with no hidden constant is above 0 at {len(margins)} of {len(cells)} points. "
        f"The whole interval lies above it at {sum(margin > 0 for margin in margins)} of those, "
        f"and the least margin is {min(margins, default=0):.2f}."
    )


def _contrast(first: Line, second: Line) -> str:
    gaps = [(a.y - b.y, a.x) for a, b in zip(first.points, second.points, strict=True)]
    (least, at_least), (most, at_most) = min(gaps), max(gaps)
    return (
        f"“{first.label}” minus “{second.label}” runs from {least:+.3f} (at {at_least:g}) "
        f"to {most:+.3f} (at {at_most:g})."
    )
