"""The simplex method's answer, as shares and as a certificate for the proved checker."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from tempsec_ref.lp.certificate import StoredCertificate
from tempsec_ref.lp.warm.int_vectors import IntVector, dot
from tempsec_ref.lp.warm.moves import TOTAL, Levels, LpItem, Moves, Place, Prices
from tempsec_ref.proved.arithmetic import quotient
from tempsec_ref.proved.contracts import Number


@dataclass(frozen=True, slots=True)
class Vertex:
    """An optimum. It holds until `moves` next changes."""

    moves: Moves
    levels: Levels
    prices: Prices

    def shares(self, item: LpItem) -> tuple[Number, ...]:
        """Return the x of each of an item's options."""
        shares: dict[int, Number] = {
            self.moves.targets[move]: Fraction(*self.levels[move])
            for move in item.moves
            if move in self.levels
        }
        shares[item.chosen] = 1 - sum(shares.values())
        return tuple(shares.get(option, 0) for option in range(len(item.moves)))

    def certificate(self) -> StoredCertificate:
        """Give a price to each row: the resources, and then the items with several options."""
        items = self.moves.in_tie_order
        rows = [self._profit({axis: -1}, 1) for _, axis in sorted(self.moves.axis_of.items())]
        rows += [
            self._price_of_choosing(rank, item)
            for rank, item in enumerate(items)
            if len(item.moves) > 1
        ]
        first_columns = [0, *accumulate(len(item.moves) for item in items)]
        return StoredCertificate(
            solution=tuple(share for item in items for share in self.shares(item)),
            prices=tuple(row.pop(TOTAL, 0) for row in rows),
            ties=tuple(
                tuple((first_columns[rank] + option, term) for (rank, option), term in row.items())
                for row in rows
            ),
        )

    def _price_of_choosing(self, rank: int, item: LpItem) -> dict[Place, Number]:
        """Price an item's "at most one" at the profit of its whole choice, which none beats."""
        profit = self._profit(item.choices[item.chosen], item.denominator)
        if item.chosen < len(item.moves):
            profit[rank, item.chosen] = profit.get((rank, item.chosen), 0) + 1
        return profit

    def _profit(self, change: IntVector, denominator: int) -> dict[Place, Number]:
        return {
            place: quotient(gain, unit * denominator)
            for place, (form, unit) in self.prices.items()
            if (gain := dot(form, change))
        }
