"""JSON, read with exact numbers and without the silent choices of ordinary parsers."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal, InvalidOperation
from itertools import accumulate

from pydantic import BaseModel

from tempsec_ref.formats.files import Source, name_of, read_bytes
from tempsec_ref.formats.limits import MAX_JSON_VALUES, MAX_NESTING
from tempsec_ref.formats.text import decode
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.numbers import MAX_DIGITS

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_BRACKET = re.compile(r"[][{}]")
_TRAILING_COMMA = re.compile(r",\s*[]}]")
_UNFINISHED_WORD = re.compile(r"[\w.+\\-]*\s*")


def read_json(source: Source) -> object:
    """Read a JSON file in any form of Unicode."""
    return parse_json(decode(read_bytes(source), name_of(source)), name_of(source))


def parse_json(text: str, name: str) -> object:
    """Parse JSON. A number with a point or exponent becomes a `Decimal`, as do NaN and Infinity."""
    if not text.strip():
        raise InputError(
            f"{name}: the input is empty. Check the file, or the command before the pipe."
        )
    try:
        _check_size(text)
        return _DECODER.decode(text)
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
    brackets = _BRACKET.finditer(_STRING.sub("", text))
    for depth in accumulate(1 if bracket[0] in "[{" else -1 for bracket in brackets):
        if depth > MAX_NESTING:
            raise InputError(
                f"the JSON is nested deeper than the limit of {MAX_NESTING} levels. "
                "Check that this is the right file."
            )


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


_DECODER = json.JSONDecoder(
    object_pairs_hook=_to_object,
    parse_float=_to_decimal,
    parse_int=_to_integer,
    parse_constant=Decimal,
)


def to_plain(model: BaseModel) -> dict[str, object]:
    """Return a model as JSON values, leaving out the fields that are None."""
    return model.model_dump(mode="json", exclude_none=True)


def json_lines(document: Mapping[str, object]) -> Iterator[str]:
    """Write an object with a line for each field, or for each entry if the field is an iterator.

    Entries are converted as they are written, so a long list is never held twice.
    """
    separator = "{\n"
    for key, value in document.items():
        yield f"{separator}  {json.dumps(key)}: "
        if isinstance(value, Iterator):
            opening = "["
            for entry in value:
                yield f"{opening}\n    {json.dumps(entry)}"
                opening = ","
            yield "[]" if opening == "[" else "\n  ]"
        else:
            yield json.dumps(value)
        separator = ",\n"
    yield "\n}\n"
