"""A run of Algorithm 2."""

from tempsec_ref.model.reasons import Rounding
from tempsec_ref.model.results import Decision, decision
from tempsec_ref.online.blockers import Blockers
from tempsec_ref.proved.contracts import Number, Request, Setting
from tempsec_ref.proved.engine.packing import decide_packing
from tempsec_ref.proved.engine.timetable import empty_timetable
from tempsec_ref.proved.reference.packing import Solver, scaled_limits

CHECKED_ITEMS = 300
"""Up to this many items, each LP passes the proved checker, which reads every item every time."""


class PackingEngine:
    """Keeps what is seen and held. `solve` need give x only for the newest item's contracts."""

    def __init__(self, setting: Setting, epsilon: Number, solve: Solver) -> None:
        self._setting, self._epsilon, self._solve = setting, epsilon, solve
        self._seen: list[Request] = []
        self._held = empty_timetable()
        self._blockers = Blockers(setting)

    def step(self, item: Request) -> Decision:
        """Decide the next arrival, with the reasons."""
        setting = self._setting
        self._seen.append(item)
        limits = scaled_limits(setting, setting.elapsed(item.arrival), self._epsilon)
        solution = self._solve(self._seen, limits)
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


def warm_engine(
    setting: Setting, epsilon: Number, checked_items: int = CHECKED_ITEMS
) -> PackingEngine:
    """Return an engine that keeps its LP from one arrival to the next."""
    from tempsec_ref.lp.warm.solver import WarmSolver  # loads NumPy

    return PackingEngine(setting, epsilon, WarmSolver(setting, checked_items))
