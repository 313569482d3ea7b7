"""Which arrivals an honest implementation in doubles cannot get wrong.

Every comparison that involves arithmetic must be clear by a margin, and every LP must have one
optimum. Equal inputs, and sums of whole numbers, are exact in doubles and need no margin.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import takewhile

from tempsec_ref.lp.certificate import Certificate
from tempsec_ref.lp.program import Program
from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.model.contracts import Contract, Setting
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.numbers import Number, are_within
from tempsec_ref.model.steps import Prefix, Rounding, Step
from tempsec_ref.runs.engines import reference_steps

_MARGIN = Fraction(1, 10**4)
"""A thousand times the usual tolerance of an LP solver."""

_RANGE = (Fraction(1, 10**3), 10**4)
_STEEPEST = 100
"""The most that an LP's solution may move for each unit by which a limit does."""


def safe_length(instance: Instance) -> int:
    """Return how many of the first arrivals are safe to decide in doubles."""
    return sum(takewhile(bool, _safety(instance)))


def _safety(instance: Instance) -> Iterator[bool]:
    setting, is_unique = instance.setting, [True]

    def prove(program: Program) -> Certificate:
        proof = optimise(program, Hint())
        is_unique.append(_is_clearly_unique(program, proof))
        return proof

    seen: list[Contract] = []
    schedule: list[Contract] = []
    for offer, step in zip(instance.offers(), reference_steps(instance, prove), strict=True):
        yield (
            is_unique[-1]
            and all(_is_ordinary(each) and _fits_clearly(each, schedule, setting) for each in offer)
            and _is_selected_clearly(offer[0], step, seen, setting)
        )
        seen.append(offer[0])
        if step.accepted:
            schedule.append(offer[step.option or 0])


def _are_apart(first: Number, second: Number) -> bool:
    return not are_within(1 + first, 1 + second, _MARGIN)  # near 0, the margin is absolute


def _is_ordinary(contract: Contract) -> bool:
    numbers = (contract.value, contract.duration, *(amount for _, amount in contract.demand))
    is_exact = abs(contract.tiebreak) < 2**53
    return is_exact and all(number == 0 or _RANGE[0] <= number <= _RANGE[1] for number in numbers)


def _fits_clearly(contract: Contract, schedule: Sequence[Contract], setting: Setting) -> bool:
    now = contract.arrival
    if not all(_are_apart(other.arrival + other.duration, now) for other in schedule):
        return False
    for resource, amount in contract.demand:
        holders = (
            each
            for each in schedule
            if resource in setting.budgets or each.arrival + each.duration > now
        )
        amounts = [amount, *(dict(each.demand).get(resource, 0) for each in holders)]
        limit = setting.limit(resource)
        if any(each.denominator > 1 for each in (*amounts, limit)) and not _are_apart(
            sum(amounts), limit
        ):
            return False
    return True


def _is_selected_clearly(
    contract: Contract, step: Step, seen: Sequence[Contract], setting: Setting
) -> bool:
    reason = step.reason
    if isinstance(reason, Rounding):
        totals = [sum(reason.shares[:count]) for count in range(len(reason.shares) + 1)]
        return all(_are_apart(total, reason.coin) for total in totals[1:])
    is_ranked = all(
        (other.value, other.duration) == (contract.value, contract.duration)
        or other.value == contract.value == 0
        or _are_apart(
            Fraction(other.value, other.duration), Fraction(contract.value, contract.duration)
        )
        for other in seen
    )
    if isinstance(reason, Prefix):
        return is_ranked and _are_apart(reason.length, reason.budget)
    (capacity,) = setting.capacities.values()
    return is_ranked and _are_apart(
        reason.rank, Fraction(setting.elapsed(contract.arrival) * capacity, setting.gamma)
    )


def _is_clearly_unique(program: Program, proof: Certificate) -> bool:
    """With as many break-even columns as priced rows, all else has a clear reason to stay put."""
    noise = _MARGIN * max(1, *program.values)
    costs = (
        sum(proof.prices[row] * amount for row, amount in entries) for entries in program.columns
    )
    break_even = sum(
        -noise <= value - cost <= noise for value, cost in zip(program.values, costs, strict=True)
    )
    is_steady = all(-_STEEPEST <= slope <= _STEEPEST for terms in proof.ties for _, slope in terms)
    return is_steady and break_even == sum(price > noise for price in proof.prices)
