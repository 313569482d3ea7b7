"""The formulas of the proved ratios in words, as `bounds --formulas` and the report show them."""

from collections.abc import Mapping

from tempsec_ref.model.instances import Problem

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
