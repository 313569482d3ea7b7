"""One trial: draw the arrival times, and see what each rule earns."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil

import numpy as np

from tempsec_ref.experiments.experiment import Experiment
from tempsec_ref.experiments.families import Integers
from tempsec_ref.experiments.policies.disguise import disguised, revised
from tempsec_ref.experiments.policies.runner import PolicyRunner
from tempsec_ref.experiments.populations import Population, Ranked
from tempsec_ref.experiments.ticks import Ticks, exact_times, fit_ticks
from tempsec_ref.model.instances import Instance
from tempsec_ref.offline.optimum import optimum
from tempsec_ref.offline.results import Bounds
from tempsec_ref.online.first_come import serve_in_order
from tempsec_ref.oracle.conform.reproduce import Failure
from tempsec_ref.proved.contracts import total_value
from tempsec_ref.runs.engines import accepted_contracts, decide
from tempsec_ref.runs.explicit import with_items

_DRAWS = 2**48
"""For arrival times and coins outside the compiled loops."""

_OPTIMUM_SECONDS = 20


@dataclass(frozen=True, slots=True)
class Trial:
    """The value of the algorithm, of first come, first served, and if asked for, of the others."""

    value: Fraction
    first_come: Fraction
    optimum: Bounds | None
    policy: Fraction | None = None


Batch = list[Trial] | Failure
"""Some trials, or else the first in which a policy failed."""


def stream(seed: int, trial: int) -> np.random.Generator:
    """Return a trial's own random numbers, which are the same wherever and whenever it runs."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(1, trial)))


def ticks_for(population: Population) -> Ticks | None:
    """Return the ticks of the compiled loops, if they can run this population."""
    return fit_ticks(population) if isinstance(population, Ranked) else None


def run_trials(numbers: Iterable[int], population: Population, plan: Experiment) -> list[Trial]:
    """Run the trials that have these numbers."""
    ticks, streams = ticks_for(population), (stream(plan.seed, number) for number in numbers)
    if isinstance(population, Ranked) and ticks is not None:
        count = len(population.values)
        return [_compiled_trial(population, ticks, ticks.draw(rng, count), plan) for rng in streams]
    return [_online_trial(draw_instance(population, rng), plan) for rng in streams]


def run_batch(
    numbers: Iterable[int], population: Population, plan: Experiment, policy: PolicyRunner | None
) -> Batch:
    """Do as `run_trials` does, and play the policy too if there is one."""
    if policy is None:
        return run_trials(numbers, population, plan)
    ticks, trials = ticks_for(population), []
    for number in numbers:
        instance = _draw_disguised(population, ticks, stream(plan.seed, number))
        accepted = policy.play(_told(instance, plan), f"trial {number + 1}")
        if isinstance(accepted, Failure):
            return accepted
        trials.append(replace(_online_trial(instance, plan), policy=total_value(accepted)))
    return trials


def _draw_disguised(
    population: Population, ticks: Ticks | None, rng: np.random.Generator
) -> Instance:
    if isinstance(population, Ranked) and ticks is not None:
        # The size of a tick tells n, so each arrival moves within its tick, to the usual grid.
        count = len(population.values)
        draws = zip(ticks.draw(rng, count).tolist(), rng.integers(0, _DRAWS, count), strict=True)
        moved = np.array([(tick * _DRAWS + int(part)) // ceil(ticks.draws) for tick, part in draws])
        instance: Instance = population.instance_at(
            exact_times(moved, _DRAWS, population.parameters)
        )
    else:
        instance = draw_instance(population, rng)
    # The order of the list settles a shared instant. In packing, a file's tiebreaks could follow
    # the values, and the whole of their order would show.
    items = [instance.items[place] for place in rng.permutation(len(instance.items))]
    if instance.problem == "packing":
        items = [revised(item, tiebreak=None) for item in items]
    return disguised(with_items(instance, items), int(rng.integers(_DRAWS)))


def draw_instance(population: Population, rng: np.random.Generator) -> Instance:
    """Give each item a new arrival time, and for `packing` a new coin."""
    if isinstance(population, Ranked):
        drawn = rng.integers(0, _DRAWS, len(population.values))
        return population.instance_at(exact_times(drawn, _DRAWS, population.parameters))
    drawn, coins = rng.integers(0, _DRAWS, (2, len(population.items)))
    fresh = zip(
        population.items, exact_times(drawn, _DRAWS, population), coins.tolist(), strict=True
    )
    return with_items(
        population,
        (revised(item, arrival=at, coin=Fraction(coin, _DRAWS)) for item, at, coin in fresh),
    )


def _compiled_trial(ranked: Ranked, ticks: Ticks, drawn: Integers, plan: Experiment) -> Trial:
    from tempsec_ref.experiments.compiled import trace  # loads Numba

    times = exact_times(drawn, ticks.draws, ranked.parameters) if plan.optimum else None
    run = trace(ranked, ticks, drawn, ignore_cdf=plan.ignore_cdf)
    best = None if times is None else _optimum(ranked.instance_at(times))
    return Trial(ranked.worth(run.accepted), ranked.worth(run.served), best)


def _told(instance: Instance, plan: Experiment) -> Instance:
    return instance.model_copy(update={"arrival_cdf": None}) if plan.ignore_cdf else instance


def _online_trial(instance: Instance, plan: Experiment) -> Trial:
    told = _told(instance, plan)
    return Trial(
        total_value(accepted_contracts(told, decide(told))),
        total_value(serve_in_order(instance.offers(), instance.setting)),
        _optimum(instance) if plan.optimum else None,
    )


def _optimum(instance: Instance) -> Bounds:
    return optimum(instance, time_limit=_OPTIMUM_SECONDS).optimum
