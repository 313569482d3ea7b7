"""What an algorithm reports for one arrival: the outcome and the reason for it."""

from dataclasses import dataclass

from tempsec_ref.model.numbers import Number
from tempsec_ref.model.reprs import long_repr
from tempsec_ref.model.violations import Violation

NAMED_HOLDERS = 5
"""Naming every holder would make a run's record grow as n times B."""


@dataclass(frozen=True, slots=True)
class Rank:
    """Algorithm 1: tentative when `rank`, counted from 1 among those seen, is within `cutoff`."""

    rank: int
    cutoff: int


@dataclass(frozen=True, slots=True)
class Rounding:
    """Algorithm 2: tentative when `coin` is below the sum of `shares`, one x for each option."""

    shares: tuple[Number, ...]
    coin: Number

    __repr__ = long_repr


@dataclass(frozen=True, slots=True)
class Prefix:
    """Algorithm 3: tentative when the better items' total duration is below `budget`."""

    length: Number
    budget: Number

    __repr__ = long_repr


Reason = Rank | Rounding | Prefix


@dataclass(frozen=True, slots=True)
class Blocker:
    """With the item, `resource` would carry `load`. `holders` names its five oldest users."""

    resource: str
    load: Number
    limit: Number
    holders: tuple[str, ...]

    __repr__ = long_repr


def blocker_of(violation: Violation | None) -> Blocker | None:
    """Condense a violation that the newest item, its last, would cause."""
    if violation is None:
        return None
    holders = violation.items[:-1][:NAMED_HOLDERS]
    return Blocker(violation.resource, violation.load, violation.limit, holders)


@dataclass(frozen=True, slots=True)
class Step:
    """One pass through an algorithm's loop; the plain form of a `Decision`."""

    id: str
    tentative: bool
    accepted: bool
    reason: Reason
    blocker: Blocker | None
    option: int | None = None
