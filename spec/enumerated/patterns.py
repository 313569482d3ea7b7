"""The quantities of Lemmas 3 and 5, for a pattern of tentative rounds. Rounds count from 0."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

Pattern = Sequence[int]
"""For each round, 1 if it has a tentative selection and otherwise 0."""


def feasible_rounds(tentative: Pattern, window: int, capacity: int) -> list[int]:
    """Return F: 1 for each round in which fewer than B of the last γN rounds were accepted."""
    feasible: list[int] = []
    accepted: list[int] = []
    for is_tentative in tentative:
        feasible.append(int(sum(accepted[-window:]) < capacity))
        accepted.append(is_tentative * feasible[-1])
    return feasible


def pessimistic_rounds(
    coupled: Pattern, window: int, capacity: int, start: int, before: int = 1
) -> list[Fraction]:
    """Return Lemma 3's F̃ for the pattern C̃. It is `before` until round L, which is `start`."""
    pessimistic: list[Fraction] = []
    held: list[Fraction] = []
    for now, is_coupled in enumerate(coupled):
        room = max(Fraction(0), 1 - Fraction(sum(held[-window:]), capacity))
        pessimistic.append(Fraction(before) if now < start else room)
        held.append(is_coupled * pessimistic[-1])
    return pessimistic


def walk_bound(previous: Pattern, block: Pattern, capacity: int) -> int:
    """Return Lemma 5's Q for a block of γN rounds and the block before it."""
    walk = accumulate(now - then for now, then in zip(block, previous, strict=True))
    return max(walk) + abs(sum(previous) - capacity)


def failures_in_last_block(tentative: Pattern, window: int, capacity: int) -> int:
    """Count the tentative rounds among the last γN that are not feasible."""
    pairs = zip(tentative, feasible_rounds(tentative, window, capacity), strict=True)
    return sum(is_tentative and not fits for is_tentative, fits in list(pairs)[-window:])
