"""One compiled run of Algorithm 1 or 3, beside first come, first served."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from tempsec_ref.experiments import kernels
from tempsec_ref.experiments.families import Integers
from tempsec_ref.experiments.populations import Ranked
from tempsec_ref.experiments.ticks import Ticks, pace_of

# These only trade one cost for another. No decision depends on them.
_CROWD = 32
"""With this many arrivals for each that finds a slot, it pays not to sort them all."""

_SPARE_ITEMS = 1_000
_KEYS_IN_A_BUCKET = 512


@dataclass(frozen=True, slots=True, eq=False)
class Trace:
    """All in decision order: keys and their flags, and the ranks that each rule took.

    An arrival that is not among the keys is not tentative.
    """

    keys: Integers
    tentative: kernels.Flags
    accepted: Integers
    served: Integers


def trace(ranked: Ranked, ticks: Ticks, drawn: Integers, *, ignore_cdf: bool = False) -> Trace:
    """Decide the items, given each one's draw. The draws are overwritten.

    At a shared instant, the better item is listed first.
    """
    parameters, steps, bits, keys = ranked.parameters, ranked.steps, ticks.rank_bits, drawn
    step, pace = int(ranked.step * ticks.horizon), pace_of(ranked)
    # Algorithm 1 asks for (betters + 1)·γ ≤ tB, which in ticks is betters·γ < tB - γ + 1.
    offset = 1 - step if parameters.problem == "identical" else 0
    unit = 1 if ignore_cdf else ticks.stretch
    budget = (step * pace.denominator, unit * pace.numerator, offset)
    holding = (step, int(parameters.interval == "closed"), min(parameters.capacity, len(keys)))
    is_uniform, served = parameters.arrival_cdf is None, None
    kernels.add_ranks(keys, bits)
    if is_uniform and _is_crowded(ranked):
        last = ceil(ticks.draws) - 1
        served = _serve_unsorted(keys, bits, last, steps, holding)
        keys = _contenders(keys, bits, last, steps, budget)
    else:
        keys.sort()
    clock = (keys, bits) if is_uniform else (ticks.times(keys >> bits, parameters), 0)
    wanted = kernels.select(keys, bits, clock if ignore_cdf else (keys, bits), steps, *budget)
    accepted = kernels.admit(keys, bits, clock, wanted, steps, *holding)
    if served is None:
        served = kernels.admit(keys, bits, clock, np.ones_like(wanted), steps, *holding)
    return Trace(keys, wanted, accepted, served)


def _is_crowded(ranked: Ranked) -> bool:
    sample = ranked.steps[:: len(ranked.steps) // 100 + 1]
    load = len(ranked.steps) * ranked.step * int(sample.sum()) / len(sample)
    return load >= _CROWD * ranked.parameters.capacity


def _serve_unsorted(
    keys: Integers, bits: int, last: int, steps: Integers, holding: tuple[int, int, int]
) -> Integers:
    """First come, first served needs only the next arrival once a slot is free: search for it."""
    buckets = len(keys) // _KEYS_IN_A_BUCKET + 1
    coarse, dealt = (last // buckets).bit_length(), np.empty_like(keys)
    bounds = kernels.deal(keys, bits + coarse, (last >> coarse) + 1, dealt)
    return kernels.serve_dealt(dealt, bits, bounds, bits + coarse, steps, *holding)


def _contenders(
    keys: Integers, bits: int, last: int, steps: Integers, budget: tuple[int, int, int]
) -> Integers:
    """Sort only the keys that can be tentative, or can keep another from being so.

    These are some more of the best than the final budget holds. From some time on, those alone
    always fill the budget, so a worse item matters only if it comes before then.
    """
    weight, pace, offset = budget
    final = last * pace + offset
    count = kernels.count_within(steps, weight, final) * 9 // 8 + _SPARE_ITEMS
    best, rest = keys[:count], keys[count:]
    best.sort()
    filled = kernels.last_shortfall(best, bits, steps, *budget, final)
    kept = np.concatenate((rest[rest < filled], best))
    kept[: np.count_nonzero(kept < filled)].sort()
    return kept
