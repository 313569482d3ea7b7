"""One compiled run of Algorithm 1 or 3, beside first come, first served."""

from dataclasses import dataclass

import numpy as np

from tempsec_ref.experiments.families import Integers
from tempsec_ref.experiments.kernels import Flags, admit, select
from tempsec_ref.experiments.populations import Ranked
from tempsec_ref.experiments.ticks import Ticks, pace_of


@dataclass(frozen=True, slots=True, eq=False)
class Trace:
    """An entry for each arrival, in decision order. `times` are in ticks."""

    ranks: Integers
    times: Integers
    tentative: Flags
    accepted: Flags
    served: Flags


def trace(ranked: Ranked, ticks: Ticks, drawn: Integers, *, ignore_cdf: bool = False) -> Trace:
    """Decide the items, given each one's draw. At a shared instant the better goes first."""
    parameters, steps = ranked.parameters, ranked.steps
    keys = drawn << ticks.rank_bits
    keys |= np.arange(len(keys))
    keys.sort()
    ranks = keys & (2**ticks.rank_bits - 1)
    keys >>= ticks.rank_bits
    times = ticks.times(keys, parameters)
    elapsed, unit = (times, 1) if ignore_cdf else (keys, ticks.stretch)
    step, pace = int(ranked.step * ticks.horizon), pace_of(ranked)
    # Algorithm 1 asks for (betters + 1)·γ ≤ tB, which in ticks is betters·γ < tB - γ + 1.
    offset = 1 - int(parameters.gamma * ticks.horizon) if parameters.problem == "identical" else 0
    tentative = select(
        ranks, elapsed, steps, step * pace.denominator, unit * pace.numerator, offset
    )
    gap, slots = int(parameters.interval == "closed"), min(parameters.capacity, len(ranks))
    accepted, served = (
        admit(ranks, times, wanted, steps, step, gap, slots)
        for wanted in (tentative, np.ones_like(tentative))
    )
    return Trace(ranks, times, tentative, accepted, served)
