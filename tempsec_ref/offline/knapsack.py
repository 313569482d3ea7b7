"""The 0/1 knapsack, exactly: dynamic programming outwards from the greedy solution.

This is the expanding-core idea of Pisinger, "A minimal algorithm for the 0-1 knapsack problem".
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from math import gcd

from tempsec_ref.model.scaling import sort_key
from tempsec_ref.offline.deadline import Deadline

_MAX_STATES = 1_000_000
"""The search stops here, as it does at the deadline, rather than fill the memory."""

_Swaps = tuple[int, "_Swaps"] | None
_Packing = tuple[int, int, _Swaps]
"""Weight, value, and the items in which the solution differs from the greedy one."""


@dataclass(frozen=True, slots=True)
class Packed:
    """The best items found, a bound on all solutions, and the fractional knapsack's price."""

    items: Sequence[int]
    upper: int
    price: Fraction


def pack(
    values: Sequence[int], weights: Sequence[int], capacity: int, deadline: Deadline
) -> Packed:
    """Search until the optimum is established or time is up. Weights are positive."""
    order = [item for item, value in enumerate(values) if value > 0]
    order.sort(key=lambda item: sort_key(Fraction(-values[item], weights[item])))
    goods = [(weights[item], values[item]) for item in order]
    split = weight = value = 0
    while split < len(goods) and weight + goods[split][0] <= capacity:
        weight, value, split = weight + goods[split][0], value + goods[split][1], split + 1
    if split == len(goods):
        return Packed(order, value, Fraction(0))
    capacity -= capacity % gcd(*(size for size, _ in goods))
    best, upper = _improve(goods, split, (weight, value, None), capacity, deadline)
    chosen, changes = set(range(split)), best[2]
    while changes is not None:
        chosen ^= {changes[0]}
        changes = changes[1]
    return Packed([order[place] for place in chosen], upper, Fraction(*reversed(goods[split])))


def _improve(
    goods: Sequence[tuple[int, int]],
    split: int,
    greedy: _Packing,
    capacity: int,
    deadline: Deadline,
) -> tuple[_Packing, int]:
    # Beyond the ends, nothing is worth adding, and dropping costs more than everything is worth.
    padded = [*goods, (1, 0), (1, sum(value for _, value in goods) + 1)]
    outwards = zip_longest(range(split, len(goods)), reversed(range(split)))
    best, states, to_add, to_drop = greedy, [greedy], split, split - 1

    def ceiling(weight: int, value: int, add: int, drop: int) -> int:
        size, worth = padded[add if weight <= capacity else drop]
        return value + (capacity - weight) * worth // size

    for place in (place for pair in outwards for place in pair if place is not None):
        if not states or len(states) > _MAX_STATES or deadline.has_passed:
            break
        sign = 1 if place >= split else -1
        size, worth = sign * goods[place][0], sign * goods[place][1]
        to_add, to_drop = max(to_add, place + 1), min(to_drop, place - 1)
        if ceiling(greedy[0] + size, greedy[1] + worth, split, split) <= best[1]:
            continue
        states += [(weight + size, value + worth, (place, past)) for weight, value, past in states]
        states = _undominated(states)
        best = max([best, *(state for state in states if state[0] <= capacity)], key=lambda s: s[1])
        states = [state for state in states if ceiling(*state[:2], to_add, to_drop) > best[1]]
    return best, max([best[1], *(ceiling(*state[:2], to_add, to_drop) for state in states)])


def _undominated(states: list[_Packing]) -> list[_Packing]:
    kept: list[_Packing] = []
    for state in sorted(states, key=lambda state: (state[0], -state[1])):
        if not kept or state[1] > kept[-1][1]:
            kept.append(state)
    return kept
