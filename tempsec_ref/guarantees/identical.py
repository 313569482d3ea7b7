"""What Erlang's loss formula proves of Algorithm 1, and of any schedule.

This mirrors ErlangBounds.v, QuantileBounds.v and CeilingBounds.v in spec/proofs/ratios/, rounding
included. A ratio may be 0 or less.
"""

from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from tempsec_ref.guarantees.curves import pieces, rush_of
from tempsec_ref.model.arrival_curve import ArrivalCdf
from tempsec_ref.model.enclosures import sqrt_above

_DIGITS = 12
_SCALE: int = 10**_DIGITS
_STEPS = 1000
_CELLS = 200
_CELL_ENDS = tuple(Fraction(cell, _CELLS) ** 2 for cell in range(_CELLS + 1))


def erlang_ratio(gamma: Fraction, capacity: int) -> Fraction:
    """Return Algorithm 1's ratio for uniform arrivals. As γ falls, it tends to 1 - Erlang(B, B).

    >>> float(round(erlang_ratio(Fraction(1, 10), 10), 3))
    0.686
    """
    blocked = min(
        Fraction(_SCALE, _inverse_erlang(Fraction(capacity), capacity)),
        sqrt_above(Fraction(1, capacity), _DIGITS),
    )
    return (1 - blocked - _missed_above(capacity / gamma)) / _span(gamma)


def quantile_ratio(gamma: Fraction, capacity: int, curve: ArrivalCdf) -> Fraction:
    """Return Algorithm 1's ratio if arrivals are drawn from a curve, and it is told the curve."""
    blocked = _erlang_above(capacity * rush_of(curve, gamma), capacity)
    parts = list(pieces(curve))
    # Each joint of two pieces costs γ, so with many pieces the busiest stretch gives more.
    if (joints := (len(parts) - 1) * gamma) < blocked:
        losses = (share * _erlang_above(capacity * slope, capacity) for share, slope in parts)
        # Rounding each loss up keeps the sum short.
        by_piece = Fraction(sum(ceil(loss * _SCALE**2) for loss in losses), _SCALE**2)
        blocked = min(blocked, by_piece + joints)
    return (1 - blocked - _missed_above(capacity / gamma)) / _span(gamma)


def erlang_ceiling(gamma: Fraction, capacity: int) -> Fraction:
    """Return a share of OPT* that no schedule exceeds on average, on B⌈1/γ⌉ items of one value.

    >>> float(round(erlang_ceiling(Fraction(1, 1000), 10), 3))
    0.795
    """
    inverse = ceil(Fraction(_SCALE * capacity, min(capacity, _STEPS)))
    for count in _last_slots(capacity):
        inverse = _SCALE + ceil(Fraction(count * inverse, capacity))
    lost = Fraction(_SCALE, inverse) - gamma - _missed_above(capacity / gamma)
    return min(Fraction(1), 1 - lost / _span(gamma))


def _span(gamma: Fraction) -> Fraction:
    return gamma * ceil(1 / gamma)


def _last_slots(capacity: int) -> range:
    """Return the steps of Erlang's recurrence that we take. To leave out the rest is safe."""
    return range(max(capacity - _STEPS, 0) + 1, capacity + 1)


def _inverse_erlang(load: Fraction, capacity: int) -> int:
    """Return a lower bound on `_SCALE` over the share of a load that finds every slot taken."""
    inverse = _SCALE
    for count in _last_slots(capacity):
        inverse = min(_SCALE**2, _SCALE + count * inverse * load.denominator // load.numerator)
    return inverse


def _erlang_above(load: Fraction, capacity: int) -> Fraction:
    return Fraction(ceil(Fraction(_SCALE**2, _inverse_erlang(load, capacity))), _SCALE)


def _missed_above(rate: Fraction) -> Fraction:
    """Bound the share by which fewer than `rate` of the best items are tentative."""
    in_cells = sum(
        (finish - start) * _missed_between(rate, start, finish)
        for start, finish in pairwise(_CELL_ENDS)
    )
    return min(Fraction(in_cells), sqrt_above(5 / rate, _DIGITS))


def _missed_between(rate: Fraction, start: Fraction, finish: Fraction) -> Fraction:
    mean = rate * start
    if mean < 1:
        return Fraction(1)
    gap = min(Fraction(1), rate * finish - floor(mean)) / mean
    share = (gap + sqrt_above(gap**2 + (1 - start) / mean, _DIGITS)) / 2
    return min(Fraction(1), Fraction(ceil(share * _SCALE), _SCALE))
