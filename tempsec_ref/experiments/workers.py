"""Spread trials over this machine's cores, or over a Dask cluster."""

import os
import re
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import BrokenExecutor
from functools import partial
from pathlib import Path
from warnings import catch_warnings

from joblib import Parallel, delayed

from tempsec_ref.experiments.cluster import run_on_cluster
from tempsec_ref.experiments.experiment import Experiment
from tempsec_ref.experiments.forks import can_fork, lost_worker, map_in_forks
from tempsec_ref.experiments.policies.batches import BatchOutcome, run_batch
from tempsec_ref.experiments.policies.runner import PolicyRunner
from tempsec_ref.experiments.populations import Population
from tempsec_ref.experiments.time_grids import finest_grid
from tempsec_ref.experiments.trials import Trial, run_trials
from tempsec_ref.model.errors import excerpt
from tempsec_ref.oracle.conform.reproduce import Failure

_MOST_BATCHES = 200
_Work = Callable[[range], BatchOutcome]


def gather_trials(
    experiment: Experiment,
    population: Population,
    policy: PolicyRunner | None,
    jobs: int,
    scheduler: str | None,
    progress: Callable[[], None],
) -> list[Trial]:
    """Return every trial, in order of number. Raise for the first in which the policy fails."""
    numbers, size = range(experiment.trials), -(-experiment.trials // _MOST_BATCHES)
    batches = [numbers[start : start + size] for start in numbers[::size]]
    finished = (
        _run_here(batches, population, experiment, policy, jobs)
        if scheduler is None
        else run_on_cluster(batches, experiment, policy, scheduler)
    )
    trials: list[Trial] = []
    failure = None
    try:
        for batch in finished:
            if isinstance(batch, Failure):
                failure = batch
                break
            for trial in batch:
                trials.append(trial)
                progress()
    finally:
        with catch_warnings(action="ignore"):  # joblib warns of the work that this cancels
            finished.close()
    if policy and failure:
        raise policy.error_for(failure)
    return trials


def _run_here(
    batches: list[range],
    population: Population,
    experiment: Experiment,
    policy: PolicyRunner | None,
    jobs: int,
) -> Generator[BatchOutcome, None, None]:
    jobs = min(jobs, len(batches))
    work = partial(run_batch, population=population, experiment=experiment, policy=policy)
    is_python = policy is not None and policy.command is None
    if jobs == 1 or (is_python and not can_fork()):
        yield from map(work, batches)
    elif is_python:
        if finest_grid(population):  # loads the compiled loops, once for all copies and cells
            run_trials([0], population, experiment.model_copy(update={"optimum": False}))
        yield from map_in_forks(work, batches, jobs)
    elif policy:
        as_here = partial(_run_in, Path.cwd(), dict(os.environ), work)
        yield from _map_in_joblib(as_here, batches, jobs, "processes")
    else:
        # The compiled loops release the interpreter's lock, so threads can share the items.
        is_compiled = finest_grid(population) is not None and not experiment.optimum
        yield from _map_in_joblib(work, batches, jobs, "threads" if is_compiled else "processes")


def _map_in_joblib(
    work: _Work, batches: list[range], jobs: int, prefer: str
) -> Generator[BatchOutcome, None, None]:
    parallel = Parallel(n_jobs=jobs, prefer=prefer, return_as="generator", max_nbytes=None)
    try:
        yield from parallel(map(delayed(work), batches))
    except BrokenExecutor as error:  # joblib names a signal only within a long message
        if killer := re.search("SIG[A-Z]+", str(error)):
            raise lost_worker(f"was killed by {killer[0]}") from error
        raise lost_worker(f"was lost ({excerpt(str(error), 200)})") from error


def _run_in(
    folder: Path, environment: Mapping[str, str], work: _Work, batch: range
) -> BatchOutcome:
    """Give a command the caller's folder and environment. joblib's workers keep their first."""
    os.chdir(folder)
    for name in os.environ.keys() - environment.keys():
        del os.environ[name]
    os.environ.update(environment)
    return work(batch)
