"""A dual simplex method on integers that keeps its basis from one arrival to the next."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import lcm

import numpy as np

from tempsec_ref.lp.warm.check import find_flaw
from tempsec_ref.lp.warm.int_vectors import VALUE, IntVector, combine, dot, eliminate, times
from tempsec_ref.lp.warm.moves import DENOMINATOR, TOTAL, Levels, LpItem, Moves, Place, PriceForm
from tempsec_ref.lp.warm.signs import Int64s, Mask
from tempsec_ref.lp.warm.vertex import Vertex
from tempsec_ref.model.errors import UnfinishedError
from tempsec_ref.proved.contracts import Number, Request


class Simplex:
    """The basis has as many moves as there are resources. At its prices, every other move loses."""

    def __init__(self, resources: Sequence[str], spare: int = 0) -> None:
        self._moves = Moves(resources, spare)
        self._added = 0
        # The inverse: the row of a basic move is positive on it, and 0 on the other basic moves.
        self._rows = dict(enumerate(self._moves.changes))
        self._profit: IntVector = {VALUE: 1}  # value less cost, times a positive number

    def solve(self, seen: Sequence[Request], limits: Mapping[str, Number]) -> Vertex:
        """Return the one optimum. `seen` has grown since the last call."""
        moves = self._moves
        for request in seen[self._added :]:
            self._choose(moves.add(request))
        self._added = len(seen)
        moves.set_limits(limits)
        while True:
            if moves.table.is_stale:
                self._reframe()
            levels = self._levels()
            if (leaving := self._leaving(levels)) is None:
                break
            self._pivot(self._entering(leaving), leaving)
        prices = self._prices()
        if flaw := find_flaw(moves, levels, prices):
            raise UnfinishedError(
                f"An LP answer failed its exact check: {flaw}. Please report this."
            )
        return Vertex(moves, levels, prices)

    def _choose(self, item: LpItem) -> None:
        """Give a new item its best choice at the present prices."""
        profits = {move: dot(self._profit, self._moves.changes[move]) for move in item.moves}
        top = max(profits.values())
        if top < 0:
            return
        best = [move for move, profit in profits.items() if profit == top]
        if top > 0 and len(best) == 1:
            self._moves.make(best[0])
            return
        prices = self._prices()
        gains = {move: self._moves.gain(move, prices) for move in best}
        move = _greatest(gains, dict.fromkeys(best, 1))
        if gains[move][min(gains[move])] > 0:
            self._moves.make(move)

    def _reframe(self) -> None:
        basis = [self._moves.changes[move] for move in self._rows]
        self._moves.table.reframe([self._profit, *self._rows.values()], [{VALUE: 1}, *basis])

    def _levels(self) -> Levels:
        """Return how far each basic move must be made to use up the room."""
        moves, room = self._moves, self._moves.room
        return {
            move: (
                dot(row, room) * moves.items[move].denominator,
                dot(row, moves.changes[move]) * room[DENOMINATOR],
            )
            for move, row in self._rows.items()
        }

    def _leaving(self, levels: Levels) -> int | None:
        """Find the share that is furthest below 0, and return a basic move that stands for it."""
        moves = self._moves
        move_of = {moves.items[move]: move for move in levels}
        shares = [(move, level, False) for move, level in levels.items()]
        shares += [(move_of[item], rest, True) for item, rest in moves.remainders(levels).items()]
        depths = [
            (self._distance(move, top, bottom), move, is_remainder)
            for move, (top, bottom), is_remainder in shares
            if top < 0
        ]
        if not depths:
            return None
        _, move, is_remainder = min(depths)
        if is_remainder:
            self._turn_round(move)
        return move

    def _distance(self, move: int, top: int, bottom: int) -> Fraction:
        """Divide a share by its sensitivity to the limits, which leads to fewer pivots."""
        moves, row = self._moves, self._rows[move]
        reach = sum(abs(entry) * moves.limits.get(axis, 0) for axis, entry in row.items()) or 1
        return Fraction(
            top * dot(row, moves.changes[move]), bottom * moves.items[move].denominator * reach
        )

    def _turn_round(self, move: int) -> None:
        """Make a basic move, so that its level is the share of the choice that it leaves."""
        moves = self._moves
        moves.make(move)
        row = times(-1, self._rows[move])
        for sibling in moves.items[move].moves:
            if sibling != move and sibling in self._rows:
                row = eliminate(row, times(-1, self._rows[sibling]), moves.changes[sibling])
        self._rows[move] = row

    def _entering(self, leaving: int) -> int:
        """Of the moves that raise the leaving level, return the one that loses least for that."""
        table, row = self._moves.table, self._rows[leaving]
        others = self._moves.all_but(self._rows)
        profits = table.signs(self._profit, others)
        tied = others & (profits == 0)
        slopes = table.signs(row, tied)
        tied &= slopes < 0
        if not np.count_nonzero(tied):  # each of them loses some value
            tied = self._cheapest(self._profit, profits, row, slopes, others)
            if np.count_nonzero(tied) > 1:
                slopes = table.signs(row, tied)
                tied &= slopes < 0
        if np.count_nonzero(tied) == 1:
            return int(tied.argmax())
        return self._break_tie(leaving, slopes, tied)

    def _break_tie(self, leaving: int, slopes: Int64s, tied: Mask) -> int:
        """Among moves that lose the same value, find the one that loses least by rule 8."""
        moves, row = self._moves, self._rows[leaving]
        # The leaving move's own terms would add the same to every ratio.
        prices = self._tie_prices(move for move in self._rows if move != leaving)
        # Items in the basis have their own terms at places with a price, so no form covers them.
        finalists = [move for move in moves.siblings(self._rows) if tied[move]]
        tied[finalists] = False
        for (rank, _), (form, _) in sorted(prices.items()):
            # Before this rank only their own terms set moves apart: forward wins, backward loses.
            late = tied & (moves.ranks >= rank)
            if np.count_nonzero((tied ^ late) & moves.is_forward) or not np.count_nonzero(late):
                break
            terms = moves.table.signs(form, late)
            tied = late & (terms == 0)  # the cheapest, unless some term is positive
            if np.count_nonzero(late & (terms > 0)) or not np.count_nonzero(tied):
                tied = self._cheapest(form, terms, row, slopes, late)
            if np.count_nonzero(tied) == 1:
                break
        (left,) = tied.nonzero()
        if len(left) > 1:
            ranks, is_forward = moves.ranks[left], moves.is_forward[left]
            left = left[ranks == (ranks[is_forward].min() if is_forward.any() else ranks.max())]
        finalists += left.tolist()
        if len(finalists) == 1:
            return finalists[0]
        gains = {move: moves.gain(move, prices) for move in finalists}
        return _greatest(gains, {move: -dot(row, moves.changes[move]) for move in finalists})

    def _cheapest(
        self, form: IntVector, estimates: Int64s, row: IntVector, slopes: Int64s, among: Mask
    ) -> Mask:
        """Find the least form/row where `row` is negative, and mark the moves in that proportion.

        `estimates` and `slopes` are the two products, roughly. They only propose a move.
        """
        table, changes = self._moves.table, self._moves.changes
        (rivals,) = (among & (slopes < 0)).nonzero()
        guess = int(rivals[(estimates[rivals] / slopes[rivals]).argmin()]) if len(rivals) else None
        if guess is None or dot(row, changes[guess]) >= 0:
            guess = int((among & (table.signs(row, among) < 0)).argmax())
        # These would be the signs of the gains if the guess entered. One that is positive beats it.
        signs = table.signs(eliminate(form, row, changes[guess]), among)
        if cheaper := (among & (signs > 0)).nonzero()[0].tolist():
            best = min(
                (changes[move] for move in cheaper),
                key=lambda change: Fraction(dot(form, change), dot(row, change)),
            )
            signs = table.signs(eliminate(form, row, best), among)
        tied: Mask = among & (signs == 0)
        return tied

    def _pivot(self, entering: int, leaving: int) -> None:
        row, change = self._rows.pop(leaving), self._moves.changes[entering]
        self._profit = eliminate(self._profit, row, change)
        self._rows = {move: eliminate(other, row, change) for move, other in self._rows.items()}
        self._rows[entering] = times(-1, row)

    def _prices(self) -> dict[Place, PriceForm]:
        return {TOTAL: PriceForm(self._profit, self._profit[VALUE]), **self._tie_prices(self._rows)}

    def _tie_prices(self, basic: Iterable[int]) -> dict[Place, PriceForm]:
        """Return the prices that cancel the own terms of these basic moves."""
        prices: dict[Place, PriceForm] = {}
        for move in basic:
            row = self._rows[move]
            size = dot(row, self._moves.changes[move])
            for place, term in self._moves.own_terms(move).items():
                form, unit = prices.get(place, ({}, 1))
                prices[place] = PriceForm(combine(-term * unit, row, size, form), size * unit)
        return prices


def _greatest(gains: Mapping[int, Mapping[Place, int]], divisors: Mapping[int, int]) -> int:
    """Return the move whose gain over its divisor is greatest, compared place by place."""
    places, common = sorted(set().union(*gains.values())), lcm(*divisors.values())

    def quotient(move: int) -> list[int]:
        factor = common // divisors[move]
        return [gains[move].get(place, 0) * factor for place in places]

    return max(gains, key=quotient)
