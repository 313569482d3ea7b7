"""Algorithm 2's loop, and the choice of how its LP is solved."""

from dataclasses import replace
from fractions import Fraction

from tempsec_ref.lp.program import prorated
from tempsec_ref.model.instances import PackingInstance
from tempsec_ref.model.items import PackingItem
from tempsec_ref.model.numbers import Number, sort_key
from tempsec_ref.model.steps import Rounding, Step
from tempsec_ref.online.ledger import Ledger
from tempsec_ref.online.packing.simplex import Simplex
from tempsec_ref.online.prefix_tree import PrefixTree
from tempsec_ref.proved.contracts import Request
from tempsec_ref.proved.reference.packing import Solver, round_randomly, scaled_limits


class PackingEngine:
    """Algorithm 2: keeps its LP and its load from one arrival to the next.

    If `solve` is given, it gets every LP whole, as in the reference.
    """

    def __init__(
        self, instance: PackingInstance, epsilon: Number, solve: Solver | None = None
    ) -> None:
        self._instance, self._setting, self._epsilon = instance, instance.setting, epsilon
        self._solve = solve
        self._seen: list[Request] = []
        resources = (*instance.capacities, *instance.budgets)
        self._knapsack = PrefixTree() if len(resources) == 1 else None
        self._simplex = Simplex(resources)
        self._ledger = Ledger(self._setting)

    def decide(self, item: PackingItem) -> Step:
        """Decide the next arrival."""
        self._instance.check_item(item)
        request = self._instance.request(item)
        shares = self._shares(request)
        rounded = round_randomly(request, dict(zip(request.contracts, shares, strict=True)))
        blockers = [self._ledger.blocker(contract) for contract in rounded or request.contracts]
        blocker = blockers[0] if all(blockers) else None
        accepted = bool(rounded) and blocker is None
        if accepted:
            self._ledger.admit(rounded[0])
        option = rounded[0].option if rounded else None
        reason = Rounding(shares, request.coin)
        return Step(item.id, bool(rounded), accepted, reason, blocker, option)

    def _shares(self, request: Request) -> tuple[Number, ...]:
        """Add an item to the LP, and return its x in the one optimum."""
        if self._solve is None:
            counted = tuple(prorated(each, self._setting) for each in request.contracts)
            request = replace(request, contracts=counted)
        self._seen.append(request)
        limits = scaled_limits(self._setting, self._setting.elapsed(request.arrival), self._epsilon)
        if self._solve is not None:
            solution = self._solve(tuple(self._seen), limits)
            return tuple(solution[contract] for contract in request.contracts)
        if self._knapsack is not None and len(request.contracts) == 1:
            return (_knapsack_share(self._knapsack, request, *limits.values()),)
        self._knapsack = None  # one item with options, and the LP is never a knapsack again
        return self._simplex.shares_of_last(self._seen, limits)


def _knapsack_share(seen: PrefixTree, request: Request, limit: Number) -> Number:
    """Add an item to a fractional knapsack, and return how much of it the better items let in."""
    (contract,) = request.contracts
    if not contract.demand:
        return 1
    ((_, amount),) = contract.demand
    density = Fraction(contract.value, amount)
    room = limit - seen.insert((*sort_key(-density), request.tiebreak, request.id), amount)
    return 0 if room <= 0 else 1 if room >= amount else Fraction(room, amount)
