"""What a schedule holds, and where it holds too much. The proved engine says what fits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from tempsec_ref.model.scaling import sort_key
from tempsec_ref.proved import feasibility
from tempsec_ref.proved.contracts import Contract, Number, Setting
from tempsec_ref.proved.engine.admission import fits, with_contract
from tempsec_ref.proved.engine.timetable import empty_timetable


@dataclass(frozen=True, slots=True)
class Load:
    """At `instant`, `items` together need `amount` of `resource`, of which there is `limit`."""

    instant: Number
    resource: str
    amount: Number
    limit: Number
    items: tuple[str, ...]

    @property
    def is_overload(self) -> bool:
        """Whether they need more than there is."""
        return self.amount > self.limit


class Holdings:
    """A feasible schedule that grows. Contracts must come in order of arrival."""

    def __init__(self, setting: Setting) -> None:
        self._setting, self._held = setting, empty_timetable()
        self.schedule: list[Contract] = []

    def admit(self, contract: Contract) -> bool:
        """Add a contract if it fits, and tell whether it did."""
        if has_room := fits(self._held, contract, self._setting):
            self._held = with_contract(self._held, contract)
            self.schedule.append(contract)
        return has_room


def find_violation(schedule: Iterable[Contract], setting: Setting) -> Load | None:
    """Return the earliest overload in a schedule, or None if the schedule is feasible."""
    holdings = Holdings(setting)
    for contract in sorted(schedule, key=lambda each: sort_key(each.arrival)):
        if not holdings.admit(contract):
            return tightest_load(contract, holdings.schedule, setting)
    return None


def tightest_load(new: Contract, earlier: Sequence[Contract], setting: Setting) -> Load | None:
    """Return the first overload that a contract would cause, or else its fullest resource's load.

    A contract that demands nothing has neither.
    """
    schedule = [*earlier, new]
    loads = [_load_of(resource, schedule, new.arrival, setting) for resource, _ in new.demand]
    fullest = max(loads, key=lambda load: Fraction(load.amount, load.limit), default=None)
    return next((load for load in loads if load.is_overload), fullest)


def load_of_best_fit(
    choices: Sequence[Contract], earlier: Sequence[Contract], setting: Setting
) -> Load | None:
    """Return `tightest_load` for the first of an item's contracts that fits, or else its first."""
    loads = [tightest_load(contract, earlier, setting) for contract in choices]
    return next((load for load in loads if not (load and load.is_overload)), loads[0])


def _load_of(resource: str, schedule: Sequence[Contract], now: Number, setting: Setting) -> Load:
    users = (contract for contract in schedule if resource in dict(contract.demand))
    holders = tuple(each.id for each in users if feasibility.holds(each, resource, now, setting))
    amount = feasibility.load(schedule, resource, now, setting)
    return Load(now, resource, amount, setting.limit(resource), holders)
