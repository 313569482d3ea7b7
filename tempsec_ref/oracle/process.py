"""A candidate's process: talked to within a time limit, and ended with all that it started."""

import os
import secrets
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, Queue
from threading import Thread
from typing import IO

import psutil

from tempsec_ref.formats.limits import MAX_LINE_BYTES
from tempsec_ref.model.errors import InputError, excerpt, printable
from tempsec_ref.oracle.protocol import ProtocolError

_MARK = "TEMPSEC_CONFORM_PROCESS"
"""Set in the candidate's environment, so that descendants which detach can still be found."""

_TAIL_BYTES = 2_000
_GRACE_SECONDS = 1.0
_UNREAD_LINES = 4


class Process:
    """Threads serve the three pipes, so that none of them can block the caller."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self._timeout, self._token, self._tail = timeout, secrets.token_hex(8), b""
        try:
            self._child = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env={**os.environ, _MARK: self._token},
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(
                f"the command {excerpt(command[0], 200)} cannot be started ({error.strerror}). "
                "Check its path and mode. No shell is used, so pass each argument separately."
            ) from None
        self._input: Queue[bytes | None] = Queue()
        self._lines: Queue[bytes] = Queue()
        jobs = (
            (self._feed, self._child.stdin),
            (self._collect, self._child.stdout),
            (self._drain, self._child.stderr),
        )
        self._threads = [Thread(target=job, args=(pipe,), daemon=True) for job, pipe in jobs]
        for thread in self._threads:
            thread.start()

    @property
    def stderr_tail(self) -> str:
        """The end of what the candidate wrote to stderr, safe to print."""
        return "\n".join(map(printable, self._tail.decode(errors="replace").splitlines()[-20:]))

    def send(self, message: bytes) -> None:
        """Queue a message."""
        self._input.put(message)

    def ask(self, message: bytes) -> bytes:
        """Send a message, and wait for the line that answers it."""
        if not self._lines.empty() and (early := self._lines.queue[0].strip()):
            raise _unasked(early)
        self.send(message)
        line = self._next_line(self._timeout)
        if line is None:
            raise self._silence()
        if not line:
            raise ProtocolError("crash", f"It {self._ending()} before it answered.")
        if len(line) > MAX_LINE_BYTES:
            raise ProtocolError(
                "flood", f"It printed a line over the limit of {MAX_LINE_BYTES:,} bytes."
            )
        return line

    def finish(self) -> None:
        """End the input, and expect the candidate to end cleanly with nothing more to say."""
        self._input.put(None)
        try:
            code = self._child.wait(self._timeout)
        except subprocess.TimeoutExpired:
            code = None
        self.kill()
        if (line := self._next_line(0)) and line.strip():
            raise _unasked(line)
        if code is None:
            raise ProtocolError(
                "hang", f"It was still running {self._timeout:g} s after its input ended."
            )
        if code != 0:
            raise ProtocolError("crash", f"It {self._ending()} when its input ended.")

    def kill(self) -> None:
        """End the candidate and its descendants."""
        self._input.put(None)
        strays = self._marked_processes()
        with suppress(psutil.Error):
            if self._child.returncode is None:
                strays += psutil.Process(self._child.pid).children(recursive=True)
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._child.pid, signal.SIGKILL)
        self._child.kill()
        for stray in strays:
            with suppress(psutil.Error):
                stray.kill()
        self._child.wait()
        for thread in self._threads:
            thread.join(_GRACE_SECONDS)

    def _marked_processes(self) -> list[psutil.Process]:
        everyone = psutil.process_iter(["environ"], ad_value=None)
        marked = [
            each for each in everyone if (each.info["environ"] or {}).get(_MARK) == self._token
        ]
        return [each for each in marked if each.pid != self._child.pid]

    def _next_line(self, seconds: float) -> bytes | None:
        try:
            return self._lines.get(timeout=seconds)
        except Empty:
            return None

    def _silence(self) -> ProtocolError:
        if self._child.poll() is not None:
            return ProtocolError("crash", f"It {self._ending()} before it answered.")
        self._input.put(None)
        silence = f"It gave no answer within {self._timeout:g} s"
        if self._next_line(_GRACE_SECONDS):
            return ProtocolError(
                "no flush",
                f"{silence}, and then one when its input ended. Read one line at a time, and end "
                "each answer with a newline and a flush of stdout.",
            )
        return ProtocolError(
            "hang", f"{silence}. Flush after each answer; if it is only slow, raise --timeout."
        )

    def _ending(self) -> str:
        try:
            code = self._child.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            return "closed its stdout"
        return f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"

    def _feed(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            for message in iter(self._input.get, None):
                pipe.write(message or b"")
                pipe.flush()

    def _collect(self, pipe: IO[bytes]) -> None:
        # A candidate that is several lines ahead has already failed; reading on would fill memory.
        with pipe:
            while self._lines.qsize() < _UNREAD_LINES and (
                line := pipe.readline(MAX_LINE_BYTES + 1)
            ):
                self._lines.put(line)
        self._lines.put(b"")

    def _drain(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := os.read(pipe.fileno(), 2**16):
                self._tail = (self._tail + chunk)[-_TAIL_BYTES:]


def _unasked(line: bytes) -> ProtocolError:
    return ProtocolError(
        "bad answer",
        f"It printed {excerpt(line.decode(errors='replace').strip(), 200)} unasked. Print exactly "
        'one line for each "arrival", and none for "start"; logs belong on stderr.',
    )
