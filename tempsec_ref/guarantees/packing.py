"""The ratio that is proved for Algorithm 2.

This mirrors spec/proofs/ratios/packing/PackingBounds.v.
"""

from fractions import Fraction
from math import ceil

from tempsec_ref.guarantees.curves import rush_of
from tempsec_ref.guarantees.lengths import log_by_roots
from tempsec_ref.guarantees.parameters import Parameters
from tempsec_ref.guarantees.poisson import poisson_overflow
from tempsec_ref.model.enclosures import sqrt_above

_LOG_2_ABOVE = Fraction(7, 10)


def packing_ratio(given: Parameters, epsilon: Fraction) -> Fraction:
    """Return Algorithm 2's ratio, which may be 0 or less.

    >>> round(float(packing_ratio(Parameters(gamma="1/50", capacity=30), Fraction(2, 5))), 3)
    0.567
    """
    load, room = (1 - epsilon) * given.capacity_ratio * _rush(given), given.capacity_ratio - 1
    if load >= room:
        return Fraction(0)
    bits, plan = given.sparsity.bit_length(), (1 - epsilon) * given.supply
    odds = _exp_below((room - load) ** 2 / (room + load), most_doublings=bits + 40)
    fits = max(Fraction(0), 1 - given.sparsity * min(1 / odds, poisson_overflow(load, room)))
    lost = min(
        2 * sqrt_above(2 * bits * _LOG_2_ABOVE / plan, 12),
        (1 + log_by_roots(plan)) / plan + 4 * given.sparsity * sqrt_above(1 / plan, 12) / 5,
    )
    return (1 - epsilon) / (given.gamma * ceil(1 / given.gamma)) * fits * (1 - lost)


def _rush(given: Parameters) -> Fraction:
    """Return the factor by which the arrival curve can raise the mean load of a resource."""
    if given.arrival_cdf is None:
        return Fraction(1)
    rush = rush_of(given.arrival_cdf, given.gamma)
    # A budget is loaded by all arrivals, wherever they fall.
    return rush if given.budget is None else max(Fraction(1), rush)


def _exp_below(exponent: Fraction, most_doublings: int) -> Fraction:
    """Return a lower bound on e to a power of 0 or more."""
    doublings = min(exponent // _LOG_2_ABOVE, most_doublings)
    return (1 << doublings) * (1 + (exponent - doublings * _LOG_2_ABOVE) / 4) ** 4
