"""A program's process: talked to within a time limit, and ended with its descendants."""

import os
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import IO, TypeVar

import psutil

from tempsec_ref.formats.limits import MAX_FILE_BYTES, MAX_LINE_BYTES
from tempsec_ref.model.errors import InputError, excerpt, printable
from tempsec_ref.oracle.conform.pipes import CHUNK_BYTES, Writer, reader_of, serve
from tempsec_ref.oracle.protocol.replies import (
    BAD_ANSWER,
    CRASH,
    FLOOD,
    HANG,
    NO_FLUSH,
    ProtocolError,
    quoted,
)

DEFAULT_TIMEOUT = 10.0

_TAIL_BYTES = 2_000
_GRACE_SECONDS = 1.0
_FIRST_LINES = 5
_MOST_STRETCH = 6
_Awaited = TypeVar("_Awaited")
_running: set["Process"] = set()


class Process:
    """A running command. None of its three pipes can block the caller.

    If it `allows_for_load`, the timeout grows with the number of tasks that share each core.
    """

    def __init__(
        self,
        command: Sequence[str],
        timeout: float,
        *,
        allows_for_load: bool = False,
        answers_once: bool = False,
    ) -> None:
        self._timeout, self._allows_for_load = timeout, allows_for_load
        self._tail = b""
        self._first_lines: list[bytes] = []
        self._is_killed = False
        try:
            self._child = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(
                f"the command {excerpt(command[0], 200)} cannot be started ({error.strerror}). "
                "Check its path and mode. No shell is used, so pass each argument separately."
            ) from None
        _running.add(self)
        stdin, stdout, stderr = filter(
            None, (self._child.stdin, self._child.stdout, self._child.stderr)
        )
        self._writer, self._reader = Writer(stdin), reader_of(stdout, is_one_piece=answers_once)
        self._threads = (self._writer.thread, serve(self._drain, stderr))

    @property
    def stderr_tail(self) -> str:
        """The end of what the program wrote to stderr, safe to print."""
        return "\n".join(map(printable, self._tail.decode(errors="replace").splitlines()[-20:]))

    def first_lines(self) -> list[str]:
        """End the input, and return the first few lines on stdout, safe to print."""
        self._writer.end()
        while len(self._first_lines) < _FIRST_LINES and self._next_line(_GRACE_SECONDS):
            pass
        return [quoted(line) for line in self._first_lines]

    def send(self, message: bytes) -> None:
        """Queue a message."""
        self._writer.send(message)

    def ask(self, message: bytes) -> bytes:
        """Send a message, and wait for the line that answers it."""
        line = self._next_line(0)
        if line is None:
            self._writer.send(message)
            return self.answer()
        if line.strip():
            raise _unasked(line)
        return self._checked(line)

    def answer(self) -> bytes:
        """Wait for the line that answers a message."""
        return self._checked(self._wait_for(self._next_line))

    def _checked(self, line: bytes | None) -> bytes:
        if line is None:
            raise self._silence()
        if not line:
            raise ProtocolError(CRASH, f"It {self._ending()} before it answered.")
        if len(line) > MAX_LINE_BYTES:
            raise ProtocolError(
                FLOOD, f"It printed a line over the limit of {MAX_LINE_BYTES:,} bytes."
            )
        return line

    def ask_once(self, message: bytes) -> bytes:
        """Send all the input to a process that `answers_once`, and return all that it prints."""
        self.send(message)
        code, output = self._run_out()
        if len(output) > MAX_FILE_BYTES:
            raise ProtocolError(
                FLOOD, f"It printed more than the limit of {MAX_FILE_BYTES >> 20} MiB."
            )
        self._check_exit(code)
        return output

    def finish(self) -> None:
        """End the input, and expect the program to end cleanly with nothing more to say."""
        code, line = self._run_out()
        if line.strip():
            raise _unasked(line)
        self._check_exit(code)

    def kill(self) -> None:
        """End the program and its descendants."""
        if self._is_killed:
            return
        self._writer.end()
        self.send_kill()
        self._child.wait()
        self._is_killed = True
        _running.discard(self)
        self._reader.close(_GRACE_SECONDS)
        for thread in self._threads:
            thread.join(_GRACE_SECONDS)

    def send_kill(self) -> None:
        """Signal the program and its descendants, without waiting. Any thread may call this."""
        strays = self._descendants()
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._child.pid, signal.SIGKILL)
        self._child.kill()
        for stray in strays:
            with suppress(Exception):
                stray.kill()

    def _run_out(self) -> tuple[int | None, bytes]:
        self._writer.end()
        code = self._wait_for(self._exit_code)
        self.kill()
        return code, self._next_line(self._timeout) or b""

    def _check_exit(self, code: int | None) -> None:
        if code is None:
            raise ProtocolError(
                HANG,
                f"It was still running {self._timeout:g} s after its input ended. "
                "If it is only slow, raise --timeout.",
            )
        if code != 0:
            raise ProtocolError(CRASH, f"It {self._ending()} when its input ended.")

    def _wait_for(self, event: Callable[[float], _Awaited | None]) -> _Awaited | None:
        outcome = event(self._timeout)
        if outcome is None and self._allows_for_load:
            return event(max(min(_tasks_per_core(), _MOST_STRETCH) - 1, 0) * self._timeout)
        return outcome

    def _exit_code(self, seconds: float) -> int | None:
        try:
            return self._child.wait(seconds)
        except subprocess.TimeoutExpired:
            return None

    def _descendants(self) -> list[psutil.Process]:
        """Find those that may have left the process group, while their parents still run."""
        with suppress(Exception):  # on macOS, psutil raises more than its own errors
            if self._child.returncode is None:
                return psutil.Process(self._child.pid).children(recursive=True)
        return []

    def _next_line(self, seconds: float) -> bytes | None:
        line = self._reader.next_line(seconds)
        if line and len(self._first_lines) < _FIRST_LINES:
            self._first_lines.append(line)
        return line

    def _silence(self) -> ProtocolError:
        if self._child.poll() is not None:
            return ProtocolError(CRASH, f"It {self._ending()} before it answered.")
        self._writer.end()
        silence = f"It gave no answer within {self._timeout:g} s"
        if self._next_line(_GRACE_SECONDS):
            return ProtocolError(
                NO_FLUSH,
                f"{silence}, and then one when its input ended. Read one line at a time, and end "
                "each answer with a newline and a flush of stdout.",
            )
        return ProtocolError(
            HANG, f"{silence}. Flush after each answer; if it is only slow, raise --timeout."
        )

    def _ending(self) -> str:
        if (code := self._exit_code(_GRACE_SECONDS)) is None:
            return "closed its stdout"
        return f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"

    def _drain(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := os.read(pipe.fileno(), CHUNK_BYTES):
                self._tail = (self._tail + chunk)[-_TAIL_BYTES:]


def kill_all() -> None:
    """Kill all that this process has started, before it ends abruptly."""
    for program in _running.copy():  # with its process group, in which there may be orphans
        program.send_kill()
    for worker in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            worker.kill()


def _tasks_per_core() -> float:
    with suppress(Exception):
        return psutil.getloadavg()[0] / (os.cpu_count() or 1)
    return 1


def _unasked(line: bytes) -> ProtocolError:
    return ProtocolError(
        BAD_ANSWER,
        f'It printed {quoted(line)} unasked. Print exactly one line for each "arrival", and none '
        'for "start"; logs belong on stderr.',
    )
