"""The ratios that spec/proofs/Statements.v gives, as the grid of arrival times grows fine."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from math import floor

from tempsec_ref.guarantees.identical import erlang_ratio
from tempsec_ref.guarantees.lengths import free_slot_ratio, lengths_ratio
from tempsec_ref.guarantees.packing import packing_ratio
from tempsec_ref.guarantees.parameters import Parameters
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Problem
from tempsec_ref.model.numbers import Computed

FORMULAS: Mapping[Problem, str] = {
    "identical": "(1 - Erlang(B, B) - m)/(γ⌈1/γ⌉), where m ≤ 9/4·√(γ/B) is the share of the best "
    "items that are not tentative (Theorem B), or Theorem A's value if that is higher",
    "lengths": "min(1, α/(1+γ)) · ((1 - γ - c(1 + ln(1/c)) - 8/5·√(αc))/(1+α) - 4/5·√(c/α)), "
    "c = γ/B (Theorem A)",
    "packing": "(1-ε)/(γ⌈1/γ⌉) · (1 - d·exp(-(εB-1)²/((2-ε)B-1))) · (1 - 2√(2γ·ln(d+1)/((1-ε)B))) "
    "(Theorem C)",
}


class Proved(Frozen):
    """The best proved lower bound on E[ALG]/OPT* for each problem, or None if none is above 0."""

    identical: Computed | None
    lengths: Computed | None
    packing: Computed | None


def rounded_down(ratio: Fraction) -> Fraction:
    """Keep nine decimals."""
    return Fraction(floor(ratio * 10**9), 10**9)


@lru_cache(maxsize=256)  # tests and sweeps run one setting many times
def proved_ratio(problem: Problem, given: Parameters) -> Fraction | None:
    """Return what is proved of a problem's algorithm, if that is above 0."""
    ratio = rounded_down(_ratio(problem, given))
    return ratio if ratio > 0 else None


def _ratio(problem: Problem, given: Parameters) -> Fraction:
    gamma, capacity = given.gamma, given.capacity
    if problem == "packing":
        epsilon = given.epsilon_or_default
        if epsilon is None:
            return Fraction(0)
        return packing_ratio(gamma, capacity, given.sparsity, epsilon)
    if capacity.denominator != 1:
        return Fraction(0)
    slots = capacity.numerator
    if problem == "lengths":
        return lengths_ratio(gamma, slots, given.alpha)
    return max(free_slot_ratio(gamma, slots), erlang_ratio(gamma, slots))
