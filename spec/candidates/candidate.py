# Written from spec/README.md. Test: tempsec conform -- python spec/candidates/candidate.py
"""An exact candidate for Algorithms 1, 2 and 3, with all four extensions."""

import json
import sys
from fractions import Fraction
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
    # The least index enters and the least leaves (Bland's rule), so the loop cannot cycle.
    while rising := [j for j, edge in edges.items() if edge[min(edge)] > 0]:
        edge = edges.pop(min(rising))
        step, leaving = min((point.get(i, ZERO) / -a, i) for i, a in edge.items() if a < 0)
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
            (Fraction(option["value"]), amounts(option.get("demand", {})))
            for option in message.get("options", [message])
        ]

    def rank(self) -> tuple[Fraction, tuple[int, str]]:
        """Return a key that is smaller for a better item (rule 4)."""
        return -self.options[0][0] / self.duration, self.order


class Run:
    """The state of one case."""

    def __init__(self, start: Message) -> None:
        """Begin a case from its start message."""
        self.start = start
        self.gamma = Fraction(start["gamma"])
        self.capacities = amounts(start.get("capacities", {}))
        self.budgets = amounts(start.get("budgets", {}))
        self.seen: list[Item] = []
        self.accepted: list[tuple[Fraction, Amounts]] = []  # end and demand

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
            self.seen.sort(key=lambda other: other.order)
            xs = solve([other.options for other in self.seen], limits)[self.seen.index(item)]
            return next((k for k in range(len(xs)) if sum(xs[: k + 1]) > item.coin), None)
        better = [other.duration for other in self.seen if other.rank() < item.rank()]
        room = t * self.start["capacity"]
        if self.start["problem"] == "identical":
            return 0 if len(better) < room // self.gamma else None
        return 0 if sum(better) < Fraction(self.start["alpha"]) * room else None

    def fits(self, now: Fraction, demand: Amounts) -> bool:
        """Say whether the demand fits; no accepted item starts later, so now is the peak."""
        closed = self.start.get("interval", "closed") == "closed"
        held = [d for end, d in self.accepted if now < end or (closed and now == end)]
        if self.start["problem"] != "packing":
            return len(held) < int(self.start["capacity"])
        spent = [d for _, d in self.accepted]
        return all(
            sum(d.get(name, ZERO) for d in [demand, *holders]) <= limit
            for limits, holders in [(self.capacities, held), (self.budgets, spent)]
            for name, limit in limits.items()
        )

    def decide(self, message: Message) -> Message:
        """Answer one arrival."""
        item = Item(message, self.gamma)
        self.seen.append(item)
        option = self.tentative(item)
        if option is None or not self.fits(item.arrival, demand := item.options[option][1]):
            return {"id": message["id"], "accepted": False}
        self.accepted.append((item.arrival + item.duration, demand))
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
