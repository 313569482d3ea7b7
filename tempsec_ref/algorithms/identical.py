"""Algorithm 1: identical durations."""

from collections.abc import Iterable, Iterator

from tempsec_ref.algorithms.ranking import best_first, is_more_valuable
from tempsec_ref.model.contracts import SLOTS, Contract, Setting
from tempsec_ref.model.steps import Rank, Step, blocker_of
from tempsec_ref.model.violations import find_violation


def scale_identical(arrivals: Iterable[Contract], setting: Setting) -> Iterator[Step]:
    """Accept an item that fits and is among the ⌊tB/γ⌋ most valuable so far."""
    capacity, gamma = setting.capacities[SLOTS], setting.gamma
    seen: tuple[Contract, ...] = ()
    schedule: tuple[Contract, ...] = ()
    # fmt: off
    for item in arrivals:                                                       # 1
        now = setting.elapsed(item.arrival)                                     # 2
        seen = best_first((*seen, item), is_more_valuable)
        cutoff = now * capacity // gamma
        best = [other for place, other in enumerate(seen) if place < cutoff]    # 3
        violation = find_violation((*schedule, item), setting)
        if item in best:                                                        # 4
            if violation is None:                                               # 5
                schedule = (*schedule, item)                                    # 6
        reason = Rank(seen.index(item) + 1, cutoff)
        yield Step(item.id, item in best, item in schedule, reason, blocker_of(violation))
    # fmt: on
