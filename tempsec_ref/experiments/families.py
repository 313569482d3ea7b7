"""Made-up items: whole values, and sizes in thousandths of the largest allowed.

A size is a duration in `lengths` and a demand in `packing`. Only operations that IEEE 754 fixes
are used, so every machine makes the same items.
"""

import numpy as np
from numpy.typing import NDArray

from tempsec_ref.experiments.experiment import Family

Integers = NDArray[np.int64 | np.int16]

FULL = 1_000
TOP_VALUE = 2**32
_SHORT = 10


def make_items(
    family: Family, count: int, resources: int, room: int, rng: np.random.Generator
) -> tuple[Integers, Integers]:
    """Return the values, and a row of sizes for each item. `room` full items fit into OPT*."""
    shape = (count, resources)
    if family == "top":
        return (np.arange(count) < room).astype(np.int64), np.full(shape, FULL)
    if family == "crossing":
        pairs = rng.permuted(np.tile(np.arange(resources), (count, 1)), axis=1) < 2
        return np.ones(count, np.int64), FULL * pairs.astype(np.int64)
    if family == "mixed":
        # The short items are slightly denser, so they are preferred, and get in the long ones' way.
        is_short = np.arange(count) % 2 == 1
        sizes = np.where(is_short, _SHORT, FULL)
        return sizes + is_short, np.repeat(sizes[:, None], resources, axis=1)
    sizes = random_sizes(shape, rng)
    if family == "flat-rate":
        return sizes.sum(axis=1), sizes
    return _values(family, count, room, rng), sizes


def random_sizes(shape: tuple[int, ...], rng: np.random.Generator) -> Integers:
    """Draw sizes. The first item's are full, so that the capacity ratio B is the capacity."""
    sizes = rng.integers(1, FULL, shape, endpoint=True)
    sizes[0] = FULL
    return sizes


def _values(family: Family, count: int, room: int, rng: np.random.Generator) -> Integers:
    if family in ("uniform", "jobs"):
        return rng.integers(1, 10**6, count, endpoint=True)
    if family == "pareto":
        return np.asarray(np.minimum(10**4 / np.sqrt(1 - rng.random(count)), TOP_VALUE), np.int64)
    if family == "geometric":
        factors = np.full(count, 1 - 1 / (min(room, count) / 4 + 1))
        return np.asarray(TOP_VALUE * np.cumprod(factors), np.int64)
    return np.ones(count, np.int64)
