"""One writer at a time for a file that is read, changed and replaced."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from hashlib import sha256
from pathlib import Path

from tempsec_ref.formats.files import Source, path_of


@contextmanager
def locked(target: Source) -> Iterator[None]:
    """Wait for a file's other writers, and keep them waiting.

    The lock is on a second file beside it, since on an SMB share a locked file can be neither read
    through another descriptor nor replaced. A lock file that a killed writer left blocks nobody.
    """
    path = Path(os.path.realpath(path_of(target)))
    name = sha256(os.fsencode(path.name.casefold())).hexdigest()[:16]
    with ExitStack() as held:
        # Writing will explain a bad path, and a file system without locks must still be usable.
        with suppress(OSError):
            if path.is_file() or not path.exists():
                _lock(path.parent / f".tempsec-{name}.lock", held)
        yield


def _lock(path: Path, held: ExitStack) -> None:
    if sys.platform != "win32":
        import fcntl

        while True:
            file = held.enter_context(path.open("ab"))
            with suppress(OSError):  # without locks, the file must still be removed
                fcntl.flock(file, fcntl.LOCK_EX)
            with suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(file.fileno()), path.stat()):
                    held.callback(_remove, path)
                    return
            file.close()  # the writer before us has removed it


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
