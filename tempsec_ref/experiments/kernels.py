"""Algorithms 1 and 3 as compiled loops over integers. `ticks.py` keeps them from overflowing.

A key holds an item's draw above its rank, which takes the lowest `bits`. Sorted keys are therefore
the arrivals in decision order. They are unpacked on the fly, as more arrays would cost more than
the loops do. `steps` is by rank.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pickle import UnpicklingError
from typing import ParamSpec, TypeVar

import numpy as np
from numba import njit
from numpy.typing import NDArray

from tempsec_ref.experiments.families import Integers

Flags = NDArray[np.bool_]
Clock = tuple[Integers, int]
"""Numbers in decision order, and the shift that turns them into times."""

_NEVER = 2**63 - 1
"""Above every key, as no rank has all its bits set."""

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _kernel(loop: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Compile a loop when it is first called, and keep the code on disk if that can be done."""
    uncached: Callable[_Arguments, _Result] = njit(nogil=True)(loop)
    try:
        cached: Callable[_Arguments, _Result] = njit(nogil=True, cache=True)(loop)
    except RuntimeError:  # no folder can be written
        return uncached

    @wraps(loop)
    def call(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        # The disk may be full, or the cache cut short or another user's. The loop has then not run.
        with suppress(OSError, EOFError, UnpicklingError):
            return cached(*arguments, **options)
        return uncached(*arguments, **options)

    return call


@_kernel
def add_ranks(drawn: Integers, bits: int) -> None:
    """Turn draws into keys, in place."""
    for rank in range(len(drawn)):
        drawn[rank] = drawn[rank] << bits | rank


@_kernel
def select(
    keys: Integers, bits: int, clock: Clock, steps: Integers, weight: int, pace: int, offset: int
) -> Flags:
    """Mark each arrival whose betters so far weigh less than its time, times `pace`, plus `offset`.

    The ranks before `edge` are the shortest prefix whose seen items, `inside`, reach that budget.
    The edge moves little from one arrival to the next.
    """
    count, mask, (times, shift) = len(steps), (1 << bits) - 1, clock
    # One bit an item keeps `seen` in the cache, and lets the edge skip 32 unseen ranks at a time.
    seen, tentative = np.zeros(count // 32 + 1, np.uint32), np.zeros(len(keys), np.bool_)
    edge = inside = 0
    for place in range(len(keys)):
        rank, budget = keys[place] & mask, (times[place] >> shift) * pace + offset
        seen[np.uint64(rank >> 5)] |= 1 << (rank & 31)
        if rank < edge:
            inside += steps[rank] * weight
            while edge > 0:
                last = edge - 1
                shed = (seen[last >> 5] >> (last & 31) & 1) * steps[last] * weight
                if inside - shed < budget:
                    break
                edge, inside = last if seen[last >> 5] else last & ~31, inside - shed
        while inside < budget and edge < count:
            ahead = seen[edge >> 5] >> (edge & 31)
            inside += (ahead & 1) * steps[edge] * weight
            edge = edge + 1 if ahead else min((edge | 31) + 1, count)
        if rank < edge:
            tentative[place] = True
    return tentative


@_kernel
def count_within(steps: Integers, weight: int, budget: int) -> int:
    """Return how many of the best items it takes to reach a budget."""
    count = inside = 0
    while inside < budget and count < len(steps):
        count, inside = count + 1, inside + steps[count] * weight
    return count


@_kernel
def last_shortfall(
    keys: Integers, bits: int, steps: Integers, weight: int, pace: int, offset: int, final: int
) -> int:
    """Return a key from which on these arrivals alone always reach the budget, up to `final`."""
    mask, inside, found = (1 << bits) - 1, 0, 0
    for key in keys:
        if inside < (key >> bits) * pace + offset:
            found = key
        inside += steps[key & mask] * weight
        if inside >= final:
            return found
    return _NEVER


@njit()
def _replace_least(heap: Integers, number: int) -> None:
    """Do as `heapq.heapreplace` does, on an array, which takes half the time here."""
    place, child = 0, 1
    while child < len(heap):
        child += (child + 1 < len(heap)) and heap[child + 1] < heap[child]
        if number <= heap[child]:
            break
        heap[place] = heap[child]
        place, child = child, 2 * child + 1
    heap[place] = number


@_kernel
def admit(
    keys: Integers,
    bits: int,
    clock: Clock,
    wanted: Flags,
    steps: Integers,
    step: int,
    gap: int,
    slots: int,
) -> Integers:
    """Return the ranks of wanted arrivals that find a slot. It is free `gap` after an end."""
    mask, (times, shift) = (1 << bits) - 1, clock
    accepted, count, free_from = np.empty(len(keys), np.int64), 0, np.zeros(slots, np.int64)
    earliest = 0
    for place in range(len(keys)):
        now = times[place] >> shift
        if wanted[place] & (earliest <= now):
            accepted[count] = rank = keys[place] & mask
            _replace_least(free_from, now + steps[rank] * step + gap)
            count, earliest = count + 1, free_from[0]
    return accepted[:count]


@_kernel
def deal(keys: Integers, shift: int, buckets: int, dealt: Integers) -> Integers:
    """Group keys by all but their lowest `shift` bits. Return the groups' bounds in `dealt`."""
    bounds = np.zeros(buckets + 1, np.int64)
    for key in keys:
        bounds[np.uint64(key >> shift)] += 1
    for before in range(buckets):
        bounds[before + 1] += bounds[before]
    for key in keys:
        bucket = np.uint64(key >> shift)
        bounds[bucket] = place = bounds[bucket] - 1
        dealt[np.uint64(place)] = key
    return bounds


@_kernel
def serve_dealt(
    dealt: Integers,
    bits: int,
    bounds: Integers,
    shift: int,
    steps: Integers,
    step: int,
    gap: int,
    slots: int,
) -> Integers:
    """Do as `admit` does when all are wanted and draws are times, on keys that are only dealt."""
    mask, bucket, least = (1 << bits) - 1, 0, 0
    accepted, free_from = [], np.zeros(slots, np.int64)
    while bucket < len(bounds) - 1:
        # Unsigned, a key that is too early is far ahead. So no branch keeps the loop from SIMD.
        keys, ahead = dealt[bounds[bucket] : bounds[bucket + 1]], np.uint64(_NEVER)
        for place in range(len(keys)):
            ahead = min(ahead, np.uint64(keys[place] - least))
        if ahead == np.uint64(_NEVER):
            bucket += 1
            continue
        key = least + int(np.int64(ahead))
        accepted.append(key & mask)
        _replace_least(free_from, (key >> bits) + steps[key & mask] * step + gap)
        if free_from[0] > _NEVER >> bits:
            break
        least = max(key + 1, free_from[0] << bits)
        bucket = least >> shift
    return np.array(accepted)
