"""Theorem C: the ratio that is proved for Algorithm 2.

This mirrors spec/proofs/ratios/packing/PackingBounds.v.
"""

from fractions import Fraction

from tempsec_ref.model.enclosures import sqrt_above

_LOG_2_ABOVE = Fraction(7, 10)


def packing_ratio(
    gamma: Fraction, capacity_ratio: Fraction, sparsity: int, epsilon: Fraction
) -> Fraction:
    """Return a share of OPT* that Algorithm 2 earns in expectation, if arrivals are uniform.

    It holds for any B > 0, d ≥ 1 and 0 ≤ ε < 1, and says nothing where it is 0 or less.
    Where εB > 1 and both brackets are positive, it is a rational a little below

        (1-ε)/(γ⌈1/γ⌉) · (1 - d·exp(-(εB-1)²/((2-ε)B-1))) · (1 - 2√(2γ·ln(d+1)/((1-ε)B))).

    >>> round(float(packing_ratio(Fraction(1, 50), Fraction(30), 1, Fraction(2, 5))), 3)
    0.509
    """
    margin = epsilon * capacity_ratio - 1
    if margin <= 0:
        return Fraction(0)
    bits = sparsity.bit_length()
    exponent = margin**2 / ((2 - epsilon) * capacity_ratio - 1)
    fits = max(Fraction(0), 1 - sparsity / _exp_below(exponent, most_doublings=bits + 40))
    noise = sqrt_above(2 * gamma * bits * _LOG_2_ABOVE / ((1 - epsilon) * capacity_ratio), 12)
    return (1 - epsilon) / (gamma * -(-1 // gamma)) * fits * (1 - 2 * noise)


def _exp_below(exponent: Fraction, most_doublings: int) -> Fraction:
    """Return a lower bound on e to a power of 0 or more."""
    doublings = min(exponent // _LOG_2_ABOVE, most_doublings)
    return (1 << doublings) * (1 + (exponent - doublings * _LOG_2_ABOVE) / 4) ** 4
