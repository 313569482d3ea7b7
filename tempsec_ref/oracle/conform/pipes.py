"""A process's stdin and stdout, used so that neither can block the caller."""

import os
import select
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from threading import Thread
from time import monotonic
from typing import IO

from tempsec_ref.formats.limits import MAX_FILE_BYTES, MAX_LINE_BYTES

CAN_POLL = hasattr(select, "poll")  # Windows cannot
CHUNK_BYTES = 2**16
_LINES_BYTES = 2**13  # what is left of these is copied for each line
_UNREAD_LINES = 5


def serve(job: Callable[[IO[bytes]], None], pipe: IO[bytes]) -> Thread:
    """Start a thread for one pipe."""
    thread = Thread(target=job, args=(pipe,), daemon=True)
    thread.start()
    return thread


class Writer:
    """Writes a message at once where that cannot block, and otherwise leaves it to a thread.

    Handing a line to another thread costs more than a quick program takes to answer it.
    """

    def __init__(self, pipe: IO[bytes]) -> None:
        self._descriptor, self._is_direct = pipe.fileno(), CAN_POLL
        if self._is_direct:
            os.set_blocking(self._descriptor, False)
        self._queue: SimpleQueue[bytes | None] = SimpleQueue()
        self.thread = serve(self._feed, pipe)

    def send(self, message: bytes) -> None:
        """Write a message, or queue what does not fit into the pipe."""
        if self._is_direct:
            try:
                written = os.write(self._descriptor, message)
            except OSError:  # the pipe is full or broken
                written = 0
            if written == len(message):
                return
            # From now on all messages queue, so that they keep their order.
            message, self._is_direct = message[written:], False
            os.set_blocking(self._descriptor, True)
        self._queue.put(message)

    def end(self) -> None:
        """Close the pipe, once all is written."""
        self._is_direct = False
        self._queue.put(None)

    def _feed(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            for message in iter(self._queue.get, None):
                pipe.write(message or b"")
                pipe.flush()


class PollingReader:
    """Reads lines in the caller's own thread."""

    def __init__(self, pipe: IO[bytes]) -> None:
        self._pipe, self._unread, self._poll = pipe, b"", select.poll()
        self._poll.register(pipe, select.POLLIN)

    def next_line(self, seconds: float) -> bytes | None:
        """Return a line, or b"" at the end of the output, or None if neither comes in time."""
        deadline = monotonic() + seconds
        while b"\n" not in self._unread and len(self._unread) <= MAX_LINE_BYTES:
            if self._pipe.closed:
                break
            if not self._poll.poll(seconds * 1_000):
                return None
            if not (chunk := os.read(self._pipe.fileno(), _LINES_BYTES)):
                break
            self._unread, seconds = self._unread + chunk, max(deadline - monotonic(), 0)
        line, ending, self._unread = self._unread.partition(b"\n")
        return line + ending

    def close(self, seconds: float) -> None:
        """Keep the next line of a process that has ended, and close the pipe."""
        self._unread = (self.next_line(seconds) or b"") + self._unread
        self._pipe.close()


class ThreadedReader:
    """Reads lines in a thread of its own. Output that `is_one_piece` counts as one line."""

    def __init__(self, pipe: IO[bytes], *, is_one_piece: bool) -> None:
        self._lines: SimpleQueue[bytes] = SimpleQueue()
        self._thread = serve(self._collect_all if is_one_piece else self._collect, pipe)

    def next_line(self, seconds: float) -> bytes | None:
        """Do as `PollingReader.next_line` does."""
        try:
            return self._lines.get(timeout=seconds)
        except Empty:
            return None

    def close(self, seconds: float) -> None:
        """Wait for the rest of the output of a process that has ended."""
        self._thread.join(seconds)

    def _collect(self, pipe: IO[bytes]) -> None:
        # A candidate that is several lines ahead has already failed; reading on would fill memory.
        with pipe:
            for line in iter(partial(pipe.readline, MAX_LINE_BYTES + 1), b""):
                self._lines.put(line)
                if self._lines.qsize() >= _UNREAD_LINES:
                    break
        self._lines.put(b"")

    def _collect_all(self, pipe: IO[bytes]) -> None:
        with pipe:
            self._lines.put(pipe.read(MAX_FILE_BYTES + 1))


def reader_of(pipe: IO[bytes], *, is_one_piece: bool) -> PollingReader | ThreadedReader:
    """Return the quickest reader that can serve."""
    if CAN_POLL and not is_one_piece:
        return PollingReader(pipe)
    return ThreadedReader(pipe, is_one_piece=is_one_piece)
