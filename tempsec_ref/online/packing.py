"""Algorithm 2 on a warm LP."""

from tempsec_ref.algorithms.packing import round_randomly, scaled_limits
from tempsec_ref.model.instances import PackingInstance
from tempsec_ref.model.items import PackingItem
from tempsec_ref.model.numbers import Number
from tempsec_ref.model.steps import Rounding, Step
from tempsec_ref.online.growing_program import GrowingProgram
from tempsec_ref.online.ledger import Ledger


class PackingEngine:
    """Algorithm 2: keeps its LP and its load from one arrival to the next."""

    def __init__(self, instance: PackingInstance, epsilon: Number) -> None:
        self._instance, self._setting, self._epsilon = instance, instance.setting, epsilon
        self._program = GrowingProgram(sorted((*instance.capacities, *instance.budgets)))
        self._ledger = Ledger(self._setting)

    def decide(self, item: PackingItem) -> Step:
        """Decide the next arrival."""
        self._instance.check_item(item)
        request = self._instance.request(item)
        limits = scaled_limits(self._setting, self._setting.elapsed(item.arrival), self._epsilon)
        shares = self._program.add_and_solve(request, limits)
        rounded = round_randomly(request, dict(zip(request.contracts, shares, strict=True)))
        blockers = [self._ledger.blocker(contract) for contract in rounded or request.contracts]
        blocker = blockers[0] if all(blockers) else None
        accepted = bool(rounded) and blocker is None
        if accepted:
            self._ledger.admit(rounded[0])
        option = rounded[0].option if rounded else None
        reason = Rounding(shares, request.coin)
        return Step(item.id, bool(rounded), accepted, reason, blocker, option)
