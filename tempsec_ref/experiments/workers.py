"""Spread trials over this machine's cores, or over a Dask cluster."""

import re
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import suppress
from typing import TYPE_CHECKING

from joblib import Parallel, delayed

from tempsec_ref.experiments.experiment import Experiment, versions
from tempsec_ref.experiments.populations import Population, make_population
from tempsec_ref.experiments.trials import Trial, run_trials, ticks_for
from tempsec_ref.model.errors import InputError, UnfinishedError, excerpt

if TYPE_CHECKING:
    from distributed import Client, Future

_MOST_BATCHES = 200
_WAIT_SECONDS = 15


def gather_trials(
    experiment: Experiment,
    population: Population,
    jobs: int,
    scheduler: str | None,
    progress: Callable[[], None],
) -> list[Trial]:
    """Return every trial, in order of number."""
    numbers, size = range(experiment.trials), -(-experiment.trials // _MOST_BATCHES)
    batches = [numbers[start : start + size] for start in numbers[::size]]
    finished = (
        _run_here(batches, population, experiment, jobs)
        if scheduler is None
        else _run_on_cluster(batches, experiment, scheduler)
    )
    trials = []
    for batch in finished:
        for trial in batch:
            trials.append(trial)
            progress()
    return trials


def _run_here(
    batches: list[range], population: Population, experiment: Experiment, jobs: int
) -> Iterator[list[Trial]]:
    # The compiled loops release the interpreter's lock, so threads can share one population.
    is_compiled = ticks_for(population) is not None and not experiment.optimum
    parallel = Parallel(
        n_jobs=min(jobs, len(batches)),
        prefer="threads" if is_compiled else "processes",
        return_as="generator",
        max_nbytes=None,
    )
    try:
        yield from parallel(delayed(run_trials)(each, population, experiment) for each in batches)
    except BrokenExecutor as error:
        signals = ", ".join(dict.fromkeys(re.findall(r"SIG[A-Z]+", str(error))))
        raise UnfinishedError(
            f"a worker process was killed{signals and f' by {signals}'}, as happens when memory "
            "runs out. Use fewer --jobs or fewer items; with -o, finished cells are kept."
        ) from error


def _run_on_cluster(
    batches: list[range], experiment: Experiment, address: str
) -> Iterator[list[Trial]]:
    client = _connect(address)
    from distributed import KilledWorker

    try:
        with client:
            # A task, unlike data that was sent, is made again if its worker is lost.
            population = client.submit(_populate, experiment, versions(), pure=False)
            futures = [
                client.submit(run_trials, batch, population, experiment, pure=False)
                for batch in batches
            ]
            yield from (_result(future, client, address) for future in futures)
    except (OSError, ImportError, KilledWorker, CancelledError) as error:
        raise _failed(address, error) from error


def _connect(address: str) -> "Client":
    try:
        from distributed import Client

        return Client(address, timeout=_WAIT_SECONDS, set_as_default=False)
    except ModuleNotFoundError:
        raise InputError(
            '--scheduler needs Dask. Install the project with its "cluster" extra.'
        ) from None
    except OSError as error:
        raise _failed(address, error) from None
    except ValueError as error:
        raise InputError(
            f"--scheduler: {excerpt(address)} cannot be used ({error}). Give tcp://HOST:PORT."
        ) from None


def _result(future: "Future[list[Trial]]", client: "Client", address: str) -> list[Trial]:
    """Wait for as long as the cluster has a worker. Dask itself would wait for ever."""
    patience = 1
    while future.status != "error":
        with suppress(TimeoutError):
            return future.result(timeout=patience)
        if future.done():  # the result is large, or the network slow
            patience *= 2
        try:
            client.wait_for_workers(1, timeout=_WAIT_SECONDS)
        except TimeoutError:
            raise _failed(address, f"it has had no workers for {_WAIT_SECONDS} s") from None
    return future.result()


def _failed(address: str, cause: object) -> UnfinishedError:
    return UnfinishedError(
        f"the Dask cluster at {excerpt(address)} did not do the work ({cause}). "
        "Check the address, and that it has workers with tempsec-ref installed."
    )


def _populate(experiment: Experiment, expected: Mapping[str, str]) -> Population:
    if versions() != expected:
        raise UnfinishedError(
            f"a worker has {versions()}, so its results could differ. Install {expected} on all."
        )
    return make_population(experiment)
