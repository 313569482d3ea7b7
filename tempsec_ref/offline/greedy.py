"""Greedy solutions, so that a search which runs out of time still has a fair lower bound."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from tempsec_ref.model.results import total_value
from tempsec_ref.model.scaling import SortKey, sort_key
from tempsec_ref.offline.duality import Relaxation, Shares, value_of
from tempsec_ref.offline.timeline import Timeline
from tempsec_ref.online.first_come import serve_in_order
from tempsec_ref.proved.contracts import Contract, Number, Offers, Setting


def quick_schedule(offers: Offers, timeline: Timeline, setting: Setting) -> list[Contract]:
    """Return the best of first come, first served, greedy by density, and greedy by value."""
    limits = {**setting.capacities, **setting.budgets}
    by_density = sorted(
        (column.contract for column in timeline.columns),
        key=lambda contract: _densest_first(contract, limits, contract.duration),
    )
    by_value = sorted(by_density, key=lambda contract: sort_key(-contract.value))
    greedy = [_schedule_in_order(order, timeline) for order in (by_density, by_value)]
    return max(serve_in_order(offers, setting), *greedy, key=total_value)


def quick_shares(relaxation: Relaxation) -> Shares:
    """Return greedy by density: with whole items, or if that is allowed and better, with parts."""
    order = sorted(
        (contract for offer in relaxation.offers for contract in offer),
        key=lambda contract: _densest_first(contract, relaxation.limits),
    )
    modes = [True] if relaxation.is_integral else [True, False]
    return max((_fill(order, relaxation.limits, whole=each) for each in modes), key=value_of)


def _densest_first(
    contract: Contract, limits: Mapping[str, Number], duration: Number = 1
) -> tuple[bool, SortKey]:
    """Sort the densest first. A contract's size adds up its share of each resource."""
    size = duration * sum(Fraction(amount, limits[name]) for name, amount in contract.demand)
    return size > 0, sort_key(Fraction(-contract.value, size or 1))


def _schedule_in_order(order: Iterable[Contract], timeline: Timeline) -> list[Contract]:
    import numpy as np  # a span may cover thousands of checkpoints

    limits = [checkpoint.limit for checkpoint in timeline.checkpoints]
    room = np.array(limits, dtype=np.int64 if max(limits, default=0) < 2**63 else object)
    spans = {column.contract: column.spans for column in timeline.columns}
    taken: dict[str, Contract] = {}
    for contract in order:
        held = [(room[span.start : span.stop], size) for span, size in spans[contract]]
        if contract.id not in taken and all(size <= int(left.min()) for left, size in held):
            taken[contract.id] = contract
            for left, size in held:
                left[:] -= size
    return list(taken.values())


def _fill(order: Iterable[Contract], limits: Mapping[str, Number], *, whole: bool) -> Shares:
    room, shares = dict(limits), Shares()
    unserved: dict[str, Number] = {}
    for contract in order:
        wanted = unserved.get(contract.id, 1)
        share = min([wanted, *(Fraction(room[name], amount) for name, amount in contract.demand)])
        if share == 1 or (share > 0 and not whole):
            shares[contract], unserved[contract.id] = share, wanted - share
            for name, amount in contract.demand:
                room[name] -= share * amount
    return shares
