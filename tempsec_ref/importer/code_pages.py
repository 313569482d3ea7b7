"""Text that is not Unicode. No file names its code page, so a note says which was assumed."""

import re
from collections.abc import Iterable

from tempsec_ref.formats.text import NotUnicodeError, decode
from tempsec_ref.model.errors import InputError, excerpt

_WESTERN = "A-Za-zÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜßàáâãäåæçèéêëìíîïñòóôõöøùúûüÿŒœ"
_NOT_WESTERN = re.compile(
    rf"[^\x00-\x7f{_WESTERN}€£¥¢°§µ²³¼½¾±×·–—‘’“”«»ºª¡¿…©®™\xa0]"
    r"|\x1b|[À-ÿ]{3}|\b[À-ÿ]{2}\b|[a-z][À-Þ]|[A-Za-z][€£¥¢§“‘«…]+[A-Za-z]|[£¥€][A-Za-zÀ-ÿ]"
)
_ISO_2022 = b"\x1b$"  # this encoding keeps to seven bits, and so passes for UTF-8
ENCODING_ADVICE = (
    "The file is not UTF-8, which may be the cause. Name its code page with --encoding (cp1250 for "
    "Central European, cp1251 Cyrillic, cp932 Japanese, gbk Chinese), or save it as UTF-8."
)


def decode_log(content: bytes, name: str, encoding: str | None) -> tuple[str, bool]:
    """Decode as Unicode or as told, and else as Windows-1252. Say whether that was assumed."""
    try:
        return decode(content, name, encoding), encoding is None and _ISO_2022 in content
    except NotUnicodeError:
        decode(content, name, "latin-1")  # refuses binary files
        return content.decode("cp1252", errors="replace"), True


def code_page_notes(texts: Iterable[tuple[int, str]], name: str) -> list[str]:
    """Say that Windows-1252 was taken if some lines' texts depend on it; stop if it looks wrong."""
    affected = [(line, text) for line, text in texts if not text.isascii() or "\x1b" in text]
    for line, text in affected:
        if _NOT_WESTERN.search(text):
            raise InputError(f"{name}, line {line}: {excerpt(text)} looks garbled.")
    return [
        f"The file is not UTF-8, and was read as Windows-1252, which gives {excerpt(text)} on "
        f"line {line}. If that is wrong, name the code page with --encoding."
        for line, text in affected[:1]
    ]
