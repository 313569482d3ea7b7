"""Plausible wrong implementations, each a small change to the example candidate."""

from tests.support import ROOT

SOURCE = (ROOT / "spec" / "candidates" / "candidate.py").read_text("utf-8")

CUTOFF = "len(better) < room // self.gamma"
PREFIX = 'sum(better) < Fraction(self.start["alpha"]) * room'
BETTER = "for other in self.seen if other.rank() < item.rank()"
ORDER = '(message["tiebreak"], message["id"])'
RANK = "-self.options[0][0] / self.duration"
HOLDS = "now < end or (closed and now == end)"
SLOTS = 'len(held) < int(self.start["capacity"])'
HOLD = "self.accepted.append((item.arrival + item.duration, demand))"
REFUSE = 'return {"id": message["id"], "accepted": False}'
SEE = "self.seen.append(item)"
SCALE = 't * (1 - Fraction(self.start["epsilon"]))'
LIMIT = "scale * b / self.gamma"
SORT = "self.seen.sort(key=lambda other: other.order)"
COIN = "sum(xs[: k + 1]) > item.coin"
LOAD = "sum(d.get(name, ZERO) for d in [demand, *holders]) <= limit"
TINY = "Fraction(1, 10**12)"

IDENTICAL = {
    "cut-off rounded up": (CUTOFF, "len(better) < room / self.gamma"),
    "cut-off rounded to nearest": (CUTOFF, "len(better) < round(room / self.gamma)"),
    "cut-off at least one": (CUTOFF, "len(better) < max(1, room // self.gamma)"),
    "cut-off in floats": (CUTOFF, "len(better) < int(float(room) / float(self.gamma))"),
    "cut-off with a tolerance": (CUTOFF, f"len(better) < (room + {TINY}) // self.gamma"),
    "floor before the capacity": (CUTOFF, 'len(better) < t // self.gamma * self.start["capacity"]'),
    "whole turns for 1/gamma": (CUTOFF, "len(better) < int(room * -(-1 // self.gamma))"),
    "rank from zero": (CUTOFF, "len(better) <= room // self.gamma"),
    "waits for a full sample": (CUTOFF, f"{CUTOFF} <= len(self.seen)"),
    "ties all count as worse": (
        BETTER,
        "for other in self.seen if other.rank()[0] < item.rank()[0]",
    ),
    "oldest wins ties": (
        BETTER,
        "for other in self.seen[:-1] if other.rank()[0] <= item.rank()[0]",
    ),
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
        "self.seen.sort(key=Item.rank)\n        "
        f'del self.seen[1 + item.arrival * self.start["capacity"] // self.gamma :]; {SEE}',
    ),
    "half-open intervals": (HOLDS, "now < end"),
    "ends in floats": (HOLDS, "float(now) <= float(end)"),
    "fixed windows": (HOLDS, "now // self.gamma == end // self.gamma - 1"),
    "capacity never returned": (HOLDS, "True"),
    "products in 128 bits": (
        CUTOFF,
        "len(better) < (room.numerator * self.gamma.denominator % 2**128) // (room.denominator * self.gamma.numerator % 2**128)",
    ),
    "one slot too many": (SLOTS, SLOTS.replace("<", "<=")),
    "capacity of one": (SLOTS, "not held"),
    "blocked items hold": (
        REFUSE,
        f"self.accepted += [(item.arrival + item.duration, {{}})] * (option == 0); {REFUSE}",
    ),
    "total capped": (
        SLOTS,
        f'{SLOTS} and len(self.accepted) < self.start["capacity"] // self.gamma',
    ),
}

LENGTHS = {
    "prefix includes the boundary": (PREFIX, PREFIX.replace("<", "<=")),
    "prefix rounded down": (PREFIX, PREFIX.replace(" <", " + item.duration <=")),
    "prefix in floats": (
        PREFIX,
        'sum(map(float, better)) < float(Fraction(self.start["alpha"]) * room)',
    ),
    "alpha ignored": (PREFIX, "sum(better) < room / 2"),
    "budget over gamma": (PREFIX, f"{PREFIX} / self.gamma"),
    "budget without capacity": (PREFIX, PREFIX.replace("room", "t")),
    "ranked by value": (RANK, "-self.options[0][0]"),
    "density in floats": (RANK, "-float(self.options[0][0]) / float(self.duration)"),
    "shorter wins ties": (RANK, f"({RANK}, self.duration)"),
    "higher value wins ties": (RANK, f"({RANK}, -self.options[0][0])"),
    "held for gamma": (HOLD, "self.accepted.append((item.arrival + self.gamma, demand))"),
    "ends cut off at one": (
        HOLD,
        HOLD.replace(
            "item.arrival + item.duration", f"min(1 - {TINY}, item.arrival + item.duration)"
        ),
    ),
    "released in order of arrival": (
        HOLD,
        "self.accepted.append((max([item.arrival + item.duration, *(e for e, _ in self.accepted)]), demand))",
    ),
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
    "LP ties by value": (SORT, SORT.replace("other.order", "other.rank()")),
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
    "own demand forgotten": (LOAD, "sum(d.get(name, ZERO) for d in holders) < limit"),
    "load against scaled capacity": (LOAD, f'{LOAD} * (1 - Fraction(self.start["epsilon"]))'),
    "first resource only": (
        "in limits.items()\n        )",
        "in list(limits.items())[:1]\n        )",
    ),
}

NEEDS_A_HISTORY = {
    "only the last 64 seen": ("identical", BETTER, BETTER.replace("self.seen", "self.seen[-64:]")),
    "only the first 256 seen": ("lengths", BETTER, BETTER.replace("self.seen", "self.seen[:256]")),
    "only the last 16 held": ("identical", "in self.accepted if", "in self.accepted[-16:] if"),
}


def write_mistake(folder, old, new):
    assert SOURCE.count(old) == 1, old
    (folder / "wrong.py").write_text(SOURCE.replace(old, new), "utf-8")
    return str(folder / "wrong.py")
