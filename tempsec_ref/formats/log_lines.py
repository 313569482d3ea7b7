"""One line of a JSON log, as loggers write it. Traces and `import` both read their lines here."""

import json
import re

from pydantic_core import from_json

from tempsec_ref.formats.json_text import decode_exactly, flat_object, parse_json
from tempsec_ref.model.errors import InputError

Fields = dict[str, object]

_OBJECT_START = re.compile(r'\{\s*(?:"|$)')
# In text that is reversed, an escaped quote has its backslash after it.
_REVERSED_TOKEN = re.compile(r'"(?:[^"]|"\\)*+"?|[{}]')


class Repeated:
    """Stands for the value of a key that an object has twice. It is a fault only if read."""


def split_line(line: str) -> tuple[str, Fields] | None:
    """Return what comes before the JSON object with which a line ends, and that object."""
    if fields := flat_object(line):
        return "", fields
    start = 0
    if (fields := _object(line)) is None and (start := _last_object_start(line)):
        fields = _object(line[start:])
    return None if fields is None else (line[:start], fields)


def ends_early(line: str) -> bool:
    """Tell whether a line breaks off within a JSON object, as when its writer was stopped."""
    if (start := _OBJECT_START.search(line)) is not None:
        try:
            from_json(line[start.start() :].rstrip().encode())
        except ValueError as error:
            return str(error).startswith("EOF")
    return False


def fault_in(line: str, place: str) -> InputError:
    """Say why a line is not one JSON object, apart from any prefix."""
    if (start := line.find("{")) >= 0:
        try:
            parse_json(" " * start + line[start:].rstrip(), place)
        except InputError as error:
            return error
    return InputError(f"{place}: this is not a JSON object. Write one on each line.")


def has_repeats(value: object) -> bool:
    """Tell whether a value, or any part of it, was given twice."""
    if isinstance(value, dict | list):
        return any(map(has_repeats, value.values() if isinstance(value, dict) else value))
    return isinstance(value, Repeated)


def _marking_repeats(pairs: list[tuple[str, object]]) -> Fields:
    if len(fields := dict(pairs)) < len(pairs):
        fields = {}
        for key, value in pairs:
            fields[key] = Repeated() if key in fields else value
    return fields


def _object(text: str) -> Fields | None:
    try:
        value = decode_exactly(text, _marking_repeats)
    except (json.JSONDecodeError, InputError):
        return None
    return value if isinstance(value, dict) else None


def _last_object_start(line: str) -> int:
    """Find the brace that the last one closes. A prefix may hold any text, so go backwards."""
    backwards, depth = line.rstrip()[::-1], 0
    for token in _REVERSED_TOKEN.finditer(backwards) if backwards.startswith("}") else ():
        depth += (token[0] == "}") - (token[0] == "{")
        if not depth:
            return len(backwards) - token.end()
    return 0
