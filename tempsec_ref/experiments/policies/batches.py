"""Batches of trials, in which a policy may play beside the two built-in rules."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from tempsec_ref.experiments.experiment import Experiment
from tempsec_ref.experiments.families import TOP_VALUE
from tempsec_ref.experiments.policies.arrivals import Arrivals, draw_in_order, draw_tiebreaks
from tempsec_ref.experiments.policies.disguise import disguised, hidden, unvalidated_copy
from tempsec_ref.experiments.policies.runner import PolicyRunner
from tempsec_ref.experiments.populations import Population, RankedItems
from tempsec_ref.experiments.time_grids import DRAWS, TimeGrid, grid_for_policy
from tempsec_ref.experiments.trials import (
    Trial,
    as_told,
    draw_instance,
    online_trial,
    optimum_of,
    run_trials,
    stream,
)
from tempsec_ref.model.copies import with_items
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import draw
from tempsec_ref.model.results import total_value
from tempsec_ref.oracle.conform.reproduce import Failure
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.profiles import TOO_LONG_FOR_INT64, for_profile

BatchOutcome = list[Trial] | Failure
"""Some trials, or else the first in which the policy failed."""


def check_profile(population: Population, experiment: Experiment, profile: Profile) -> None:
    """Refuse items that cannot be sent to a program of this profile."""
    if not isinstance(population, RankedItems):
        for_profile(population, profile)
        return
    dearest = int(population.values.max())
    sample = population.item("1", 0, dearest, 1, Fraction(0))
    for_profile(as_told(with_items(population.parameters, [sample]), experiment), profile)
    if profile != "int64":
        return
    if grid_for_policy(population, profile) is None:
        raise InputError(TOO_LONG_FOR_INT64)
    if dearest * population.unit.numerator > TOP_VALUE:
        raise InputError(
            f"--profile int64: once all values are whole, one is above {TOP_VALUE:,}. "
            "Round them in a larger unit, or use --profile exact."
        )


def run_batch(
    numbers: range, population: Population, experiment: Experiment, policy: PolicyRunner | None
) -> BatchOutcome:
    """Do as `run_trials` does, and play the policy too if there is one."""
    if policy is None:
        return run_trials(numbers, population, experiment)
    grid, trials = grid_for_policy(population, policy.profile), []
    for number in numbers:
        rng, name = stream(experiment.seed, number), f"trial {number + 1}"
        # Not from `rng`, which decides the arrivals.
        own_seed = draw(experiment.seed, "policy", name)
        if isinstance(population, RankedItems) and grid is not None:
            trial = _compiled_trial(population, grid, experiment, policy, rng, name, own_seed)
        else:
            trial = _online_trial(population, experiment, policy, rng, name, own_seed)
        if isinstance(trial, Failure):
            return trial
        trials.append(trial)
    return trials


def _compiled_trial(
    ranked: RankedItems,
    grid: TimeGrid,
    experiment: Experiment,
    policy: PolicyRunner,
    rng: np.random.Generator,
    name: str,
    policy_seed: int,
) -> Trial | Failure:
    from tempsec_ref.experiments.compiled import all_fit, decide_in_order  # loads Numba

    ranks, drawn = draw_in_order(ranked, grid, rng)
    times, tiebreaks = grid.times(drawn, ranked.parameters), draw_tiebreaks(ranked, rng)[ranks]
    unit = Fraction(ranked.unit.numerator) if policy.profile == "int64" else ranked.unit
    parameters = as_told(ranked.parameters, experiment).model_copy(update=hidden(policy_seed))
    arrivals = Arrivals(
        replace(ranked, parameters=parameters, unit=unit), grid.horizon, ranks, times, tiebreaks
    )

    def fit(answers: list[bool]) -> bool:
        places = np.flatnonzero(answers)
        return all_fit(ranked, grid, ranks[places], times[places])

    answers = policy.play_arrivals(arrivals, fit, name)
    if isinstance(answers, Failure):
        return answers
    run = decide_in_order(ranked, grid, ranks, drawn, ignore_cdf=experiment.ignore_cdf)
    best = optimum_of(replace(arrivals, ranked=ranked).instance()) if experiment.optimum else None
    played = ranked.worth(ranks[np.flatnonzero(answers)])
    return Trial(ranked.worth(run.accepted), ranked.worth(run.served), best, played)


def _online_trial(
    population: Population,
    experiment: Experiment,
    policy: PolicyRunner,
    rng: np.random.Generator,
    name: str,
    policy_seed: int,
) -> Trial | Failure:
    drawn = draw_instance(population, rng)
    # The order of the list settles a shared instant. In packing, a file's tiebreaks could follow
    # the values, and the whole of their order would show.
    items = [drawn.items[place] for place in rng.permutation(len(drawn.items))]
    if drawn.problem == "packing":
        items = [unvalidated_copy(item, tiebreak=None) for item in items]
    instance = disguised(with_items(drawn, items), int(rng.integers(DRAWS)), policy_seed)
    accepted = policy.play(as_told(instance, experiment), name)
    if isinstance(accepted, Failure):
        return accepted
    return replace(online_trial(instance, experiment), policy=total_value(accepted))
