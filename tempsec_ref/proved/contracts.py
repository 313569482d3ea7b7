"""What the algorithms see: plain records with every default filled in.

These are dataclasses, not pydantic models, so that CrossHair can put symbolic ints in them.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

Number = int | Fraction

SLOTS = "slots"
"""The only resource of the `identical` and `lengths` problems."""

Demand = tuple[tuple[str, Number], ...]
"""Positive amounts, in order of resource name."""


@dataclass(frozen=True, slots=True)
class Contract:
    """What accepting an item would earn and hold. Its hash leaves out the fractions, for speed."""

    id: str
    value: Number = field(hash=False)
    arrival: Number = field(hash=False)
    duration: Number = field(hash=False)
    tiebreak: int
    demand: Demand = field(hash=False, default=((SLOTS, 1),))
    option: int | None = None


Offers = Sequence[Sequence[Contract]]
"""The contracts of each item. A schedule takes at most one from each."""


@dataclass(frozen=True, slots=True)
class Request:
    """A packing item: the contracts of which at most one is taken, and the coin that picks."""

    id: str
    arrival: Number
    tiebreak: int
    coin: Number
    contracts: tuple[Contract, ...]


def uniform(instant: Number) -> Number:
    """Return the share of arrivals expected by `instant` in the paper's model."""
    return instant


@dataclass(frozen=True, slots=True)
class Setting:
    """All that is known before the first arrival. The defaults are the paper's."""

    gamma: Number
    capacities: Mapping[str, Number]
    budgets: Mapping[str, Number] = field(default_factory=dict)
    half_open: bool = False
    elapsed: Callable[[Number], Number] = uniform

    def limit(self, resource: str) -> Number:
        """Return how much of a resource there is, whether or not it is given back."""
        return self.budgets[resource] if resource in self.budgets else self.capacities[resource]

    def covers(self, end: Number, instant: Number) -> bool:
        """Tell whether a contract that has begun, and lasts until `end`, holds at `instant`."""
        return instant < end if self.half_open else instant <= end

    @property
    def turns(self) -> int:
        """How many contracts of duration γ one slot can serve: ⌈1/γ⌉, or ⌊1/γ⌋ + 1 if half-open."""
        return 1 // self.gamma + 1 if self.half_open else -(-1 // self.gamma)
