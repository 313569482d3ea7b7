"""Algorithms 1 and 3 in O(log n) an arrival."""

from fractions import Fraction

from tempsec_ref.model.instances import IdenticalInstance, LengthsInstance
from tempsec_ref.model.items import IdenticalItem, LengthsItem
from tempsec_ref.model.numbers import Number, sort_key
from tempsec_ref.model.steps import Prefix, Rank, Reason, Step
from tempsec_ref.online.ledger import Ledger
from tempsec_ref.online.prefix_tree import PrefixTree
from tempsec_ref.proved.contracts import SLOTS, Contract


class _RankedEngine:
    def __init__(self, instance: IdenticalInstance | LengthsInstance) -> None:
        self._setting = instance.setting
        self._seen = PrefixTree()
        self._ledger = Ledger(self._setting)

    def _weigh_better(self, contract: Contract, merit: Number, weight: Number) -> Number:
        return self._seen.insert((*sort_key(-merit), contract.tiebreak, contract.id), weight)

    def _settle(self, contract: Contract, reason: Reason, *, tentative: bool) -> Step:
        blocker = self._ledger.blocker(contract)
        accepted = tentative and blocker is None
        if accepted:
            self._ledger.admit(contract)
        return Step(contract.id, tentative, accepted, reason, blocker)


class IdenticalEngine(_RankedEngine):
    """Algorithm 1: counts the better items seen."""

    def __init__(self, instance: IdenticalInstance) -> None:
        super().__init__(instance)
        self._instance = instance
        self._pace = Fraction(self._setting.capacities[SLOTS], instance.gamma)

    def decide(self, item: IdenticalItem) -> Step:
        """Decide the next arrival."""
        (contract,) = self._instance.contracts(item)
        rank = int(self._weigh_better(contract, item.value, 1)) + 1
        now, pace = self._setting.elapsed(item.arrival), self._pace
        cutoff = now.numerator * pace.numerator // (now.denominator * pace.denominator)
        return self._settle(contract, Rank(rank, cutoff), tentative=rank <= cutoff)


class LengthsEngine(_RankedEngine):
    """Algorithm 3: sums the durations of the denser items seen."""

    def __init__(self, instance: LengthsInstance) -> None:
        super().__init__(instance)
        self._instance = instance
        self._pace = instance.alpha * instance.capacity

    def decide(self, item: LengthsItem) -> Step:
        """Decide the next arrival."""
        self._instance.check_item(item)
        (contract,) = self._instance.contracts(item)
        length = self._weigh_better(contract, item.value / item.duration, item.duration)
        budget = self._pace * self._setting.elapsed(item.arrival)
        return self._settle(contract, Prefix(length, budget), tentative=length < budget)
