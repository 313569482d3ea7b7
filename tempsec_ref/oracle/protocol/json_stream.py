"""Read JSON Lines as they are written, from a file or a pipe, plain or compressed."""

import gzip
import io
import os
import sys
import zlib
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from pydantic_core import from_json

from tempsec_ref.formats.files import Source, name_of, read_bytes
from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.formats.limits import MAX_LINE_BYTES
from tempsec_ref.model.errors import InputError

Message = dict[str, object]

_GZIP = b"\x1f"  # a pipe may have no more than the first byte yet


class JsonStream:
    """Yields the object on each line that is not blank. `line`, `number` and `place` are its own.

    The writer may have been stopped at any byte. Then the stream ends early, and `is_cut_off`.
    """

    def __init__(self, source: Source) -> None:
        self._source, self.name = source, name_of(source)
        self.line, self.number, self.place, self.is_cut_off = b"", 0, self.name, False

    def __iter__(self) -> Iterator[Message]:
        """Read on only when the next object is asked for."""
        for read in self._lines():
            self.number += 1
            self.place = f"{self.name}, line {self.number}"
            self.line = line = read.removeprefix(BOM_UTF8)
            if not line or line.isspace():
                continue
            if len(line) > MAX_LINE_BYTES:
                raise InputError(
                    f"{self.place}: the line is over the limit of {MAX_LINE_BYTES:,} bytes. "
                    "Write one message on each line."
                )
            if not line.endswith(b"\n") and _ends_too_early(line):
                self.is_cut_off = True
                return
            yield message_in(line, self.place)

    def _lines(self) -> Iterator[bytes]:
        try:
            with ExitStack() as opened:
                if os.fspath(self._source) != "-":
                    file = opened.enter_context(Path(self._source).open("rb"))
                elif sys.stdin and isinstance(sys.stdin.buffer, io.BufferedReader):
                    file = sys.stdin.buffer
                else:  # it is closed, or a stand-in that cannot peek
                    file = io.BufferedReader(io.BytesIO(read_bytes("-")))
                unpacked = gzip.GzipFile(fileobj=file) if file.peek(1).startswith(_GZIP) else file
                yield from iter(partial(unpacked.readline, MAX_LINE_BYTES + 1), b"")
        except EOFError:
            self.is_cut_off = True
        except (gzip.BadGzipFile, zlib.error) as error:
            raise InputError(
                f"{self.name}, line {self.number + 1}: the compressed data is damaged ({error}). "
                "Copy the file again."
            ) from None
        except OSError as error:
            raise InputError(
                f"{self.name}: cannot be read ({error.strerror}). Check the path."
            ) from None


def message_in(line: bytes, place: str) -> Message:
    """Parse one line."""
    try:
        message = parse_json(line.decode().rstrip(), place)
    except UnicodeDecodeError:
        raise InputError(f"{place}: the bytes are not UTF-8. Save the file as UTF-8.") from None
    if not isinstance(message, dict):
        raise InputError(f"{place}: the JSON is not an object. Write it in {{braces}}.")
    return message


def _ends_too_early(line: bytes) -> bool:
    try:
        from_json(line)
    except ValueError as error:
        return line.lstrip().startswith(b"{") and str(error).startswith("EOF")
    return False
