"""An instance file as plain rows."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, starmap
from operator import eq
from typing import NamedTuple

from tempsec_ref.formats.files import Source, name_of
from tempsec_ref.formats.instances import (
    check_count,
    check_denominators,
    instance_from,
    read_instance_text,
)
from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import IdenticalInstance, Instance, LengthsInstance, SlotInstance
from tempsec_ref.model.numbers import parse_integer, parse_number, parse_ratio
from tempsec_ref.proved.arithmetic import quotient
from tempsec_ref.proved.contracts import Number


class ItemRow(NamedTuple):
    """An item. Its arrival is a top over a bottom, which take less memory than a `Fraction`."""

    id: str
    tiebreak: int | None
    arrival_top: int
    arrival_bottom: int
    value: Number
    duration: Fraction | None


@dataclass(frozen=True, slots=True)
class ItemTable:
    """A valid instance: its parameters, with no items, and a row for each item."""

    parameters: SlotInstance
    rows: list[ItemRow]


class _NeedsModelsError(Exception):
    """The file has a fault for the models to name, or is of a kind that a table cannot hold."""


def load_table(source: Source) -> ItemTable | Instance:
    """Read an instance file as a table if that can be done, and otherwise as `load` does."""
    text, name = read_instance_text(source), name_of(source)
    with suppress(_NeedsModelsError):
        return _table_from(parse_json(text, name, _row_from), name)
    document = parse_json(text, name)
    del text  # before the models need the memory
    return instance_from(document, name)


def _row_from(fields: dict[str, object]) -> ItemRow | Mapping[str, object]:
    """Turn an item into a row as soon as it is parsed, and pass the other objects on."""
    if "items" in fields or "span" in fields:  # the instance and its clock
        return fields
    try:
        item_id, tiebreak = fields.pop("id"), fields.pop("tiebreak", None)
        if not (type(item_id) is str and item_id.encode()):  # half a surrogate pair raises
            raise _NeedsModelsError
        row = ItemRow(
            item_id,
            None if tiebreak is None else parse_integer(tiebreak),
            *parse_ratio(fields.pop("arrival")),
            quotient(*parse_ratio(fields.pop("value"))),
            parse_number(fields.pop("duration")) if fields else None,
        )
    except (KeyError, ValueError):
        raise _NeedsModelsError from None
    if fields or row.value.numerator < 0 or not 0 <= row.arrival_top <= row.arrival_bottom:
        raise _NeedsModelsError
    return row


def _table_from(document: object, name: str) -> ItemTable:
    if not (isinstance(document, dict) and document.get("format") == "tempsec/1"):
        raise _NeedsModelsError
    if type(rows := document.get("items")) is not list or set(map(type, rows)) - {ItemRow}:
        raise _NeedsModelsError
    if any(starmap(eq, pairwise(sorted(row.id for row in rows)))):  # a set would take more memory
        raise _NeedsModelsError
    durations = {row.duration.as_integer_ratio() for row in rows if row.duration is not None}
    try:
        parameters = instance_from({**document, "items": []}, name)
        check_count(len(rows), name)
        check_denominators({row.value.denominator for row in rows}, "value", name, parameters)
        check_denominators({bottom for _, bottom in durations}, "duration", name, parameters)
    except InputError:
        raise _NeedsModelsError from None
    if isinstance(parameters, IdenticalInstance) and not durations:
        return ItemTable(parameters, rows)
    if (
        isinstance(parameters, LengthsInstance)
        and all(row.duration is not None for row in rows)
        and all(0 < Fraction(*ratio) <= parameters.gamma for ratio in durations)
    ):
        return ItemTable(parameters, rows)
    raise _NeedsModelsError
