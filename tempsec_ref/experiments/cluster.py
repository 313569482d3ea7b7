"""Run batches of trials on a Dask cluster."""

import logging
import sys
from collections.abc import Generator, Iterable, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib.metadata import version
from pickle import PicklingError, loads
from typing import TYPE_CHECKING

from tempsec_ref.experiments.experiment import Experiment, versions
from tempsec_ref.experiments.policies.batches import BatchOutcome, run_batch
from tempsec_ref.experiments.policies.runner import PolicyRunner
from tempsec_ref.experiments.populations import Population, make_population
from tempsec_ref.model.errors import InputError, UnfinishedError, excerpt

if TYPE_CHECKING:
    from distributed import Client, Future

_WAIT_SECONDS = 15


def run_on_cluster(
    batches: Iterable[range], experiment: Experiment, policy: PolicyRunner | None, address: str
) -> Generator[BatchOutcome, None, None]:
    """Yield each batch's outcome, in order."""
    client = _connect(address)
    from distributed import KilledWorker

    try:
        with _without_tracebacks(), client:
            # Asked first, and with none of our code, which another version could not even load.
            for name, ours in versions().items():
                for theirs in client.run(version, name).values():
                    _check_version(name, ours, theirs)
            work = partial(_run, experiment=experiment, policy=_packed(policy), ours=versions())
            # A task, unlike data that was sent, is made again if its worker is lost.
            population = client.submit(make_population, experiment, pure=False)
            futures = [client.submit(work, batch, population, pure=False) for batch in batches]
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


def _result(future: "Future[BatchOutcome]", client: "Client", address: str) -> BatchOutcome:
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


def _packed(policy: PolicyRunner | None) -> bytes:
    """Pickle a policy with the package or module that defines it, as that is now.

    Pickle alone would send a class's name, and a worker would load its own version.
    """
    import cloudpickle  # comes with Dask

    maker = policy.policy if policy else None
    home = getattr(maker.func if isinstance(maker, partial) else maker, "__module__", "") or ""
    package = sys.modules.get(home.partition(".")[0])
    try:
        with ExitStack() as registered:
            if package and package.__name__ not in ("tempsec_ref", *sys.stdlib_module_names):
                cloudpickle.register_pickle_by_value(package)
                registered.callback(cloudpickle.unregister_pickle_by_value, package)
            return bytes(cloudpickle.dumps(policy))
    except (PicklingError, TypeError) as error:
        raise InputError(
            f"policy: it cannot be sent to a worker ({excerpt(str(error), 200)}). "
            "Make that object inside the policy's constructor, or use jobs and no scheduler."
        ) from error


def _check_version(name: str, ours: str, theirs: str) -> None:
    if theirs != ours:
        raise UnfinishedError(
            f"a worker has {name} {theirs} and this machine has {ours}, so their results could "
            "differ. Install the same version on all."
        )


def _run(
    batch: range,
    population: Population,
    *,
    experiment: Experiment,
    policy: bytes,
    ours: Mapping[str, str],
) -> BatchOutcome:
    for name, theirs in versions().items():  # this worker may have joined late
        _check_version(name, ours[name], theirs)
    return run_batch(batch, population, experiment, loads(policy))
