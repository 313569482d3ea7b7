# Written from spec/README.md. Test: tempsec conform -- python spec/candidates/candidate.py
"""An exact candidate for Algorithms 1, 2 and 3, with all five extensions."""

import json
import sys
from bisect import bisect
from fractions import Fraction
from heapq import heappop, heappush
from itertools import pairwise
from typing import Any

Message = dict[str, Any]  # Any: parsed JSON, which the protocol promises is valid
Amounts = dict[str, Fraction]  # by resource
Option = tuple[Fraction, Amounts]  # value and demand
Vector = dict[int, Fraction]  # zeros are left out, since most entries are zero
ZERO, ONE = Fraction(0), Fraction(1)


def amounts(fields: Message) -> Amounts:
    """Read a number for each resource."""
    return {name: Fraction(number) for name, number in fields.items()}


def add(target: Vector, factor: Fraction, source: Vector) -> None:
    """Add factor * source to target."""
    for i, entry in source.items():
        target[i] = target.get(i, ZERO) + factor * entry
        if not target[i]:
            del target[i]


def solve(items: list[list[Option]], limits: Amounts) -> list[list[Fraction]]:
    """Return each option's x in the lexicographically greatest optimum, by the simplex method."""
    # Coordinates: the objective, each x, then the slack of each resource and of each item.
    # Rule 8 then asks for the greatest point, compared coordinate by coordinate.
    columns = [(k, option) for k, options in enumerate(items) for option in options]
    slack = {row: i for i, row in enumerate([*limits, *range(len(items))], 1 + len(columns))}
    point = {slack[name]: limit for name, limit in limits.items() if limit}
    point |= {slack[k]: ONE for k in range(len(items))}
    edges: dict[int, Vector] = {}  # how the point moves as each nonbasic variable rises from 0
    for j, (k, (value, demand)) in enumerate(columns, 1):
        edge = {0: value, j: ONE, slack[k]: -ONE} | {slack[r]: -a for r, a in demand.items()}
        edges[j] = {i: entry for i, entry in edge.items() if entry}
    # The first variable enters and the first leaves (Bland's rule), so the loop cannot cycle.
    # Any fixed order will do for that, and the one by density needs few pivots.
    density = {
        j: value / (sum(demand.values()) or 1) for j, (_, (value, demand)) in enumerate(columns, 1)
    }
    order = [*sorted(density, key=lambda j: -density[j]), *slack.values()]
    turn = {j: place for place, j in enumerate(order)}
    while entering := next((j for j in order if j in edges and edges[j][min(edges[j])] > 0), 0):
        edge = edges.pop(entering)
        step, _, leaving = min(
            (point.get(i, ZERO) / -a, turn[i], i) for i, a in edge.items() if a < 0
        )
        add(point, step, edge)
        edges[leaving] = pivot = {i: entry / edge[leaving] for i, entry in edge.items()}
        for other in edges.values():
            if other is not pivot and leaving in other:
                add(other, -other[leaving], pivot)
    xs = (point.get(j, ZERO) for j in range(1, 1 + len(columns)))
    return [[next(xs) for _ in options] for options in items]


class Item:
    """An arrival, in one shape for all three problems."""

    def __init__(self, message: Message, gamma: Fraction) -> None:
        """Read an arrival; a plain item counts as one option."""
        self.arrival = Fraction(message["arrival"])
        self.duration = Fraction(message.get("duration", gamma))
        self.coin = Fraction(message.get("coin", 0))
        self.order = (message["tiebreak"], message["id"])  # Python compares by code point
        self.options = [
            (Fraction(option["value"]), amounts(option.get("demand", {"slots": 1})))
            for option in message.get("options", [message])
        ]
        self.columns = self.options  # as Algorithm 2's LP counts them
        self.rank = (-self.options[0][0] / self.duration, self.order)  # smaller is better


class Run:
    """The state of one case."""

    def __init__(self, start: Message) -> None:
        """Begin a case from its start message."""
        self.start = start
        self.gamma = Fraction(start["gamma"])
        self.capacities = amounts(start.get("capacities", {"slots": start.get("capacity")}))
        self.budgets = amounts(start.get("budgets", {}))
        self.seen: list[Item] = []
        self.count, self.length = 0, ZERO  # of the best items seen, as GreedyRoundUp took them
        self.held: list[tuple[Fraction, tuple[int, str], Amounts]] = []  # a heap, by end
        self.load = dict.fromkeys([*self.capacities, *self.budgets], ZERO)

    def share(self, time: Fraction) -> Fraction:
        """Return F(time), which is time itself unless there is an arrival_cdf."""
        cdf = self.start.get("arrival_cdf", [[0, 0], [1, 1]])
        segments = pairwise((Fraction(t), Fraction(f)) for t, f in cdf)
        (t0, f0), (t1, f1) = next((a, b) for a, b in segments if time <= b[0])
        return f0 + (f1 - f0) * (time - t0) / (t1 - t0)

    def tentative(self, item: Item) -> int | None:
        """Return the number of the tentative option, or None if the item is not tentative."""
        t = self.share(item.arrival)
        if self.start["problem"] == "packing":
            scale = t * (1 - Fraction(self.start["epsilon"]))
            limits = {name: scale * b / self.gamma for name, b in self.capacities.items()}
            limits |= {name: scale * b for name, b in self.budgets.items()}
            item.columns = self.columns(item)
            self.seen.append(item)
            self.seen.sort(key=lambda other: other.order)
            xs = solve([other.columns for other in self.seen], limits)[self.seen.index(item)]
            return next((k for k in range(len(xs)) if sum(xs[: k + 1]) > item.coin), None)
        place = bisect(self.seen, item.rank, key=lambda other: other.rank)
        self.seen.insert(place, item)
        room = t * self.capacities["slots"]
        if self.start["problem"] == "identical":
            return 0 if place < room // self.gamma else None
        if place < self.count:
            self.count, self.length = self.count + 1, self.length + item.duration
        return 0 if place < self.greedy_round_up(Fraction(self.start["alpha"]) * room) else None

    def columns(self, item: Item) -> list[Option]:
        """Return an item's options as the LP counts them: capacities in proportion to duration."""
        part = item.duration / self.gamma
        return [
            (value, {name: a if name in self.budgets else a * part for name, a in demand.items()})
            for value, demand in item.options
        ]

    def greedy_round_up(self, budget: Fraction) -> int:
        """Return how many items rule 7 takes, by adjusting the last answer."""
        while self.count < len(self.seen) and self.length < budget:
            self.length += self.seen[self.count].duration
            self.count += 1
        while self.count and self.length - self.seen[self.count - 1].duration >= budget:
            self.count -= 1
            self.length -= self.seen[self.count].duration
        return self.count

    def fits(self, now: Fraction, demand: Amounts) -> bool:
        """Say whether the demand fits; no accepted item starts later, so now is the peak."""
        closed = self.start.get("interval", "closed") == "closed"
        while self.held and (self.held[0][0] < now if closed else self.held[0][0] <= now):
            for name, amount in heappop(self.held)[2].items():
                if name not in self.budgets:
                    self.load[name] -= amount
        limits = self.capacities | self.budgets
        return all(self.load[name] + amount <= limits[name] for name, amount in demand.items())

    def decide(self, message: Message) -> Message:
        """Answer one arrival."""
        item = Item(message, self.gamma)
        option = self.tentative(item)
        if option is None or not self.fits(item.arrival, demand := item.options[option][1]):
            return {"id": message["id"], "accepted": False}
        heappush(self.held, (item.arrival + item.duration, item.order, demand))
        for name, amount in demand.items():
            self.load[name] += amount
        answer = {"id": message["id"], "accepted": True}
        return answer | {"option": option} if "options" in message else answer


def main() -> None:
    """Speak the protocol until the input ends."""
    for line in sys.stdin:
        message = json.loads(line, parse_float=Fraction)  # a JSON number means exactly its digits
        if message["type"] == "start":
            run = Run(message)
        else:
            sys.stdout.write(json.dumps(run.decide(message)) + "\n")
            sys.stdout.flush()  # the next arrival waits for this answer


if __name__ == "__main__":
    main()
