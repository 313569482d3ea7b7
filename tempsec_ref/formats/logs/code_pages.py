"""Text that is not Unicode. A file does not name its code page, so we say which we took."""

import re

from tempsec_ref.formats.text import NotUnicodeError, decode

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


def looks_western(text: str) -> bool:
    """Tell whether text that was read as Windows-1252 is spelt like a language which uses that."""
    return _NOT_WESTERN.search(text) is None


def encoding_advice(content: bytes) -> str:
    """Name the flag that settles the code page, with a likely value."""
    from charset_normalizer import from_bytes

    best = from_bytes(content[: 2**18], cp_isolation=_COMMON).best()
    likely = f" (a guess is {best.encoding})" if best else ""
    return (
        f"The file is not UTF-8{likely}. Name its code page with --encoding, or save it as UTF-8."
    )
