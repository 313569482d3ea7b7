"""Why a contract does not fit. The proved engine finds the overload, and this adds the names."""

from collections import defaultdict, deque

from tempsec_ref.model.reasons import NAMED_HOLDERS, Blocker
from tempsec_ref.proved.contracts import Contract, Number, Setting
from tempsec_ref.proved.engine.admission import find_overload
from tempsec_ref.proved.engine.timetable import Timetable


class Blockers:
    """Contracts must come in order of arrival."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._users: defaultdict[str, deque[tuple[Number, str]]] = defaultdict(deque)
        self._last: Blocker | None = None  # long runs of decisions share one, which saves memory

    def note(self, accepted: Contract) -> None:
        """Remember an accepted contract, so that it can be named."""
        for resource, _ in accepted.demand:
            self._users[resource].append((accepted.arrival + accepted.duration, accepted.id))

    def find(self, held: Timetable, contract: Contract) -> Blocker | None:
        """Return what keeps a contract from fitting, if anything."""
        for resource, load in find_overload(held, contract, self._setting):
            holders = self._oldest_holders(resource, contract.arrival)
            found = Blocker(resource, load, self._setting.limit(resource), holders)
            if found != self._last:
                self._last = found
            return self._last
        return None

    def _oldest_holders(self, resource: str, now: Number) -> tuple[str, ...]:
        """Name the first few users that still hold, and forget those that have ended."""
        users, holders = self._users[resource], list[tuple[Number, str]]()
        while users and len(holders) < NAMED_HOLDERS:
            end, name = users.popleft()
            if resource in self._setting.budgets or self._setting.covers(end, now):
                holders.append((end, name))
        users.extendleft(reversed(holders))
        return tuple(name for _, name in holders)
