"""One schedule: each item as a bar at the height of its merit, above the load over time."""

import io
import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from statistics import median_low

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.typing import LineStyleType

from tempsec_ref.formats.wording import show_reading
from tempsec_ref.model.choices import choices_from, contracts_of
from tempsec_ref.model.errors import printable
from tempsec_ref.model.instances import Instance, PackingInstance
from tempsec_ref.model.results import Decision, Result, Schedule
from tempsec_ref.proved.contracts import Contract, Number
from tempsec_ref.report.drawing import COLOURS, GREY, tidy
from tempsec_ref.report.labels import label_bars
from tempsec_ref.report.thresholds import merit, thresholds

_STYLES: dict[str, tuple[str, LineStyleType, float, str]] = {
    "refused": (GREY, ":", 1.2, "x"),
    "blocked": (COLOURS[1], "--", 1.6, "s"),
    "accepted": (COLOURS[0], "-", 3.0, "o"),
}
_PART_OF_A_SECOND = re.compile(r"(?<=:[0-9]{2})\.[0-9]+")
_LABELLED_UP_TO = 40
_VECTOR_UP_TO = 2_000
_LONGEST_LABEL = 24
_FLOAT_RANGE = 10**100
_LINEAR_UP_TO = 30
"""If the best item is more times better than the median, the scale turns logarithmic."""
_INSTANTS = 1_000
"""The threshold is drawn at so many instants, besides the arrivals."""


class _Timeline(Figure):
    def _repr_png_(self) -> bytes:
        """Show itself in a notebook, which otherwise needs pyplot to have been used."""
        self.savefig(picture := io.BytesIO(), format="png")
        return picture.getvalue()


def draw_timeline(
    instance: Instance, result: Schedule, size: tuple[float, float] = (9, 5.4)
) -> Figure:
    """Draw a run or another schedule, in a size given in inches."""
    decided = _outcomes(instance, result)
    figure = _Timeline(figsize=size, layout="constrained")
    items, load = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    bars = _draw_items(items, instance, decided, is_a_run=isinstance(result, Result))
    items.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=4 if size[0] > 7 else 2,
        frameon=False,
        reverse=True,
    )
    _draw_load(load, instance, [contract for contract, it in decided if it == "accepted"])
    ends = [contract.arrival + contract.duration for contract, _ in decided]
    load.set_xlim(-0.01, float(max([1, *ends])) + 0.01)
    load.set_xlabel("time")
    if instance.clock is not None:
        instants = [Fraction(step, 4) for step in range(5)]
        readings = (show_reading(instance.clock, instant) for instant in instants)
        labels = [_PART_OF_A_SECOND.sub("", each).replace(" ", "\n") for each in readings]
        load.set_xticks([float(instant) for instant in instants], labels)
    tidy(items)
    tidy(load)
    if 0 < len(bars) <= _LABELLED_UP_TO:
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        label_bars(items, [(_label(name), start, end, y) for name, start, end, y in bars])
    return figure


def outcome_of(decision: Decision) -> str:
    """Name a decision. A blocked item was tentative, but did not fit."""
    return "accepted" if decision.accepted else "blocked" if decision.tentative else "refused"


def _outcomes(instance: Instance, result: Schedule) -> list[tuple[Contract, str]]:
    if isinstance(result, Result):
        pairs = zip(result.decisions, instance.offers(), strict=True)
        return [(offer[decision.option or 0], outcome_of(decision)) for decision, offer in pairs]
    chosen = contracts_of(instance, choices_from(result.accepted, result.options))
    taken = {contract.id: (contract, "accepted") for contract in chosen}
    return [taken.get(first.id, (first, "refused")) for first, *_ in instance.offers()]


def _draw_items(
    axes: Axes, instance: Instance, decided: Sequence[tuple[Contract, str]], *, is_a_run: bool
) -> list[tuple[str, float, float, float]]:
    """Draw the items over the threshold, and return their ids and bars, the accepted first."""
    merits = [merit(instance, contract) for contract, _ in decided]
    best = max(merits, default=0) or 1
    unit = 1 if 1 / Fraction(_FLOAT_RANGE) < best < _FLOAT_RANGE else best
    heights, top = [float(each / unit) for each in merits], 1.15 * float(best / unit)
    usual = median_low([height for height in heights if height * _FLOAT_RANGE > top] or [top])
    if top > _LINEAR_UP_TO * usual:
        axes.set_yscale("symlog", linthresh=usual)
        top *= 2
    axes.set_ylim(-0.03 * min(top, _LINEAR_UP_TO * usual / 10), top)
    title = "value / duration" if instance.problem == "lengths" else "value"
    axes.set_ylabel(title if unit == 1 else f"{title}, as a share of the largest")
    is_few, is_many = len(decided) <= _LABELLED_UP_TO, len(decided) > _VECTOR_UP_TO
    if is_a_run and not isinstance(instance, PackingInstance):
        curve = list(thresholds(instance, (Fraction(n, _INSTANTS) for n in range(_INSTANTS + 1))))
        levels = [top if level is None else float(level / unit) for _, level in curve]
        _shade_below(axes, [float(now) for now, _ in curve], levels, is_many=is_many)
    bars: list[tuple[str, float, float, float]] = []
    for outcome, (colour, dashes, width, marker) in _STYLES.items():
        if outcome == "blocked" and not is_a_run:
            continue
        group = [(c, y) for (c, d), y in zip(decided, heights, strict=True) if d == outcome]
        starts, levels = [float(c.arrival) for c, _ in group], [y for _, y in group]
        ends = [float(c.arrival + c.duration) for c, _ in group]
        lines = axes.hlines(
            levels, starts, ends, colors=colour, linewidth=width, rasterized=is_many
        )
        lines.set_linestyle(dashes)
        axes.plot(
            starts,
            levels,
            marker,
            color=colour,
            markersize=5 if is_few else 2,
            label=f"{outcome} ({len(group):,})",
            rasterized=is_many,
        )
        bars[:0] = zip((c.id for c, _ in group), starts, ends, levels, strict=True)
    return bars


def _shade_below(axes: Axes, times: list[float], levels: list[float], *, is_many: bool) -> None:
    ends = [at for at, level in enumerate(levels) if at == 0 or levels[at + 1 : at + 2] != [level]]
    times, levels = [times[at] for at in ends], [levels[at] for at in ends]
    axes.fill_between(times, levels, step="pre", color="#f3eedf", zorder=0, rasterized=is_many)
    colour, order = ("black", 3) if is_many else ("#a8925a", 1)
    axes.step(times, levels, color=colour, linewidth=1.2, zorder=order, label="threshold")


def _draw_load(axes: Axes, instance: Instance, accepted: Sequence[Contract]) -> None:
    setting = instance.setting
    changes: defaultdict[str, defaultdict[Number, Number]] = defaultdict(lambda: defaultdict(int))
    for contract in accepted:
        for resource, amount in contract.demand:
            changes[resource][contract.arrival] += amount
            if resource not in setting.budgets:
                changes[resource][contract.arrival + contract.duration] -= amount
    lines = []
    for place, (resource, steps) in enumerate(sorted(changes.items())):
        instants = sorted({0, 1 + setting.gamma, *steps})
        loads = accumulate(steps[instant] for instant in instants)
        shares = [float(Fraction(100 * load, setting.limit(resource))) for load in loads]
        colour = COLOURS[place % len(COLOURS)]
        lines += axes.step([*map(float, instants)], shares, where="post", color=colour, linewidth=1)
    axes.axhline(100, color="black", linewidth=0.8, linestyle="--")
    axes.set(ylabel="load, % of limit", ylim=(0, 112))
    if instance.problem == "packing" and 0 < len(lines) <= len(COLOURS):
        names = [_label(resource) for resource in sorted(changes)]
        legend = axes.legend(
            lines, names, loc="lower left", bbox_to_anchor=(0, 1), ncols=3, frameon=False
        )
        for text in legend.get_texts():
            text.set_parse_math(False)


def _label(name: str) -> str:
    return printable(name if len(name) <= _LONGEST_LABEL else f"{name[:_LONGEST_LABEL]}…")
