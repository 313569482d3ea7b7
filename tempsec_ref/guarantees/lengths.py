"""Theorem A's ratios, as spec/proofs/ratios/free_slot/FreeSlotBounds.v defines them.

They hold for independent, uniform arrivals. One that is not above 0 promises nothing.
"""

from fractions import Fraction
from math import ceil

from tempsec_ref.model.enclosures import sqrt_above

_DIGITS = 20
_NESTED_ROOTS = 10


def lengths_ratio(gamma: Fraction, capacity: int, alpha: Fraction) -> Fraction:
    """Return Algorithm 3's ratio, which tends to min(α, 1)/(1 + α) as γ falls to 0.

    >>> round(float(lengths_ratio(Fraction(1, 100), 1, Fraction(1))), 3)
    0.304
    """
    root, log = sqrt_above(alpha * gamma / capacity, _DIGITS), _log_by_roots(capacity / gamma)
    free = (1 - gamma - gamma / capacity * (1 + log) - 8 * root / 5) / (1 + alpha)
    return min(Fraction(1), alpha / (1 + gamma)) * (free - 4 * root / 5 / alpha)


def free_slot_ratio(gamma: Fraction, capacity: int) -> Fraction:
    """Return Algorithm 1's ratio by the same argument. It tends to 1/2, whatever the capacity."""
    root, log = sqrt_above(gamma / capacity, _DIGITS), _log_by_roots(capacity / gamma)
    free = (1 - gamma - gamma / capacity - 8 * root / 5) / 2
    return (free - 4 * root / 5 - gamma / capacity * (1 + log)) / (gamma * ceil(1 / gamma))


def _log_by_roots(number: Fraction) -> Fraction:
    """Bound ln x from above as Coq does, by k·(x^(1/k) - 1) for a power of two k."""
    for _ in range(_NESTED_ROOTS):
        number = sqrt_above(number, _DIGITS)
    return (number - 1) * (1 << _NESTED_ROOTS)
