"""Spread trials over this machine's cores, or over a Dask cluster."""

import re
from collections.abc import Callable, Generator
from concurrent.futures import BrokenExecutor
from pickle import PicklingError
from warnings import catch_warnings

from joblib import Parallel, delayed

from tempsec_ref.experiments.cluster import run_on_cluster
from tempsec_ref.experiments.experiment import Experiment
from tempsec_ref.experiments.policies.runner import PolicyRunner
from tempsec_ref.experiments.populations import Population
from tempsec_ref.experiments.trials import Batch, Trial, run_batch, ticks_for
from tempsec_ref.model.errors import InputError, UnfinishedError, excerpt
from tempsec_ref.oracle.conform.reproduce import Failure

_MOST_BATCHES = 200


def gather_trials(
    experiment: Experiment,
    population: Population,
    entrant: PolicyRunner | None,
    jobs: int,
    scheduler: str | None,
    progress: Callable[[], None],
) -> list[Trial]:
    """Return every trial, in order of number. Raise for the first in which the policy fails."""
    numbers, size = range(experiment.trials), -(-experiment.trials // _MOST_BATCHES)
    batches = [numbers[start : start + size] for start in numbers[::size]]
    finished = (
        _run_here(batches, population, experiment, entrant, jobs)
        if scheduler is None
        else run_on_cluster(batches, experiment, entrant, scheduler)
    )
    trials: list[Trial] = []
    sighting = None
    try:
        for batch in finished:
            if isinstance(batch, Failure):
                sighting = batch
                break
            for trial in batch:
                trials.append(trial)
                progress()
    finally:
        with catch_warnings(action="ignore"):  # joblib warns of the work that this cancels
            finished.close()
    if entrant and sighting:
        raise entrant.failure(sighting)
    return trials


def _run_here(
    batches: list[range],
    population: Population,
    experiment: Experiment,
    entrant: PolicyRunner | None,
    jobs: int,
) -> Generator[Batch, None, None]:
    # The compiled loops release the interpreter's lock, so threads can share one population.
    is_compiled = ticks_for(population) is not None and not (experiment.optimum or entrant)
    parallel = Parallel(
        n_jobs=min(jobs, len(batches)),
        prefer="threads" if is_compiled else "processes",
        return_as="generator",
        max_nbytes=None,
    )
    tasks = (delayed(run_batch)(batch, population, experiment, entrant) for batch in batches)
    try:
        yield from parallel(tasks)
    except BrokenExecutor as error:
        signals = ", ".join(dict.fromkeys(re.findall(r"SIG[A-Z]+", str(error))))
        cause = f"was killed by {signals}" if signals else f"was lost ({excerpt(str(error), 200)})"
        raise UnfinishedError(
            f"a worker process {cause}. If memory ran out, use fewer --jobs or fewer items; "
            "with -o, finished cells are kept."
        ) from error
    except PicklingError as error:
        raise InputError(
            "policy: it holds something that cannot be sent to a worker process. "
            "Make that inside the policy's constructor, or use one job."
        ) from error
