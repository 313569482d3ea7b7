"""The ratios that come from the share of the time at which a slot is free.

This mirrors spec/proofs/ratios/free_slot/FreeSlotBounds.v. A ratio may be 0 or less.
"""

from fractions import Fraction
from math import ceil, floor

from tempsec_ref.guarantees.poisson import FINE, poisson_tail
from tempsec_ref.model.enclosures import sqrt_above

_DIGITS = 20
_NESTED_ROOTS = 10
_HALVINGS = 32
_CELLS = 64


def lengths_ratio(
    gamma: Fraction, capacity: int, alpha: Fraction, peak: Fraction = Fraction(1)
) -> Fraction:
    """Return Algorithm 3's ratio, if arrivals are at most `peak` times as dense as on average.

    >>> [round(float(lengths_ratio(Fraction(1, 1000), B, Fraction(1))), 2) for B in (1, 100)]
    [0.44, 0.7]
    """
    planned = min(Fraction(1), alpha / (1 + gamma))
    by_cell = Fraction(0)
    for cell in range(_CELLS):
        if (start := Fraction(cell, _CELLS) ** 2) > peak * gamma:
            holders = peak * capacity * (alpha * start + gamma) / (start - peak * gamma)
            sample = start * capacity * (1 + gamma) / gamma
            thinning = 1 + 1 / sample + sqrt_above((1 - start) / sample, 6) / 2
            share = floor(FINE * (1 - poisson_tail(holders, capacity)) / thinning)
            by_cell += Fraction((2 * cell + 1) * share, _CELLS**2 * FINE)
    return planned * max(by_cell, _chance_of_acceptance(peak * gamma, capacity, peak * alpha))


def _chance_of_acceptance(gamma: Fraction, capacity: int, alpha: Fraction) -> Fraction:
    """Bound the chance that one of the best items is accepted, by the better of two arguments."""
    early = gamma / capacity
    noise, log = 4 * sqrt_above(alpha * early, _DIGITS) / 5, log_by_roots(1 / early)

    def bounds_the_full_share(beta: Fraction) -> bool:
        gap = (1 - alpha) * beta + alpha * beta**2 / (2 * (1 + gamma)) - early * log - 2 * noise
        return gap > 0 and beta * (1 - beta) * (alpha * (1 - beta) + noise) / capacity <= gap**2

    free = (1 - gamma - early * (1 + log) - 2 * noise) / (1 + alpha)
    low, high = Fraction(0), Fraction(1)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if bounds_the_full_share(middle) else (middle, high)
    if bounds_the_full_share(high):
        free = max(free, 1 - high - gamma - early)
    return free - noise / alpha


def free_slot_ratio(gamma: Fraction, capacity: int) -> Fraction:
    """Return Algorithm 1's ratio for uniform arrivals. It tends to 1/2, whatever the capacity."""
    root, log = sqrt_above(gamma / capacity, _DIGITS), log_by_roots(capacity / gamma)
    free = (1 - gamma - gamma / capacity - 8 * root / 5) / 2
    return (free - 4 * root / 5 - gamma / capacity * (1 + log)) / (gamma * ceil(1 / gamma))


def log_by_roots(number: Fraction) -> Fraction:
    """Bound ln x from above as Coq does, by k·(x^(1/k) - 1) for a power of two k."""
    root = max(Fraction(1), number)
    for _ in range(_NESTED_ROOTS):
        root = sqrt_above(root, _DIGITS)
    return (root - 1) * (1 << _NESTED_ROOTS)
