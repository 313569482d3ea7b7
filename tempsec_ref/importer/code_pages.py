"""Text that is not Unicode. A file does not name its code page, so we say which we took."""

import re
from collections.abc import Iterable

from tempsec_ref.formats.text import NotUnicodeError, decode
from tempsec_ref.model.errors import InputError, excerpt

_WESTERN = "A-Za-zÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜßàáâãäåæçèéêëìíîïñòóôõöøùúûüÿŒœ"
_NOT_WESTERN = re.compile(
    rf"[^\x00-\x7f{_WESTERN}€£¥¢°§µ²³¼½¾±×·–—‘’“”«»ºª¡¿…©®™\xa0]"
    r"|[À-ÿ]{3}|\b[À-ÿ]{2}\b|[a-z][À-Þ]|[A-Za-z][€£¥¢§“‘«…]+[A-Za-z]|[£¥€][A-Za-zÀ-ÿ]"
)
_COMMON = [*(f"cp{page}" for page in (*range(1250, 1259), 932, 949)), "gb18030", "mac_roman"]


def decode_log(content: bytes, name: str, encoding: str | None) -> tuple[str, bytes | None]:
    """Decode as Unicode or as told; else as Windows-1252, and keep the bytes for a check."""
    try:
        return decode(content, name, encoding), None
    except NotUnicodeError:
        decode(content, name, "latin-1")  # refuses binary files
        return content.decode("cp1252", errors="replace"), content


def code_page_notes(texts: Iterable[tuple[int, str]], content: bytes, name: str) -> list[str]:
    """Say that Windows-1252 was taken if some lines' texts depend on it; stop if it looks wrong."""
    affected = [(line, text) for line, text in texts if not text.isascii()]
    for line, text in affected:
        if _NOT_WESTERN.search(text):
            fault = f"{excerpt(text)} may be in the wrong encoding"
            raise InputError(f"{name}, line {line}: {fault}. {encoding_advice(content)}")
    return [
        f"The file is not UTF-8, and was read as Windows-1252, which gives {excerpt(text)} on "
        f"line {line}. If that is wrong, name the code page with --encoding."
        for line, text in affected[:1]
    ]


def encoding_advice(content: bytes) -> str:
    """Name the flag that settles the code page, with a likely value."""
    from charset_normalizer import from_bytes

    best = from_bytes(content[: 2**18], cp_isolation=_COMMON).best()
    likely = f" (a guess is {best.encoding})" if best else ""
    return (
        f"The file is not UTF-8{likely}. Name its code page with --encoding, or save it as UTF-8."
    )
