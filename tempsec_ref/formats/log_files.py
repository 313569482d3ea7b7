"""A log's lines as they are written, from a file or a pipe, plain or compressed with gzip."""

import io
import os
import shlex
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tempsec_ref.formats.files import Source, name_of, read_bytes, unreadable
from tempsec_ref.formats.limits import MAX_LINE_BYTES
from tempsec_ref.model.errors import InputError

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

GZIP_FORMAT = 16 + zlib.MAX_WBITS
_GZIP = b"\x1f"  # a pipe may have no more than the first byte yet


class LogFile:
    """Yields each line, and one that is over the limit in pieces. `number` counts the lines.

    Compressed data may break off, and then the file `is_cut_off`.
    """

    def __init__(self, source: Source) -> None:
        self._source, self.name = os.fspath(source), name_of(source)
        self.number, self.is_cut_off, self._is_gzip = 0, False, False

    @property
    def place(self) -> str:
        """Where the latest line is."""
        return f"{self.name}, line {self.number}"

    def __iter__(self) -> Iterator[bytes]:
        """Read on only when the next line is asked for."""
        piece = b"\n"
        try:
            with self._opened() as file:
                for following in iter(partial(file.readline, MAX_LINE_BYTES + 1), b""):
                    self.number += piece.endswith(b"\n")
                    yield (piece := following)
        except zlib.error as error:
            raise InputError(
                f"{self.name}, line {self.number + 1}: the compressed data is damaged ({error}). "
                "Copy the file again."
            ) from None
        except OSError as error:
            raise unreadable(self._source, error) from None

    def piped_through(self, command: str, *, needs_path: bool = False) -> str:
        """Return a shell command that prints what another makes of this file."""
        is_piped = self._source == "-"
        # A leading dash would be taken for a flag.
        path = shlex.quote(f"./{self._source}" if self._source[:1] == "-" else self._source)
        if needs_path:
            return f"{command} {'FILE' if is_piped else path}"
        if self._is_gzip:
            return f"{'... | gzip -dc' if is_piped else f'gzip -dc {path}'} | {command}"
        return f"... | {command}" if is_piped else f"{command} < {path}"

    @contextmanager
    def _opened(self) -> Iterator[io.BufferedReader]:
        with ExitStack() as opened:
            if self._source != "-":
                file = opened.enter_context(Path(self._source).open("rb"))
            elif sys.stdin and isinstance(sys.stdin.buffer, io.BufferedReader):
                file = sys.stdin.buffer
            else:  # it is closed, or a stand-in that cannot peek
                file = io.BufferedReader(io.BytesIO(read_bytes("-")))
            self._is_gzip = file.peek(1).startswith(_GZIP)
            yield io.BufferedReader(_Unpacked(file, self)) if self._is_gzip else file


class _Unpacked(io.RawIOBase):
    """Gives all that has come so far. `gzip.GzipFile` would wait for a full block."""

    def __init__(self, packed: io.BufferedReader, log: LogFile) -> None:
        self._packed, self._log, self._unpacker = packed, log, zlib.decompressobj(GZIP_FORMAT)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer", /) -> int:
        view, given = memoryview(buffer), self._unpacker.unconsumed_tail
        while True:
            if self._unpacker.eof:  # another member may follow, or padding
                given = self._unpacker.unused_data
                while not (given := given.lstrip(b"\0")):
                    if not (given := self._packed.read1()):
                        return 0
                self._unpacker = zlib.decompressobj(GZIP_FORMAT)
            if unpacked := self._unpacker.decompress(given, len(view)):
                view[: len(unpacked)] = unpacked
                return len(unpacked)
            if not self._unpacker.eof and not (given := self._packed.read1()):
                self._log.is_cut_off = True
                return 0
