from fractions import Fraction
from itertools import accumulate, product

import pytest

from spec.enumerated.arrangements import (
    arrangements,
    highest_tentative_chance,
    long_tentative_chances,
)
from spec.enumerated.patterns import (
    failures_in_last_block,
    feasible_rounds,
    pessimistic_rounds,
    walk_bound,
)
from tempsec_ref.proved.contracts import SLOTS, Setting
from tempsec_ref.runs.literal import identical_decisions

claim = pytest.mark.claim


@claim("tentative-chance", "enumerated", "N = 7; 4 or 7 items; (γN, B) = (2, 1), (3, 1) and (3, 2)")
@pytest.mark.parametrize("values", [(7, 6, 5, 4, 3, 2, 1), (2, 1, 1, 1)])
@pytest.mark.parametrize(("window", "capacity"), [(2, 1), (3, 1), (3, 2)])
def test_tentative_chance_is_at_most_the_pace(values, window, capacity):
    # Equality shows that the bound is attained, so that no smaller one would pass.
    assert highest_tentative_chance(values, 7, window, capacity) == Fraction(capacity, window) < 1


def test_feasible_rounds_match_the_reference():
    for arrivals in arrangements([(value, 2) for value in range(5)], 6):
        steps = list(identical_decisions(arrivals, Setting(2, {SLOTS: 1})))
        rounds = [item.arrival - 1 for item in arrivals]
        chosen = {now for now, step in zip(rounds, steps, strict=True) if step.tentative}
        feasible = feasible_rounds([int(now in chosen) for now in range(6)], 2, 1)
        assert [feasible[now] for now in rounds] == [step.blocker is None for step in steps]


def least_lead(window, capacity, before):
    """Return the least Σ C̃F - Σ C̃F̃ over all C ≤ C̃, L and k, among sums in which F̃ counts."""
    leads = set()
    for coupled in product((0, 1), repeat=8):
        patterns = product(*(range(bit + 1) for bit in coupled))
        actual = {tuple(feasible_rounds(each, window, capacity)) for each in patterns}
        for start in range(8):
            pessimistic = pessimistic_rounds(coupled, window, capacity, start, before)
            for feasible in actual:
                terms = [coupled[r] * (feasible[r] - pessimistic[r]) for r in range(start, 8)]
                sums = enumerate(accumulate(terms), start)
                leads |= {lead for now, lead in sums if coupled[now] and pessimistic[now]}
    return min(leads)


@claim("lemma-3", "enumerated", "its pointwise step; N = 8; (γN, B) = (2, 1), (3, 2) and (4, 3)")
@pytest.mark.parametrize(("window", "capacity"), [(2, 1), (3, 2), (4, 3)])
def test_pessimistic_process_never_gets_ahead(window, capacity):
    assert least_lead(window, capacity, before=1) == 0
    assert least_lead(window, capacity, before=0) < 0


@claim("lemma-5", "enumerated", "failures ≤ Q + 1, but not ≤ Q; C = C̃ on 3 blocks; B < γN ≤ 5")
@pytest.mark.parametrize("window", [2, 3, 4, 5])
def test_failures_exceed_the_walk_bound_by_at_most_one(window):
    excesses = {
        failures_in_last_block(pattern, window, capacity)
        - walk_bound(pattern[window:-window], pattern[-window:], capacity)
        for pattern in product((0, 1), repeat=3 * window)
        for capacity in range(1, window)
    }
    assert max(excesses) == 1


@claim("lemma-11", "enumerated", "N = 7; two sets of 6 and 7 items of 1 to 3 rounds; αB = 1/2")
@pytest.mark.parametrize(
    "items",
    [
        [(9, 1), (8, 1), (7, 1), (12, 2), (5, 1), (4, 1), (6, 2)],
        [(9, 3), (5, 1), (4, 1), (4, 1), (4, 1), (3, 2)],
    ],
)
def test_long_tentative_items_are_not_much_likelier_earlier(items):
    chances = long_tentative_chances(items, 7, 1, Fraction(1, 2))
    cases = [
        (chances[i, now - i], later, Fraction(3, 2) / (now - i))
        for (i, now), later in chances.items()
        if now > i
    ]
    assert all(earlier <= later + slack for earlier, later, slack in cases)
    assert any(earlier > slack and later + slack < 1 for earlier, later, slack in cases)
    assert any(earlier > later for earlier, later, _ in cases)
