"""The ratio that Theorem B proves for Algorithm 1.

This mirrors `erlang_ratio` in spec/proofs/ratios/erlang/ErlangBounds.v, rounding included.
"""

from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from tempsec_ref.model.enclosures import sqrt_above

_DIGITS = 12
_SCALE: int = 10**_DIGITS
_STEPS = 1000
_CELLS = 200
_CELL_ENDS = tuple(Fraction(cell, _CELLS) ** 2 for cell in range(_CELLS + 1))


def erlang_ratio(gamma: Fraction, capacity: int) -> Fraction:
    """Return a lower bound on E[ALG]/OPT* for uniform arrivals, which may be 0 or less.

    As γ shrinks it tends, up to rounding, to 1 - Erlang(B, B) for the capacity B.

    >>> float(round(erlang_ratio(Fraction(1, 10), 10), 3))
    0.686
    """
    kept = 1 - _erlang_above(capacity) - _missed_above(capacity / gamma)
    return kept / (gamma * ceil(1 / gamma))


def _erlang_above(capacity: int) -> Fraction:
    """Bound the share of tentative items that find every slot taken."""
    inverse = _SCALE
    # Leaving out the recurrence's first steps only raises the bound, and keeps it fast.
    for lines in range(max(capacity - _STEPS, 0) + 1, capacity + 1):
        inverse = _SCALE + lines * inverse // capacity
    return min(Fraction(_SCALE, inverse), sqrt_above(Fraction(1, capacity), _DIGITS))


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
