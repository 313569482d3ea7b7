"""What Erlang's loss formula proves of Algorithm 1, and of any schedule.

This mirrors ErlangBounds.v, CellBounds.v, QuantileBounds.v and CeilingBounds.v in
spec/proofs/ratios/, rounding included. A ratio may be 0 or less.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import ceil, comb, floor

from tempsec_ref.guarantees.curves import pieces, rush_of
from tempsec_ref.model.arrival_curve import ArrivalCdf
from tempsec_ref.model.enclosures import sqrt_above

_DIGITS = 12
_SCALE: int = 10**_DIGITS
_STEPS = 1000
_CELLS = 200
_CELL_ENDS = tuple(Fraction(cell, _CELLS) ** 2 for cell in range(_CELLS + 1))
_UNIT: int = 2**24
_MOST_COUNTED = 64


def erlang_ratio(gamma: Fraction, capacity: int) -> Fraction:
    """Return Algorithm 1's ratio for uniform arrivals. As γ falls, it tends to 1 - Erlang(B, B).

    >>> float(round(erlang_ratio(Fraction(1, 10), 10), 3))
    0.686
    """
    return (1 - _blocked(capacity) - _missed_above(capacity / gamma)) / _span(gamma)


def cell_ratio(gamma: Fraction, capacity: int) -> Fraction:
    """Return another ratio for uniform arrivals, which is sharper when OPT* takes few items."""
    rate, best = capacity / gamma, capacity * ceil(1 / gamma)
    if best > _MOST_COUNTED:
        return Fraction(0)
    step = ceil(1000 / rate)
    cells = range(floor(rate * step))
    taken = (1 - _blocked(capacity)) * sum(_UNIT * (cell // step) // (cell + 2) for cell in cells)
    if capacity == 1:
        ahead = [0] * (len(cells) + step + 1)
        for cell in reversed(cells):
            if_offered = cell // step * (_UNIT + ahead[cell + step + 1])
            ahead[cell] = ((cell + 2) * ahead[cell + 1] + if_offered) // (cell + 2 + cell // step)
        taken = max(taken, Fraction(ahead[0]))
    step = ceil(100 / rate)
    for cell in range(1, floor(rate * step) + 1):
        start = Fraction(min(1024 * cell // (rate * step), 1023), 1024)
        taken -= ceil(_UNIT * _binomial_mean(range(cell // step, 0, -1), best, start) / cell)
    return taken / (_UNIT * best)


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


def ceiling_of(gamma: Fraction, capacity: int) -> Fraction:
    """Return `erlang_ceiling`, or a lower one that counts the same items if they are few."""
    best, ceiling = capacity * ceil(1 / gamma), erlang_ceiling(gamma, capacity)
    if best > 4 * _MOST_COUNTED:
        return ceiling
    times = (gamma, *(1 - gaps * gamma for gaps in range(best)))
    window, *spans = (min(Fraction(1), Fraction(floor(4096 * time) + 1, 4096)) for time in times)
    ceiling = min(ceiling, 1 - _binomial_mean(range(capacity, 0, -1), best, window) / capacity)
    if capacity > 1 or best > _MOST_COUNTED:
        return ceiling
    too_few = (_binomial_mean([1] * count, best, span) for count, span in enumerate(spans, 1))
    return min(ceiling, 1 - Fraction(sum(floor(_UNIT * each) for each in too_few), _UNIT * best))


def _binomial_mean(values: Iterable[int], count: int, chance: Fraction) -> Fraction:
    """Return the mean of `values`[X], or of 0 beyond them, for X heads among `count` coins."""
    heads, tails = chance.numerator, chance.denominator - chance.numerator
    terms = (v * comb(count, k) * heads**k * tails ** (count - k) for k, v in enumerate(values))
    return Fraction(sum(terms), chance.denominator**count)


def _blocked(capacity: int) -> Fraction:
    by_recurrence = Fraction(_SCALE, _inverse_erlang(Fraction(capacity), capacity))
    return min(by_recurrence, sqrt_above(Fraction(1, capacity), _DIGITS))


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
