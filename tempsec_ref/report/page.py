"""Write the report's page, figures and data."""

import platform
import re
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, StrictUndefined
from markdown_it import MarkdownIt
from matplotlib.figure import Figure

from tempsec_ref.bundled import examples
from tempsec_ref.formats.files import write_text
from tempsec_ref.formats.shipped import spec_folder
from tempsec_ref.formats.spreadsheet import Cell, write_csv
from tempsec_ref.report.charts import Cells, Line, finding, lines_of
from tempsec_ref.report.drawing import draw_study, save_figure
from tempsec_ref.report.listings import listings
from tempsec_ref.report.studies import Study
from tempsec_ref.report.timeline import draw_timeline, outcome_of
from tempsec_ref.runs.explain import reason_for
from tempsec_ref.runs.export import write_decisions
from tempsec_ref.runs.run import run

_PACKAGES = ("tempsec-ref", "numpy", "numba", "scipy", "cvxpy", "highspy", "matplotlib")
_HEADER = ("line", "kind", "x", "ratio", "lower", "upper", "family", "items", "trials")


@dataclass(frozen=True, slots=True)
class _Panel:
    study: Study
    svg: str
    finding: str


def write_page(
    root: Path, studies: Sequence[Study], cells: Cells, *, seed: int, quick: bool
) -> Path:
    """Write everything into a folder that exists, and return the page."""
    instance = examples()["consultants"]
    result = run(instance)
    write_decisions(instance, result, root / "timeline.csv")
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(files(__package__).joinpath("page.html").read_text("utf-8"))
    page = template.render(
        listings=listings(),
        timeline=_inline(draw_timeline(instance, result), root / "timeline.svg"),
        decisions=[
            (decision.id, outcome_of(decision), reason_for(instance, decision, seen))
            for seen, decision in enumerate(result.decisions, start=1)
        ],
        panels=[_panel(root, study, cells) for study in studies],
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


def _panel(root: Path, study: Study, cells: Cells) -> _Panel:
    lines = list(lines_of(study, cells))
    write_csv(root / f"{study.name}.csv", _HEADER, [row for line in lines for row in _rows(line)])
    svg = _inline(draw_study(study, lines), root / f"{study.name}.svg")
    return _Panel(study, svg, finding(study, lines))


def _rows(line: Line) -> list[list[Cell]]:
    return [
        [
            line.label,
            line.kind,
            point.x,
            point.y,
            *((point.interval.lower, point.interval.upper) if point.interval else [None] * 2),
            *(
                (point.cell.family, point.cell.items, point.cell.trials)
                if point.cell
                else [None] * 3
            ),
        ]
        for point in line.points
    ]


def _inline(figure: Figure, target: Path) -> str:
    """Save a figure, and return it without the prologue and group ids that a page cannot repeat."""
    svg = save_figure(figure, target).decode()
    return re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") :])


def _from_spec(name: str) -> str:
    """Render a page of the specification as a section, without its links into the source."""
    body = (spec_folder() / name).read_text("utf-8").partition("\n")[2]
    html = MarkdownIt("js-default").render(re.sub(r"(?m)^#", "##", body))
    return re.sub(r"</?a\b[^>]*>", "", html)
