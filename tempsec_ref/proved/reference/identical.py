"""Algorithm 1: identical durations."""

from collections.abc import Iterator, Sequence

from tempsec_ref.proved.contracts import SLOTS, Contract, Setting
from tempsec_ref.proved.feasibility import is_feasible
from tempsec_ref.proved.reference.ranking import best_first, is_more_valuable
from tempsec_ref.proved.reference.state import State


def scale_identical(arrivals: Sequence[Contract], setting: Setting) -> Iterator[State]:
    """Accept an item that fits and is among the ⌊tB/γ⌋ most valuable so far."""
    capacity, gamma = setting.capacities[SLOTS], setting.gamma
    seen: tuple[Contract, ...] = ()
    schedule: tuple[Contract, ...] = ()
    # fmt: off
    for item in arrivals:                                         # 1
        now = setting.elapsed(item.arrival)                       # 2
        seen = best_first((*seen, item), is_more_valuable)        # 3
        best = leading(seen, now * capacity // gamma)             # 3
        if item in best:                                          # 4
            if is_feasible((*schedule, item), setting):           # 5
                schedule = (*schedule, item)                      # 6
        yield State(best, schedule)
    # fmt: on


def leading(ranked: Sequence[Contract], count: int) -> tuple[Contract, ...]:
    """Return the first `count` items, or all if there are fewer."""
    return tuple(item for place, item in enumerate(ranked) if place < count)
