"""From trials to estimates, beside what the paper guarantees."""

from collections.abc import Sequence
from fractions import Fraction

from tempsec_ref.experiments.experiment import Estimate, Experiment, Simulation, versions
from tempsec_ref.experiments.intervals import distribution_free, ratio_of_means
from tempsec_ref.experiments.populations import Population, Ranked
from tempsec_ref.experiments.trials import Trial, ticks_for
from tempsec_ref.guarantees.parameters import parameters_of
from tempsec_ref.guarantees.promises import promise_for, theorems_for
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import LengthsInstance, PackingInstance
from tempsec_ref.offline.results import Bounds


def summarise(
    experiment: Experiment, population: Population, relaxation: Bounds, trials: Sequence[Trial]
) -> Simulation:
    """Describe the trials of an experiment."""
    instance = population.parameters if isinstance(population, Ranked) else population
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
    upper = min(1, upper * float(relaxation.upper / (relaxation.lower or relaxation.upper)))
    promise, notes = promise_for(instance)
    if not all(each.certified for each in (relaxation, *best)):
        notes += ("OPT or OPT* is only bounded. Estimates use the upper bound, intervals both.",)
    is_compiled = ticks_for(population) is not None
    if isinstance(population, Ranked) and not is_compiled:
        notes += ("The numbers are too long for the compiled loops. Shorter ones run far faster.",)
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
        engine="compiled" if is_compiled else "online",
        ratio_to_relaxation=measured,
        distribution_free=Estimate(estimate=measured.estimate, lower=lower, upper=upper),
        first_come_to_relaxation=ratio(served, relaxed),
        ratio_to_optimum=ratio(earned, best) if best else None,
        first_come_to_optimum=ratio(served, best) if best else None,
        guarantee=float(promise.value) if promise and promise.value else None,
        theorems=theorems_for(instance),
        notes=notes,
        versions=versions(),
        digest=experiment.digest(),
    )


def _largest_value(population: Population) -> Fraction:
    if isinstance(population, Ranked):
        return int(population.values.max()) * population.unit
    return max(option.value for item in population.items for option in item.alternatives)
