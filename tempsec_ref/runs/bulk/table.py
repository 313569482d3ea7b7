"""An instance file as rows of integers."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise, starmap
from operator import eq
from typing import NamedTuple

from tempsec_ref.formats.files import Source, name_of
from tempsec_ref.formats.instances import check_count, check_denominators, instance_from
from tempsec_ref.formats.json_text import parse_json, read_text
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import IdenticalInstance, Instance, LengthsInstance
from tempsec_ref.model.numbers import parse_integer, parse_ratio


class Row(NamedTuple):
    """An item. Each number is a top over a bottom, not always in lowest terms."""

    id: str
    tiebreak: int | None
    arrival_top: int
    arrival_bottom: int
    value_top: int
    value_bottom: int
    duration_top: int = 0
    duration_bottom: int = 0
    """0 for an item that has no duration of its own."""


@dataclass(frozen=True, slots=True)
class Table:
    """A valid instance: its parameters, with no items, and a row for each item."""

    parameters: IdenticalInstance | LengthsInstance
    rows: Sequence[Row]


class _DoubtError(Exception):
    """The file is wrong, or is no case for a table."""


def load_table(source: Source) -> Table | Instance:
    """Read an instance file as a table if that can be done, and otherwise as `load` does."""
    text, name = read_text(source), name_of(source)
    with suppress(_DoubtError):
        return _table_from(parse_json(text, name, _row_from), name)
    document = parse_json(text, name)
    del text  # before the models need the memory
    return instance_from(document, name)


def _row_from(fields: dict[str, object]) -> Row | Mapping[str, object]:
    """Turn an item into a row as soon as it is parsed, and pass the other objects on."""
    if "items" in fields or "span" in fields:  # the instance and its clock
        return fields
    try:
        item_id, tiebreak = fields.pop("id"), fields.pop("tiebreak", None)
        if not (type(item_id) is str and item_id.encode()):  # half a surrogate pair raises
            raise _DoubtError
        row = Row(
            item_id,
            None if tiebreak is None else parse_integer(tiebreak),
            *parse_ratio(fields.pop("arrival")),
            *parse_ratio(fields.pop("value")),
            *(parse_ratio(fields.pop("duration")) if fields else ()),
        )
    except (KeyError, ValueError):
        raise _DoubtError from None
    if fields or row.value_top < 0 or not 0 <= row.arrival_top <= row.arrival_bottom:
        raise _DoubtError
    return row


def _table_from(document: object, name: str) -> Table:
    if not (isinstance(document, dict) and document.get("format") == "tempsec/1"):
        raise _DoubtError
    if type(rows := document.get("items")) is not list or set(map(type, rows)) - {Row}:
        raise _DoubtError
    if any(starmap(eq, pairwise(sorted(row.id for row in rows)))):  # a set would take more memory
        raise _DoubtError
    try:
        parameters = instance_from({**document, "items": []}, name)
        check_count(len(rows), name)
        check_denominators({row.value_bottom for row in rows}, "value", name)
        check_denominators({row.duration_bottom or 1 for row in rows}, "duration", name)
    except InputError:
        raise _DoubtError from None
    if isinstance(parameters, IdenticalInstance) and not any(row.duration_bottom for row in rows):
        return Table(parameters, rows)
    top, bottom = parameters.gamma.as_integer_ratio()
    if isinstance(parameters, LengthsInstance) and all(
        0 < row.duration_top * bottom <= top * row.duration_bottom for row in rows
    ):
        return Table(parameters, rows)
    raise _DoubtError
