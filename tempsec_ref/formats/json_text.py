"""JSON, read with exact numbers and without the silent choices of ordinary parsers."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from functools import cache
from itertools import accumulate, islice

from pydantic import BaseModel

from tempsec_ref.formats.files import Source, name_of, read_bytes
from tempsec_ref.formats.limits import MAX_ITEMS, MAX_JSON_CONTAINERS, MAX_JSON_VALUES, MAX_NESTING
from tempsec_ref.formats.text import decode
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.numbers import MAX_DIGITS

_Convert = Callable[[dict[str, object]], object]
_ToObject = Callable[[list[tuple[str, object]]], object]

_STRING = re.compile('"[^"]*"?')
_INNERMOST = re.compile(r"[\[{],*+[]}]")
_CHARACTERS_FOR_A_CONTAINER = 8
_NESTING = {"[": 1, "{": 1, "]": -1, "}": -1}
_ENTRIES_AT_ONCE = 256
_TRAILING_COMMA = re.compile(r",\s*[]}]")
_UNFINISHED_WORD = re.compile(r"[\w.+\\-]*\s*")


def read_text(source: Source) -> str:
    """Read a file in any form of Unicode."""
    return decode(read_bytes(source), name_of(source))


def read_json(source: Source) -> object:
    """Read a JSON file."""
    return parse_json(read_text(source), name_of(source))


def parse_json(text: str, name: str, convert: _Convert | None = None) -> object:
    """Parse JSON. A number with a point or exponent becomes a `Decimal`, as do NaN and Infinity.

    Each object is replaced by what `convert` makes of it, before the next is read.
    """
    if not text or text.isspace():
        raise InputError(
            f"{name}: the input is empty. Check the file, or the command before the pipe."
        )
    try:
        return decode_exactly(text, _converting(convert))
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, " if "\n" in text else ""
        raise InputError(
            f"{name}, {place}character {error.colno}: {_syntax_fault(error)}."
        ) from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _check_size(text: str) -> None:
    if len(text) > MAX_JSON_VALUES and text.count(",") > MAX_JSON_VALUES:
        raise InputError(f"the JSON is over the limit of {MAX_JSON_VALUES:,} values. Split it.")
    if text.count("[") + text.count("{") <= MAX_NESTING:
        return
    brackets = _outside_strings(text, b"[]{}")
    if len(brackets) // 2 > max(MAX_JSON_CONTAINERS, len(text) // _CHARACTERS_FOR_A_CONTAINER):
        # Each takes some 70 bytes, and no file of ours has them so close together.
        raise InputError(
            f"the JSON is over the limit of {MAX_JSON_CONTAINERS:,} lists and objects with "
            "next to nothing in them. Check that this is the right file."
        )
    if any(depth > MAX_NESTING for depth in accumulate(map(_NESTING.__getitem__, brackets))):
        raise InputError(
            f"the JSON is nested deeper than the limit of {MAX_NESTING} levels. "
            "Check that this is the right file."
        )


def has_too_long_a_list(text: str) -> bool:
    """Tell whether a list has more entries than there may be items, far sooner than parsing can."""
    if text.count(",") < MAX_ITEMS:
        return False
    marks, too_many = _outside_strings(text, b"[]{},"), "," * MAX_ITEMS
    for _ in range(MAX_NESTING):
        if too_many in marks:
            return True
        # Once its entries are taken out, a list's commas stand side by side.
        if marks == (marks := _INNERMOST.sub("", marks)):
            break
    return False


def _outside_strings(text: str, marks: bytes) -> str:
    """Return those of some characters that stand outside strings."""
    unescaped = text.encode(errors="replace")
    if "\\" in text:
        unescaped = unescaped.replace(b"\\\\", b"").replace(b'\\"', b"")
    # Two quotes in a row leave what follows inside or outside a string, as it was.
    filling = bytes(range(256)).translate(None, marks + b'"')
    return _STRING.sub("", unescaped.translate(None, filling).replace(b'""', b"").decode())


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos], error.doc[error.pos :]
    if error.msg == "Extra data":
        return "more text follows the JSON document. Keep one document"
    if not before.strip():
        return "this is not JSON. Remove any text before it; or for a log, use `tempsec import`"
    if error.msg.startswith("Unterminated") or _UNFINISHED_WORD.fullmatch(rest):
        return "the JSON ends too early, so it was probably cut off. Save or copy it again"
    if _TRAILING_COMMA.match(before.rstrip()[-1:] + rest) or _TRAILING_COMMA.match(rest):
        return "JSON allows no comma after the last entry. Remove it"
    return f"this is not valid JSON ({error.msg.lower()}). Mend the text before {excerpt(rest, 20)}"


def _to_object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        owner = members.get("id")
        place = f"item {excerpt(owner)}: " if isinstance(owner, str) else ""
        raise InputError(f"{place}the key {excerpt(key)} is repeated in one object. Keep one.")
    return members


def _to_decimal(digits: str) -> Decimal:
    try:
        return Decimal(digits)
    except InvalidOperation:
        raise InputError(
            f"the exponent of {excerpt(digits)} is over the limit of ±{MAX_DIGITS:,}. "
            "Use another unit."
        ) from None


def _to_integer(digits: str) -> int | Decimal:
    # An overlong integer is left to the model, which refuses it and can say where it stands.
    return int(digits) if len(digits) <= MAX_DIGITS + 1 else Decimal(digits)


def decode_exactly(text: str, to_object: _ToObject) -> object:
    """Do the work of `parse_json`, but leave `json.JSONDecodeError` to the caller."""
    _check_size(text)
    return _decoder(to_object).decode(text)


def flat_object(line: str) -> dict[str, object] | None:
    """Read a short line that is one object with nothing nested and no key twice, and that quickly.

    Return None for any other, which `decode_exactly` must read.
    """
    if len(line) > MAX_DIGITS or line[:1] != "{" or "[" in line:
        return None
    try:
        fields, end = _FLAT_DECODER.raw_decode(line)
    except (ValueError, RecursionError):
        return None
    # Each key has a colon. One that is repeated or nested would leave a colon over.
    is_plain = line.count(":") == len(fields) and line[end:] in ("\n", "\r\n", "")
    return fields if is_plain else None


_FLAT_DECODER = json.JSONDecoder(parse_float=_to_decimal, parse_constant=Decimal)


@cache
def _converting(convert: _Convert | None) -> _ToObject:
    return (lambda pairs: convert(_to_object(pairs))) if convert else _to_object


@cache
def _decoder(to_object: _ToObject) -> json.JSONDecoder:
    return json.JSONDecoder(
        object_pairs_hook=to_object,
        parse_float=_to_decimal,
        parse_int=_to_integer,
        parse_constant=Decimal,
    )


def to_plain(model: BaseModel) -> dict[str, object]:
    """Return a model as JSON values, leaving out the fields that are None."""
    return model.model_dump(mode="json", exclude_none=True)


@dataclass(frozen=True, slots=True)
class Encoded:
    """A list whose entries are JSON text already."""

    entries: Iterator[str]


def json_lines(document: Mapping[str, object]) -> Iterator[str]:
    """Write an object with a line for each field, or for each entry if the field is an iterator.

    Entries are converted as they are written, so a long list is never held twice.
    """
    separator = "{\n"
    for key, value in document.items():
        yield f"{separator}  {json.dumps(key)}: "
        if isinstance(value, Iterator):
            yield from _list_lines(map(json.dumps, value))
        elif isinstance(value, Encoded):
            yield from _list_lines(value.entries)
        else:
            yield json.dumps(value)
        separator = ",\n"
    yield "\n}\n"


def _list_lines(entries: Iterator[str]) -> Iterator[str]:
    opening = "["
    # An unbuffered stdout would otherwise make a system call for each line.
    while lines := ",\n    ".join(islice(entries, _ENTRIES_AT_ONCE)):
        yield f"{opening}\n    {lines}"
        opening = ","
    yield "[]" if opening == "[" else "\n  ]"
