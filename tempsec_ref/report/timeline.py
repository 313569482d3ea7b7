"""One schedule: each item as a bar at the height of its value, above the load over time."""

import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.typing import LineStyleType

from tempsec_ref.formats.wording import show
from tempsec_ref.model.contracts import Contract
from tempsec_ref.model.errors import printable
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.numbers import Number
from tempsec_ref.model.results import Decision, Result
from tempsec_ref.report.drawing import COLOURS, GREY, tidy

_STYLES: dict[str, tuple[str, LineStyleType, float, str]] = {
    "refused": (GREY, ":", 1.2, "x"),
    "blocked": (COLOURS[1], "--", 1.6, "s"),
    "accepted": (COLOURS[0], "-", 3.0, "o"),
}
_LABELLED_UP_TO = 40
_VECTOR_UP_TO = 2_000
_LONGEST_LABEL = 24
_FLOAT_RANGE = 10**100


def draw_timeline(instance: Instance, result: Result) -> Figure:
    """Draw a run."""
    groups: dict[str, list[Contract]] = {outcome: [] for outcome in _STYLES}
    for decision, offer in zip(result.decisions, instance.offers(), strict=True):
        groups[outcome_of(decision)].append(offer[decision.option or 0])
    figure = Figure(figsize=(9, 5.4), layout="constrained")
    items, load = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    _draw_items(items, groups)
    _draw_load(load, instance, groups["accepted"])
    ends = [each.arrival + each.duration for group in groups.values() for each in group]
    load.set_xlim(-0.01, float(max([1, *ends])) + 0.01)
    load.set_xlabel("time")
    if instance.clock is not None:
        instants = [Fraction(step, 4) for step in range(5)]
        readings = map(instance.clock.reading, instants)
        labels = [
            re.sub(r"\.[0-9]+", "", each).replace(" ", "\n")
            if isinstance(each, str)
            else show(each)
            for each in readings
        ]
        load.set_xticks([float(instant) for instant in instants], labels)
    tidy(items)
    tidy(load)
    return figure


def outcome_of(decision: Decision) -> str:
    """Name a decision. A blocked item was tentative, but did not fit."""
    return "accepted" if decision.accepted else "blocked" if decision.tentative else "refused"


def _draw_items(axes: Axes, groups: dict[str, list[Contract]]) -> None:
    everything = [contract for group in groups.values() for contract in group]
    top = max((contract.value for contract in everything), default=0) or 1
    unit = 1 if 1 / Fraction(_FLOAT_RANGE) < top < _FLOAT_RANGE else top
    is_few, is_many = len(everything) <= _LABELLED_UP_TO, len(everything) > _VECTOR_UP_TO
    for outcome, group in groups.items():
        colour, dashes, width, marker = _STYLES[outcome]
        starts = [float(each.arrival) for each in group]
        ends = [float(each.arrival + each.duration) for each in group]
        heights = [float(each.value / unit) for each in group]
        bars = axes.hlines(
            heights, starts, ends, colors=colour, linewidth=width, rasterized=is_many
        )
        bars.set_linestyle(dashes)
        axes.plot(
            starts,
            heights,
            marker,
            color=colour,
            markersize=5 if is_few else 2,
            label=f"{outcome} ({len(group):,})",
            rasterized=is_many,
        )
        for contract, start, height in zip(group, starts, heights, strict=True) if is_few else ():
            label = _label(contract.id)
            axes.annotate(
                label, (start, height), (2, 4), textcoords="offset points", size=8, parse_math=False
            )
    axes.set_ylim(-0.03 * float(top / unit), 1.1 * float(top / unit))
    axes.set_ylabel("value" if unit == 1 else "value, as a share of the largest")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, frameon=False, reverse=True)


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
            lines, names, loc="lower left", bbox_to_anchor=(0, 1), ncols=len(names), frameon=False
        )
        for text in legend.get_texts():
            text.set_parse_math(False)


def _label(name: str) -> str:
    return printable(name if len(name) <= _LONGEST_LABEL else f"{name[:_LONGEST_LABEL]}…")
