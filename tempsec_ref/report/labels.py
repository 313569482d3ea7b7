"""Labels beside bars, none over another label or a bar."""

from collections.abc import Sequence
from itertools import product

from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

_GAP, _LINE, _MARKER = 3, 11, 3
"""In points: from a marker to its label, from one row of labels to the next, a marker's radius."""
_ROWS = 8


def label_bars(axes: Axes, bars: Sequence[tuple[str, float, float, float]]) -> None:
    """Label each (name, start, end, height) near its start, if the final layout has room."""
    scale = axes.figure.dpi / 72
    spans = [Bbox([(x, y), (end, y)]).transformed(axes.transData) for _, x, end, y in bars]
    taken = [*spans, *(Bbox([span.min, span.min]).padded(_MARKER * scale) for span in spans)]
    for (name, x, _, y), (left, bottom) in zip(bars, (span.min for span in spans), strict=True):
        text = axes.annotate(name, (x, y), (0, 0), textcoords="offset points", size=9)
        text.set_parse_math(False)
        extent = text.get_window_extent()
        width, height = extent.width / scale, extent.height / scale
        for row, is_above, is_right in product(range(_ROWS), (True, False), (True, False)):
            across, away = _GAP if is_right else -_GAP - width, _GAP + 1 + row * _LINE
            up = away if is_above else -away - height
            corner = left + across * scale, bottom + up * scale
            box = Bbox.from_bounds(*corner, extent.width, extent.height)
            is_inside = axes.bbox.contains(*box.min) and axes.bbox.contains(*box.max)
            if is_inside and not box.padded(scale / 2).count_overlaps(taken):
                text.set(position=(across, up), verticalalignment="bottom")
                taken.append(box)
                if row:
                    reach = (0, away if is_above else -away)
                    leader = {"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0}
                    axes.annotate("", (x, y), reach, textcoords="offset points", arrowprops=leader)
                break
        else:
            text.remove()
