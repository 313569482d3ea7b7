"""The strict orders on items. Neither depends on the order of arrival.

Conditions are joined with | and &, as `or` and `and` would multiply the paths that CrossHair walks.
"""

from collections.abc import Callable, Sequence
from functools import cmp_to_key

from tempsec_ref.proved.contracts import Contract


def is_more_valuable(first: Contract, second: Contract) -> bool:
    """Order by higher value, as Algorithm 1 does."""
    return (first.value > second.value) | (first.value == second.value) & wins_tie(first, second)


def is_denser(first: Contract, second: Contract) -> bool:
    """Order by higher value for each unit of duration, as Algorithm 3 does."""
    ours, theirs = first.value * second.duration, second.value * first.duration
    return (ours > theirs) | (ours == theirs) & wins_tie(first, second)


def wins_tie(first: Contract, second: Contract) -> bool:
    """Order by smaller tiebreak, then by smaller id."""
    ours, theirs = first.tiebreak, second.tiebreak
    return (ours < theirs) | (ours == theirs) & (first.id < second.id)


def best_first(
    items: Sequence[Contract], is_better: Callable[[Contract, Contract], bool]
) -> tuple[Contract, ...]:
    """Sort by one of the orders above."""

    def compare(first: Contract, second: Contract) -> int:
        return -1 if is_better(first, second) else 1

    return tuple(sorted(items, key=cmp_to_key(compare)))
