"""The standard streams, made safe to use however the command was started."""

import io
import os
import sys
from contextlib import suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

STDIN, STDOUT, STDERR = 0, 1, 2


class _Lossy(io.FileIO):
    """Drops what cannot be written."""

    def write(self, content: "ReadableBuffer", /) -> int:
        with suppress(OSError):
            return super().write(content) or len(memoryview(content))
        return len(memoryview(content))


def prepare_streams() -> None:
    """Let a result that cannot be printed be an error, and a note that cannot be, no error."""
    for descriptor in (STDIN, STDOUT, STDERR):
        try:
            os.fstat(descriptor)
        except OSError:
            # The next file to be opened would get its number. Writing to this one still fails.
            os.set_inheritable(os.open(os.devnull, os.O_RDONLY), True)
    sys.stdout = sys.stdout or os.fdopen(STDOUT, "w", closefd=False)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for terminals that lack γ
    if not os.isatty(STDERR):
        lossy = io.BufferedWriter(_Lossy(STDERR, "w", closefd=False))
        encoding = sys.stdout.encoding
        sys.stderr = io.TextIOWrapper(lossy, encoding, "backslashreplace", line_buffering=True)
