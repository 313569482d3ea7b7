"""Run batches of trials on a Dask cluster."""

import logging
from collections.abc import Generator, Iterable, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from tempsec_ref.experiments.experiment import Experiment, versions
from tempsec_ref.experiments.policies.runner import PolicyRunner
from tempsec_ref.experiments.policies.sources import CODE, command_sources
from tempsec_ref.experiments.populations import Population, make_population
from tempsec_ref.experiments.trials import Batch, run_batch
from tempsec_ref.model.errors import InputError, UnfinishedError, excerpt

if TYPE_CHECKING:
    from distributed import Client, Future

_WAIT_SECONDS = 15


def run_on_cluster(
    batches: Iterable[range], experiment: Experiment, entrant: PolicyRunner | None, address: str
) -> Generator[Batch, None, None]:
    """Yield each batch's outcome, in order."""
    client, expected = _connect(address), _installed(entrant)
    from distributed import KilledWorker

    try:
        with _without_tracebacks(), client:
            # A task, unlike data that was sent, is made again if its worker is lost.
            population = client.submit(make_population, experiment, pure=False)
            futures = [
                client.submit(_run, batch, population, experiment, entrant, expected, pure=False)
                for batch in batches
            ]
            yield from (_result(future, client, address) for future in futures)
    except (OSError, ImportError, KilledWorker, CancelledError) as error:
        raise _failed(address, error) from error


@contextmanager
def _without_tracebacks() -> Iterator[None]:
    """Keep Dask from logging one when its scheduler is lost. Our own error follows."""

    def is_plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    logger = logging.getLogger("distributed.client")
    logger.addFilter(is_plain)
    try:
        yield
    finally:
        logger.removeFilter(is_plain)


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


def _result(future: "Future[Batch]", client: "Client", address: str) -> Batch:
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


def _installed(entrant: PolicyRunner | None) -> dict[str, str]:
    """Return what every machine must have alike: versions, and the code of a policy's command."""
    command = entrant and entrant.command
    files = command_sources(command).items() if command else ()
    return {**versions(), **{path: digest for path, digest in files if path.endswith(CODE)}}


def _run(
    batch: range,
    population: Population,
    experiment: Experiment,
    entrant: PolicyRunner | None,
    expected: Mapping[str, str],
) -> Batch:
    for name, _ in sorted(expected.items() - _installed(entrant).items()):
        raise UnfinishedError(
            f"a worker lacks this machine's version of {excerpt(name, 200)}, so its results could "
            "differ. Install the same on all, with a policy's files at the same paths."
        )
    return run_batch(batch, population, experiment, entrant)
