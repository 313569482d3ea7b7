"""One writer at a time for a file that is read, changed and replaced."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from hashlib import sha256
from pathlib import Path

from filelock import FileLock

from tempsec_ref.formats.files import Source, path_of

_FOR_EVERY_USER = 0o666


@contextmanager
def locked(target: Source) -> Iterator[bool]:
    """Wait for a file's other writers, and keep them waiting. Yield whether that was possible.

    The lock is on a second file beside it, since on an SMB share a locked file can be neither read
    through another descriptor nor replaced. A lock file that a killed writer left blocks nobody.
    """
    path = Path(os.path.realpath(path_of(target)))
    name = sha256(os.fsencode(path.name.casefold())).hexdigest()[:16]
    beside = path.parent / f".tempsec-{name}.lock"
    lock = FileLock(beside, mode=_FOR_EVERY_USER, fallback_to_soft=False)
    with ExitStack() as held:
        # Writing will explain a bad path, and a file system without locks must still be usable.
        with suppress(OSError):
            if path.parent.is_dir() and (path.is_file() or not path.exists()):
                held.enter_context(lock)
                held.callback(_remove, beside)  # while it is held, so that a waiter starts afresh
        yield lock.is_locked


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
