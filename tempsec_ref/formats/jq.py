"""Advice for JSON in which what we read is nested: where it is, and how jq gets it out."""

import json
import re
from collections.abc import Callable, Iterable, Sequence

from tempsec_ref.model.errors import InputError

JQ_ROUNDS = "Before version 1.7, jq rounds integers above 2⁵³."

Path = Sequence[str | int]


def find_within(
    value: object, is_wanted: Callable[[object], bool], *path: str | int
) -> tuple[Path, object] | None:
    """Return the first wanted part of a JSON value, with the keys that lead to it."""
    parts = enumerate(value) if isinstance(value, list) else ()
    for key, part in value.items() if isinstance(value, dict) else parts:
        if is_wanted(part):
            return (*path, key), part
        if found := find_within(part, is_wanted, *path, key):
            return found
    return None


def jq_path(path: Path) -> str:
    """Spell keys as a filter, which is safe within a shell's single quotes."""
    steps = (
        f".{key}" if re.fullmatch("[a-zA-Z_]+", str(key)) else f"[{json.dumps(key)}]"
        for key in path
    )
    return "." + "".join(steps).removeprefix(".").replace("'", "\\u0027")


def refuse_document(text: str, name: str, is_record: Callable[[Iterable[str]], bool]) -> None:
    """Refuse indented objects, or one that only wraps the records, in place of JSON Lines."""
    start = len(text) - len(text.lstrip())
    try:
        first, end = json.JSONDecoder().raw_decode(text, start)
    except (ValueError, RecursionError):
        return
    is_indented, found = "\n" in text[start:end], None
    if isinstance(first, dict) and not is_record(first) and (is_indented or not text[end:].strip()):
        found = find_within(
            first, lambda part: isinstance(part, list) and dict in map(type, part[:1])
        )
    if found or is_indented:
        cause = "the rows are a list within an object" if found else "an object spans lines"
        rows = f"{jq_path(found[0])}[]" if found else "."
        raise InputError(
            f"{name}: {cause}. {JQ_ROUNDS} Pass the file through this, for one row on each line:\n"
            f"  jq -c '{rows}'"
        )
