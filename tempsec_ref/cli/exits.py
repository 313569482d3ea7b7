"""How a command ends: one message and an exit code, never a traceback."""

import errno
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import NoReturn, ParamSpec

import typer
from pydantic import ValidationError

from tempsec_ref.cli.interrupts import INTERRUPTED
from tempsec_ref.formats.shipped import what_to_install
from tempsec_ref.formats.validation import describe
from tempsec_ref.model.errors import InputError, UnfinishedError

CHECK_FAILED, BAD_INPUT, UNFINISHED = 1, 2, 3
PIPE_CLOSED = 141  # what a shell reports for SIGPIPE

_Arguments = ParamSpec("_Arguments")


def guarded(command: Callable[_Arguments, object]) -> Callable[_Arguments, None]:
    """Turn whatever a command raises into a message and an exit code."""

    @wraps(command)
    def guarded_command(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> None:
        try:
            try:
                command(*arguments, **options)
            finally:
                sys.stdout.flush()
        except typer.Exit:
            raise
        except (Exception, KeyboardInterrupt) as error:
            if os.environ.get("TEMPSEC_DEBUG"):
                raise
            _end(error)

    return guarded_command


def _end(error: BaseException) -> NoReturn:
    code, message = _code_and_message(error)
    if isinstance(error, OSError):
        # Python flushes stdout once more on exit, and would complain again.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    with suppress(OSError):
        sys.stderr.write(f"{message}\n" if message else "")
    sys.exit(code)


def _code_and_message(error: BaseException) -> tuple[int, str]:
    match error:
        case ValidationError():
            return BAD_INPUT, f"Error: {describe(error, as_flags=True)}"
        case InputError():
            return BAD_INPUT, f"Error: {error}"
        case ModuleNotFoundError():
            return BAD_INPUT, f"Error: {what_to_install(error)}"
        case UnfinishedError():
            return UNFINISHED, f"Error: {error}"
        case KeyboardInterrupt():
            return INTERRUPTED, ""  # `SignalWatcher` prints the message
        case BrokenPipeError():
            return PIPE_CLOSED, ""
        case MemoryError():
            return UNFINISHED, "Error: out of memory. Use a smaller input."
        case OSError(errno=errno.EBADF):
            return UNFINISHED, "Error: stdout is closed. To drop the output, send it to /dev/null."
        case OSError():
            return UNFINISHED, f"Error: the output is incomplete ({error}). Mend that and retry."
    return UNFINISHED, f"Internal error: {error!r}. Set TEMPSEC_DEBUG=1 for details, and report it."
