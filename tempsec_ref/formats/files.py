"""Reading within the size limit, and writing all or nothing."""

import errno
import os
import secrets
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Protocol, runtime_checkable

from tempsec_ref.formats.limits import MAX_FILE_BYTES
from tempsec_ref.model.errors import InputError, UnfinishedError, expect, printable

Source = str | os.PathLike[str]
"""A path. For reading, "-" is standard input."""

_WRONG_PLACE = (
    FileExistsError,
    FileNotFoundError,
    IsADirectoryError,
    NotADirectoryError,
    PermissionError,
)
_WRONG_PATH = (errno.ELOOP, errno.ENAMETOOLONG, errno.ENXIO, errno.EROFS)
_drafts: set[Path] = set()


@runtime_checkable
class Readable(Protocol):
    """A file that is open."""

    def read(self, size: int, /) -> bytes | str:
        """Return at most so many bytes or characters."""


def path_of(source: Source) -> str:
    """Return a path as text."""
    expect("path", source, str | os.PathLike, "Pass the name of a file or folder, or a Path")
    return os.fspath(source)


def name_of(source: Source) -> str:
    """Name a source in a message."""
    return "standard input" if path_of(source) == "-" else printable(path_of(source))


def read_bytes(source: Source) -> bytes:
    """Read a whole file, unless it is over the limit."""
    try:
        if path_of(source) == "-":
            content = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
        elif (size := Path(source).stat().st_size) > MAX_FILE_BYTES:
            raise _too_large(source)
        else:
            with Path(source).open("rb") as file:
                # Pipes and devices have no size to go by.
                content = file.read() if size else file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise unreadable(source, error) from None
    if len(content) > MAX_FILE_BYTES:
        raise _too_large(source)
    return content


def read_whole(source: Source | Readable) -> tuple[str, bytes | str]:
    """Return the name and the content of a path, or of a file that is open for bytes or text."""
    if not isinstance(source, Readable):
        return name_of(source), read_bytes(source)
    name = printable(it) if isinstance(it := getattr(source, "name", None), str) else "the file"
    try:
        content = source.read(MAX_FILE_BYTES + 1)
    except UnicodeDecodeError:
        raise InputError(
            f'{name}: it was opened in the wrong encoding. Open it with "rb".'
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read ({error}). Open it for reading.") from None
    if len(content) > MAX_FILE_BYTES:
        raise _too_large(name)
    return name, content.lstrip("\ufeff") if isinstance(content, str) else content


def unreadable(source: Source, error: OSError) -> InputError:
    """Make the error for a file that cannot be opened or read."""
    return InputError(f"{name_of(source)}: cannot be read ({error.strerror}). Check the path.")


def _too_large(source: Source) -> InputError:
    return InputError(
        f"{name_of(source)}: the file is over the limit of {MAX_FILE_BYTES >> 20} MiB. "
        "Split it, or drop what is not needed."
    )


def write_text(target: Source, pieces: Iterable[str]) -> None:
    """Write UTF-8 text, all or nothing."""
    write_bytes(target, (piece.encode() for piece in pieces))


def write_bytes(target: Source, pieces: Iterable[bytes]) -> None:
    """Replace a file only once the new one is whole."""
    if path_of(target) == "-":
        raise InputError('this output cannot go to "-", as stdout has the result. Name a file.')
    path = Path(target)
    try:
        mode = _mode_of(path)
        if mode is None or stat.S_ISREG(mode):
            _replace(Path(os.path.realpath(path)), mode, pieces)
        else:
            # A pipe or device must be written to, not replaced.
            with path.open("wb") as file:
                file.writelines(pieces)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _cannot_write(target, error) from None


def make_folder(target: Source) -> Path:
    """Create a folder for output, if it is not there."""
    try:
        Path(path_of(target)).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _cannot_write(target, error) from None
    return Path(target)


def _cannot_write(target: Source, error: OSError) -> Exception:
    problem = f"{name_of(target)}: cannot be written ({error.strerror})."
    if isinstance(error, _WRONG_PLACE) or error.errno in _WRONG_PATH:
        return InputError(f"{problem} Choose a path in a folder that you can write to.")
    return UnfinishedError(f"{problem} Any earlier file is unchanged. Free some space and retry.")


def _mode_of(path: Path) -> int | None:
    """Return None for a new file. `Path.exists` would take a loop of links for one."""
    try:
        return path.stat().st_mode
    except FileNotFoundError:
        return None


def _replace(path: Path, mode: int | None, pieces: Iterable[bytes]) -> None:
    draft = path.with_name(f".tempsec-{secrets.token_hex(8)}.tmp")
    _drafts.add(draft)
    try:
        with draft.open("xb") as file:
            if mode is not None:
                with suppress(OSError):  # an SMB share may have one mode for all its files
                    draft.chmod(stat.S_IMODE(mode))
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
        _drafts.discard(draft)


def discard_drafts() -> None:
    """Delete the files that are still being written, before the process ends abruptly."""
    for draft in _drafts.copy():
        draft.unlink(missing_ok=True)
