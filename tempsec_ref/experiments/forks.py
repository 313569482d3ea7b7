"""Worker processes that are copies of this one, as it is at the time of the call.

A worker that is started anew imports a class by its name. It misses whatever has been changed
since, in a notebook for example, and so may run other code than the caller means.

`ProcessPoolExecutor` could fork too, but after Ctrl-C it waits for the tasks that have begun.
"""

import multiprocessing
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from contextvars import copy_context
from itertools import cycle, islice
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from threading import Thread
from typing import TypeVar
from warnings import catch_warnings

import numpy as np

from tempsec_ref.model.errors import UnfinishedError

_Task = TypeVar("_Task")
_Returned = TypeVar("_Returned")
_EXIT_SECONDS = 1


def can_fork() -> bool:
    """Tell whether this process can be copied. Windows cannot do it, and on macOS it is unsafe."""
    return sys.platform == "linux" and not multiprocessing.current_process().daemon


def map_in_forks(
    work: Callable[[_Task], _Returned], tasks: Sequence[_Task], jobs: int
) -> Generator[_Returned, None, None]:
    """Yield each task's outcome, in order. Raise `UnfinishedError` if a worker is lost."""
    workers: list[tuple[BaseProcess, Connection]] = []
    try:
        for first in range(jobs):
            reader, writer = multiprocessing.Pipe(duplex=False)
            with writer:
                share = (work, tasks[first::jobs], reader, writer)
                worker = multiprocessing.get_context("fork").Process(target=_serve, args=share)
                workers.append((worker, reader))
                _start(worker)
        for process, pipe in islice(cycle(workers), len(tasks)):
            try:
                outcome = pipe.recv()
            except (EOFError, OSError):
                raise lost_worker(_fate_of(process)) from None
            if isinstance(outcome, BaseException):
                raise outcome
            yield outcome
        for process, _ in workers:
            process.join(_EXIT_SECONDS)  # so that what a policy printed is flushed
    finally:
        for process, pipe in workers:
            pipe.close()
            if process.is_alive():
                process.kill()
                process.join()


def _start(worker: BaseProcess) -> None:
    """Fork from a new thread.

    HiGHS and OpenMP give a pool of threads to each thread that has used them. A copy of such a
    thread would wait for ever for its pool, which is not copied.
    """
    starter = Thread(target=copy_context().run, args=(worker.start,))
    with catch_warnings(action="ignore", category=DeprecationWarning):  # of forks among threads
        starter.start()
        starter.join()


def _serve(
    work: Callable[[_Task], object], tasks: Sequence[_Task], reader: Connection, writer: Connection
) -> None:
    reader.close()  # or else a worker would not notice that the caller is gone
    np.random.seed()  # or else all workers would toss the same coins
    try:
        for task in tasks:
            writer.send(work(task))
    except BaseException as error:
        with suppress(OSError):
            writer.send(error)


def lost_worker(fate: str) -> UnfinishedError:
    """Make the error for a worker that has ended before its work was done."""
    return UnfinishedError(
        f"a worker process {fate}. If memory ran out, use fewer --jobs or fewer items; "
        "with -o, finished cells are kept."
    )


def _fate_of(worker: BaseProcess) -> str:
    if worker.pid is None:
        return "could not be started"
    worker.join()
    if (code := worker.exitcode or 0) < 0:
        return f"was killed by {signal.Signals(-code).name}"
    return f"exited with code {code}"
