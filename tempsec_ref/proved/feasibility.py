"""What it means for a schedule to be feasible, in all three problems.

This is the definition, and takes quadratic time. `engine/admission.py` is proved equal to it.
"""

from collections.abc import Sequence

from tempsec_ref.proved.contracts import Contract, Number, Setting


def is_feasible(schedule: Sequence[Contract], setting: Setting) -> bool:
    """Tell whether at each start, for each resource, what is held is within the limit."""
    return all(
        load(schedule, resource, start.arrival, setting) <= limit
        for start in schedule
        for resource, limit in (*setting.capacities.items(), *setting.budgets.items())
    )


def load(schedule: Sequence[Contract], resource: str, instant: Number, setting: Setting) -> Number:
    """Return how much of a resource is held at an instant."""
    return sum(
        amount
        for contract in schedule
        for name, amount in contract.demand
        if name == resource and holds(contract, resource, instant, setting)
    )


def holds(contract: Contract, resource: str, instant: Number, setting: Setting) -> bool:
    """Tell whether a contract has begun and not ended. A budget is held for ever."""
    return contract.arrival <= instant and (
        resource in setting.budgets or setting.covers(contract.arrival + contract.duration, instant)
    )
