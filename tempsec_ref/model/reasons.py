"""The numbers behind a decision: why an item is tentative, and what keeps it from fitting."""

from dataclasses import dataclass

from tempsec_ref.model.number_fields import StoredNumber
from tempsec_ref.model.reprs import long_repr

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

    shares: tuple[StoredNumber, ...]
    coin: StoredNumber

    __repr__ = long_repr


@dataclass(frozen=True, slots=True)
class Prefix:
    """Algorithm 3: tentative when the better items' total duration is below `budget`."""

    length: StoredNumber
    budget: StoredNumber

    __repr__ = long_repr


Reason = Rank | Rounding | Prefix


@dataclass(frozen=True, slots=True)
class Blocker:
    """With the item, `resource` would carry `load`. `holders` names its five oldest users."""

    resource: str
    load: StoredNumber
    limit: StoredNumber
    holders: tuple[str, ...]

    __repr__ = long_repr
