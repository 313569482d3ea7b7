"""The shipped algorithms, run on every way of placing the items in N rounds.

Time is counted in rounds, from 1. That scales every time by N, which changes no decision.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations

from tempsec_ref.proved.contracts import SLOTS, Contract, Number, Setting
from tempsec_ref.runs.literal import identical_decisions, lengths_decisions


def arrangements(items: Sequence[tuple[int, int]], rounds: int) -> Iterator[list[Contract]]:
    """Yield each equally likely sequence of arrivals. An item is a value and a duration."""
    for places in permutations(range(1, rounds + 1), len(items)):
        contracts = (
            Contract(str(number), value, place, duration, number)
            for number, (place, (value, duration)) in enumerate(zip(places, items, strict=True))
        )
        yield sorted(contracts, key=lambda contract: contract.arrival)


def highest_tentative_chance(
    values: Sequence[int], rounds: int, window: int, capacity: int
) -> Fraction:
    """Return Algorithm 1's largest Pr[C_ℓ = 1 | the items of all later rounds]. `window` is γN."""
    setting = Setting(window, {SLOTS: capacity})
    cases: Counter[object] = Counter()
    hits: Counter[object] = Counter()
    for arrivals in arrangements([(value, window) for value in values], rounds):
        steps = identical_decisions(arrivals, setting)
        chosen = {
            item.arrival for item, step in zip(arrivals, steps, strict=True) if step.tentative
        }
        for now in range(1, rounds + 1):
            later = now, tuple((item.id, item.arrival) for item in arrivals if item.arrival > now)
            cases[later] += 1
            hits[later] += now in chosen
    return max(Fraction(hits[later], count) for later, count in cases.items())


def long_tentative_chances(
    items: Sequence[tuple[int, int]], rounds: int, capacity: int, alpha: Number
) -> dict[tuple[int, int], Fraction]:
    """Return Pr[H_{i,ℓ} = 1] by (i, ℓ): round ℓ brings a tentative item of i rounds or more."""
    window = max(duration for _, duration in items)
    setting, count = Setting(window, {SLOTS: capacity}), 0
    hits: Counter[tuple[int, Number]] = Counter()
    for arrivals in arrangements(items, rounds):
        count += 1
        for item, step in zip(arrivals, lengths_decisions(arrivals, setting, alpha), strict=True):
            hits.update(
                (i, item.arrival) for i in range(1, int(item.duration) + 1) if step.tentative
            )
    return {
        (i, now): Fraction(hits[i, now], count)
        for i in range(1, window + 1)
        for now in range(1, rounds + 1)
    }
