"""The properties that CrossHair confirms. Each returns True on every input.

Scaling all times, all values or all demands changes no decision, so integers cover the rationals.
Conditions are joined with & and |, since `and` and `or` would split the path.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from tempsec_ref.proved.contracts import SLOTS, Contract, Number, Request, Setting
from tempsec_ref.proved.feasibility import is_feasible
from tempsec_ref.proved.reference import identical, lengths, packing
from tempsec_ref.proved.reference.state import State

Numbers = Iterator[int]
"""An endless supply of unconstrained integers."""

Property = Callable[[int, Numbers], bool]


def algorithm_1_is_feasible(size: int, numbers: Numbers) -> bool:
    """At no instant does Algorithm 1 hold more than B items."""
    gamma, capacity = next(numbers), next(numbers)
    items = [
        Contract(str(j), next(numbers), next(numbers), gamma, next(numbers)) for j in range(size)
    ]
    if not (_are_valid(items) & _are_in_order(items) & (capacity >= 1)):
        return True
    setting = Setting(gamma, {SLOTS: capacity})
    accepted = _accepted(identical.scale_identical(items, setting))
    return _holds_within_limits(accepted, setting, next(numbers))


def algorithm_3_is_feasible(size: int, numbers: Numbers) -> bool:
    """At no instant does Algorithm 3 hold more than B items. Any rising sequence stands for αt."""
    items, capacity = _free_items(size, numbers), next(numbers)
    scaled_times = [next(numbers) for _ in items]
    is_rising = _all(earlier <= later for earlier, later in pairwise(scaled_times))
    if not (_are_valid(items) & _are_in_order(items) & is_rising & (capacity >= 1)):
        return True
    setting = Setting(1, {SLOTS: capacity}, elapsed=lambda _: scaled_times.pop(0))
    accepted = _accepted(lengths.scale_lengths(items, setting, 1))
    return _holds_within_limits(accepted, setting, next(numbers))


def algorithm_3_admission_is_feasible(size: int, numbers: Numbers) -> bool:
    """Whichever items are tentative, Algorithm 3 holds at most B. This leaves out the ranking."""
    capacity = next(numbers)
    items = [Contract(str(j), 0, next(numbers), next(numbers), j) for j in range(size)]
    if not (_are_valid(items) & _are_in_order(items) & (capacity >= 1)):
        return True

    def all_or_nothing(_: Number) -> Number:
        return sum(item.duration for item in items) if next(numbers) > 0 else 0

    setting = Setting(1, {SLOTS: capacity}, elapsed=all_or_nothing)
    accepted = _accepted(lengths.scale_lengths(items, setting, 1))
    return _holds_within_limits(accepted, setting, next(numbers))


def algorithm_2_admission_is_feasible(size: int, numbers: Numbers) -> bool:
    """Whatever its LPs return, Algorithm 2 overloads neither of two resources."""
    gamma, limits = next(numbers), {"first": next(numbers), "second": next(numbers)}
    items = [
        Contract(
            str(j), 0, next(numbers), gamma, 0, tuple((name, next(numbers)) for name in limits)
        )
        for j in range(size)
    ]
    if not (_are_valid(items) & _are_in_order(items) & _all(size > 0 for size in limits.values())):
        return True

    def any_solution(
        seen: Sequence[Request], _limits: Mapping[str, Number]
    ) -> dict[Contract, Number]:
        return dict.fromkeys(seen[-1].contracts, next(numbers))

    requests = [Request(item.id, item.arrival, 0, next(numbers), (item,)) for item in items]
    setting = Setting(gamma, limits)
    accepted = _accepted(packing.scale_packing(requests, setting, 0, any_solution))
    return _holds_within_limits(accepted, setting, next(numbers))


def feasible_schedules_are_small(size: int, numbers: Numbers) -> bool:
    """If the predicate passes n items within the horizon, then n ≤ B⌈horizon/γ⌉."""
    horizon, gamma, capacity = next(numbers), next(numbers), next(numbers)
    items = [Contract(str(j), 0, next(numbers), gamma, 0) for j in range(size)]
    if not (
        _are_valid(items)
        & _all(item.arrival <= horizon for item in items)
        & (horizon >= gamma)
        & (capacity >= 1)
    ):
        return True
    setting = Setting(gamma, {SLOTS: capacity})
    return not is_feasible(items, setting) or size <= capacity * -(-horizon // gamma)


def larger_budget_keeps_every_item(size: int, numbers: Numbers) -> bool:
    """Λ ≤ Λ' gives G(U, Λ) ⊆ G(U, Λ')."""
    items, smaller, larger = _free_items(size, numbers), next(numbers), next(numbers)
    if not (_are_valid(items) & (smaller <= larger)):
        return True
    kept = lengths.greedy_round_up(items, larger)
    return all(item in kept for item in lengths.greedy_round_up(items, smaller))


def smaller_set_keeps_every_item(size: int, numbers: Numbers) -> bool:
    """U' ⊆ U gives G(U, Λ) ∩ U' ⊆ G(U', Λ)."""
    items, budget = _free_items(size, numbers), next(numbers)
    if not _are_valid(items):
        return True
    chosen = lengths.greedy_round_up(items, budget)
    subset = [item for item in items if next(numbers) > 0]
    kept = lengths.greedy_round_up(subset, budget)
    return all(item in kept for item in chosen if item in subset)


def _free_items(size: int, numbers: Numbers) -> list[Contract]:
    return [
        Contract(str(j), next(numbers), next(numbers), next(numbers), next(numbers))
        for j in range(size)
    ]


def _all(conditions: Iterable[bool]) -> bool:
    together = True
    for condition in conditions:
        together &= condition
    return together


def _are_valid(items: Sequence[Contract]) -> bool:
    return _all(
        (item.value >= 0)
        & (item.arrival >= 0)
        & (item.duration > 0)
        & _all(amount > 0 for _, amount in item.demand)
        for item in items
    )


def _are_in_order(items: Sequence[Contract]) -> bool:
    return _all(earlier.arrival <= later.arrival for earlier, later in pairwise(items))


def _accepted(states: Iterable[State]) -> Sequence[Contract]:
    *_, last = states
    return last.schedule


def _holds_within_limits(accepted: Sequence[Contract], setting: Setting, instant: int) -> bool:
    """Feasibility by its definition, at an instant that is itself symbolic."""

    def holds(item: Contract) -> bool:
        return (item.arrival <= instant) & (instant <= item.arrival + item.duration)

    return _all(
        sum(holds(item) * dict(item.demand)[resource] for item in accepted) <= limit
        for resource, limit in setting.capacities.items()
    )
