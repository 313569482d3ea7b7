import subprocess
import sys
from time import perf_counter

from tests.support import TEMPSEC

# A child starts with its parent's peak memory, so the command is run by a small process between.
_MEASURE = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - started, peak * (1 if sys.platform == "darwin" else 1024))
"""


def seconds(action, repeats=3):
    """Return the least time of several calls."""
    times = []
    for _ in range(repeats):
        started = perf_counter()
        action()
        times.append(perf_counter() - started)
    return min(times)


def command(*arguments, repeats=2):
    """Return the least seconds and peak bytes of a whole `tempsec` command."""
    words = [sys.executable, "-c", _MEASURE, *TEMPSEC, *map(str, arguments)]
    runs = [subprocess.check_output(words).split() for _ in range(repeats)]
    return min(float(run[0]) for run in runs), min(int(run[1]) for run in runs)


def at_least(what, found, target, basis, unit="×"):
    return _row(what, found, f"≥ {target}", basis, unit, is_met=found >= target)


def at_most(what, found, target, basis, unit="×"):
    return _row(what, found, f"≤ {target}", basis, unit, is_met=found <= target)


def _row(what, found, target, basis, unit, *, is_met):
    return (
        what,
        f"{found:,.{2 if found < 2 else 1}f}{unit}",
        f"{target}{unit}{'' if is_met else ' MISSED'}",
        basis,
    )
