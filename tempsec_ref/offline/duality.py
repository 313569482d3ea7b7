"""Upper bounds from prices, by weak duality. No solver is involved.

Charge each contract for what it holds. No solution earns more than the price of all the capacity,
plus each item's best profit after charges.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate

from tempsec_ref.lp.program import prorated
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.model.numbers import Number, common_divisor
from tempsec_ref.offline.results import Price
from tempsec_ref.proved.contracts import SLOTS, Contract, Setting

Offers = Sequence[Sequence[Contract]]


@dataclass(frozen=True, slots=True)
class Relaxation:
    """The problem without time: take at most one contract of each offer, within `limits`."""

    offers: Offers
    limits: Mapping[str, Number]
    is_integral: bool


def relax(instance: Instance) -> Relaxation:
    """Return the problem whose optimum is OPT*."""
    setting, offers = instance.setting, instance.offers()
    if isinstance(instance, LengthsInstance):
        by_length = [[replace(each, demand=((SLOTS, each.duration),))] for (each,) in offers]
        return Relaxation(by_length, {SLOTS: instance.capacity * (1 + instance.gamma)}, True)
    turns: Number = setting.turns
    if isinstance(instance, PackingInstance) and instance.has_short_items:
        offers = [tuple(prorated(each, setting) for each in offer) for offer in offers]
        turns = (1 + instance.gamma) / instance.gamma
    limits = {name: size * turns for name, size in setting.capacities.items()}
    return Relaxation(offers, {**limits, **setting.budgets}, instance.problem == "identical")


def relaxation_bound(relaxation: Relaxation, prices: Sequence[Price]) -> Fraction:
    """Bound OPT* from above, given prices of 0 or more."""
    rates: defaultdict[str, Number] = defaultdict(int)
    for price in prices:
        rates[price.resource] += price.price
    bound = _profits(relaxation.offers, lambda _, resource: rates[resource])
    bound += sum(rates[resource] * limit for resource, limit in relaxation.limits.items())
    return round_down(bound, relaxation.offers) if relaxation.is_integral else bound


def optimum_bound(offers: Offers, setting: Setting, prices: Sequence[Price]) -> Fraction:
    """Bound OPT from above, given prices of 0 or more at any instants."""
    listed: defaultdict[str, list[tuple[Number, Number]]] = defaultdict(list)
    for price in prices:
        listed[price.resource].append((price.instant or 0, price.price))
    instants = {name: sorted(instant for instant, _ in pairs) for name, pairs in listed.items()}
    totals = {name: [0, *accumulate(p for _, p in sorted(pairs))] for name, pairs in listed.items()}

    def rate(contract: Contract, resource: str) -> Number:
        if resource not in instants:
            return 0
        held = instants_held(contract, resource, instants[resource], setting)
        return totals[resource][held.stop] - totals[resource][held.start]

    rent = sum(price.price * setting.limit(price.resource) for price in prices)
    return round_down(rent + _profits(offers, rate), offers)


def instants_held(
    contract: Contract, resource: str, instants: Sequence[Number], setting: Setting
) -> range:
    """Return the places of the sorted instants at which a contract holds a resource."""
    first = bisect_left(instants, contract.arrival)
    if resource in setting.budgets:
        return range(first, len(instants))
    find_end = bisect_left if setting.half_open else bisect_right
    return range(first, find_end(instants, contract.arrival + contract.duration, lo=first))


def round_down(bound: Fraction, offers: Offers) -> Fraction:
    """Lower a bound to a multiple of the values' greatest common divisor, as every total is one."""
    step = common_divisor([contract.value for offer in offers for contract in offer])
    return bound // step * step if step else Fraction(0)


def _profits(
    offers: Iterable[Sequence[Contract]], rate: Callable[[Contract, str], Number]
) -> Fraction:
    def profit(contract: Contract) -> Number:
        return contract.value - sum(size * rate(contract, name) for name, size in contract.demand)

    return Fraction(sum(max(0, *map(profit, offer)) for offer in offers))
