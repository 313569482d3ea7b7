"""Which items are certainly in or out of an LP's optimum at given prices, in 64-bit integers.

Every number is rounded down to whole units, so the true one lies less than a unit above. Gains are
therefore enclosed, and an item is settled only when the enclosures leave no doubt.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from tempsec_ref.model.contracts import Contract
from tempsec_ref.model.numbers import Number

_GAIN_BITS = 60
_DEMAND_BITS = 28


@dataclass(frozen=True, slots=True)
class Verdicts:
    """`settled` marks items; `taken` marks the contracts that settled items have at x = 1."""

    settled: NDArray[np.bool_]
    taken: NDArray[np.bool_]
    owners: NDArray[np.intp]

    def includes(self, other: "Verdicts") -> bool:
        """Tell whether every item that the other settles is settled here in the same way."""
        differs = (self.taken != other.taken) & other.settled[self.owners]
        return not differs.any() and not (other.settled & ~self.settled).any()


def magnitude(number: Number) -> int:
    """Return an exponent e, within one of the least, such that number < 2^e."""
    return number.numerator.bit_length() - number.denominator.bit_length() + 1


def _floor(number: Number, shift: int) -> int:
    """Return ⌊number · 2^shift⌋."""
    return (number.numerator << max(shift, 0)) // (number.denominator << max(-shift, 0))


class _Digits:
    """A growing vector of numbers below 2^`top`, each cut to its `bits` leading binary places."""

    def __init__(self, bits: int) -> None:
        self._bits = bits
        self.top: int | None = None
        self.floors = np.zeros(0, dtype=np.int64)

    def append(self, number: Number) -> None:
        if number and (self.top is None or magnitude(number) > self.top):
            top = magnitude(number)
            # Cutting a floor again gives the floor of the number itself.
            self.floors >>= 0 if self.top is None else min(top - self.top, 63)
            self.top = top
        self.floors = np.append(self.floors, _floor(number, self._bits - (self.top or 0)))


class Screen:
    """The values and demands of all items seen, rounded down."""

    def __init__(self, resources: Sequence[str]) -> None:
        self._values = _Digits(_GAIN_BITS)
        self._demands = {resource: _Digits(_DEMAND_BITS) for resource in resources}
        self._starts = np.zeros(0, dtype=np.intp)
        self._owners = np.zeros(0, dtype=np.intp)

    def add(self, contracts: Sequence[Contract]) -> None:
        """Add one item's contracts."""
        self._starts = np.append(self._starts, len(self._owners))
        self._owners = np.append(self._owners, [len(self._starts) - 1] * len(contracts))
        for contract in contracts:
            self._values.append(contract.value)
            demand = dict(contract.demand)
            for resource, digits in self._demands.items():
                digits.append(demand.get(resource, 0))

    def judge(self, prices: Sequence[Number], margin: int | Fraction) -> Verdicts:
        """Settle each item whose best choice beats its others, and refusal, by over `margin`."""
        low, high, top_cost = self._gains(prices)
        # A margin of 4 or more leaves everything open, whatever the prices.
        slack = int(top_cost * margin) if margin < 4 else 4 << _GAIN_BITS
        low, high = low - slack, high + slack
        if len(self._starts) == len(self._owners):
            return Verdicts((low > 0) | (high < 0), low > 0, self._owners)
        # The best that an item is sure of; refusal is sure of 0.
        sure = np.maximum(np.maximum.reduceat(low, self._starts), 0)
        in_contention = high >= sure[self._owners]
        rivals = np.add.reduceat(in_contention.astype(np.intp), self._starts) + (sure == 0)
        settled = rivals == 1
        return Verdicts(settled, in_contention & settled[self._owners], self._owners)

    def _gains(self, prices: Sequence[Number]) -> tuple[NDArray[np.int64], NDArray[np.int64], int]:
        """Enclose value minus cost for every contract, and bound the cost, in one common unit."""
        priced = [
            (price, digits.top, digits.floors)
            for price, digits in zip(prices, self._demands.values(), strict=True)
            if price and digits.top is not None
        ]
        value_top = self._values.top or 0
        # With all costs together below 2^top, no sum below can leave 62 bits.
        spare = len(priced).bit_length()
        top = max([value_top, *(magnitude(price) + size + spare for price, size, _ in priced)])
        low = self._values.floors >> min(top - value_top, 63)
        high = low + 1
        top_cost = 0
        for price, size, floors in priced:
            rate = _floor(price, _GAIN_BITS - top + size - _DEMAND_BITS)
            high -= floors * rate
            low -= (floors + 1) * (rate + 1)
            top_cost += (rate + 1) << _DEMAND_BITS
        return low, high, top_cost
