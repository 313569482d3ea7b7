"""Algorithm 3: different durations."""

from collections.abc import Iterator, Sequence

from tempsec_ref.proved.contracts import SLOTS, Contract, Number, Setting
from tempsec_ref.proved.feasibility import is_feasible
from tempsec_ref.proved.reference.ranking import best_first, is_denser
from tempsec_ref.proved.reference.state import State


def scale_lengths(arrivals: Sequence[Contract], setting: Setting, alpha: Number) -> Iterator[State]:
    """Accept an item that fits and is in the greedy knapsack of size αtB over those so far."""
    capacity = setting.capacities[SLOTS]
    seen: tuple[Contract, ...] = ()
    schedule: tuple[Contract, ...] = ()
    # fmt: off
    for item in arrivals:                                         # 1
        now = setting.elapsed(item.arrival)                       # 2
        seen = best_first((*seen, item), is_denser)               # 2
        best = greedy_round_up(seen, alpha * now * capacity)      # 3
        if item in best:                                          # 4
            if is_feasible((*schedule, item), setting):           # 5
                schedule = (*schedule, item)                      # 6
        yield State(best, schedule)
    # fmt: on


def greedy_round_up(items: Sequence[Contract], budget: Number) -> tuple[Contract, ...]:
    """Return the shortest densest-first prefix whose duration reaches `budget` (Λ), or all."""
    prefix: tuple[Contract, ...] = ()
    length: Number = 0
    for item in best_first(items, is_denser):
        if length >= budget:
            return prefix
        prefix, length = (*prefix, item), length + item.duration
    return prefix
