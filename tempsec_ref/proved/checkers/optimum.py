"""The range in which OPT lies, from any schedule and any prices.

What fits of the schedule is a lower bound. For the upper, charge each contract the prices of all
that it would hold. No feasible schedule is worth more than the price of all the capacity, plus each
item's best profit after charges.
"""

from collections.abc import Mapping, Sequence

from tempsec_ref.proved.contracts import Contract, Number, Offers, Setting
from tempsec_ref.proved.engine.admission import fits, with_contract
from tempsec_ref.proved.engine.timetable import (
    Timetable,
    amount_after,
    empty_timetable,
    with_amount,
)

Quote = tuple[str, Number, Number]
"""A resource, an instant, and the price of one unit then."""


def supported_range(
    offers: Offers,
    setting: Setting,
    schedule: Sequence[Contract],
    quotes: Sequence[Quote],
    step: Number,
) -> tuple[Number, Number]:
    """Return a lower and an upper bound on OPT, for offers that are in order of arrival.

    The schedule, the prices and the values' `step` may be anything. Poor ones widen the range.
    """
    upper = round_down(price_bound(offers, setting, quotes), offers, step)
    return _value_that_fits(offers, setting, schedule), upper


def price_bound(offers: Offers, setting: Setting, quotes: Sequence[Quote]) -> Number:
    """Return a value that no schedule exceeds. Negative prices and unknown resources count 0."""
    prices = empty_timetable()
    rent: Number = 0
    for resource, instant, price in quotes:
        if price >= 0 and (resource in setting.capacities or resource in setting.budgets):
            prices = with_amount(prices, resource, instant, price)
            rent += price * setting.limit(resource)
    return rent + sum(_best_profit(offer, prices, setting) for offer in offers)


def round_down(bound: Number, offers: Offers, step: Number) -> Number:
    """Lower a bound to a multiple of `step` if every value is one, as every total then is too."""
    values = [contract.value for offer in offers for contract in offer]
    if all(value == 0 for value in values):
        return 0
    if step > 0 and all(value // step * step == value for value in values):
        return bound // step * step
    return bound


def _value_that_fits(offers: Offers, setting: Setting, schedule: Sequence[Contract]) -> Number:
    """Serve the offers in order, each with one of its scheduled contracts if one fits."""
    scheduled = {contract: place for place, contract in enumerate(schedule)}
    held = empty_timetable()
    value: Number = 0
    for offer in offers:
        for contract in _first_that_fits(offer, scheduled, held, setting):
            held = with_contract(held, contract)
            value += contract.value
    return value


def _first_that_fits(
    offer: Sequence[Contract], scheduled: Mapping[Contract, int], held: Timetable, setting: Setting
) -> Sequence[Contract]:
    for contract in offer:
        if contract in scheduled and fits(held, contract, setting):
            return [contract]
    return []


def _best_profit(offer: Sequence[Contract], prices: Timetable, setting: Setting) -> Number:
    best: Number = 0
    for contract in offer:
        profit = contract.value - sum(
            amount * _unit_charge(contract, resource, prices, setting)
            for resource, amount in contract.demand
        )
        if profit > best:
            best = profit
    return best


def _unit_charge(contract: Contract, resource: str, prices: Timetable, setting: Setting) -> Number:
    """Add up a resource's prices at the instants when the contract would hold it."""
    from_start = amount_after(prices, resource, contract.arrival, True)
    if resource in setting.budgets:
        return from_start
    end = contract.arrival + contract.duration
    return from_start - amount_after(prices, resource, end, setting.half_open)
