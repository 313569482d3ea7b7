"""OPT* of a population, which no arrival time affects."""

import numpy as np

from tempsec_ref.experiments.populations import Population, RankedItems
from tempsec_ref.model.instances import IdenticalInstance, PackingInstance
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.knapsack import pack
from tempsec_ref.offline.relaxation import solve_relaxation
from tempsec_ref.offline.results import Bounds

_REACH = 5_000
"""The knapsack is searched this far on both sides of the first item that does not fit."""

_SECONDS = 30


def relaxation_of(population: Population) -> Bounds:
    """Return OPT*, or close bounds on it for a large knapsack."""
    if isinstance(population, PackingInstance):
        return solve_relaxation(population, Deadline.after(_SECONDS))[0]
    parameters = population.parameters
    if isinstance(parameters, IdenticalInstance):
        best = population.worth(slice(parameters.capacity * parameters.setting.turns))
        return Bounds.between(best, best)
    room = parameters.capacity * (1 + parameters.gamma) // population.step
    return Bounds.between(*(units * population.unit for units in _knapsack(population, room)))


def _knapsack(ranked: RankedItems, room: int) -> tuple[int, int]:
    values, steps = ranked.values, ranked.steps
    room = min(room, int(steps.sum()))
    split = int(np.count_nonzero(np.cumsum(steps) <= room))
    core = slice(max(0, split - _REACH), split + _REACH)
    sure_value, sure_steps = int(values[: core.start].sum()), int(steps[: core.start].sum())
    near = values[core].tolist()
    packed = pack(near, steps[core].tolist(), room - sure_steps, Deadline.after(_SECONDS))
    lower = sure_value + sum(near[item] for item in packed.items)
    if len(near) == len(values) or split == len(values):
        return lower, sure_value + packed.upper
    fraction = (room - int(steps[:split].sum())) * int(values[split]) // int(steps[split])
    return lower, int(values[:split].sum()) + fraction
