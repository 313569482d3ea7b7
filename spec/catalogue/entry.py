"""An entry of the catalogue, and a short notation for instances."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tempsec_ref import Instance
from tempsec_ref.model.instances import INSTANCE_TYPES

HAIR = "00000000000000000001"
"""Append to a decimal to raise it by less than a double can show."""

_COLUMNS = {
    "identical": ("id", "value", "arrival"),
    "lengths": ("id", "value", "arrival", "duration"),
    "packing": ("id", "value", "arrival", "coin"),
}
_MARKS = {"#": "tiebreak", "~": "duration"}


@dataclass(frozen=True, slots=True)
class Entry:
    """`accepts` lists ids, with ":n" for an option. Long histories have none to state."""

    name: str
    tag: str
    catches: str
    instance: Instance
    accepts: str | None


def build(problem: str, rows: str, settings: Mapping[str, object]) -> Instance:
    """Read items from rows such as "a 7 0.3 #2; b 5 0.4".

    The fourth word is a duration or a coin, where "-" leaves it out. "#2" is a tiebreak, "cpu=1" a
    demand, "~1/8" a packing item's duration, and "| 5 cpu=1" an option, in place of the value.
    """
    items = [_item(problem, row) for row in rows.split(";") if row.strip()]
    return INSTANCE_TYPES[problem].model_validate({**settings, "items": items})


def _item(problem: str, row: str) -> dict[str, object]:
    words, *options = (part.split() for part in row.split("|"))
    item: dict[str, object] = {
        name: word for name, word in zip(_COLUMNS[problem], words, strict=False) if word != "-"
    }
    item |= {_MARKS[word[0]]: word[1:] for word in words[1:] if word[0] in _MARKS}
    if options:
        item["options"] = [{"value": option[0], "demand": _demand(option)} for option in options]
    elif problem == "packing":
        item["demand"] = _demand(words)
    return item


def _demand(words: Sequence[str]) -> dict[str, str]:
    return dict(word.split("=") for word in words if "=" in word)
