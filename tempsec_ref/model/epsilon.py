"""Algorithm 2's safety margin ε, and the parameters d and B that it comes from."""

from fractions import Fraction

from tempsec_ref.model.enclosures import log_between, sqrt_above
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import PackingInstance
from tempsec_ref.model.numbers import (
    NumberLike,
    format_number,
    parse_argument,
    parse_integer,
    parse_number,
)
from tempsec_ref.proved.contracts import Number


def sparsity_and_ratio(instance: PackingInstance) -> tuple[int, Fraction] | None:
    """Return d and B, or None if no item demands anything."""
    sparsity, largest = 0, dict[str, Number]()
    for item in instance.items:
        for option in item.alternatives:
            demand = [(name, amount) for name, amount in option.demand.items() if amount]
            sparsity = max(sparsity, len(demand))
            for name, amount in demand:
                largest[name] = max(largest.get(name, amount), amount)
    ratios = [Fraction(instance.setting.limit(name), amount) for name, amount in largest.items()]
    return (sparsity, min(ratios)) if ratios else None


def formula_epsilon(sparsity: int, capacity_ratio: Number) -> Fraction | None:
    """Return √(6(1 + ln d + ln B)/B) rounded up to nine decimals, if B ≥ 1 and that is below 1."""
    if capacity_ratio < 1:
        return None
    # The logarithm is zero or irrational, so its bounds come to round alike.
    digits = 30
    while True:
        low, high = (
            sqrt_above(6 * (1 + log) / capacity_ratio, 9)
            for log in log_between(sparsity * capacity_ratio, digits)
        )
        if low == high:
            return high if high < 1 else None
        digits *= 2


def default_epsilon(sparsity: NumberLike, capacity_ratio: NumberLike) -> Fraction:
    """Return the paper's ε for sparsity d and capacity ratio B, rounded up to nine decimals.

    >>> float(default_epsilon(1, 144))
    0.498740635

    Raises `InputError` where the formula gives nothing below 1. See Theorem 6.
    """
    return _required_epsilon(
        parse_argument("sparsity", sparsity, parse_integer),
        parse_argument("capacity_ratio", capacity_ratio, parse_number),
    )


def _required_epsilon(sparsity: int, ratio: Fraction) -> Fraction:
    epsilon = formula_epsilon(sparsity, ratio) if sparsity >= 1 else None
    if epsilon is None:
        raise InputError(
            f'field "epsilon": the paper\'s formula gives no ε below 1 for B = '
            f"{format_number(ratio)} and d = {sparsity}; it needs B ≥ 26 even for d = 1. "
            'Set "epsilon" in the instance, or pass --epsilon, for example 1/4.'
        )
    return epsilon


def epsilon_of(instance: PackingInstance) -> Fraction:
    """Return the ε that Algorithm 2 uses on an instance."""
    if instance.epsilon is not None:
        return instance.epsilon
    parameters = sparsity_and_ratio(instance)
    return Fraction(0) if parameters is None else _required_epsilon(*parameters)
