"""The conformance protocol's messages, as JSON Lines."""

import json
from collections.abc import Mapping
from fractions import Fraction
from typing import Literal

from pydantic import BaseModel, ConfigDict, StrictBool, StrictInt

from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.formats.validation import validate
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.frozen import Frozen, Name
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.items import Item
from tempsec_ref.model.numbers import format_number
from tempsec_ref.oracle.diagnosis import Reply

Profile = Literal["exact", "float"]


class ProtocolError(Exception):
    """The candidate did something other than answer. `kind` names what."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class AnswerMessage(Frozen):
    """A candidate's answer to one arrival. Other fields are ignored."""

    model_config = ConfigDict(extra="ignore")

    id: Name
    accepted: StrictBool
    option: StrictInt | None = None


def start_message(instance: Instance, profile: Profile) -> bytes:
    """Announce an instance whose defaults are filled in. Extensions appear only where used."""
    unused: dict[str, object] = {"interval": "closed", "budgets": {}, "arrival_cdf": None}
    fields = {
        name: value
        for name, value in instance
        if name not in ("items", "seed", "clock") and (name, value) not in unused.items()
    }
    return _line(
        {"type": "start", "format": instance.format, "problem": instance.problem, **fields}, profile
    )


def arrival_message(item: Item, profile: Profile) -> bytes:
    """Present an item whose defaults are filled in."""
    return _line(
        {"type": "arrival", **{name: value for name, value in item if value is not None}}, profile
    )


def _line(message: Mapping[str, object], profile: Profile) -> bytes:
    def convert(value: Fraction | BaseModel | Mapping[str, object]) -> object:
        if isinstance(value, Fraction):
            return format_number(value) if profile == "exact" else float(value)
        return dict(value)

    return f"{json.dumps(message, default=convert)}\n".encode()


def read_reply(line: bytes, item: Item) -> Reply:
    """Read the answer to an item."""
    try:
        answer = validate(AnswerMessage, parse_json(line.decode("utf-8-sig"), "answer"), "answer")
    except (InputError, UnicodeDecodeError):
        raise ProtocolError(
            "bad answer",
            f"It printed {excerpt(line.decode(errors='replace').strip(), 200)}. An answer is one "
            'line of UTF-8 such as {"id": "a", "accepted": true}; logs belong on stderr.',
        ) from None
    if answer.id != item.id:
        raise ProtocolError(
            "bad answer",
            f"It answered for {excerpt(answer.id)} when asked about {excerpt(item.id)}. Print "
            'exactly one line for each "arrival", with its id unchanged, and none for "start".',
        )
    has_options = getattr(item, "options", None) is not None
    if answer.accepted and has_options and answer.option is None:
        raise ProtocolError(
            "bad answer",
            f'It accepted {excerpt(item.id)}, which has options, and named none. Add "option": 0 '
            "for the first, and so on.",
        )
    return Reply(answer.accepted, answer.option if answer.accepted and has_options else None)
