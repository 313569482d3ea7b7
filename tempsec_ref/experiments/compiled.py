"""One compiled run of Algorithm 1 or 3, beside first come, first served."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from tempsec_ref.experiments import kernels
from tempsec_ref.experiments.families import Integers
from tempsec_ref.experiments.populations import RankedItems
from tempsec_ref.experiments.time_grids import TimeGrid, pace_of

# These only trade one cost for another. No decision depends on them.
_CROWD = 32
"""With this many arrivals for each that finds a slot, it pays not to sort them all."""

_SPARE_ITEMS = 1_000
_KEYS_IN_A_BUCKET = 512


@dataclass(frozen=True, slots=True, eq=False)
class CompiledRun:
    """The ranks that are tentative, and that each rule took, in decision order."""

    tentative: Integers
    accepted: Integers
    served: Integers


def decide_drawn(
    ranked: RankedItems, grid: TimeGrid, drawn: Integers, *, ignore_cdf: bool = False
) -> CompiledRun:
    """Decide the items, given each one's draw. The draws are overwritten.

    At a shared instant, the better item comes first.
    """
    rules, bits, keys = _Kernels(ranked, grid, ignore_cdf), ranked.rank_bits, drawn
    kernels.add_ranks(keys, bits)
    if ranked.parameters.arrival_cdf is not None:
        keys.sort()
        return decide_in_order(ranked, grid, keys, keys >> bits, ignore_cdf=ignore_cdf)
    if _is_crowded(ranked):
        served, keys = rules.serve_unsorted(keys), rules.contenders(keys)
    else:
        keys.sort()
        served = rules.admit(keys, (keys, bits))
    keys = keys[rules.select(keys, (keys, bits))]
    return CompiledRun(keys & rules.mask, rules.admit(keys, (keys, bits)), served)


def decide_in_order(
    ranked: RankedItems,
    grid: TimeGrid,
    keys: Integers,
    drawn: Integers,
    *,
    ignore_cdf: bool = False,
) -> CompiledRun:
    """Decide the items, given their keys, or just their ranks, and draws in decision order."""
    rules, times = _Kernels(ranked, grid, ignore_cdf), grid.times(drawn, ranked.parameters)
    places = rules.select(keys, (times if ignore_cdf else drawn, 0))
    accepted = rules.admit(keys[places], (times[places], 0))
    return CompiledRun(keys[places] & rules.mask, accepted, rules.admit(keys, (times, 0)))


def all_fit(ranked: RankedItems, grid: TimeGrid, ranks: Integers, times: Integers) -> bool:
    """Tell whether items, given in decision order with their times in ticks, all find a slot."""
    return len(_Kernels(ranked, grid).admit(ranks, (times, 0))) == len(ranks)


def _is_crowded(ranked: RankedItems) -> bool:
    sample = ranked.steps[:: len(ranked.steps) // 100 + 1]
    load = len(ranked.steps) * ranked.step * int(sample.sum()) / len(sample)
    return load >= _CROWD * ranked.parameters.capacity


class _Kernels:
    """The kernels, with the parameters of a population in ticks."""

    def __init__(self, ranked: RankedItems, grid: TimeGrid, ignore_cdf: bool = False) -> None:
        parameters, pace = ranked.parameters, pace_of(ranked)
        self._steps, self._bits = ranked.steps, ranked.rank_bits
        self.mask = (1 << self._bits) - 1
        self._step, self._last_draw = int(ranked.step * grid.horizon), ceil(grid.draws) - 1
        self._gap = int(parameters.interval == "closed")
        self._slots = min(parameters.capacity, len(ranked.steps))
        self._is_identical = parameters.problem == "identical"
        self._weight = self._step * pace.denominator
        self._pace = pace.numerator * (1 if ignore_cdf else grid.stretch)
        # With k better items, Algorithm 1 asks for (k + 1)·γ ≤ tB, or in ticks k·γ < tB - γ + 1.
        self._offset = 1 - self._step if self._is_identical else 0

    def select(self, keys: Integers, timing: kernels.Times) -> Integers:
        """Return the places of the tentative arrivals."""
        budget = (self._weight, self._pace, self._offset)
        return kernels.select(keys, self._bits, timing, self._steps, *budget)

    def admit(self, keys: Integers, timing: kernels.Times) -> Integers:
        """Return the ranks of the arrivals that find a slot."""
        bits, step, gap, slots = self._bits, self._step, self._gap, self._slots
        if self._is_identical:
            return kernels.admit_in_turn(keys, bits, timing, step + gap, slots)
        return kernels.admit(keys, bits, timing, self._steps, step, gap, slots)

    def serve_unsorted(self, keys: Integers) -> Integers:
        """First come, first served needs only the next arrival once a slot is free: look for it."""
        buckets = len(keys) // _KEYS_IN_A_BUCKET + 1
        coarse, dealt = (self._last_draw // buckets).bit_length(), np.empty_like(keys)
        shift, holding = self._bits + coarse, (self._step, self._gap, self._slots)
        bounds = kernels.deal(keys, shift, (self._last_draw >> coarse) + 1, dealt)
        return kernels.serve_dealt(dealt, self._bits, bounds, shift, self._steps, *holding)

    def contenders(self, keys: Integers) -> Integers:
        """Sort only the keys that can be tentative, or can keep another from being so.

        These are some more of the best than the final budget holds. From some time on, those alone
        always fill the budget, so a worse item matters only if it comes before then.
        """
        final = self._last_draw * self._pace + self._offset
        needed = kernels.count_within(self._steps, self._weight, final)
        best, rest = np.split(keys, [needed * 9 // 8 + _SPARE_ITEMS])
        best.sort()
        budget = (self._weight, self._pace, self._offset, final)
        filled = kernels.last_shortfall(best, self._bits, self._steps, *budget)
        kept = np.concatenate((rest[rest < filled], best))
        kept[: np.count_nonzero(kept < filled)].sort()
        return kept
