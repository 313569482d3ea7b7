"""One compiled run of Algorithm 1 or 3, beside first come, first served."""

from dataclasses import dataclass

import numpy as np

from tempsec_ref.experiments.families import Integers
from tempsec_ref.experiments.kernels import Flags, add_ranks, admit, select
from tempsec_ref.experiments.populations import Ranked
from tempsec_ref.experiments.ticks import Ticks, pace_of


@dataclass(frozen=True, slots=True, eq=False)
class Trace:
    """All in decision order: each arrival's key and flag, and the ranks that each rule took."""

    keys: Integers
    tentative: Flags
    accepted: Integers
    served: Integers


def trace(ranked: Ranked, ticks: Ticks, drawn: Integers, *, ignore_cdf: bool = False) -> Trace:
    """Decide the items, given each one's draw. The draws are overwritten by the sorted keys.

    At a shared instant, the better item is listed first.
    """
    parameters, steps, bits, keys = ranked.parameters, ranked.steps, ticks.rank_bits, drawn
    add_ranks(keys, bits)
    keys.sort()
    is_uniform = parameters.arrival_cdf is None
    clock = (keys, bits) if is_uniform else (ticks.times(keys >> bits, parameters), 0)
    elapsed, unit = (clock, 1) if ignore_cdf else ((keys, bits), ticks.stretch)
    step, pace = int(ranked.step * ticks.horizon), pace_of(ranked)
    # Algorithm 1 asks for (betters + 1)·γ ≤ tB, which in ticks is betters·γ < tB - γ + 1.
    offset = 1 - step if parameters.problem == "identical" else 0
    weight, rate = step * pace.denominator, unit * pace.numerator
    tentative = select(keys, bits, elapsed, steps, weight, rate, offset)
    gap, slots = int(parameters.interval == "closed"), min(parameters.capacity, len(keys))
    accepted, served = (
        admit(keys, bits, clock, wanted, steps, step, gap, slots)
        for wanted in (tentative, np.ones_like(tentative))
    )
    return Trace(keys, tentative, accepted, served)
