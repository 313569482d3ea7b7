"""How a log's arrivals are spread over its horizon."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction

_NOTABLE_GAP = Fraction(1, 10)
_CRITICAL_SQUARE = Fraction(53, 20)
"""n·D² exceeds this with probability about 1% for uniform arrivals (Kolmogorov and Smirnov)."""

_GRID = 10**6


def uniformity_notes(arrivals: Sequence[Fraction]) -> list[str]:
    """Say so if sorted arrivals in [0, 1] are further from uniform than chance explains."""
    count = len(arrivals)
    gap = max(
        max(place + 1 - arrival * count, arrival * count - place)
        for place, arrival in enumerate(arrivals)
    ) / Fraction(count)
    if gap <= _NOTABLE_GAP or count * gap**2 <= _CRITICAL_SQUARE:
        return []
    return [
        "The arrivals are far from uniform: the share seen by some instant is "
        f"{float(gap):.0%} off. The paper's guarantees assume uniform arrivals; "
        "--cdf-from adapts to others, with no guarantee."
    ]


def fit_cdf(arrivals: Sequence[Fraction], pieces: int) -> list[tuple[Fraction, Fraction]]:
    """Return a piecewise linear curve through the quantiles of sorted arrivals in [0, 1]."""
    count = len(arrivals)
    quantiles = (arrivals[(count * piece - 1) // pieces] for piece in range(1, pieces))
    # Rounding up keeps the curve's numbers short, and each quantile at or before its point.
    times = sorted({Fraction(-(-time * _GRID // 1), _GRID) for time in quantiles} - {0, 1})
    inner = [(time, Fraction(bisect_right(arrivals, time), count)) for time in times]
    return [(Fraction(0), Fraction(0)), *inner, (Fraction(1), Fraction(1))]
