"""The ratios that spec/proofs/statements/ gives, as the grid of arrival times grows fine."""

from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

from tempsec_ref.guarantees.curves import steepest_slope
from tempsec_ref.guarantees.identical import ceiling_of, cell_ratio, erlang_ratio, quantile_ratio
from tempsec_ref.guarantees.lengths import free_slot_ratio, lengths_ratio
from tempsec_ref.guarantees.packing import packing_ratio
from tempsec_ref.guarantees.parameters import Parameters
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Problem
from tempsec_ref.model.number_fields import Computed


class Proved(Frozen):
    """The best proved lower bound on E[ALG]/OPT* for each problem, or None if none is above 0.

    E is the mean over arrival times, and coins, drawn afresh. A single run can earn less.
    """

    identical: Computed | None
    lengths: Computed | None
    packing: Computed | None


class Ceiling(Frozen):
    """The share of OPT* that no schedule exceeds on average on the worst items, where proved."""

    identical: Computed | None


def rounded_down(ratio: Fraction) -> Fraction:
    """Keep nine decimals."""
    return Fraction(floor(ratio * 10**9), 10**9)


def ceiling_for(given: Parameters) -> Ceiling:
    """Return the ceiling, rounded up. It needs uniform arrivals, closed intervals and a whole B."""
    if given.arrival_cdf or given.interval != "closed" or given.capacity.denominator != 1:
        return Ceiling(identical=None)
    return Ceiling(identical=-rounded_down(-ceiling_of(given.gamma, given.capacity.numerator)))


@lru_cache(maxsize=256)  # tests and sweeps run one setting many times
def proved_ratio(problem: Problem, given: Parameters) -> Fraction | None:
    """Return the best that is proved of a problem's algorithm, if that is above 0."""
    ratio = _ratio(problem, given)
    if given.interval == "half_open" and problem != "lengths":  # whose OPT* counts no turns
        ratio *= Fraction(ceil(1 / given.gamma), floor(1 / given.gamma) + 1)
    return rounded_down(ratio) if rounded_down(ratio) > 0 else None


def best_epsilon(given: Parameters) -> Fraction | None:
    """Return the ε, in steps of 0.05, that gives Algorithm 2 its best ratio, if that is above 0."""
    tried = (Fraction(step, 20) for step in range(1, 20))
    best = max(tried, key=lambda epsilon: packing_ratio(given, epsilon))
    return best if rounded_down(packing_ratio(given, best)) > 0 else None


def _ratio(problem: Problem, given: Parameters) -> Fraction:
    if problem == "packing":
        epsilon = given.epsilon_or_default
        return Fraction(0) if epsilon is None else packing_ratio(given, epsilon)
    if given.capacity.denominator != 1:
        return Fraction(0)
    gamma, slots, curve = given.gamma, given.capacity.numerator, given.arrival_cdf
    if problem == "lengths":
        peak = Fraction(1) if curve is None else steepest_slope(curve)
        return lengths_ratio(gamma, slots, given.alpha, peak)
    if curve is not None:
        return quantile_ratio(gamma, slots, curve)
    return max(ratio(gamma, slots) for ratio in (free_slot_ratio, erlang_ratio, cell_ratio))
