"""The LP as seen from one whole choice for each item: the moves away from it, and the room left."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tempsec_ref.lp.warm.int_vectors import VALUE, IntVector, combine, dot, reduced
from tempsec_ref.lp.warm.signs import Mask, SignTable
from tempsec_ref.model.scaling import common_denominator, scaled
from tempsec_ref.proved.checkers.program import tie_order
from tempsec_ref.proved.contracts import Number, Request

DENOMINATOR = -1
"""The axis on which the room keeps the denominator of its other entries."""

Place = tuple[int, int]
"""An entry of rule 8's objective: an item's rank in tie order, and one of its options."""

TOTAL: Place = (-1, 0)
"""The entry for the total value, which comes before every x."""

_AFTER_EVERY_ITEM = 2**62


class PriceForm(NamedTuple):
    """The prices at one place. A move gains form·change/`unit` there, besides its own x."""

    form: IntVector
    unit: int


Prices = Mapping[Place, PriceForm]
Ratio = tuple[int, int]
"""A numerator and a positive denominator; several times faster than a Fraction."""

Levels = Mapping[int, Ratio]


@dataclass(slots=True, eq=False)
class LpItem:
    """`choices` are the options and then refusal, each as value and demand over `denominator`."""

    choices: list[IntVector]
    denominator: int
    moves: range
    chosen: int


class Moves:
    """Moves are numbered, and each list and array here has an entry for each.

    The first ones leave a unit of a resource idle. Each belongs to an item without options.
    `spare` axes are for resources that are named only later.
    """

    def __init__(self, resources: Sequence[str], spare: int = 0) -> None:
        self.axes = count = len(resources) + spare
        self.axis_of = {name: axis for axis, name in enumerate(resources, start=1)}
        self._order: list[tuple[int, str]] = []
        self._limits_denominator = 1
        self.in_tie_order: list[LpItem] = []
        self.limits: IntVector = {}
        self.room: IntVector = {DENOMINATOR: 1}
        self.items = [LpItem([{}], 1, range(move, move + 1), 0) for move in range(count)]
        self.targets = [0] * count
        self.changes = [{axis: 1} for axis in range(1, count + 1)]  # target less chosen
        self.ranks = np.full(count, _AFTER_EVERY_ITEM)
        self.is_forward = np.zeros(count, np.bool_)  # to an earlier choice, which rule 8 prefers
        self.table = SignTable(count + 1)
        for move, change in enumerate(self.changes):
            self.table.put(move, change)

    def add(self, request: Request) -> LpItem:
        """Add an item, as refused."""
        for name in (name for each in request.contracts for name, _ in each.demand):
            self.axis_of.setdefault(name, len(self.axis_of) + 1)
        options = [
            {VALUE: each.value, **{self.axis_of[name]: amount for name, amount in each.demand}}
            for each in request.contracts
        ]
        denominator = common_denominator(each for option in options for each in option.values())
        choices = [_whole(option, denominator) for option in options]
        count, start = len(options), len(self.items)
        item = LpItem([*choices, {}], denominator, range(start, start + count), chosen=count)
        rank = bisect_left(self._order, tie_order(request))
        self._order.insert(rank, tie_order(request))
        self.in_tie_order.insert(rank, item)
        self.items += [item] * count
        self.targets += range(count)
        self.changes += choices
        self.ranks = np.concatenate((self.ranks + (self.ranks >= rank), [rank] * count))
        self.is_forward = np.concatenate((self.is_forward, [True] * count))
        for move in item.moves:
            self.table.put(move, self.changes[move])
        return item

    def set_limits(self, limits: Mapping[str, Number]) -> None:
        """Replace the right-hand side."""
        denominator = common_denominator(limits.values())
        vector = _whole({self.axis_of[name]: size for name, size in limits.items()}, denominator)
        without_limits = _room_after(self.room, self.limits, 1, self._limits_denominator)
        self.room = _room_after(without_limits, vector, -1, denominator)
        self.limits, self._limits_denominator = vector, denominator

    def make(self, move: int) -> None:
        """Make a move in full. Its number then stands for the way back."""
        item = self.items[move]
        self.room = _room_after(self.room, self.changes[move], 1, item.denominator)
        item.chosen, self.targets[move] = self.targets[move], item.chosen
        for each in item.moves:
            target = self.targets[each]
            self.changes[each] = combine(1, item.choices[target], -1, item.choices[item.chosen])
            self.is_forward[each] = target < item.chosen
            self.table.put(each, self.changes[each])

    def siblings(self, some: Iterable[int]) -> list[int]:
        """Return all the moves of the items that these belong to."""
        items = dict.fromkeys(self.items[move] for move in some)
        return [move for item in items for move in item.moves]

    def all_but(self, some: Iterable[int]) -> Mask:
        """Mark every other move."""
        mask = np.ones(len(self.items), np.bool_)
        mask[list(some)] = False
        return mask

    def remainders(self, levels: Levels) -> dict[LpItem, Ratio]:
        """Return the share of each moved item that stays with its whole choice."""
        shares: dict[LpItem, Ratio] = {}
        for move, (top, bottom) in levels.items():
            if move >= self.axes:
                rest, whole = shares.get(self.items[move], (1, 1))
                shares[self.items[move]] = rest * bottom - top * whole, whole * bottom
        return shares

    def own_terms(self, move: int) -> dict[Place, int]:
        """Return the x that a move raises and the x that it lowers, over its item's denominator."""
        item, rank = self.items[move], int(self.ranks[move])
        ends = (self.targets[move], item.denominator), (item.chosen, -item.denominator)
        return {(rank, choice): term for choice, term in ends if choice < len(item.choices) - 1}

    def gain(self, move: int, prices: Prices) -> dict[Place, int]:
        """Return the entries of a gain that are not 0, times their unit and item's denominator."""
        terms, change = self.own_terms(move), self.changes[move]
        for place, (form, unit) in prices.items():
            if term := terms.pop(place, 0) * unit + dot(form, change):
                terms[place] = term
        return terms


def _room_after(room: IntVector, vector: IntVector, numerator: int, denominator: int) -> IntVector:
    """Take a multiple of a vector from the room."""
    return reduced(combine(denominator, room, -numerator * room[DENOMINATOR], vector))


def _whole(entries: Mapping[int, Number], denominator: int) -> IntVector:
    return {axis: scaled(entry, denominator) for axis, entry in entries.items() if entry}
