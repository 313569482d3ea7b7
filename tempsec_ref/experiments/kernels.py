"""Algorithms 1 and 3 as compiled loops over integers. `time_grids.py` keeps them from overflowing.

A key holds an item's draw above its rank, which takes the lowest `bits`. Sorted keys are therefore
the arrivals in decision order. They are unpacked on the fly, as more arrays would cost more than
the loops do. `steps` is by rank. An unsigned index spares Numba its test for a negative one.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pickle import UnpicklingError
from typing import ParamSpec, TypeVar

import numpy as np
from numba import njit

from tempsec_ref.experiments.families import Integers

Times = tuple[Integers, int]
"""Numbers in decision order, and the shift that turns them into times."""

_NEVER = 2**63 - 1
"""Above every key, as no rank has all its bits set."""

_Arguments = ParamSpec("_Arguments")
_Returned = TypeVar("_Returned")


def _kernel(loop: Callable[_Arguments, _Returned]) -> Callable[_Arguments, _Returned]:
    """Compile a loop when it is first called, and keep the code on disk if that can be done."""
    uncached: Callable[_Arguments, _Returned] = njit(nogil=True)(loop)
    try:
        cached: Callable[_Arguments, _Returned] = njit(nogil=True, cache=True)(loop)
    except RuntimeError:  # no folder can be written
        return uncached

    @wraps(loop)
    def call(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Returned:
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
    keys: Integers, bits: int, timing: Times, steps: Integers, weight: int, pace: int, offset: int
) -> Integers:
    """Return the arrivals at which the better items seen weigh less than time·pace + offset.

    The ranks before `edge` are the shortest prefix whose seen items, `inside`, reach that budget.
    The edge moves little from one arrival to the next.
    """
    count, mask, (times, shift) = len(steps), (1 << bits) - 1, timing
    # One bit an item keeps `seen` in the cache, and lets the edge skip 32 unseen ranks at a time.
    seen, tentative = np.zeros(count // 32 + 1, np.uint32), np.empty(len(keys), np.int64)
    edge = inside = found = 0
    for place in range(len(keys)):
        rank, budget = keys[place] & mask, (times[place] >> shift) * pace + offset
        seen[np.uint64(rank >> 5)] |= 1 << (rank & 31)
        if rank < edge:
            inside += steps[np.uint64(rank)] * weight
            while edge > 0:
                last = edge - 1
                word = seen[np.uint64(last >> 5)]
                shed = (word >> (last & 31) & 1) * steps[np.uint64(last)] * weight
                if inside - shed < budget:
                    break
                edge, inside = last if word else last & ~31, inside - shed
        while inside < budget and edge < count:
            ahead = seen[np.uint64(edge >> 5)] >> (edge & 31)
            inside += (ahead & 1) * steps[np.uint64(edge)] * weight
            edge = edge + 1 if ahead else min((edge | 31) + 1, count)
        tentative[np.uint64(found)] = place
        found += rank < edge
    return tentative[:found]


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
def _empty_slots(count: int) -> tuple[Integers, Integers]:
    """Return a tree of losers over slots that are all free from time 0.

    Node 0 has the slot that is free soonest. Each other node has the loser of a match between the
    winners of nodes 2·node and 2·node + 1, where a node from `count` on is a slot itself.
    """
    winners, losers = np.arange(2 * count), np.empty(count, np.int64)
    for node in range(count - 1, 0, -1):
        winners[node], losers[node] = winners[2 * node], winners[2 * node + 1]
    losers[0] = winners[1]
    return np.zeros(count, np.int64), losers


@njit()
def _occupy(free_from: Integers, losers: Integers, until: int) -> None:
    """Take the slot that is free soonest, and replay its matches.

    A heap would branch on each comparison, which is slower, as no branch can be foreseen.
    """
    slot, node = losers[0], np.uint64(losers[0] >> 1)
    while node:
        rival, its_time = losers[node], free_from[node]
        wins = (its_time - until) >> 63  # all bits set if the rival is free sooner
        slots, times = (rival ^ slot) & wins, (its_time ^ until) & wins
        losers[node], slot = rival ^ slots, slot ^ slots
        free_from[node], until = its_time ^ times, until ^ times
        node >>= np.uint64(1)
    losers[0], free_from[0] = slot, until


@_kernel
def admit(
    keys: Integers, bits: int, timing: Times, steps: Integers, step: int, gap: int, slots: int
) -> Integers:
    """Return the ranks of the arrivals that find a slot. It is free `gap` after an end."""
    mask, (times, shift) = (1 << bits) - 1, timing
    # In a loop of their own, these misses of the cache overlap.
    lasting = np.empty(len(keys), steps.dtype)
    for place in range(len(keys)):
        lasting[place] = steps[np.uint64(keys[place] & mask)]
    accepted, count, earliest = np.empty(len(keys), np.int64), 0, 0
    free_from, losers = _empty_slots(slots)
    for place in range(len(keys)):
        now = times[place] >> shift
        if earliest <= now:
            accepted[np.uint64(count)] = keys[place] & mask
            _occupy(free_from, losers, now + lasting[place] * step + gap)
            count, earliest = count + 1, free_from[0]
    return accepted[:count]


@_kernel
def admit_in_turn(keys: Integers, bits: int, timing: Times, duration: int, slots: int) -> Integers:
    """Do as `admit` does when all hold a slot equally long, so that slots come free in turn."""
    mask, (times, shift) = (1 << bits) - 1, timing
    accepted, count, earliest = np.empty(len(keys), np.int64), 0, 0
    free_from, slot = np.zeros(slots, np.int64), 0
    for place in range(len(keys)):
        now = times[place] >> shift
        if earliest <= now:
            accepted[np.uint64(count)], free_from[slot] = keys[place] & mask, now + duration
            count, slot = count + 1, slot + 1 if slot + 1 < slots else 0
            earliest = free_from[slot]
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
    accepted, (free_from, losers) = [], _empty_slots(slots)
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
        _occupy(free_from, losers, (key >> bits) + steps[key & mask] * step + gap)
        if free_from[0] > _NEVER >> bits:
            break
        least = max(key + 1, free_from[0] << bits)
        bucket = least >> shift
    return np.array(accepted)
