"""One writer at a time for a file that is read, changed and replaced."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from tempsec_ref.formats.files import Source


@contextmanager
def locked(target: Source) -> Iterator[None]:
    """Wait for a file's other writers, and keep them waiting. A missing file is made, empty.

    The lock is on the file itself, so that a writer which is killed leaves nothing behind.
    """
    path = Path(target)
    with ExitStack() as held:
        # Writing will explain a bad path, and a file system without locks must still be usable.
        with suppress(OSError):
            if os.fspath(target) != "-" and (path.is_file() or not path.exists()):
                _lock(path, held)
        yield


def _lock(path: Path, held: ExitStack) -> None:
    if sys.platform != "win32":
        import fcntl

        while True:
            file = held.enter_context(path.open("ab"))
            fcntl.flock(file, fcntl.LOCK_EX)
            if os.path.samestat(os.fstat(file.fileno()), path.stat()):
                return
            file.close()  # the writer before us has replaced it
