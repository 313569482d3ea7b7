"""Bytes to text: the one place where encodings are recognised."""

import codecs
import re
from typing import NamedTuple

from tempsec_ref.model.errors import InputError, excerpt

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    rb"\xd0\xcf\x11\xe0": "is an old or encrypted workbook. Save it as xlsx or CSV",
    rb"PK\x03\x04": "is a zip archive or a workbook. Unpack it, or use `tempsec import`",
    rb"PAR1\x15": "is a Parquet file. Export it as CSV",
}
_NOT_A_CHARACTER = re.compile("[\0\ud800-\udfff]")


class Packaging(NamedTuple):
    """A file that holds others. `command` prints them, from stdin unless it `needs_path`."""

    name: str
    command: str
    needs_path: bool = False


_PACKAGINGS = {
    rb"\x1f\x8b": Packaging("compressed with gzip", "gzip -dc"),
    rb"BZh[1-9]1AY&SY": Packaging("compressed with bzip2", "bzip2 -dc"),
    rb"\xfd7zXZ": Packaging("compressed with xz", "xz -dc"),
    rb"\x28\xb5\x2f\xfd": Packaging("compressed with zstd", "zstd -dc"),
    rb"\x04\x22\x4d\x18": Packaging("compressed with lz4", "lz4 -dc"),
    rb"(?s).{257}ustar(?:\0|  \0)": Packaging("a tar archive", "tar -xOf -"),
    rb"PK\x03\x04": Packaging("a zip archive", "unzip -p", needs_path=True),
    rb"7z\xbc\xaf|Rar!\x1a": Packaging("a 7z or RAR archive", "7z x -so", needs_path=True),
}


class NotUnicodeError(InputError):
    """The bytes carry no byte-order mark and are not UTF-8; they may be in a code page."""


def decode(content: bytes, name: str, encoding: str | None = None) -> str:
    """Decode in the encoding given, or else in the form of Unicode that the bytes show."""
    for start, fault in _NOT_TEXT.items():
        if re.match(start, content):
            raise InputError(f"{name}: the file {fault}.")
    if packaging := packaging_of(content):
        raise InputError(f"{name}: the file is {packaging.name}. Unpack it first.")
    marked = _marked_form(content)
    chosen = marked or encoding or _unmarked_form(content)
    try:
        text = content.decode(chosen)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        failure = NotUnicodeError if chosen == "utf-8" and not (marked or encoding) else InputError
        raise failure(
            f"{name}, line {line}: the bytes are not valid {chosen.upper()}, or the file is cut "
            "off. Save it as UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"--encoding: {excerpt(chosen)} is not a text encoding. Use a name such as cp1252."
        ) from None
    is_clean = text.isascii() and "\0" not in text  # far quicker than the search
    if not is_clean and (stray := _NOT_A_CHARACTER.search(text)):
        line = text.count("\n", 0, stray.start()) + 1
        raise InputError(
            f"{name}, line {line}: {excerpt(stray[0])} is not text, so the file is binary or "
            "damaged. Remove it, or save the file again as UTF-8."
        )
    # DOS tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a")


def packaging_of(content: bytes) -> Packaging | None:
    """Recognise a compressed file or an archive by its first bytes."""
    return next((each for start, each in _PACKAGINGS.items() if re.match(start, content)), None)


def form_of_unicode(content: bytes) -> str:
    """Name the encoding that a file's first bytes show."""
    return _marked_form(content) or _unmarked_form(content)


def _marked_form(content: bytes) -> str | None:
    return next((form for mark, form in _MARKS if content.startswith(mark)), None)


def _unmarked_form(content: bytes) -> str:
    """Recognise UTF-16 and UTF-32 by where their zero bytes fall."""
    start = content[:4096]
    if 10 * start.count(0) <= len(start):
        return "utf-8"
    width = 4 if b"\0\0\0" in start else 2
    is_little_endian = start[width - 1 :: width].count(0) > start[::width].count(0)
    return f"utf-{8 * width}-{'le' if is_little_endian else 'be'}"
