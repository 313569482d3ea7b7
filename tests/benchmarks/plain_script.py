"""What a user would write in place of `tempsec run FILE --json`: exact, with no validation."""

import json
import sys
from bisect import bisect_left
from fractions import Fraction
from heapq import heappop, heappush
from pathlib import Path

data = json.loads(Path(sys.argv[1]).read_bytes(), parse_float=Fraction)
gamma, capacity = Fraction(data["gamma"]), data["capacity"]
items = [(Fraction(each["arrival"]), Fraction(each["value"]), each) for each in data["items"]]
seen, ends, decisions = [], [], []
for now, value, item in sorted(items, key=lambda each: each[0]):
    key = (-int(value) if value.denominator == 1 else -value, item["tiebreak"], item["id"])
    better = bisect_left(seen, key)
    seen.insert(better, key)
    while ends and ends[0] < now:
        heappop(ends)
    tentative, feasible = better < now * capacity // gamma, len(ends) < capacity
    if tentative and feasible:
        heappush(ends, now + gamma)
    decisions.append({"id": item["id"], "tentative": tentative, "feasible": feasible})
accepted = [each["id"] for each in decisions if each["tentative"] and each["feasible"]]
print(json.dumps({"accepted": accepted, "decisions": decisions}))
