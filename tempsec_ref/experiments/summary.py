"""From trials to estimates, beside what the paper guarantees."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from tempsec_ref.experiments.experiment import (
    Caveat,
    Estimate,
    Experiment,
    PolicyRecord,
    Simulation,
    short_hash,
    versions,
)
from tempsec_ref.experiments.intervals import distribution_free, mean_difference, ratio_of_means
from tempsec_ref.experiments.populations import Population, RankedItems, make_population
from tempsec_ref.experiments.time_grids import finest_grid, grid_for_policy
from tempsec_ref.experiments.trials import Trial
from tempsec_ref.guarantees.parameters import parameters_of
from tempsec_ref.guarantees.promises import promise_for, proved_for, theorems_for
from tempsec_ref.model.copies import with_items
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.offline.results import Bounds

_NOTES: Mapping[Caveat, str] = {
    "bounded": "OPT or OPT* is only bounded. Estimates use the upper bound, intervals both.",
    "not compiled": "The numbers are too long for the compiled loops. Shorter ones run far faster.",
}
_STORED_WITHOUT_TAGS: Mapping[str, Caveat] = {
    "OPT or OPT* is only bounded. Estimates use the upper bound, intervals both.": "bounded",
    "The numbers are too long for the compiled loops. Shorter ones run far faster.": "not compiled",
}
"""How releases before 0.3.0 stored a caveat. This is a file format, and must not be reworded."""


def summarise(
    experiment: Experiment,
    population: Population,
    relaxation: Bounds,
    trials: Sequence[Trial],
    policy: PolicyRecord | None,
) -> Simulation:
    """Describe the trials of an experiment."""
    instance = _parameters(population)
    largest = float(min(Fraction(1), _largest_value(population) / relaxation.upper))

    def shares(values: Sequence[Fraction]) -> list[float]:
        return [float(value / relaxation.upper) for value in values]

    def ratio(values: Sequence[Fraction], benchmarks: Sequence[Bounds]) -> Estimate:
        lowers, uppers = [b.lower for b in benchmarks], [b.upper for b in benchmarks]
        return ratio_of_means(shares(values), shares(lowers), shares(uppers), largest)

    earned, served = [each.value for each in trials], [each.first_come for each in trials]
    relaxed, best = [relaxation] * len(trials), [each.optimum for each in trials if each.optimum]
    measured = ratio(earned, relaxed)
    lower, upper = distribution_free(measured.estimate, len(trials))
    slack = float(relaxation.upper / (relaxation.lower or relaxation.upper))
    played = [each.policy for each in trials if each.policy is not None]
    gains = shares([value - own for value, own in zip(played, earned, strict=False)])
    grid = grid_for_policy(population, policy.profile) if policy else finest_grid(population)
    caveats: list[Caveat] = []
    if not all(each.certified for each in (relaxation, *best)):
        caveats.append("bounded")
    if isinstance(population, RankedItems) and grid is None:
        caveats.append("not compiled")
    given = parameters_of(instance)
    return Simulation(
        problem=instance.problem,
        family=experiment.family,
        items=experiment.items or len(experiment.instance.items),
        gamma=instance.gamma,
        capacity=None if given is None else given.capacity,
        alpha=instance.alpha if isinstance(instance, LengthsInstance) else None,
        epsilon=epsilon_of(instance) if isinstance(instance, PackingInstance) else None,
        trials=len(trials),
        seed=experiment.seed,
        engine="online" if grid is None else "compiled",
        ratio_to_relaxation=measured,
        distribution_free=Estimate(
            estimate=measured.estimate, lower=lower, upper=min(1, upper * slack)
        ),
        first_come_to_relaxation=ratio(served, relaxed),
        ratio_to_optimum=ratio(earned, best) if best else None,
        first_come_to_optimum=ratio(served, best) if best else None,
        policy=policy,
        policy_to_relaxation=ratio(played, relaxed) if played else None,
        policy_to_optimum=ratio(played, best) if played and best else None,
        policy_minus_algorithm=mean_difference(gains, slack, largest) if played else None,
        versions=versions(),
        **_asked(experiment, policy),
        **_promised(instance, experiment, caveats),
    )


def brought_up_to_date(cell: Simulation, experiment: Experiment) -> Simulation:
    """Set today's guarantees beside stored trials, which an earlier release may have made."""
    instance = experiment.instance
    if isinstance(instance, PackingInstance):  # whose guarantees depend on the demands
        instance = _parameters(make_population(experiment))
    caveats = cell.caveats
    if caveats is None:
        caveats = tuple(filter(None, map(_STORED_WITHOUT_TAGS.get, cell.notes)))
    today = {**_asked(experiment, cell.policy), **_promised(instance, experiment, caveats)}
    return Simulation.model_validate({**dict(cell), **today})


def _asked(experiment: Experiment, policy: PolicyRecord | None) -> dict[str, object]:
    """Return the digest, and all that it covers and no other field of a cell shows."""
    instance = experiment.instance
    items = "".join(item.model_dump_json(exclude_none=True) for item in instance.items)
    return {
        "digest": experiment.digest(policy),
        "parameters": with_items(instance, ()),
        "items_digest": short_hash(items) if items else None,
        "optimum": experiment.optimum,
        "ignore_cdf": experiment.ignore_cdf,
    }


def _promised(
    instance: Instance, experiment: Experiment, caveats: Sequence[Caveat]
) -> dict[str, object]:
    promise, notes = promise_for(instance), [_NOTES[each] for each in caveats]
    return {
        "caveats": caveats,
        # What is proved for a curve is proved of an algorithm that knows the curve.
        "proved": None if experiment.ignore_cdf and instance.arrival_cdf else proved_for(instance),
        "guarantee": None if isinstance(promise, str) else float(promise.value or 0),
        "theorems": theorems_for(instance),
        "notes": (promise, *notes) if isinstance(promise, str) else notes,
    }


def _parameters(population: Population) -> Instance:
    return population.parameters if isinstance(population, RankedItems) else population


def _largest_value(population: Population) -> Fraction:
    if isinstance(population, RankedItems):
        return int(population.values.max()) * population.unit
    return max(option.value for item in population.items for option in item.alternatives)
