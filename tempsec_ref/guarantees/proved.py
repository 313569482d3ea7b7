"""The ratios that spec/proofs/statements/ gives, as the grid of arrival times grows fine."""

from collections.abc import Mapping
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

_MISSED = "m ≤ 9/4·√(γ/B) bounds the share of the best items that are not tentative"

FORMULAS: Mapping[Problem, str] = {
    "identical": f"(1 - Erlang(B, B) - m)/(γ⌈1/γ⌉), where {_MISSED}; or, if it is higher, "
    "((1 - γ - c)/2 - 8/5·√c - c(1 + ln(1/c)))/(γ⌈1/γ⌉), where c = γ/B; or, if K = B⌈1/γ⌉ ≤ 64, "
    "(V - O)/K, where V counts the tentative items that fit, and O those outside the best K",
    "lengths": "min(1, α/(1+γ)) · max(I, f - x/α), where c = γ/B and x = 4/5·√(αc). The share f of "
    "the time at which a slot is free is the higher of (1 - γ - c(1 + ln(1/c)) - 2x)/(1+α) and "
    "1 - β - γ - c, for the least β with "
    "(1-α)β + αβ²/(2(1+γ)) - c·ln(1/c) - 2x ≥ √(β(1-β)(α(1-β) + x)/B). I is the integral from γ to "
    "1 of P(Poisson(B(αt+γ)/(t-γ)) < B)/(1 + 1/s + √((1-t)/s)/2), where s = tB(1+γ)/γ",
    "packing": "(1-ε)/(γ⌈1/γ⌉) · (1 - dp) · (1 - min(2√(2·ln(d+1)/C), (1 + ln C)/C + 4d/(5√C))), "
    "where C is 1 - ε times the lower of B/γ and the budget, and p is the least of "
    "exp(-(B-1-u)²/(B-1+u)) and E[max(0, Poisson(u) - h)]/(B-1-h) for each whole h < B - 1. The "
    "mean load u = (1-ε)B is below B - 1",
}
CURVE_FORMULAS: Mapping[Problem, str] = {
    "identical": f"(1 - L - m)/(γ⌈1/γ⌉), where {_MISSED}. L is the lower of Erlang(B, Bμ/γ), for "
    "the largest share μ that arrives within a time γ, and (P-1)γ + Σ q·Erlang(B, ρB), over the "
    "curve's P pieces with shares q and slopes ρ",
    "lengths": f"{FORMULAS['lengths']}. Except in s and the first factor, α and γ are multiplied "
    "by the curve's steepest slope",
    "packing": f"{FORMULAS['packing']}. Here u is multiplied by μ/γ, for the largest share μ that "
    "arrives within a time γ; with a budget, by at least 1",
}
CEILING_FORMULA = (
    f"1 - (Erlang(B, B) - γ - m)/(γ⌈1/γ⌉), where {_MISSED}; or, if it is lower and K = B⌈1/γ⌉ ≤ "
    "256, E[min(B, Binomial(K, γ))]/B; or, if B = 1 and K ≤ 64, the mean of "
    "P(Binomial(K, 1 - kγ) > k) over k = 0, …, K - 1"
)
DETAILS = (
    "Erlang(B, a) = (a^B/B!)/(1 + a + a²/2! + … + a^B/B!) is the share of a load a that finds all "
    "of B slots taken.",
    "With r = B/γ, m is the lower of √(5/r) and Σ (b - a)·g, over the 200 steps from a = (k/200)² "
    "to b = ((k+1)/200)². Here g = 1 if ra < 1, and else g = min(1, (h + √(h² + (1-a)/(ra)))/2), "
    "with h = min(1, rb - ⌊ra⌋)/(ra).",
    "For V and O, let k = ⌊i/J⌋ and y = k/(i+2). With J = ⌈1000/r⌉, V is (1 - Erlang(B, B))·Σ y "
    "over 0 ≤ i < ⌊rJ⌋. For B = 1 it is V(0) if that is higher, where V(i) = (V(i+1) + "
    "y(1 + V(i+J+1)))/(1+y), or 0 from ⌊rJ⌋ on. With J = ⌈100/r⌉, O is "
    "Σ E[max(0, k - Binomial(K, i/(rJ)))]/i over 1 ≤ i ≤ rJ.",
    "I is a sum over the 64 steps from t = (k/64)², each taken at its start. A Poisson count is "
    "bounded from its terms near B: from B - 32 to B + 8 in I, and from B - 128 to B + 64 in p.",
    "With half-open intervals and a whole 1/γ, identical and packing are divided by 1 + γ.",
    "For packing, ln(d+1) is taken as 0.7 times the number of binary digits of d, and "
    "exp(0.7k + x) as 2^k·(1 + x/4)⁴, for a whole k and 0 ≤ x < 0.7. These and all other "
    "roundings only make a figure claim less.",
)
"""What a reader needs, besides the formulas, to work the figures out."""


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
