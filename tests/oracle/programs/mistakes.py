"""Plausible wrong implementations, each a small change to the example candidate."""

from tests.support import ROOT

SOURCE = (ROOT / "spec" / "candidates" / "candidate.py").read_text("utf-8")

CUTOFF = "place < room // self.gamma"
BUDGET = 'Fraction(self.start["alpha"]) * room'
PREFIX = f"place < self.greedy_round_up({BUDGET})"
DENSER = "sum(each.duration for each in self.seen[:place])"
PLACE = "bisect(self.seen, item.rank, key=lambda other: other.rank)"
ORDER = '(message["tiebreak"], message["id"])'
RANK = "-self.options[0][0] / self.duration"
ENDED = "self.held[0][0] < now if closed else self.held[0][0] <= now"
END = "item.arrival + item.duration"
REFUSE = 'return {"id": message["id"], "accepted": False}'
SEE = "self.seen.insert(place, item)"
SCALE = 't * (1 - Fraction(self.start["epsilon"]))'
LIMIT = "scale * b / self.gamma"
SORT = "self.seen.sort(key=lambda other: other.order)"
COIN = "sum(xs[: k + 1]) > item.coin"
LOAD = "self.load[name] + amount <= limits[name]"
TINY = "Fraction(1, 10**12)"

IDENTICAL = {
    "cut-off rounded up": (CUTOFF, "place < room / self.gamma"),
    "cut-off rounded to nearest": (CUTOFF, "place + 0.5 <= room / self.gamma"),
    "cut-off at least one": (CUTOFF, "place < max(1, room // self.gamma)"),
    "cut-off in floats": (CUTOFF, "place < int(float(room) / float(self.gamma))"),
    "cut-off with a tolerance": (CUTOFF, f"place < (room + {TINY}) // self.gamma"),
    "floor before the capacity": (CUTOFF, 'place < t // self.gamma * self.start["capacity"]'),
    "whole turns for 1/gamma": (CUTOFF, "place < int(room * -(-1 // self.gamma))"),
    "rank from zero": (CUTOFF, "place <= room // self.gamma"),
    "waits for a full sample": (CUTOFF, f"{CUTOFF} <= len(self.seen)"),
    "ties all count as worse": (PLACE, "sum(other.rank[0] < item.rank[0] for other in self.seen)"),
    "oldest wins ties": (PLACE, "sum(other.rank[0] <= item.rank[0] for other in self.seen)"),
    "larger tiebreak wins": (ORDER, '(-message["tiebreak"], message["id"])'),
    "tiebreak as text": (ORDER, '(str(message["tiebreak"]), message["id"])'),
    "tiebreak in 32 bits": (ORDER, '(message["tiebreak"] % 2**32, message["id"])'),
    "ids in UTF-16": (ORDER, '(message["tiebreak"], message["id"].encode("utf-16-be"))'),
    "ids without case": (ORDER, '(message["tiebreak"], message["id"].lower())'),
    "ids as numbers": (ORDER, '(message["tiebreak"], message["id"].zfill(9))'),
    "values in floats": (RANK, "-float(self.options[0][0])"),
    "zero values refused": (CUTOFF, f"{CUTOFF} and item.options[0][0]"),
    "refused items forgotten": (REFUSE, f"self.seen.remove(item); {REFUSE}"),
    "heap drops the worst for good": (
        SEE,
        f'{SEE}; del self.seen[1 + t * self.start["capacity"] // self.gamma :]',
    ),
    "half-open intervals": (ENDED, "self.held[0][0] <= now"),
    "ends in floats": (ENDED, "float(self.held[0][0]) < float(now)"),
    "fixed windows": (ENDED, "now // self.gamma >= self.held[0][0] // self.gamma"),
    "capacity never returned": (ENDED, "False"),
    "products in 128 bits": (
        CUTOFF,
        "place < (room.numerator * self.gamma.denominator % 2**128) // (room.denominator * self.gamma.numerator % 2**128)",
    ),
    "one slot too many": (LOAD, "self.load[name] <= limits[name]"),
    "capacity of one": (LOAD, "not self.held"),
    "blocked items hold": (
        REFUSE,
        f'option is None or (heappush(self.held, ({END}, item.order, demand)), self.load.update(slots=self.load["slots"] + 1)); {REFUSE}',
    ),
}

LENGTHS = {
    "prefix includes the boundary": (PREFIX, f"{DENSER} <= {BUDGET}"),
    "prefix rounded down": (PREFIX, f"{DENSER} + item.duration <= {BUDGET}"),
    "prefix in floats": (
        PREFIX,
        f"sum(float(each.duration) for each in self.seen[:place]) < float({BUDGET})",
    ),
    "alpha ignored": (BUDGET, "room / 2"),
    "budget over gamma": (BUDGET, f"{BUDGET} / self.gamma"),
    "budget without capacity": (BUDGET, BUDGET.replace("room", "t")),
    "ranked by value": (RANK, "-self.options[0][0]"),
    "density in floats": (RANK, "-float(self.options[0][0]) / float(self.duration)"),
    "shorter wins ties": (RANK, f"({RANK}, self.duration)"),
    "higher value wins ties": (RANK, f"({RANK}, -self.options[0][0])"),
    "held for gamma": (END, "item.arrival + self.gamma"),
    "ends cut off at one": (END, f"min(1 - {TINY}, {END})"),
    "released in order of arrival": (END, f"max([{END}, *(each[0] for each in self.held)])"),
}

PACKING = {
    "epsilon ignored": (SCALE, "t"),
    "epsilon in floats": (SCALE, 't * Fraction(1 - float(Fraction(self.start["epsilon"])))'),
    "capacities simplified": (
        "Fraction(number) for name",
        "Fraction(number).limit_denominator() for name",
    ),
    "limits not scaled by time": (SCALE, SCALE.removeprefix("t * ")),
    "limits without gamma": (LIMIT, "scale * b"),
    "limits by whole turns": (LIMIT, "scale * b * -(-1 // self.gamma)"),
    "limits rounded down": (LIMIT, f"Fraction(int({LIMIT}))"),
    "LP ties by arrival": (SORT, "pass"),
    "LP ties reversed": (SORT, SORT.replace("order)", "order, reverse=True)")),
    "LP ties by value": (SORT, SORT.replace("other.order", "other.rank")),
    "LP over live items only": (
        SORT,
        f"{SORT}; self.seen = [o for o in self.seen if o.arrival + o.duration >= t]",
    ),
    "LP without oversized items": (
        SORT,
        f"{SORT}; self.seen = [o for o in self.seen if o is item or all(a <= self.capacities[n] for n, a in o.options[0][1].items())]",
    ),
    "zero values get no share": (COIN, f"{COIN} and item.options[k][0]"),
    "coin equal to x accepted": (COIN, COIN.replace(">", ">=")),
    "coin reversed": (COIN, "sum(xs) > 1 - item.coin"),
    "rounded to nearest": (COIN, "sum(xs) >= 0.5"),
    "coin in floats": (COIN, "float(sum(xs)) > float(item.coin)"),
    "full resource refused": (LOAD, LOAD.replace("<=", "<")),
    "load with a tolerance": (LOAD, f"{LOAD} + {TINY}"),
    "own demand forgotten": (LOAD, "self.load[name] < limits[name]"),
    "load against scaled capacity": (LOAD, f'{LOAD} * (1 - Fraction(self.start["epsilon"]))'),
    "first resource only": (LOAD, f"{LOAD} or name != next(iter(limits))"),
}

READ = "item = Item(message, self.gamma)"
BY_POSITION = 'dict(zip(self.capacities, message["demand"].values()))'
PACKING_AT_SCALE = {
    "a full demand read by position": ("generated-?", READ, f'message["demand"] = {BY_POSITION} if len(message["demand"]) == len(self.capacities) else message["demand"]; {READ}'),
    "the same once the case is long": ("bursts-74", READ, f'message["demand"] = {BY_POSITION} if len(self.seen) > 40 and len(message["demand"]) == len(self.capacities) else message["demand"]; {READ}'),
    "a mask of 64 resources": ("generated-??", LOAD, f"{LOAD} or [*limits].index(name) >= 64"),
    "four resources once the case is long": ("never-full-74", LOAD, f"{LOAD} or (len(self.seen) > 40 and [*limits].index(name) >= 4)"),
    "one resource's limit is 5% short once the case is long": ("early-rush-150", LIMIT, f"{LIMIT} * (1 - Fraction(len(self.seen) > 100 and name == min(self.capacities), 20))"),
    "limits that stop growing at 95%": ("[brn]*-74", SCALE, f"min(t, Fraction(95, 100) + (len(self.seen) < 40)) {SCALE.removeprefix('t ')}"),
}  # fmt: skip
"""Bugs that need many resources, a long case or an order of keys, with default cases that show it."""

DIAGNOSES = {
    "cut-off rounded up": "the cut-off is rounded up",
    "cut-off rounded to nearest": "the cut-off is rounded to the nearest",
    "cut-off at least one": "the cut-off is at least 1",
    "floor before the capacity": "the cut-off is B⌊t/γ⌋",
    "rank from zero": "the cut-off is one too high",
    "ties all count as worse": "the newer item wins a tie",
    "oldest wins ties": "the older item wins a tie",
    "larger tiebreak wins": "the larger tiebreak wins",
    "ids in UTF-16": "ids are compared in UTF-16",
    "ids without case": "ids are compared without their case",
    "zero values refused": "items of no value are refused",
    "refused items forgotten": "refused items are forgotten",
    "half-open intervals": "the end of an interval",
    "capacity never returned": "capacity is never given back",
    "one slot too many": "the load is tested without the new item",
    "blocked items hold": "blocked items hold capacity",
    "prefix includes the boundary": "the selection goes on when αtB is met exactly",
    "prefix rounded down": "the item that crosses αtB is dropped",
    "alpha ignored": "α is fixed at 1/2",
    "ranked by value": "items are ranked by value",
    "held for gamma": "every item holds for γ",
    "epsilon ignored": "ε is left out",
    "limits not scaled by time": "the time is left out",
    "limits without gamma": "γ is left out",
    "limits rounded down": "the limits are rounded down",
    "LP ties by arrival": "the older item wins a tie",
    "LP over live items only": "items that have ended are forgotten",
    "zero values get no share": "items of no value are refused",
    "coin equal to x accepted": "a coin equal to x is accepted",
    "coin reversed": "the coin is compared with 1 - x",
    "full resource refused": "a load equal to the capacity is refused",
}
"""What `conform` should name. The other mistakes have no model, so it should name nothing."""
