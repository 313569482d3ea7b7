"""Pydantic's findings, retold with place, cause and remedy."""

from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from tempsec_ref.model.errors import InputError, excerpt

_Model = TypeVar("_Model", bound=BaseModel)

_CAUSES = {
    "missing": "it is missing. Add it",
    "string_type": "text is needed here. Put it in double quotes",
    "string_too_short": "the name is empty. Give at least one character",
    "string_unicode": "the text holds half of a surrogate pair. Use whole characters",
    "bool_type": "a boolean is needed here. Write true or false",
    "int_type": "an integer is needed here. Write it without quotes or point",
    "tuple_type": "a list is needed here. Write it in [square brackets]",
    "too_short": "the list is too short. Add an entry",
    "too_long": "the list is too long. Remove an entry",
    "dict_type": "an object is needed here. Write it in {braces}",
    "model_type": "an object is needed here. Write it in {braces}",
}


def validate(model: type[_Model], data: object, name: str) -> _Model:
    """Build a model, or raise `InputError` for the first thing that is wrong.

    A list of items in `data` is used up, so that the items are not held twice.
    """
    given = data
    if (
        isinstance(data, dict)
        and isinstance(data.get("items"), list)
        and "items" in model.model_fields
    ):
        given = {**data, "items": _using_up(data["items"])}
    try:
        return model.model_validate(given)
    except ValidationError as error:
        raise InputError(f"{name}, {describe(error, model, data)}") from None


def _using_up(entries: list[object]) -> Iterator[object]:
    for place, entry in enumerate(entries):
        yield entry
        entries[place] = None  # validation stops at a bad entry, so that one stays to be named


def describe(
    error: ValidationError,
    model: type[BaseModel] | None = None,
    data: object = None,
    *,
    as_flags: bool = False,
) -> str:
    """Put a validation error in one line, naming a field or else the flag that set it."""
    findings = error.errors(include_url=False)
    # A misspelt field is also a missing one, and the spelling is the better clue.
    finding = next((each for each in findings if each["type"] == "extra_forbidden"), findings[0])
    place = _place(finding["loc"], data)
    if as_flags and finding["loc"]:
        place = f"--{finding['loc'][0]}".replace("_", "-")
    return f"{place}: {_cause(finding, model)}." if place else f"{_cause(finding, model)}."


def _place(path: Sequence[int | str], data: object) -> str:
    parts = []
    if len(path) > 1 and path[0] in ("items", "decisions") and isinstance(path[1], int):
        entries = data.get(path[0]) if isinstance(data, Mapping) else None
        entry = entries[path[1]] if isinstance(entries, list) else None
        label = entry.get("id") if isinstance(entry, Mapping) else None
        named = f" ({excerpt(label)})" if isinstance(label, str) and label else ""
        parts.append(f"{str(path[0]).removesuffix('s')} {path[1] + 1}{named}")
        path = path[2:]
    if path:
        steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
        parts.append(f"field {excerpt(''.join(steps).removeprefix('.'))}")
    return ", ".join(parts)


def _cause(finding: ErrorDetails, model: type[BaseModel] | None) -> str:
    context = finding.get("ctx", {})
    if finding["type"] == "value_error":
        return str(context["error"]).removesuffix(".")
    if finding["type"] == "literal_error":
        return f"{excerpt(str(finding['input']))} is not known. Use {context['expected']}"
    if finding["type"] == "extra_forbidden":
        known = _fields_at(model, finding["loc"][:-1])
        if similar := get_close_matches(str(finding["loc"][-1]).lower(), known, n=1):
            return f'this field is unknown. Rename it to "{similar[0]}", or remove it'
        return f"this field is unknown. Remove it; the fields here are {', '.join(known)}"
    return _CAUSES.get(finding["type"], finding["msg"])


def _fields_at(model: type[BaseModel] | None, path: Sequence[int | str]) -> list[str]:
    for step in path:
        if model is not None and step in model.model_fields:
            model = _model_in(model.model_fields[str(step)].annotation)
    return [] if model is None else list(model.model_fields)


def _model_in(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)


def check_format(document: object, name: str, known: Sequence[str]) -> dict[str, object]:
    """Return a document as an object, unless it declares a format other than those known."""
    if not isinstance(document, dict):
        raise InputError(
            f"{name}: the JSON is not an object. Write it in {{braces}}, with named fields."
        )
    declared = document.get("format", known[0])
    if declared not in known:
        raise InputError(
            f'{name}, field "format": {excerpt(str(declared))} is not a format version that can be '
            f'read here, where "{known[0]}" is expected. Check the file, or upgrade tempsec-ref.'
        )
    return document
