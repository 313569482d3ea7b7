"""What is held right now, kept up to date as time moves forward."""

from collections import OrderedDict, defaultdict
from heapq import heappop, heappush
from itertools import islice

from tempsec_ref.model.numbers import Number, sort_key
from tempsec_ref.model.steps import NAMED_HOLDERS, Blocker
from tempsec_ref.proved.contracts import Contract, Setting


class Ledger:
    """Incremental feasibility. Contracts must be presented in order of arrival."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._endings: list[tuple[int, Number, str, Contract]] = []
        self._load: defaultdict[str, Number] = defaultdict(int)
        # An OrderedDict finds its oldest entries at once, however many were removed before them.
        self._holders: defaultdict[str, OrderedDict[str, None]] = defaultdict(OrderedDict)
        self._last: Blocker | None = None  # long runs of decisions share one, which saves memory

    def blocker(self, contract: Contract) -> Blocker | None:
        """Move on to the contract's arrival, and return what keeps it from fitting, if anything."""
        self._release_until(contract.arrival)
        for resource, amount in contract.demand:
            load, limit = self._load[resource] + amount, self._setting.limit(resource)
            if load > limit:
                holders = tuple(islice(self._holders[resource], NAMED_HOLDERS))
                found = Blocker(resource, load, limit, holders)
                if found != self._last:
                    self._last = found
                return self._last
        return None

    def admit(self, contract: Contract) -> None:
        """Record a contract for which `blocker` has just returned None."""
        for resource, amount in contract.demand:
            self._load[resource] += amount
            self._holders[resource][contract.id] = None
        end = contract.arrival + contract.duration
        heappush(self._endings, (*sort_key(end), contract.id, contract))

    @property
    def next_end(self) -> Number:
        """When the first of the contracts now held ends; with none, a time past the horizon."""
        return self._endings[0][1] if self._endings else 2

    def _release_until(self, now: Number) -> None:
        while self._endings and not self._setting.covers(self._endings[0][1], now):
            contract = heappop(self._endings)[-1]
            for resource, amount in contract.demand:
                if resource not in self._setting.budgets:
                    self._load[resource] -= amount
                    del self._holders[resource][contract.id]
