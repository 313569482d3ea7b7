"""An honest implementation in doubles, with an ordinary LP solver. An argument plants a bug."""

import json
import sys

from scipy.optimize import linprog

BUG = sys.argv[1] if len(sys.argv) > 1 else None


def merit(item):
    return (
        -item["value"] / (1 if BUG == "value" else item["duration"]),
        item["tiebreak"],
        item["id"],
    )


def is_tentative(start, seen, item):
    if start["problem"] == "packing":
        scale = item["arrival"] * (1 if BUG == "epsilon" else 1 - start["epsilon"]) / start["gamma"]
        rows = [[each["demand"].get(name, 0) for each in seen] for name in start["capacities"]]
        limits = [scale * size for size in start["capacities"].values()]
        values = [-each["value"] for each in seen]
        return item["coin"] < linprog(values, rows or None, limits or None, bounds=(0, 1)).x[-1]
    better = [each["duration"] for each in seen if merit(each) < merit(item)]
    room = item["arrival"] * start["capacity"]
    if start["problem"] == "lengths":
        return sum(better) < start["alpha"] * room
    return len(better) < int(room / start["gamma"]) + (BUG == "cutoff")


def fits(start, accepted, item):
    held = [each for each in accepted if each["arrival"] + each["duration"] >= item["arrival"]]
    return all(
        sum(each["demand"].get(name, 0) for each in [*held, item]) <= size
        for name, size in start.get("capacities", {"slot": start.get("capacity")}).items()
    )


def main():
    for message in map(json.loads, sys.stdin):
        if message["type"] == "start":
            start, seen, accepted = message, [], []
            continue
        item = {"duration": start["gamma"], "demand": {"slot": 1}, **message}
        seen.append(item)
        is_accepted = bool(is_tentative(start, seen, item) and fits(start, accepted, item))
        accepted += [item] * is_accepted
        print(json.dumps({"id": item["id"], "accepted": is_accepted}), flush=True)


if __name__ == "__main__":
    main()
