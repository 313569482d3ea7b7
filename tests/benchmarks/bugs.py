from collections import Counter

from tests.benchmarks.timing import at_least
from tests.oracle.programs.planted import catches_in_packing, catches_in_slots, compiled

SEEDS = range(10)


def planted_bugs(folder):
    program, catches = compiled(folder), Counter()
    for seed in SEEDS:
        catches.update(catches_in_slots(program, seed) | catches_in_packing(seed))
    for bug, count in catches.items():
        yield at_least(f"Seeds that catch `{bug}`", count, 8, f"of {len(SEEDS)}", "")
