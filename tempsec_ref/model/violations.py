"""Where a schedule is not feasible."""

from collections.abc import Iterable
from dataclasses import dataclass

from tempsec_ref.model.numbers import Number, sort_key
from tempsec_ref.proved.contracts import Contract, Setting
from tempsec_ref.proved.engine.admission import find_overload, with_contract
from tempsec_ref.proved.engine.timetable import empty_timetable
from tempsec_ref.proved.feasibility import holds


@dataclass(frozen=True, slots=True)
class Violation:
    """At `instant`, `items` together need `load` of `resource`, which is more than `limit`."""

    instant: Number
    resource: str
    load: Number
    limit: Number
    items: tuple[str, ...]


def find_violation(schedule: Iterable[Contract], setting: Setting) -> Violation | None:
    """Return the earliest overload in a schedule, or None if the schedule is feasible."""
    by_start = sorted(schedule, key=lambda contract: sort_key(contract.arrival))
    held = empty_timetable()
    for count, newest in enumerate(by_start, start=1):
        for resource, load in find_overload(held, newest, setting):
            items = tuple(
                each.id
                for each in by_start[:count]
                if resource in dict(each.demand) and holds(each, resource, newest.arrival, setting)
            )
            return Violation(newest.arrival, resource, load, setting.limit(resource), items)
        held = with_contract(held, newest)
    return None
