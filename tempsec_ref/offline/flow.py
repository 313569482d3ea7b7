"""OPT for one kind of slot, as an exact min-cost flow.

Node k lies before checkpoint k. Each of the B slots is a path from the first node to the last: it
serves a contract across that contract's span, or idles across one checkpoint. The method keeps
prices and flow complementary, and routes each imbalance along a cheapest path.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import accumulate, pairwise

from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.timeline import Timeline

_UNAIDED_WORK = 300_000
"""Up to this many slots times columns, routing every slot is quicker than asking HiGHS."""


def best_flow(timeline: Timeline, deadline: Deadline) -> tuple[list[int] | None, list[int]]:
    """Return the optimal columns, or None if time ran out, and a rate for each checkpoint."""
    slots = timeline.checkpoints[0].limit if timeline.checkpoints else 0
    network = _Network(timeline, slots)
    if slots * len(timeline.columns) > _UNAIDED_WORK:
        from tempsec_ref.offline.adviser import Adviser  # loads HiGHS

        advice = Adviser(timeline, 1).relax((), range(len(timeline.columns)), deadline)
        network.start_from(advice.rates, advice.shares)
    else:
        network.start_empty()
    finished = network.balance(deadline)
    rates = [later - earlier for earlier, later in pairwise(network.potentials)]
    return network.taken() if finished else None, rates


class _Network:
    """Arc 2i is column i, and the idle arcs follow. Arc a ^ 1 undoes arc a."""

    def __init__(self, timeline: Timeline, slots: int) -> None:
        self._columns = timeline.columns
        self._slots = slots
        nodes = len(timeline.checkpoints) + 1
        self._heads: list[int] = []
        self._profits: list[int] = []
        self._room: list[int] = []
        self._leaving: list[list[int]] = [[] for _ in range(nodes)]
        for column in timeline.columns:
            span = column.spans[0][0] if column.spans else range(0)
            self._add_arc(span.start, span.stop, column.value, 1)
        for node in range(nodes - 1):
            # This room is never used up, which keeps every rate at 0 or more.
            self._add_arc(node, node + 1, 0, slots + 2 * len(timeline.columns) * nodes)
        self.potentials = [0] * nodes
        self._excess = [0] * nodes
        self._excess[0] += slots
        self._excess[-1] -= slots

    def start_empty(self) -> None:
        """Price by the best path of a single slot, at which no contract shows a profit."""
        for node, arcs in enumerate(self._leaving):
            for arc in arcs:
                head = self._heads[arc]
                if head > node:
                    reach = self.potentials[node] + self._profits[arc]
                    self.potentials[head] = max(self.potentials[head], reach)
        self._take_profitable([0.0] * len(self._columns))

    def start_from(self, rates: Sequence[int], shares: Sequence[float]) -> None:
        """Start as near to a guess as complementary slackness allows."""
        self.potentials = [0, *accumulate(rates)]
        self._take_profitable(shares)
        unused = list(accumulate(self._excess))
        for node, rate in enumerate(rates):
            if rate == 0 and unused[node] > 0:
                self._push(2 * (len(self._columns) + node), unused[node])

    def balance(self, deadline: Deadline) -> bool:
        """Route all excess, and tell whether that was done in time."""
        for node in range(len(self._excess)):
            while self._excess[node] > 0:
                if deadline.has_passed:
                    return False
                path = self._cheapest_path(node)
                wanted = -self._excess[self._heads[path[0]]]
                amount = min(self._excess[node], wanted, *(self._room[arc] for arc in path))
                for arc in path:
                    self._push(arc, amount)
        return True

    def taken(self) -> list[int]:
        """Return the columns that carry flow."""
        return [column for column in range(len(self._columns)) if self._room[2 * column] == 0]

    def _add_arc(self, tail: int, head: int, profit: int, room: int) -> None:
        if tail != head:
            self._leaving[tail].append(len(self._heads))
            self._leaving[head].append(len(self._heads) + 1)
        self._heads += [head, tail]
        self._profits += [profit, -profit]
        self._room += [room, 0]

    def _take_profitable(self, shares: Sequence[float]) -> None:
        for column, share in enumerate(shares):
            head, tail = self._heads[2 * column : 2 * column + 2]
            gain = self._profits[2 * column] - self.potentials[head] + self.potentials[tail]
            if gain > 0 or (gain == 0 and share > 1 / 2):
                self._push(2 * column, 1)

    def _push(self, arc: int, amount: int) -> None:
        self._room[arc] -= amount
        self._room[arc ^ 1] += amount
        self._excess[self._heads[arc]] += amount
        self._excess[self._heads[arc ^ 1]] -= amount

    def _cheapest_path(self, source: int) -> list[int]:
        """Find the nearest deficit by Dijkstra's method, reprice, and return the arcs backwards."""
        heads, profits, room, potentials = self._heads, self._profits, self._room, self.potentials
        distances, reached_by = {source: 0}, {}
        settled: list[int] = []
        queue = [(0, source)]
        while True:
            distance, node = heappop(queue)
            if distance > distances[node]:
                continue
            if self._excess[node] < 0:
                break
            settled.append(node)
            base = distance - potentials[node]
            for arc in self._leaving[node]:
                if room[arc]:
                    head = heads[arc]
                    further = base + potentials[head] - profits[arc]
                    if head not in distances or further < distances[head]:
                        distances[head], reached_by[head] = further, arc
                        heappush(queue, (further, head))
        for passed in settled:
            potentials[passed] += distance - distances[passed]
        path = []
        while node != source:
            path.append(reached_by[node])
            node = heads[path[-1] ^ 1]
        return path
