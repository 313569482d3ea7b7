"""Where a schedule is not feasible, found by a sweep. It is tested against `is_feasible`."""

from collections.abc import Iterable
from dataclasses import dataclass

from tempsec_ref.model.numbers import Number
from tempsec_ref.proved.contracts import Contract, Setting


@dataclass(frozen=True, slots=True)
class Violation:
    """At `instant`, `items` together need `load` of `resource`, which is more than `limit`."""

    instant: Number
    resource: str
    load: Number
    limit: Number
    items: tuple[str, ...]


def find_violation(schedule: Iterable[Contract], setting: Setting) -> Violation | None:
    """Return the earliest overload in a schedule, or None if the schedule is feasible.

    Load rises only when a contract begins, so only those instants are examined.
    Takes O(n log n) comparisons.
    """
    by_start = sorted(schedule, key=lambda contract: contract.arrival)
    by_end = sorted(by_start, key=_end)
    holders: dict[str, dict[Contract, Number]] = {}
    load: dict[str, Number] = {}
    ended = 0
    for contract in by_start:
        while not setting.covers(_end(by_end[ended]), contract.arrival):
            for resource, _ in by_end[ended].demand:
                if resource not in setting.budgets:
                    load[resource] -= holders[resource].pop(by_end[ended])
            ended += 1
        for resource, amount in contract.demand:
            holders.setdefault(resource, {})[contract] = amount
            load[resource] = load.get(resource, 0) + amount
            limit = setting.limit(resource)
            if load[resource] > limit:
                items = tuple(holder.id for holder in holders[resource])
                return Violation(contract.arrival, resource, load[resource], limit, items)
    return None


def _end(contract: Contract) -> Number:
    return contract.arrival + contract.duration
