from datetime import datetime, timedelta
from random import Random

from tests.benchmarks.timing import at_most, command

ROWS = 6_433
"""As many as a month's sample of taxi trips has."""


def write_log(path, rows):
    rng, lines = Random(0), ["pickup,dropoff,fare,zone"]
    for _ in range(rows):
        start = datetime(2019, 3, 1) + timedelta(seconds=rng.randrange(31 * 86_400))
        end = start + timedelta(seconds=rng.randint(60, 6_000))
        lines.append(f"{start},{end},{rng.randint(5, 300) / 2},Midtown")
    path.write_text("\n".join(lines))


def importing(folder):
    flags, times = (
        ["--arrival", "pickup", "--end", "dropoff", "--value", "fare", "--capacity", 2],
        [],
    )
    for rows in (ROWS, 10 * ROWS):
        write_log(folder / "log.csv", rows)
        times.append(command("import", folder / "log.csv", *flags)[0])
    basis = f"{times[1]:.1f} s and {times[0]:.2f} s"
    yield at_most(
        f"`import` of {10 * ROWS:,} against {ROWS:,} rows", times[1] / times[0], 13, basis
    )
