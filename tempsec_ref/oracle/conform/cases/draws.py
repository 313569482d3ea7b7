"""Random choices that short and long cases share."""

from collections.abc import Mapping
from fractions import Fraction
from random import Random
from typing import TypeVar

ALPHAS = ("1/2", "1", "1/3", "3/10", "9/10")
ALPHAS_ABOVE_ONE = ("3/2", "2", "11/10", "7")

# Some differ only in case or length, need an escape, or are also the names of fields.
RESOURCE_NAMES = ("cpu", "ram", "disk", "net", "CPU", "cpu2", "débit", "7", "id", "value")

_Value = TypeVar("_Value")


def of_any_size(most: int, rng: Random) -> int:
    """Draw from 1 to `most`, evenly over the orders of magnitude, often beside a power of two."""
    power = 1 << rng.randrange(most.bit_length())
    return min(most, max(1, power + rng.choice([rng.randrange(power), rng.randint(-2, 2)])))


def of_any_width(most: int, rng: Random) -> int:
    """Draw from 1 to `most`: of any size, near the limit of a machine's number, or near `most`."""
    edge = min(2 ** rng.choice([8, 16, 31, 32, 33, 53, 54, 64]), most)
    return rng.choice(
        [of_any_size(most, rng), *(rng.randint(it // 2 + 1, it) for it in (edge, most))]
    )


def shuffled(fields: Mapping[str, _Value], rng: Random) -> dict[str, _Value]:
    """Return the same keys and values in a random order."""
    return dict(rng.sample(list(fields.items()), len(fields)))


def arrival_cdf(corners: int, grid: int, rng: Random) -> list[tuple[Fraction, Fraction]]:
    """Draw a curve with corners at multiples of 1/grid. Some of its pieces may be flat."""
    times = sorted(rng.sample(range(1, grid), min(corners, grid - 1)))
    steps = max(corners, 10)
    shares = sorted(rng.choices(range(steps + 1), k=len(times)))
    return [
        (Fraction(time, grid), Fraction(share, steps))
        for time, share in zip([0, *times, grid], [0, *shares, steps], strict=True)
    ]
