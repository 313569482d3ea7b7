"""Values and tiebreaks that put an item at a chosen place in the ranking."""

from fractions import Fraction
from random import Random
from typing import NamedTuple

_LEANS = 2**30


class PlannedItem(NamedTuple):
    """An item in whole numbers. A higher `level` is better, and then a higher `order`."""

    tick: int
    value: int
    load: int
    duration: int
    level: int
    order: int
    coin: Fraction | None = None
    strains: bool = False
    """Whether it needs much of a budget, or of a second resource."""


Merit = tuple[int, int, int]
"""A value, with its level and an order."""


class Merits:
    """A level is a value over a weight, cut to `shift` binary places, which tell any two apart.

    New items get values from `least` to `most`. If there is a `grain`, that is their value for each
    grain of weight, so that items of different weights tie. Orders have `order_bits`, and keep
    within `reach` of the middle where they can. No value is above `largest`.
    """

    def __init__(self, shift: int, order_bits: int, largest: int, rng: Random) -> None:
        self.shift, self.order_bits, self.largest, self._rng = shift, order_bits, largest, rng
        self.middle = 2**order_bits // 2
        self.least, self.most, self.reach = 0, largest, self.middle
        self.grain: int | None = None

    def at(self, share: float, weight: int) -> Merit:
        """Return a merit that is this far from the worst to the best that new items get."""
        orders = 2 * self.reach or 1
        merits = (self.most - self.least + 1) * orders
        place = (merits * int(share * _LEANS) + self._rng.randrange(merits)) // (_LEANS + 1)
        value, order = divmod(place, orders)
        part = self._part_of(weight)
        value += self.least
        order += self.middle - self.reach
        return value * (weight // part), (value << self.shift) // part, order

    def between(
        self, below: PlannedItem | None, above: PlannedItem | None, weight: int, lean: float
    ) -> Merit | None:
        """Return a merit between two items'. With a `lean` of 0 or 1, it is the nearest to one."""
        part, shift = self._part_of(weight), self.shift
        for apart in (0,) if self.order_bits and self._rng.random() < 1 / 4 else (1, 0):
            low = -(-(below.level + apart) * part >> shift) if below else self.least
            high = ((above.level + 1 - apart) * part - 1) >> shift if above else self.most
            if low <= (high := min(high, self.largest // (weight // part))):
                value = low + (high - low) * int(lean * _LEANS) // _LEANS
                level = (value << shift) // part
                if (order := self.order_between(below, above, level, lean)) is not None:
                    return value * (weight // part), level, order
        return None

    def order_between(
        self, below: PlannedItem | None, above: PlannedItem | None, level: int, lean: float
    ) -> int | None:
        """Return an order that puts an item of this level between two others, if there is one."""
        low, high = self.middle - self.reach, self.middle + self.reach
        if below and below.level == level:
            low, high = below.order + 1, max(high, below.order + self.reach)
        if above and above.level == level:
            high = above.order - 1
            low = low if below and below.level == level else min(low, high - self.reach)
        low, high = max(low, 0), min(high, 2**self.order_bits - 1)
        if lean in (0, 1) and self._rng.random() < 7 / 8:  # that would leave no order between them
            lean = self._rng.uniform(1 / 4, 3 / 4)
        return low + (high - low) * int(lean * _LEANS) // _LEANS if low <= high else None

    def _part_of(self, weight: int) -> int:
        return self.grain if self.grain and weight % self.grain == 0 else weight
