"""Write the report's page, figures and data."""

import platform
import posixpath
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, StrictUndefined
from markdown_it import MarkdownIt
from matplotlib.figure import Figure

from tempsec_ref.bundled import examples
from tempsec_ref.experiments.experiment import Family
from tempsec_ref.formats.files import write_text
from tempsec_ref.formats.shipped import spec_folder
from tempsec_ref.formats.spreadsheet import Cell, write_csv
from tempsec_ref.report.charts import Chart, Line, Point, Simulations, chart_of
from tempsec_ref.report.drawing import WIDTH, draw_chart, save_figure
from tempsec_ref.report.findings import caption, decimals, findings, headlines
from tempsec_ref.report.listings import listings
from tempsec_ref.report.run_plot import draw_timeline, outcome_of
from tempsec_ref.report.studies import Study
from tempsec_ref.runs.explain import reason_for
from tempsec_ref.runs.export import write_decisions
from tempsec_ref.runs.run import compare, run

_PACKAGES = ("tempsec-ref", "numpy", "numba", "scipy", "cvxpy", "highspy", "matplotlib")
_HEADER = ("line", "kind", "x", "ratio", "lower", "upper", "family", "items", "trials", "engine")
_FAMILIES: Mapping[Family | None, str] = {
    "top": "just as many items have the value 1 as OPT* can hold, the rest have none, and all are "
    "of full size",
    "pareto": "values have a heavy tail, of shape 2, so a few items are worth far more than most",
    "uniform": "each value from 1 to a million is as likely as any other",
    "equal": "all values are 1",
    "flat-rate": "durations are random, and an item is worth its duration",
    "geometric": "each item is worth a fixed share of the next better one",
}


@dataclass(frozen=True, slots=True)
class _Panel:
    """A figure, with the labels of its lines by formula, and the families that are new in it."""

    chart: Chart
    svg: str
    formulas: Mapping[str, Sequence[str]]
    families: Mapping[Family | None, str]


def write_page(
    root: Path, studies: Sequence[Study], cells: Simulations, *, seed: int, quick: bool
) -> Path:
    """Write everything into a folder that exists, and return the page."""
    instance = examples()["consultants"]
    result = run(instance, engine="literal")
    write_decisions(instance, result, root / "timeline.csv")
    charts = [chart_of(study, cells) for study in studies]
    rows, unexplained = list(headlines(charts)), dict(_FAMILIES)
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters.update(decimals=decimals, caption=caption, count="{:,}".format)
    template = environment.from_string(files(__package__).joinpath("page.html").read_text("utf-8"))
    page = template.render(
        findings=findings(charts),
        rows=rows,
        families=_first_met([row.measured.cell.family for row in rows], unexplained),
        instance=instance,
        result=result,
        comparison=compare(instance),
        timeline=_inline(draw_timeline(instance, result, (WIDTH, 4.8)), root / "timeline.svg"),
        decisions=[
            (decision.id, outcome_of(decision), reason_for(instance, decision, seen))
            for seen, decision in enumerate(result.decisions, start=1)
        ],
        panels=[_panel(root, chart, unexplained) for chart in charts],
        listings=listings(),
        claims=_from_spec("claims.md"),
        errata=_from_spec("errata.md"),
        seed=seed,
        quick=quick,
        trials=sum(cell.trials for cell in cells.values()),
        arrivals=sum(cell.trials * cell.items for cell in cells.values()),
        versions={
            "Python": platform.python_version(),
            **{name: version(name) for name in _PACKAGES},
        },
    )
    write_text(root / "index.html", [page])
    return root / "index.html"


def _first_met(
    families: Sequence[Family | None], unexplained: dict[Family | None, str]
) -> dict[Family | None, str]:
    return {family: unexplained.pop(family) for family in families if family in unexplained}


def _panel(root: Path, chart: Chart, unexplained: dict[Family | None, str]) -> _Panel:
    name = chart.study.name
    rows = [_row(line, point) for line in chart.lines for point in line.points]
    write_csv(root / f"{name}.csv", _HEADER, rows)
    formulas: dict[str, list[str]] = {}
    for line in chart.lines:
        formulas.setdefault(line.formula, []).append(line.label)
    families = _first_met([cell.family for cell in chart.cells], unexplained)
    return _Panel(chart, _inline(draw_chart(chart), root / f"{name}.svg"), formulas, families)


def _row(line: Line, point: Point) -> list[Cell]:
    row: list[Cell] = [line.label, line.kind, float(point.x), point.y]
    if (found := point.interval) is None:
        return row + [None] * (len(_HEADER) - len(row))
    cell = point.cell
    return [*row, found.lower, found.upper, cell.family, cell.items, cell.trials, cell.engine]


def _inline(figure: Figure, target: Path) -> str:
    """Save a figure, and return it without the prologue and group ids that a page cannot repeat."""
    svg = save_figure(figure, target).decode()
    return re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") :])


def _from_spec(name: str) -> str:
    """Render a page of the specification as a section."""
    body = (spec_folder() / name).read_text("utf-8").partition("\n")[2]
    html = MarkdownIt("js-default").render(re.sub(r"(?m)^#", "##", body))
    return re.sub(r'(?s)<a href="(?!https:)([^"#]*)[^>]*>(.*?)</a>', _without_link, html)


def _without_link(link: re.Match[str]) -> str:
    """Name a file of the source in text, as the report does not travel with the source."""
    target, text = link.groups()
    if target in ("claims.md", "errata.md"):
        return f'<a href="#{target.removesuffix(".md")}">{text}</a>'
    path = posixpath.normpath(f"spec/{target}")
    if path.endswith(text):
        return f"<code>{path}</code>"
    return f'{text} <span class="path">in {path}</span>' if target else text
