"""A run of Algorithm 2."""

from dataclasses import replace

from tempsec_ref.model.reasons import Rounding
from tempsec_ref.model.results import Decision, decision
from tempsec_ref.online.blockers import Blockers
from tempsec_ref.proved.contracts import Number, Request, Setting
from tempsec_ref.proved.engine.packing import decide_packing
from tempsec_ref.proved.engine.timetable import empty_timetable
from tempsec_ref.proved.reference.packing import Solver, scaled_limits

CHECKED_ITEMS = 300
"""Up to this many items, each LP passes the proved checker, which reads every item every time."""

_FEW_RESOURCES = 100


class PackingEngine:
    """Keeps what is seen and held. `solve` need give x only for the newest item's contracts.

    If it `omits_empty_rows`, a resource gets a row in the LP only once an item has demanded it.
    """

    def __init__(
        self, setting: Setting, epsilon: Number, solve: Solver, *, omits_empty_rows: bool = False
    ) -> None:
        self._setting, self._epsilon, self._solve = setting, epsilon, solve
        self._rows = replace(setting, capacities={}, budgets={}) if omits_empty_rows else setting
        self.seen: list[Request] = []
        self._held = empty_timetable()
        self._blockers = Blockers(setting)

    def step(self, item: Request) -> Decision:
        """Decide the next arrival, with the reasons."""
        setting = self._setting
        self.seen.append(item)
        self._add_rows(item)
        limits = scaled_limits(self._rows, setting.elapsed(item.arrival), self._epsilon)
        solution = self._solve(self.seen, limits)
        self._held, tentative, accepted = decide_packing(self._held, item, setting, solution)
        blocker = None
        if accepted:
            self._blockers.note(tentative[0])
        else:  # an item that is not tentative counts as feasible if any of its options is
            found = [self._blockers.find(self._held, each) for each in tentative or item.contracts]
            blocker = found[0] if all(found) else None
        return decision(
            item.id,
            tentative=bool(tentative),
            accepted=accepted,
            option=tentative[0].option if tentative else None,
            reason=Rounding(tuple(solution[each] for each in item.contracts), item.coin),
            blocker=blocker,
        )

    def _add_rows(self, item: Request) -> None:
        setting, rows = self._setting, self._rows
        demanded = {name for contract in item.contracts for name, _ in contract.demand}
        if new := [it for it in demanded if it not in rows.capacities and it not in rows.budgets]:
            capacities = {name: setting.limit(name) for name in new if name in setting.capacities}
            budgets = {name: setting.limit(name) for name in new if name in setting.budgets}
            self._rows = replace(
                rows,
                capacities={**rows.capacities, **capacities},
                budgets={**rows.budgets, **budgets},
            )


def warm_engine(
    setting: Setting, epsilon: Number, checked_items: int = CHECKED_ITEMS
) -> PackingEngine:
    """Return an engine that keeps its LP from one arrival to the next."""
    from tempsec_ref.lp.warm.solver import WarmSolver  # loads NumPy

    has_many = len(setting.capacities) + len(setting.budgets) > _FEW_RESOURCES
    solver = WarmSolver(setting, checked_items)
    return PackingEngine(setting, epsilon, solver, omits_empty_rows=has_many)
