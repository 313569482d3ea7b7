"""How crowded an `arrival_cdf` gets. This mirrors spec/proofs/ratios/curves/CurveModel.v."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from tempsec_ref.model.arrival_curve import ArrivalCdf, share_by


def pieces(curve: ArrivalCdf) -> Iterator[tuple[Fraction, Fraction]]:
    """Yield the share of arrivals and the slope of each straight piece on which items come."""
    for (start, low), (end, high) in pairwise(curve):
        if high > low:
            yield high - low, (high - low) / (end - start)


def steepest_slope(curve: ArrivalCdf) -> Fraction:
    """Return ρ, the peak density of arrivals."""
    return max(slope for _, slope in pieces(curve))


def rush_of(curve: ArrivalCdf, gamma: Fraction) -> Fraction:
    """Return μ/γ, where μ is the largest share of arrivals that comes within a time γ."""
    # The busiest stretch starts or ends at a point of the curve.
    after = ((time, min(time + gamma, Fraction(1))) for time, _ in curve)
    before = ((max(time - gamma, Fraction(0)), time) for time, _ in curve)
    shares = (share_by(curve, end) - share_by(curve, start) for start, end in (*after, *before))
    return max(shares) / gamma
