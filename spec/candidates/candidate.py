"""All three algorithms and the extensions, from spec/README.md, on the standard library alone.

tempsec conform -- python spec/candidates/candidate.py
"""

import json
import sys
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any

Json = dict[str, Any]  # Any: messages are JSON
Row = list[Fraction]


def options_of(item: Json) -> list[Json]:
    """Return an item's options; a plain item is its own only one."""
    return list(item.get("options", [item]))


def maximise(values: Row, rows: list[Row], limits: Row) -> Row:
    """Return the lexicographically greatest optimum, by the simplex method with Bland's rule.

    A variable at its upper bound is replaced by its distance from that bound.
    """
    width = len(values)
    table = [[*row, *(Fraction(i == k) for k in range(len(rows)))] for i, row in enumerate(rows)]
    levels, basis = list(limits), list(range(width, width + len(rows)))
    signs = [1] * (width + len(rows))

    def improves(column: int) -> bool:
        if column in basis:
            return False
        moves = {b: -row[column] * signs[b] for b, row in zip(basis, table, strict=True)}
        moves[column] = Fraction(signs[column])
        changes = [(j, move) for j, move in sorted(moves.items()) if j < width and move]
        gain = sum(values[j] * move for j, move in changes)
        return bool(changes) and (gain or changes[0][1]) > 0

    def flip(column: int) -> None:
        signs[column] *= -1
        for i, row in enumerate(table):
            levels[i], row[column] = levels[i] - row[column], -row[column]

    while (entering := next(filter(improves, range(len(signs))), None)) is not None:
        stops = [(Fraction(1), entering, -1)] if entering < width else []
        for i, row in enumerate(table):
            if row[entering] > 0 or (row[entering] < 0 and basis[i] < width):
                stops.append(((levels[i] - (row[entering] < 0)) / row[entering], basis[i], i))
        _, leaving, place = min(stops)
        if place < 0 or table[place][entering] < 0:
            flip(leaving)
        if place >= 0:
            pivot(table, levels, place, entering)
            basis[place] = entering
    level_of = dict(zip(basis, levels, strict=True))
    return [(signs[j] < 0) + signs[j] * level_of.get(j, Fraction(0)) for j in range(width)]


def pivot(table: list[Row], levels: Row, place: int, column: int) -> None:
    """Make a column the unit vector of a row."""
    lead = table[place][column]
    table[place], levels[place] = [entry / lead for entry in table[place]], levels[place] / lead
    for i, row in enumerate(table):
        if i != place and (factor := row[column]):
            table[i] = [a - factor * b for a, b in zip(row, table[place], strict=True)]
            levels[i] -= factor * levels[place]


class Case:
    """The state of one case."""

    def __init__(self, start: Json) -> None:
        self.start, self.gamma = start, Fraction(start["gamma"])
        self.budgets = start.get("budgets", {})
        limits = start.get("capacities", {"slot": start.get("capacity")}) | self.budgets
        self.limits = {name: Fraction(size) for name, size in limits.items()}
        self.seen: list[Json] = []
        self.held: list[tuple[Fraction, Json]] = []

    def answer(self, item: Json) -> Json:
        """Decide an arrival."""
        item |= {name: Fraction(item[name]) for name in ("arrival", "value") if name in item}
        item["duration"] = Fraction(item.get("duration", self.gamma))
        self.seen.append(item)
        select = self.by_lp if self.start["problem"] == "packing" else self.by_rank
        option = select(item, self.elapsed(item["arrival"]))
        demand = options_of(item)[option or 0].get("demand", {"slot": 1})
        if option is None or not self.fits(item["arrival"], demand):
            return {"id": item["id"], "accepted": False}
        self.held.append((item["arrival"] + item["duration"], demand))
        return {"id": item["id"], "accepted": True} | (
            {"option": option} if "options" in item else {}
        )

    def elapsed(self, time: Fraction) -> Fraction:
        """Return F(time)."""
        curve = [
            tuple(map(Fraction, point)) for point in self.start.get("arrival_cdf", [(0, 0), (1, 1)])
        ]
        (t0, f0), (t1, f1) = next(piece for piece in pairwise(curve) if time <= piece[1][0])
        return f0 + (f1 - f0) * (time - t0) / (t1 - t0)

    def fits(self, now: Fraction, demand: Json) -> bool:
        """Tell whether a demand fits beside what is held."""
        is_closed = self.start.get("interval") != "half_open"
        for name, amount in demand.items():
            held = (
                Fraction(other.get(name, 0))
                for end, other in self.held
                if name in self.budgets or end > now or (is_closed and end == now)
            )
            if sum(held) + Fraction(amount) > self.limits[name]:
                return False
        return True

    def by_rank(self, item: Json, share: Fraction) -> int | None:
        """Select as Algorithm 1 or 3 does. With equal durations, density orders as value does."""
        item["key"] = (-item["value"] / item["duration"], item["tiebreak"], item["id"])
        better = [other["duration"] for other in self.seen if other["key"] < item["key"]]
        if self.start["problem"] == "identical":
            return 0 if len(better) < share * self.limits["slot"] // self.gamma else None
        return (
            0 if sum(better) < Fraction(self.start["alpha"]) * share * self.limits["slot"] else None
        )

    def by_lp(self, item: Json, share: Fraction) -> int | None:
        """Select as Algorithm 2 does."""
        self.seen.sort(key=lambda each: (each["tiebreak"], each["id"]))
        columns = [(each, option) for each in self.seen for option in options_of(each)]
        scale = share * (1 - Fraction(self.start["epsilon"]))
        rows = [
            [Fraction(option["demand"].get(name, 0)) for _, option in columns]
            for name in self.limits
        ]
        limits = [
            scale * size / (1 if name in self.budgets else self.gamma)
            for name, size in self.limits.items()
        ]
        for each in self.seen:
            if "options" in each:
                rows.append([Fraction(owner is each) for owner, _ in columns])
                limits.append(Fraction(1))
        solution = maximise([Fraction(option["value"]) for _, option in columns], rows, limits)
        sums = accumulate(
            x for x, (owner, _) in zip(solution, columns, strict=True) if owner is item
        )
        return next(
            (place for place, total in enumerate(sums) if Fraction(item["coin"]) < total), None
        )


def main() -> None:
    """Speak the protocol."""
    for message in map(json.loads, sys.stdin):
        if message["type"] == "start":
            case = Case(message)
        else:
            sys.stdout.write(json.dumps(case.answer(message)) + "\n")
            sys.stdout.flush()


if __name__ == "__main__":
    main()
