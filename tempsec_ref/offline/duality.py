"""OPT*'s problem, and the ranges of OPT and OPT* that a solution and prices support."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from tempsec_ref.lp.rows import prorated
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.model.scaling import common_divisor
from tempsec_ref.offline.results import Bounds, Price
from tempsec_ref.proved.arithmetic import quotient
from tempsec_ref.proved.checkers.optimum import price_bound, round_down, supported_range
from tempsec_ref.proved.contracts import SLOTS, Contract, Number, Offers, Setting

Shares = dict[Contract, Number]
"""How much of each contract a solution of the relaxation takes."""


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


def optimum_range(
    offers: Offers, setting: Setting, schedule: Sequence[Contract], prices: Sequence[Price]
) -> Bounds:
    """Return the range in which OPT is proved to lie, given prices at any instants."""
    quotes = [(price.resource, price.instant or 0, price.price) for price in prices]
    lower, upper = supported_range(offers, setting, schedule, quotes, _step_of(offers))
    return Bounds.between(Fraction(lower), Fraction(upper))


def relaxation_range(relaxation: Relaxation, shares: Shares, prices: Sequence[Price]) -> Bounds:
    """Return the same for OPT*, whose limits are budgets, which every contract holds at time 1.

    No theorem covers parts of items. Where those are allowed, the shares must be within the limits.
    """
    offers, setting = relaxation.offers, Setting(1, capacities={}, budgets=relaxation.limits)
    quotes = [(price.resource, 1, price.price) for price in prices]
    if relaxation.is_integral:
        lower, upper = supported_range(offers, setting, list(shares), quotes, _step_of(offers))
    else:
        lower, upper = value_of(shares), price_bound(offers, setting, quotes)
    return Bounds.between(Fraction(lower), Fraction(upper))


def value_of(shares: Shares) -> Fraction:
    """Return what a solution of the relaxation earns."""
    return Fraction(sum(contract.value * share for contract, share in shares.items()))


def rounded_to_values(bound: Number, offers: Offers) -> Fraction:
    """Lower a bound to a multiple of the values' greatest common divisor."""
    return Fraction(round_down(bound, offers, _step_of(offers)))


def _step_of(offers: Offers) -> Number:
    step = common_divisor([contract.value for offer in offers for contract in offer])
    return quotient(*step.as_integer_ratio())
