"""The extension `arrival_cdf`: points (t, F(t)), joined by straight lines."""

from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise
from typing import Annotated

from pydantic import AfterValidator

from tempsec_ref.model.number_fields import ZeroToOne
from tempsec_ref.proved.contracts import Number

_Points = tuple[tuple[Fraction, Fraction], ...]


def _is_distribution(points: _Points) -> _Points:
    if len(points) < 2 or set(points[0]) != {0} or set(points[-1]) != {1}:
        raise ValueError('the curve is incomplete. Start it at ["0", "0"] and end it at ["1", "1"]')
    for place, (left, right) in enumerate(pairwise(points), start=2):
        if right[0] <= left[0] or right[1] < left[1]:
            raise ValueError(
                f"point {place} is out of order. Times must rise and shares must not fall"
            )
    return points


ArrivalCdf = Annotated[tuple[tuple[ZeroToOne, ZeroToOne], ...], AfterValidator(_is_distribution)]


def share_by(curve: ArrivalCdf, instant: Number) -> Fraction:
    """Return F(instant), the share of arrivals expected by then."""
    right = bisect_left(curve, instant, lo=1, key=lambda point: point[0])
    (start, low), (end, high) = curve[right - 1 : right + 1]
    return low + (high - low) * (instant - start) / (end - start)
