"""Which arrivals an honest implementation in doubles cannot get wrong.

Every comparison that involves arithmetic must be clear by a margin, and every LP must have one
optimum. Equal inputs, and sums of whole numbers, are exact in doubles and need no margin.
"""

from bisect import bisect_left, insort
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate

from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import Instance, PackingInstance, SlotInstance
from tempsec_ref.model.reasons import Prefix, Rank, Rounding
from tempsec_ref.model.scaling import SortKey, sort_key
from tempsec_ref.oracle.protocol.int64 import JSON_MAX
from tempsec_ref.proved.checkers.lp import Certificate
from tempsec_ref.proved.checkers.program import Program, packing_program, tie_order
from tempsec_ref.proved.contracts import Contract, Number, Request, Setting
from tempsec_ref.proved.feasibility import holds
from tempsec_ref.proved.reference.packing import scaled_limits
from tempsec_ref.runs.engines import decide

PARTS = 10**4
"""The margin is one part in this many: a thousand times the usual tolerance of an LP solver."""

_SMALLEST, _LARGEST = Fraction(1, 10**3), 10**4
_STEEPEST = 100
"""The most that an LP's solution may move for each unit by which a limit does."""


def safe_length(instance: Instance) -> int:
    """Return how many of the first arrivals are safe to decide in doubles."""
    if isinstance(instance, PackingInstance):
        return _safe_roundings(instance)
    return _safe_rankings(instance)


def fits_clearly(contract: Contract, schedule: Sequence[Contract], setting: Setting) -> bool:
    """Tell whether doubles suffice to say if a contract fits beside a schedule."""
    now = contract.arrival
    if not all(_are_apart(other.arrival + other.duration, now) for other in schedule):
        return False
    for resource, amount in contract.demand:
        holders = (each for each in schedule if holds(each, resource, now, setting))
        amounts = [amount, *(dict(each.demand).get(resource, 0) for each in holders)]
        limit = setting.limit(resource)
        are_whole = all(each.denominator == 1 for each in (*amounts, limit))
        if not (are_whole or _are_apart(sum(amounts), limit)):
            return False
    return True


def _safe_rankings(instance: SlotInstance) -> int:
    ends: list[SortKey] = []
    densities: list[SortKey] = []
    inputs: set[tuple[Number, Number]] = set()
    pace = instance.capacity / instance.gamma
    decided = zip(instance.offers(), decide(instance), strict=True)
    for place, ((contract,), decision) in enumerate(decided):
        now, value, duration = contract.arrival, contract.value, contract.duration
        if (given := (value, duration if value else 0)) not in inputs:
            density = Fraction(value, duration)
            if not _is_clear_of(densities, density):
                return place
            inputs.add(given)
            insort(densities, sort_key(density))
        match decision.reason:
            case Rank(rank):
                is_clear = _are_apart(rank, instance.elapsed(now) * pace)
            case Prefix(length, budget):
                is_clear = _are_apart(length, budget)
        if not (is_clear and _is_ordinary(contract) and _is_clear_of(ends, now)):
            return place
        if decision.accepted:
            insort(ends, sort_key(now + duration))
    return len(instance.items)


def _safe_roundings(instance: PackingInstance) -> int:
    setting, epsilon = instance.setting, epsilon_of(instance)
    seen: list[Request] = []
    schedule: list[Contract] = []
    requests = map(instance.request, instance.arrivals())
    decided = zip(requests, decide(instance, checked_items=0), strict=True)
    for place, (request, decision) in enumerate(decided):
        insort(seen, request, key=tie_order)
        limits = scaled_limits(setting, setting.elapsed(request.arrival), epsilon)
        program = packing_program([each.contracts for each in seen], limits, setting)
        if not (
            all(_is_ordinary(each) for each in request.contracts)
            and all(fits_clearly(each, schedule, setting) for each in request.contracts)
            and isinstance(reason := decision.reason, Rounding)
            and all(_are_apart(total, reason.coin) for total in accumulate(reason.shares))
            and _is_clearly_unique(program, optimise(program, Hint()))
        ):
            return place
        if decision.accepted:
            schedule.append(request.contracts[decision.option or 0])
    return len(instance.items)


def _is_clear_of(ordered: Sequence[SortKey], number: Number) -> bool:
    place = bisect_left(ordered, sort_key(number))
    return all(_are_apart(other, number) for _, other in ordered[max(place - 1, 0) : place + 1])


def _are_apart(first: Number, second: Number) -> bool:
    """Compare the numbers plus 1, so that near 0 the margin is absolute."""
    ours = (first.numerator + first.denominator) * second.denominator
    theirs = (second.numerator + second.denominator) * first.denominator
    return abs(ours - theirs) * PARTS > max(ours, theirs)


def _is_ordinary(contract: Contract) -> bool:
    numbers: Iterable[Number] = (contract.value, contract.duration, *dict(contract.demand).values())
    return abs(contract.tiebreak) <= JSON_MAX and all(
        not number or _SMALLEST <= number <= _LARGEST for number in numbers
    )


def _is_clearly_unique(program: Program, proof: Certificate) -> bool:
    """With as many break-even columns as priced rows, all else has a clear reason to stay put."""
    noise = Fraction(max(1, *program.values), PARTS)
    costs = (
        sum(proof.prices[row] * amount for row, amount in entries) for entries in program.columns
    )
    break_even = sum(
        -noise <= value - cost <= noise for value, cost in zip(program.values, costs, strict=True)
    )
    is_steady = all(-_STEEPEST <= slope <= _STEEPEST for terms in proof.ties for _, slope in terms)
    return is_steady and break_even == sum(price > noise for price in proof.prices)
