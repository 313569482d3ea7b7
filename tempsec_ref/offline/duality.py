"""OPT*'s problem, and the bounds on OPT and OPT* that the proved checker gives for prices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from tempsec_ref.lp.rows import prorated
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.model.numbers import common_divisor
from tempsec_ref.offline.results import Price
from tempsec_ref.proved.arithmetic import quotient
from tempsec_ref.proved.checkers.optimum import price_bound, round_down
from tempsec_ref.proved.contracts import SLOTS, Number, Offers, Setting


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
    """Bound OPT* from above. Its limits are budgets, which every contract holds at time 1."""
    setting = Setting(gamma=1, capacities={}, budgets=relaxation.limits)
    quotes = [(price.resource, 1, price.price) for price in prices]
    bound = Fraction(price_bound(relaxation.offers, setting, quotes))
    return rounded_to_values(bound, relaxation.offers) if relaxation.is_integral else bound


def optimum_bound(offers: Offers, setting: Setting, prices: Sequence[Price]) -> Fraction:
    """Bound OPT from above, given prices at any instants."""
    quotes = [(price.resource, price.instant or 0, price.price) for price in prices]
    return rounded_to_values(price_bound(offers, setting, quotes), offers)


def rounded_to_values(bound: Number, offers: Offers) -> Fraction:
    """Lower a bound to a multiple of the values' greatest common divisor."""
    step = common_divisor([contract.value for offer in offers for contract in offer])
    return Fraction(round_down(bound, offers, quotient(*step.as_integer_ratio())))
