"""What the numbers show, in words. Each figure and each verdict is computed, so none can drift."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from tempsec_ref.formats.wording import show
from tempsec_ref.report.charts import Chart, Line, Point
from tempsec_ref.report.studies import Study

_FIRST_COME = "first come, first served"


@dataclass(frozen=True, slots=True)
class Headline:
    """A row of the opening table. A bound is None where there is none."""

    theorem: int
    chart: Chart
    paper: float | None
    proved: float | None
    measured: Point

    @property
    def setting(self) -> str:
        """The parameters of the row."""
        cell = self.measured.cell
        parts = [f"γ = {cell.gamma}", f"B = {cell.capacity}"]
        if cell.problem == "packing":
            parts.append(f"d = {self.measured.x if self.chart.study.axis == 'd' else 1}")
        return ", ".join(part.replace(" ", "\xa0") for part in parts)


def headlines(charts: Iterable[Chart]) -> Iterator[Headline]:
    """Yield each theorem's two bounds, beside the lowest measurement at the same parameters."""
    for chart in charts:
        for theorem, wanted in chart.study.headlines.items():
            x = min(chart.study.points, key=lambda point: abs(point - wanted))
            paper = [line for line in chart.of("paper") if line.group == theorem]
            yield Headline(
                theorem, chart, _at(paper, x), _at(chart.of("proved"), x), chart.lowest(x)
            )


def _at(lines: Iterable[Line], x: Fraction) -> float | None:
    return next((point.y for line in lines for point in line.points if point.x == x), None)


def decimals(ratio: float, *, up: bool = False) -> str:
    """Write three decimals, rounded outwards, so that a bound never claims more than it has."""
    return f"{(ceil if up else floor)(round(ratio * 1000, 6)) / 1000:.3f}"


def _down(bound: float) -> float:
    return floor(round(bound * 100, 6)) / 100


def show_x(study: Study, x: Fraction) -> str:
    """Write a point of a study's axis."""
    return show(x) if study.is_linear else str(x)


def _where(study: Study, point: Point) -> str:
    axis, x = study.axis, show_x(study, point.x)
    return f"a {axis} of {x}" if axis in ("load", "share") else f"{axis}\xa0=\xa0{x}"


def _span(ratios: Iterable[float]) -> str:
    """Write the range of some ratios, in hundredths."""
    percents = [round(100 * ratio) for ratio in ratios]
    low, high = min(percents), max(percents)
    return f"{low}%" if low == high else f"{low}% to {high}%"


def _range(line: Line) -> str:
    return _span(point.y for point in line.points)


def _peak(line: Line) -> Point:
    return max(line.points, key=lambda point: point.y)


def findings(charts: Sequence[Chart]) -> Iterator[str]:
    """Yield the sentences with which the report opens."""
    rows, named = list(headlines(charts)), {chart.study.name: chart for chart in charts}
    promised = _span(_down(max(0, row.paper or 0)) for row in rows)
    yield (
        f"In the table below, the paper promises {promised} of OPT*, and the algorithms earn "
        f"{_span(row.measured.y for row in rows)}.{_sharpness(rows)}"
    )
    yield _verdict(charts)
    yield _against_optimum(charts)
    line = named["alpha"].of("measured")[0]
    best, usual = _peak(line), min(line.points, key=lambda point: abs(point.x - Fraction(1, 2)))
    yield (
        "Algorithm 3 has a parameter α, which the paper sets to 1/2. Where only some items have "
        f"any value, it earns {usual.y:.0%} at α\xa0=\xa0{usual.x}"
        + ("" if best is usual else f", and {best.y:.0%} at α\xa0=\xa0{best.x}")
        + "."
    )
    chart = named["first-come-identical"]
    theirs, ours = (
        [f"{line.points[-1].y:.1%}" for line in chart.of(kind)]
        for kind in ("first come", "measured")
    )
    yield (
        f"To take whatever fits ({_FIRST_COME}) earns {theirs[0]} under the heaviest load tried if "
        f"all values are equal, and {theirs[1]} if a few are large. Algorithm 1 earns {ours[0]} "
        f"and {ours[1]}."
    )


def _against_optimum(charts: Sequence[Chart]) -> str:
    """Give the family on which Algorithm 1 earns least of OPT, and that on which it earns most."""
    lines = [line for chart in charts for line in chart.of("against OPT")]
    ours = [line.points for line in lines if line.points[0].cell.problem == "identical"]
    worst = min((point for points in ours for point in points), key=lambda point: point.y)
    best = max(ours, key=lambda points: min(point.y for point in points))
    relaxed = _span(point.cell.ratio_to_relaxation.estimate for point in best)
    return (
        f"On the worst family that we measure against the true OPT, {worst.cell.family} items, "
        f"Algorithm 1 earns as little as {worst.y:.0%} of it. On {best[0].cell.family} items it "
        f"earns {_span(point.y for point in best)} of OPT, though only {relaxed} of OPT*."
    )


def _verdict(charts: Sequence[Chart]) -> str:
    """Hold each measurement against the highest bound for its parameters, and the ceiling."""
    cells = {cell.digest: cell for chart in charts for cell in chart.cells}
    highest = [
        (cell.ratio_to_relaxation, max([cell.proved or 0, *(t.value or 0 for t in cell.theorems)]))
        for cell in cells.values()
    ]
    tested = [(found, bound) for found, bound in highest if bound > 0]
    below = sum(found.upper < bound for found, bound in tested)
    above = sum(found.lower > bound for found, bound in tested)
    ceilings = [point for chart in charts for line in chart.of("ceiling") for point in line.points]
    too_high = sum(point.cell.ratio_to_relaxation.lower > point.y for point in ceilings)
    level = len(tested) - above - below
    counts = [f"{'all' if above == len(tested) else above} have their whole 95% interval above it"]
    counts += [f"{below} have it below"] if below else []
    counts += [f"{level} are too close to tell"] if level else []
    return (
        f"{'A' if below or too_high else 'No'} measurement contradicts a bound. Of {len(tested)} "
        f"experiments with a bound above 0, {', and '.join(counts)}. Of {len(ceilings)} with a "
        f"ceiling, {too_high or 'none'} lie above it."
    )


def _sharpness(rows: Sequence[Headline]) -> str:
    proved = [(row.proved, row) for row in rows if row.proved is not None]
    if not proved:
        return ""
    sharper = sum(y > (row.paper or 0) for y, row in proved)
    return (
        f" The bounds proved here in Coq give {_span(_down(y) for y, _ in proved)}, and are "
        f"sharper than the paper's in {'each' if sharper == len(rows) else sharper} of the rows."
    )


def caption(chart: Chart) -> str:
    """Say what a figure shows."""
    study, ours = chart.study, chart.of("measured")
    if study.section == "theorems":
        sentences = [*_ends(study, ours), *_promises(chart)]
    elif study.section == "optimum":
        sentences = [
            f"The algorithm earns {_range(chart.of('against OPT')[0])} of OPT, which is "
            f"{_range(ours[0])} of OPT*",
            f"{_FIRST_COME} earns {_range(chart.of('first come')[0])} of OPT",
        ]
    elif study.section == "parameters":
        sentences = [_best(study, line) for line in (*ours, *chart.of("proved"))]
    elif study.section == "first_come":
        sentences = [
            f"On {line.label} items, "
            + _contrast(study, {"the algorithm": line, _FIRST_COME: rival})
            for line, rival in zip(ours, chart.of("first come"), strict=True)
        ]
    else:
        sentences = [_contrast(study, {line.label: line for line in ours})]
        sentences += [_gap(study, line) for line in chart.of("proved")]
    return " ".join(f"{each[0].upper()}{each[1:]}." for each in sentences)


def _ends(study: Study, ours: Sequence[Line]) -> Iterator[str]:
    (first, *_, last), others = ours[0].points, ours[1:]
    yield (
        f"On {ours[0].label} items, the algorithm earns {first.y:.0%} of OPT* at "
        f"{_where(study, first)}, and {last.y:.0%} at {_where(study, last)}"
    )
    for line in others:
        yield f"On {line.label} items, it earns {line.points[0].y:.0%} and {line.points[-1].y:.0%}"


def _promises(chart: Chart) -> Iterator[str]:
    for line in chart.of("paper"):
        useful, count = sum(point.y > 0 for point in line.points), len(chart.study.points)
        scope = f", and nothing at {count - useful} of the {count} points" if useful < count else ""
        promise = f"up to {_down(_peak(line).y):.0%}{scope}" if useful else "nothing here"
        yield f"{line.label} promises {promise}"
    for line in chart.of("proved"):
        yield _gap(chart.study, line)
    for line in chart.of("ceiling"):
        last = line.points[-1]
        yield (
            f"On top items, no schedule earns more than {decimals(last.y, up=True)} of OPT* at "
            f"{_where(chart.study, last)}, even in hindsight"
        )


def _gap(study: Study, proved: Line) -> str:
    """Compare a proved line with the measurements from whose parameters it was computed."""
    gaps = [
        (point.cell.ratio_to_relaxation.estimate - point.y, _where(study, point))
        for point in proved.points
    ]
    (least, closest), (most, furthest) = min(gaps), max(gaps)
    if least <= 0:
        return f"The proved bound meets or passes the measured ratio at {closest}"
    return (
        f"The measured ratio exceeds the proved bound by {100 * most:.2f} percentage points at "
        f"{furthest}, and by {100 * least:.2f} at {closest}"
    )


def _best(study: Study, line: Line) -> str:
    peak, last = _peak(line), line.points[-1]
    if line.kind == "proved":
        scope = f" for {line.scope}" if line.scope else ""
        return (
            f"The proved bound{scope} is highest at {_where(study, peak)}, with {_down(peak.y):.0%}"
        )
    scope = f"With {line.label}" if study.axis == "ε" else f"On {line.label} items"
    return f"{scope}, the best tried is {_where(study, peak)}, which earns {peak.y:.0%}" + (
        "" if peak is last else f" against {last.y:.0%} at {_where(study, last)}"
    )


def _contrast(study: Study, rivals: dict[str, Line]) -> str:
    """Say where each of two lines leads most. It leads only where their intervals are apart."""
    first, second = rivals.values()
    leading, trailing = [], []
    for name, ours, theirs in zip(rivals, (first, second), (second, first), strict=True):
        leads = [
            (a, b)
            for a, b in zip(ours.points, theirs.points, strict=True)
            if a.interval and b.interval and a.interval.lower > b.interval.upper
        ]
        if leads:
            a, b = max(leads, key=lambda pair: pair[0].y - pair[1].y)
            where = _where(study, a)
            leading.append(f"{name} leads most at {where}, with {a.y:.1%} against {b.y:.1%}")
        else:
            trailing.append(f"{name} never leads")
    return "; ".join(leading + trailing)
