"""A policy for slots that shares no code with the package: first come, first served, or a fault."""

import json
import sys
import time
from fractions import Fraction


def number(sent):
    return Fraction(sent) if isinstance(sent, str) else sent


def main(mode):
    start = None
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "start":
            assert not (start and mode == "one start")
            start, ends = message, []
            continue
        now = number(message["arrival"])
        ends = [end for end in ends if end >= now]
        is_full = len(ends) >= start["capacity"]
        if is_full and mode == "crash":
            sys.exit("no room")
        if mode == "hang":
            time.sleep(600)
        if accepted := mode == "everything" or not (is_full or mode == "nothing"):
            ends.append(now + number(message.get("duration", start["gamma"])))
        print(json.dumps({"id": message["id"], "accepted": accepted}), flush=True)
    sys.exit(5 if mode == "bad ending" else 0)


if __name__ == "__main__":
    main(sys.argv[1])
