"""Simulate the paper's model."""

from collections.abc import Callable

from tempsec_ref.experiments.experiment import Experiment, Simulation, expect_experiment
from tempsec_ref.experiments.policies.interface import PolicyLike
from tempsec_ref.experiments.policies.runner import PolicyRunner, runner_for
from tempsec_ref.formats.files import Source
from tempsec_ref.formats.limits import MAX_ITEMS
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import PackingInstance
from tempsec_ref.model.numbers import NumberLike, parse_argument, parse_integer
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.saved_failures import DEFAULT_FOLDER


def simulate(
    experiment: Experiment,
    *,
    policy: PolicyLike | None = None,
    policy_version: str | None = None,
    profile: Profile = "exact",
    timeout: NumberLike | None = None,
    folder: Source = DEFAULT_FOLDER,
    jobs: NumberLike = 1,
    scheduler: str | None = None,
    progress: Callable[[], None] = lambda: None,
) -> Simulation:
    """Estimate E[ALG]/OPT* over random arrival times.

    >>> from tempsec_ref import IdenticalInstance
    >>> instance = IdenticalInstance(gamma="1/10000", capacity=1)
    >>> found = simulate(Experiment(instance=instance, family="top", items=100_000))
    >>> found.guarantee < found.ratio_to_relaxation.lower < 1 / 2
    True

    The result is the same for any number of `jobs`, and on the Dask cluster at `scheduler`.
    `progress` is called after each trial. A trial of Algorithm 1 or 3 takes O(n log n).
    A `policy` is played on the same trials; see `run_policy` for it and its options.
    `policy_version` is recorded with the result; `sweep` resumes by it.
    """
    expect_experiment(experiment)
    runner = runner_for(policy, profile, timeout, folder, policy_version)
    return measure(experiment, runner, jobs, scheduler, progress)


def measure(
    experiment: Experiment,
    policy: PolicyRunner | None,
    jobs: NumberLike,
    scheduler: str | None,
    progress: Callable[[], None],
) -> Simulation:
    """Do the work of `simulate`."""
    # These load NumPy and SciPy.
    from tempsec_ref.experiments.policies.batches import check_profile
    from tempsec_ref.experiments.populations import make_population
    from tempsec_ref.experiments.relaxed import relaxation_of
    from tempsec_ref.experiments.summary import summarise
    from tempsec_ref.experiments.workers import gather_trials

    if (workers := parse_argument("--jobs", jobs, parse_integer)) < 1:
        raise InputError(f"--jobs: {workers} is out of range. Give 1 or more.")
    if policy and (experiment.items or 0) > MAX_ITEMS:
        raise InputError(f"--items is over the limit of {MAX_ITEMS:,} for a policy. Use fewer.")
    population = make_population(experiment)
    if isinstance(population, PackingInstance):
        epsilon_of(population)  # refuses here, rather than in every worker
    if policy:
        check_profile(population, experiment, policy.profile)
    relaxation = relaxation_of(population)
    if relaxation.upper == 0:
        raise InputError("OPT* is 0, so there is no ratio. Give an item a value above 0.")
    trials = gather_trials(experiment, population, policy, workers, scheduler, progress)
    record = None if policy is None else policy.record(trial.policy for trial in trials)
    return summarise(experiment, population, relaxation, trials, record)
