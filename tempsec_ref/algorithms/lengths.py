"""Algorithm 3: different durations."""

from collections.abc import Iterable, Iterator

from tempsec_ref.algorithms.ranking import best_first, is_denser
from tempsec_ref.model.contracts import SLOTS, Contract, Setting
from tempsec_ref.model.numbers import Number
from tempsec_ref.model.steps import Prefix, Step, blocker_of
from tempsec_ref.model.violations import find_violation


def greedy_round_up(items: Iterable[Contract], budget: Number) -> tuple[Contract, ...]:
    """Return the shortest densest-first prefix whose duration reaches `budget` (Λ), or all."""
    prefix = []
    length: Number = 0
    for item in best_first(items, is_denser):
        if length >= budget:
            break
        prefix.append(item)
        length += item.duration
    return tuple(prefix)


def scale_lengths(arrivals: Iterable[Contract], setting: Setting, alpha: Number) -> Iterator[Step]:
    """Accept an item that fits and is in the greedy knapsack of size αtB over those so far."""
    capacity = setting.capacities[SLOTS]
    seen: tuple[Contract, ...] = ()
    schedule: tuple[Contract, ...] = ()
    # fmt: off
    for item in arrivals:                                                                  # 1
        now, seen = setting.elapsed(item.arrival), best_first((*seen, item), is_denser)    # 2
        budget = alpha * now * capacity
        best = greedy_round_up(seen, budget)                                               # 3
        violation = find_violation((*schedule, item), setting)
        if item in best:                                                                   # 4
            if violation is None:                                                          # 5
                schedule = (*schedule, item)                                               # 6
        reason = Prefix(sum(better.duration for better in seen[: seen.index(item)]), budget)
        yield Step(item.id, item in best, item in schedule, reason, blocker_of(violation))
    # fmt: on
