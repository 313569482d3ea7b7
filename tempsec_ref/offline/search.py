"""Packing OPT by branch and bound. HiGHS suggests; every bound and schedule is exact."""

from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import accumulate
from math import inf

from tempsec_ref.offline.adviser import Advice, Adviser
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.dynamic_program import STATES_OF_A_BRIEF_TRY, solve_dynamically
from tempsec_ref.offline.timeline import Timeline
from tempsec_ref.proved.contracts import Contract

_NODES_BEFORE_A_SHORTCUT = 50
"""Most searches end within this many nodes. The rest try a brief shortcut, and then a long one."""

_LARGE = 200
"""With more columns than this, nodes are slow, and the shortcuts come first."""


@dataclass(frozen=True, slots=True)
class _Node:
    """All schedules that have the `taken` columns and some `free` ones. None beats `bound`."""

    taken: tuple[int, ...]
    free: frozenset[int]
    bound: int


class Search:
    """A search that can be stopped and taken up again. Creating it solves the root.

    It starts from the `known` contracts, which must be a feasible schedule.
    """

    def __init__(self, timeline: Timeline, deadline: Deadline, known: Container[Contract]) -> None:
        self._timeline, self._columns = timeline, timeline.columns
        self._group_of = [group for group in timeline.groups for _ in group]
        amounts = [amount for column in self._columns for _, amount in column.spans]
        self._precision = max(amounts, default=1) << 40
        self._adviser = Adviser(timeline, self._precision)
        self._best = [place for place, each in enumerate(self._columns) if each.contract in known]
        self._best_value = sum(self._columns[column].value for column in self._best)
        self._everything = frozenset(range(len(self._columns)))
        root = self._adviser.relax((), self._everything, deadline)
        self.prices = timeline.prices([Fraction(rate, self._precision) for rate in root.rates])
        total = sum(column.value for column in self._columns)
        self._stack = self._branch(_Node((), self._everything, total), root)

    @property
    def best(self) -> list[Contract]:
        """The best schedule found so far."""
        return [self._columns[column].contract for column in self._best]

    @property
    def lower(self) -> Fraction:
        """What that schedule earns."""
        return self._best_value * self._timeline.unit

    @property
    def upper(self) -> Fraction:
        """A value that no schedule exceeds."""
        return max([self._best_value, *(node.bound for node in self._stack)]) * self._timeline.unit

    def advance(self, deadline: Deadline, has_enough: Callable[[], bool]) -> bool:
        """Search until the deadline, unless the caller has enough. Tell whether no need is left."""
        shortcuts = [partial(self._shortcut, is_brief=each) for each in (True, False)]
        patience = 0 if len(self._columns) > _LARGE else _NODES_BEFORE_A_SHORTCUT
        nodes = 0
        while self._stack and not has_enough():
            if deadline.has_passed:
                return False
            if shortcuts and nodes == patience and self._stack[-1].bound > self._best_value:
                shortcuts.pop(0)(deadline)
                nodes = 0
                continue
            nodes = min(nodes + 1, patience)
            node = self._stack.pop()
            if node.bound > self._best_value:
                advice = self._adviser.relax(node.taken, node.free, deadline)
                self._stack += self._branch(node, advice)
        return True

    def _shortcut(self, deadline: Deadline, *, is_brief: bool) -> None:
        """End the search by dynamic programming, or else ask HiGHS for a better schedule.

        Often a better schedule is all that the bound lacks, and HiGHS finds it at once.
        """
        most_states, share = (STATES_OF_A_BRIEF_TRY, 1 / 10) if is_brief else (inf, 3 / 4)
        best = solve_dynamically(self._timeline, deadline.part(1 / 2), most_states)
        if best is None:
            adviser = Adviser(self._timeline, 1)
            shares = adviser.schedule(deadline.part(share), branches=not is_brief)
            self._complete((), self._everything, shares)
        else:
            self._complete(best, (), ())
            self._stack.clear()

    def _branch(self, node: _Node, advice: Advice) -> list[_Node]:
        """Return nodes that between them hold every schedule here that beats the best so far."""
        gains, ceiling = self._price(node, advice.rates)
        bound = min(node.bound, ceiling // self._precision)
        if bound > self._best_value:
            self._complete(node.taken, node.free, advice.shares)
        if bound <= self._best_value:
            return []
        spare = ceiling - (self._best_value + 1) * self._precision
        room = self._room_after(node.taken)
        free = frozenset(
            column
            for column in node.free
            if self._top_gain(column, gains) - gains[column] <= spare and self._fits(column, room)
        )
        if not free:
            return []
        column = min(free, key=lambda each: (abs(advice.shares[each] - 1 / 2), -gains[each]))
        return [
            _Node(node.taken, free - {column}, bound),
            _Node((*node.taken, column), free.difference(self._group_of[column]), bound),
        ]

    def _price(self, node: _Node, rates: Sequence[int]) -> tuple[dict[int, int], int]:
        """Return each free column's gain after charges, and the bound that weak duality gives."""
        totals = [0, *accumulate(rates)]

        def gain(place: int) -> int:
            column = self._columns[place]
            charge = sum(
                size * (totals[span.stop] - totals[span.start]) for span, size in column.spans
            )
            return column.value * self._precision - charge

        gains = {column: gain(column) for column in node.free}
        checkpoints = self._timeline.checkpoints
        rent = sum(rate * each.limit for rate, each in zip(rates, checkpoints, strict=True))
        open_groups = {self._group_of[column].start for column in node.free}
        profit = sum(self._top_gain(column, gains) for column in open_groups)
        return gains, rent + profit + sum(map(gain, node.taken))

    def _top_gain(self, column: int, gains: dict[int, int]) -> int:
        return max(0, *(gains.get(sibling, 0) for sibling in self._group_of[column]))

    def _complete(self, taken: Sequence[int], free: Iterable[int], shares: Sequence[float]) -> None:
        """Add columns that fit, in the order advised, and keep the result if it is the best yet."""
        chosen, room = list(taken), self._room_after(taken)
        served: set[int] = set()
        for column in sorted(free, key=lambda each: (-shares[each], -self._columns[each].value)):
            if self._group_of[column].start not in served and self._fits(column, room):
                chosen.append(column)
                served.add(self._group_of[column].start)
                self._occupy(column, room)
        value = sum(self._columns[column].value for column in chosen)
        if value > self._best_value:
            self._best, self._best_value = chosen, value

    def _room_after(self, taken: Iterable[int]) -> list[int]:
        room = [checkpoint.limit for checkpoint in self._timeline.checkpoints]
        for column in taken:
            self._occupy(column, room)
        return room

    def _fits(self, column: int, room: list[int]) -> bool:
        spans = self._columns[column].spans
        return all(size <= min(room[span.start : span.stop]) for span, size in spans)

    def _occupy(self, column: int, room: list[int]) -> None:
        for span, size in self._columns[column].spans:
            room[span.start : span.stop] = [left - size for left in room[span.start : span.stop]]
