"""One trial: draw the arrival times, and see what each rule earns."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tempsec_ref.experiments.experiment import Experiment
from tempsec_ref.experiments.families import Integers
from tempsec_ref.experiments.policies.disguise import unvalidated_copy
from tempsec_ref.experiments.populations import Population, RankedItems
from tempsec_ref.experiments.time_grids import DRAWS, TimeGrid, exact_times, finest_grid
from tempsec_ref.model.copies import with_fields, with_items
from tempsec_ref.model.instances import Instance, SomeInstance
from tempsec_ref.model.results import total_value
from tempsec_ref.offline.optimum import optimum
from tempsec_ref.offline.results import Bounds
from tempsec_ref.online.first_come import serve_in_order
from tempsec_ref.runs.engines import accepted_contracts, decide

_OPTIMUM_SECONDS = 20


@dataclass(frozen=True, slots=True)
class Trial:
    """The value of the algorithm, of first come, first served, and if asked for, of the others."""

    value: Fraction
    first_come: Fraction
    optimum: Bounds | None
    policy: Fraction | None = None


def stream(seed: int, trial: int) -> np.random.Generator:
    """Return a trial's own random numbers, which are the same wherever and whenever it runs."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(1, trial)))


def run_trials(
    numbers: Iterable[int], population: Population, experiment: Experiment
) -> list[Trial]:
    """Run the trials that have these numbers."""
    grid, streams = finest_grid(population), (stream(experiment.seed, number) for number in numbers)
    if isinstance(population, RankedItems) and grid is not None:
        count = len(population.values)
        return [
            _compiled_trial(population, grid, grid.draw(rng, count), experiment) for rng in streams
        ]
    return [online_trial(draw_instance(population, rng), experiment) for rng in streams]


def draw_instance(population: Population, rng: np.random.Generator) -> Instance:
    """Give each item a new arrival time, and for `packing` a new coin."""
    if isinstance(population, RankedItems):
        drawn = rng.integers(0, DRAWS, len(population.values))
        return population.instance_at(exact_times(drawn, DRAWS, population.parameters))
    drawn, coins = rng.integers(0, DRAWS, (2, len(population.items)))
    times = exact_times(drawn, DRAWS, population)
    items = (
        unvalidated_copy(item, arrival=time, coin=Fraction(coin, DRAWS))
        for item, time, coin in zip(population.items, times, coins.tolist(), strict=True)
    )
    return with_items(population, items)


def _compiled_trial(
    ranked: RankedItems, grid: TimeGrid, drawn: Integers, experiment: Experiment
) -> Trial:
    from tempsec_ref.experiments.compiled import decide_drawn  # loads Numba

    times = exact_times(drawn, grid.draws, ranked.parameters) if experiment.optimum else None
    run = decide_drawn(ranked, grid, drawn, ignore_cdf=experiment.ignore_cdf)
    best = None if times is None else optimum_of(ranked.instance_at(times))
    return Trial(ranked.worth(run.accepted), ranked.worth(run.served), best)


def as_told(instance: SomeInstance, experiment: Experiment) -> SomeInstance:
    """Return an instance as the rules know it: with `ignore_cdf`, they are not told its curve."""
    return with_fields(instance, arrival_cdf=None) if experiment.ignore_cdf else instance


def online_trial(instance: Instance, experiment: Experiment) -> Trial:
    """Run one trial on the online engine."""
    told = as_told(instance, experiment)
    return Trial(
        total_value(accepted_contracts(told, decide(told, checked_items=0))),
        total_value(serve_in_order(instance.offers(), instance.setting)),
        optimum_of(instance) if experiment.optimum else None,
    )


def optimum_of(instance: Instance) -> Bounds:
    """Return a trial's OPT, or bounds on it."""
    return optimum(instance, time_limit=_OPTIMUM_SECONDS).optimum
