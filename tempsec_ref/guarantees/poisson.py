"""Tails of a Poisson count. This mirrors spec/proofs/ratios/poisson/PoissonBounds.v."""

from fractions import Fraction
from itertools import accumulate
from math import floor

FINE: int = 2**30
"""Chances and means are whole multiples of 1/`FINE`, rounded up."""


def poisson_tail(mean: Fraction, count: int) -> Fraction:
    """Bound the chance that a Poisson count reaches `count`."""
    below = min(count, 32)
    return Fraction(_tails(floor(mean * FINE) + 1, count - below, below + 8)[below - 1], FINE)


def poisson_overflow(mean: Fraction, room: Fraction) -> Fraction:
    """Bound the chance that a load exceeds `room`, if it varies no more than a Poisson count."""
    scaled, low, steps = floor(mean * FINE) + 1, max(0, floor(room) - 128), 192
    tails = _tails(scaled, low, steps)
    beyond = Fraction(tails[-1] * scaled, (low + steps + 2) * FINE - scaled)
    excesses = zip(range(low + steps, low - 1, -1), accumulate(reversed(tails)), strict=True)
    return min((beyond + excess) / (room - h) for h, excess in excesses if h < room) / FINE


def _tails(mean: int, low: int, steps: int) -> list[int]:
    """Bound the chances that the count exceeds `low`, `low` + 1, and so on."""
    goes_on = [min(FINE, -(-mean // (low + steps + 1)))]
    for count in range(low + steps, low, -1):
        goes_on.append(-(-FINE * mean // (mean + count * (FINE - goes_on[-1]))))
    return list(accumulate(reversed(goes_on), lambda tail, share: -(-tail * share // FINE)))
