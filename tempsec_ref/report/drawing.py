"""The look of every figure, and saving one."""

import io
import warnings
from pathlib import Path

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from tempsec_ref.formats.files import Source, name_of, write_bytes
from tempsec_ref.model.errors import InputError
from tempsec_ref.report.charts import Chart, Line
from tempsec_ref.report.findings import show_x

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
GREY = "#8c8c8c"
WIDTH = 4.8
"""In inches. Shrunk to a phone's width, text of 10 points is still 10 pixels high."""
_TICKS = 8

_UNDATED: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "png": {},
    "pdf": {"CreationDate": None},
}


def tidy(axes: Axes) -> None:
    """Leave only the lines that help to read the data."""
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e6e6e6", linewidth=0.6)
    axes.set_axisbelow(True)


def draw_chart(chart: Chart) -> Figure:
    """Draw a study's ratios, with their intervals."""
    study, points = chart.study, chart.study.points
    figure = Figure(figsize=(WIDTH, 4.1), layout="constrained")
    axes = figure.subplots()
    handles = [_draw_line(axes, line) for line in chart.lines]
    benchmark = "OPT* or OPT" if study.section == "optimum" else "OPT*"
    label = "share in the rush" if study.axis == "share" else study.axis
    axes.set(xlabel=label, ylabel=f"share of {benchmark}", ylim=(0, 1.02))
    figure.suptitle(study.title, size=11)
    if not study.is_linear:
        axes.set_xscale("log")
        axes.xaxis.set_minor_locator(NullLocator())
        axes.xaxis.set_major_formatter(lambda x, _: f"{x:.5f}".rstrip("0").rstrip("."))
    if len(points) <= _TICKS and max(points) < 200 * min(points):
        axes.set_xticks([*map(float, points)], [show_x(study, x) for x in points])
    if study.axis == "γ":
        axes.invert_xaxis()
    tidy(axes)
    labels = [line.label for line in chart.lines]
    figure.legend(handles, labels, loc="outside lower center", ncols=2, frameon=False)
    return figure


def _draw_line(axes: Axes, line: Line) -> Artist:
    xs, ys = [float(point.x) for point in line.points], [point.y for point in line.points]
    if line.kind == "paper":
        dashes = "--" if line.group == 4 else "-"  # it leaves out a term, so it is no promise
        return axes.plot(xs, ys, f"k.{dashes}", linewidth=1.2)[0]
    if line.kind == "proved":
        return axes.plot(xs, ys, "^-", color=COLOURS[2 + line.group], markersize=6, zorder=1.5)[0]
    if line.kind == "ceiling":
        return axes.plot(xs, ys, "v-", color=COLOURS[3], markersize=6, zorder=1.5)[0]
    if line.kind == "limit":
        return axes.plot(xs, ys, color="#bbbbbb", linewidth=6, alpha=0.6, zorder=1)[0]
    colour, is_baseline = COLOURS[line.group], line.kind == "first come"
    found = [point.interval for point in line.points if point.interval is not None]
    axes.vlines(xs, [each.lower for each in found], [each.upper for each in found], color=colour)
    return axes.plot(
        xs,
        ys,
        color=colour,
        linestyle=":" if is_baseline else "-",
        linewidth=1.2,
        marker="os"[line.group % 2],
        markersize=4,
        markerfacecolor="white" if is_baseline else colour,
    )[0]


def save_figure(figure: Figure, target: Source) -> bytes:
    """Write a figure in the format that its name ends with, and return what was written."""
    kind = Path(target).suffix.lower().removeprefix(".")
    if kind not in _UNDATED:
        raise InputError(
            f"{name_of(target)}: the format is not known. End the name with .svg, .png or .pdf."
        )
    content = io.BytesIO()
    # Text stays text in SVG, and the same figure gives the same bytes.
    with (
        rc_context({"svg.fonttype": "none", "svg.hashsalt": Path(target).stem}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format=kind, dpi=150, metadata=_UNDATED[kind])
    write_bytes(target, [content.getvalue()])
    return content.getvalue()
