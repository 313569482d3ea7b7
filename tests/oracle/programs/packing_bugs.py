"""Algorithm 2 with an LP that is kept from one arrival to the next, and bugs that tuned code has.

Each program borrows the package's simplex method, so that ten seeds can be played in minutes.
"""

from collections import Counter
from dataclasses import replace

from tempsec_ref.lp.rows import prorated
from tempsec_ref.lp.warm.simplex import Simplex
from tempsec_ref.lp.warm.vertex import Vertex
from tempsec_ref.model.loads import Holdings
from tempsec_ref.oracle.protocol.replies import Reply
from tempsec_ref.proved.reference.packing import round_randomly, scaled_limits


class Right:
    """One object plays all cases, as one process would."""

    setting = None

    def replies(self, instance):
        self.start(instance.setting)
        holdings = self.holdings = Holdings(self.setting)
        for item in instance.items:
            request = self.read(instance.request(item))
            elapsed = self.setting.elapsed(request.arrival)
            shares = self.shares(request, scaled_limits(self.setting, elapsed, instance.epsilon))
            tentative = round_randomly(request, dict(zip(request.contracts, shares, strict=True)))
            accepted = any(map(holdings.admit, tentative))
            self.after(request, bool(tentative), accepted)
            yield Reply(accepted, tentative[0].option if accepted else None)

    def start(self, setting):
        self.setting, self.count = setting, 0
        self.restart([])

    def restart(self, seen):
        self.seen = seen
        self.simplex = self.new_simplex(sorted({**self.setting.capacities, **self.setting.budgets}))

    new_simplex = Simplex

    def read(self, request):
        self.count += 1
        return request

    def shares(self, request, limits):
        contracts = tuple(prorated(each, self.setting) for each in request.contracts)
        self.seen.append(replace(request, contracts=contracts))
        self.vertex = self.simplex.solve(self.seen, limits)
        return self.vertex.shares(self.vertex.moves.items[-1])

    def after(self, request, tentative, accepted):
        if self.is_left_out(request, tentative, accepted):
            self.restart(self.seen[:-1])

    def is_left_out(self, _request, _tentative, _accepted):
        return False


class RoleSurvivesStart(Right):
    def start(self, setting):
        stale = self.setting.capacities if self.setting else {}
        moved = {name: size for name, size in setting.budgets.items() if name in stale}
        budgets = {name: size for name, size in setting.budgets.items() if name not in moved}
        super().start(replace(setting, capacities={**setting.capacities, **moved}, budgets=budgets))


class _Impatient(Simplex):
    def solve(self, seen, limits):
        self._pivots = 0
        try:
            return super().solve(seen, limits)
        except TimeoutError:
            return Vertex(self._moves, self._levels(), self._prices())

    def _leaving(self, levels):
        self._pivots += 1
        if self._pivots > 50:
            raise TimeoutError
        return super()._leaving(levels)


class StopsAfter50Pivots(Right):
    new_simplex = _Impatient


class SpentBudgetLeavesTheLp(Right):
    def is_left_out(self, request, _tentative, accepted):
        spent = Counter()
        for contract in self.holdings.schedule:
            spent.update(dict(contract.demand))
        budgets = self.setting.budgets
        return not accepted and all(
            any(
                name in budgets and spent[name] and spent[name] + amount > budgets[name]
                for name, amount in contract.demand
            )
            for contract in request.contracts
        )


class OversizedItemLeavesALongLp(Right):
    def is_left_out(self, request, _tentative, _accepted):
        return self.count > 20 and all(
            any(amount > self.setting.limit(name) for name, amount in contract.demand)
            for contract in request.contracts
        )


class BlockedItemLeavesALongLp(Right):
    def is_left_out(self, _request, tentative, accepted):
        return self.count > 40 and tentative and not accepted


class LateDemandsStayNarrow(Right):
    def read(self, request):
        amounts = [amount for each in request.contracts for _, amount in each.demand]
        is_wide = any(max(each.numerator, each.denominator) >> 32 for each in amounts)
        self.is_narrow = (self.count == 0 or self.is_narrow) and not (is_wide and self.count < 10)
        if is_wide and self.is_narrow:
            cut = [
                replace(it, demand=tuple((n, a.limit_denominator(2**8)) for n, a in it.demand))
                for it in request.contracts
            ]
            request = replace(request, contracts=tuple(cut))
        return super().read(request)


class SameNamesKeepTheCapacities(Right):
    def start(self, setting):
        old = self.setting
        is_alike = old and old.gamma == setting.gamma and {*old.capacities} == {*setting.capacities}
        super().start(replace(setting, capacities=old.capacities) if is_alike else setting)


class IdleColumnsArePruned(Right):
    def start(self, setting):
        super().start(setting)
        self.idle = Counter()

    def after(self, *_outcome):
        for request, item in zip(self.seen, self.items(), strict=True):
            self.idle[request.id] = (
                0 if any(self.vertex.shares(item)) else self.idle[request.id] + 1
            )
        if self.count % 10 == 0 and any(self.idle[each.id] >= 30 for each in self.seen):
            self.restart([each for each in self.seen if self.idle[each.id] < 30])

    def items(self):
        moves = self.vertex.moves
        return dict.fromkeys(moves.items[moves.axes :])


BUGS = {each.__name__: each for each in Right.__subclasses__()}
