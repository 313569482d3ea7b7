"""Algorithms 1 and 3 as compiled loops over integers. `ticks.py` keeps them from overflowing.

Arrays with one entry for each arrival are in decision order; `steps` is by rank.
"""

from heapq import heapreplace

import numpy as np
from numba import njit
from numpy.typing import NDArray

from tempsec_ref.experiments.families import Integers

Flags = NDArray[np.bool_]


@njit(cache=True, nogil=True)
def select(
    ranks: Integers, elapsed: Integers, steps: Integers, weight: int, pace: int, offset: int
) -> Flags:
    """Mark each arrival whose betters so far weigh less than `elapsed * pace + offset`.

    The ranks before `edge` are the shortest prefix whose seen items, `inside`, reach that budget.
    The edge moves little from one arrival to the next.
    """
    count = len(ranks)
    seen, tentative = np.zeros(count, np.bool_), np.empty(count, np.bool_)
    edge = inside = 0
    for place in range(count):
        rank, budget = ranks[place], elapsed[place] * pace + offset
        seen[rank] = True
        if rank < edge:
            inside += steps[rank] * weight
            while edge > 0 and inside - seen[edge - 1] * steps[edge - 1] * weight >= budget:
                edge -= 1
                inside -= seen[edge] * steps[edge] * weight
        while inside < budget and edge < count:
            inside += seen[edge] * steps[edge] * weight
            edge += 1
        tentative[place] = rank < edge
    return tentative


@njit(cache=True, nogil=True)
def admit(
    ranks: Integers,
    times: Integers,
    wanted: Flags,
    steps: Integers,
    step: int,
    gap: int,
    slots: int,
) -> Flags:
    """Mark each wanted arrival that finds a slot. A slot is free again `gap` after an item ends."""
    accepted = np.zeros(len(ranks), np.bool_)
    free_from = [0] * slots
    for place in range(len(ranks)):
        if wanted[place] and free_from[0] <= times[place]:
            heapreplace(free_from, times[place] + steps[ranks[place]] * step + gap)
            accepted[place] = True
    return accepted
