"""What a program is sent, and how its answers are read."""

import json
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, NamedTuple
from zlib import crc32

from pydantic import BaseModel, ConfigDict, StrictBool, StrictInt

from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.formats.validation import validate
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.frozen import Frozen, Name
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.items import Item
from tempsec_ref.model.numbers import format_number, scaled
from tempsec_ref.model.results import Decision
from tempsec_ref.oracle.conform.int64 import horizon_of

Profile = Literal["exact", "float", "int64"]

CRASH, BAD_ANSWER, FLOOD, HANG, NO_FLUSH = "crash", "bad answer", "flood", "hang", "no flush"

_ID, _ACCEPTED = rb'"id": ?"(?P<id>[\w-]+)"', rb'"accepted": ?(?:(?P<true>true)|false)'
_USUAL_ANSWERS = [
    re.compile(rb"\{ ?%b, ?%b ?\}\r?\n" % fields) for fields in ((_ID, _ACCEPTED), (_ACCEPTED, _ID))
]
"""These are read without a JSON parser, which takes longer than a quick program's answer."""


class ProtocolError(Exception):
    """The candidate did something other than answer. `kind` names what."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class Reply(NamedTuple):
    """What an implementation did with one item."""

    accepted: bool
    option: int | None = None

    def __str__(self) -> str:
        """Say it in words."""
        if not self.accepted:
            return "refused"
        return "accepted" if self.option is None else f"accepted with option {self.option}"


def reply_of(decision: Decision) -> Reply:
    """Return the reply that is right."""
    return Reply(decision.accepted, decision.option if decision.accepted else None)


class AnswerMessage(Frozen):
    """A candidate's answer to one arrival. Other fields are ignored."""

    model_config = ConfigDict(extra="ignore")

    id: Name
    accepted: StrictBool
    option: StrictInt | None = None


def start_message(instance: Instance, profile: Profile, horizon: int | None = None) -> bytes:
    """Announce an instance whose defaults are filled in. Extensions appear only where used."""
    settings = _settings(instance, profile, horizon or horizon_for(instance, profile))
    if instance.interval == "closed":
        del settings["interval"]
    return _line({"type": "start", **settings}, profile, _order_key(instance))


def arrival_message(item: Item, profile: Profile, horizon: int = 1) -> bytes:
    """Present an item whose defaults are filled in. Only `int64` needs the horizon."""
    return _line({"type": "arrival", **_fields(item, profile, horizon)}, profile, item.id)


def whole_instance(instance: Instance, profile: Profile) -> bytes:
    """Write an instance whose defaults are filled in, for a program that reads it all at once."""
    horizon = horizon_for(instance, profile)
    items = [_reordered(_fields(item, profile, horizon), item.id) for item in instance.items]
    settings = _settings(instance, profile, horizon)
    return _line({**settings, "seed": instance.seed, "items": items}, profile, _order_key(instance))


def horizon_for(instance: Instance, profile: Profile) -> int:
    """Return the number that is sent for the time 1."""
    return horizon_of(instance) if profile == "int64" else 1


def _settings(instance: Instance, profile: Profile, horizon: int) -> dict[str, object]:
    fields = _fields(instance, profile, horizon)
    return {
        "format": instance.format,
        "problem": instance.problem,
        **({"horizon": horizon} if profile == "int64" else {}),
        **{
            name: value
            for name, value in fields.items()
            if name not in ("items", "seed", "clock") and (name, value) != ("budgets", {})
        },
    }


def _fields(model: BaseModel, profile: Profile, horizon: int) -> dict[str, object]:
    fields = {name: value for name, value in vars(model).items() if value is not None}
    if profile == "int64":
        units = {"gamma": horizon, "arrival": horizon, "duration": horizon, "value": 1}
        fields |= {name: scaled(fields[name], units[name]) for name in units if name in fields}
    return fields


def _order_key(instance: Instance) -> str:
    first = instance.items[0].id if instance.items else ""
    return first if len(first) <= 1 else f"{first} {format_number(instance.gamma)}"


def _reordered(fields: Mapping[str, object], key: str) -> Mapping[str, object]:
    """Put fields in an order that a key decides, so that a saved case is sent just as before.

    A key of one character, as most ids of shrunk cases are, leaves the order that reads best.
    """
    if len(key) <= 1:
        return fields
    names, reordered, number = list(fields), {}, crc32(key.encode())
    while names:
        number, place = divmod(number, len(names))
        name = names.pop(place)
        reordered[name] = fields[name]
    return reordered


def _line(message: Mapping[str, object], profile: Profile, key: str) -> bytes:
    def convert(value: Fraction | BaseModel | Mapping[str, object]) -> object:
        if isinstance(value, Fraction):
            return _spelled(value, profile)
        return _reordered(dict(value), key) if isinstance(value, BaseModel) else dict(value)

    return f"{json.dumps(_reordered(message, key), default=convert)}\n".encode()


def _spelled(number: Fraction, profile: Profile) -> str | float:
    if profile == "int64":
        return f"{number.numerator}/{number.denominator}"  # α, the only fraction left
    try:
        return format_number(number) if profile == "exact" else float(number)
    except OverflowError:
        raise InputError(
            f"{excerpt(format_number(number))} is too large for a double. Use the exact profile."
        ) from None


def read_reply(line: bytes, item: Item) -> Reply:
    """Read the answer to an item."""
    answer = read_answer(line, item.id)
    return acceptance(item, answer.option) if answer.accepted else answer


def read_answer(line: bytes, item_id: str) -> Reply:
    """Read the answer for an id, without looking at the option that it names."""
    for usual in _USUAL_ANSWERS:
        if (found := usual.fullmatch(line)) and found["id"].decode() == item_id:
            return Reply(bool(found["true"]))
    try:
        answer = validate(AnswerMessage, parse_json(line.decode("utf-8-sig"), "answer"), "answer")
    except (InputError, UnicodeDecodeError):
        raise ProtocolError(
            BAD_ANSWER,
            f"It printed {quoted(line)}. An answer is one line of UTF-8 such as "
            '{"id": "a", "accepted": true}; logs belong on stderr.',
        ) from None
    if answer.id != item_id:
        raise ProtocolError(
            BAD_ANSWER,
            f"It answered for {excerpt(answer.id)} when asked about {excerpt(item_id)}. Print "
            'exactly one line for each "arrival", with its id unchanged, and none for "start".',
        )
    return Reply(True, answer.option) if answer.accepted else Reply(False)


def quoted(line: bytes) -> str:
    """Quote a line of a program's output for a message."""
    return excerpt(line.decode(errors="replace").strip(), 200)


def acceptance(item: Item, option: int | None) -> Reply:
    """Return the reply that accepts an item. Only an item that has options needs one."""
    options = vars(item).get("options")
    if options is None:
        return Reply(True)
    if option not in range(len(options)):
        raise ProtocolError(
            BAD_ANSWER,
            f"It accepted {excerpt(item.id)}, which has options, and named "
            f"{'none' if option is None else option}. Name one from 0 to {len(options) - 1}.",
        )
    return Reply(True, option)
