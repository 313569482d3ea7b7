"""Whether one more contract fits. Contracts must come in order of arrival.

`held` notes the demand of each accepted contract at the instant that it ends. So what is noted
after an instant is what is still held then.
"""

from collections.abc import Sequence

from tempsec_ref.proved.contracts import Contract, Number, Setting
from tempsec_ref.proved.engine.timetable import Timetable, amount_after, with_amount

Overload = tuple[str, Number]
"""A resource, and a load that is over its limit."""


def fits(held: Timetable, contract: Contract, setting: Setting) -> bool:
    """Tell whether the schedule stays feasible with this contract added."""
    return len(find_overload(held, contract, setting)) == 0


def find_overload(held: Timetable, contract: Contract, setting: Setting) -> Sequence[Overload]:
    """Return the first resource that the contract would overload, or nothing if it fits."""
    for resource, amount in contract.demand:
        # A budget is never given back, and every contract ends after time 0.
        since = 0 if resource in setting.budgets else contract.arrival
        load = amount_after(held, resource, since, not setting.half_open) + amount
        if load > setting.limit(resource):
            return [(resource, load)]
    return []


def with_contract(held: Timetable, contract: Contract) -> Timetable:
    """Return what is held once the contract is accepted."""
    end = contract.arrival + contract.duration
    for resource, amount in contract.demand:
        held = with_amount(held, resource, end, amount)
    return held
