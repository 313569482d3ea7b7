"""How a program's answers are read, and the ways in which they can be wrong."""

import re
from json import dumps
from typing import NamedTuple

from pydantic import StrictBool, StrictInt

from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.formats.validation import validate
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.frozen import Lenient, Name
from tempsec_ref.model.items import Item
from tempsec_ref.model.results import Decision

# The kinds of fault.
WRONG_DECISION, OVERLOAD = "wrong decision", "overload"
CRASH, BAD_ANSWER, FLOOD, HANG, NO_FLUSH = "crash", "bad answer", "flood", "hang", "no flush"

_ID, _ACCEPTED = rb'"id": ?(?P<id>"(?:[^"\\]|\\.)*+")', rb'"accepted": ?(?:(?P<true>true)|false)'
_USUAL_ANSWERS = [
    re.compile(rb"\{ ?%b, ?%b ?\}\r?\n" % fields) for fields in ((_ID, _ACCEPTED), (_ACCEPTED, _ID))
]
"""These are read without a JSON parser, which takes longer than a quick program's answer."""


class ProtocolError(Exception):
    """The program did something other than answer. `kind` names what."""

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


class AnswerMessage(Lenient):
    """A candidate's answer to one arrival. Other fields are ignored."""

    id: Name
    accepted: StrictBool
    option: StrictInt | None = None


def answer_message(item_id: str, reply: Reply) -> bytes:
    """Write an answer as a program would."""
    option = {} if reply.option is None else {"option": reply.option}
    return f"{dumps({'id': item_id, 'accepted': reply.accepted, **option})}\n".encode()


def read_reply(line: bytes, item: Item) -> Reply:
    """Read the answer to an item."""
    answer = read_answer(line, item.id)
    return acceptance(item, answer.option) if answer.accepted else answer


def read_answer(line: bytes, item_id: str) -> Reply:
    """Read the answer for an id, without looking at the option that it names."""
    for usual in _USUAL_ANSWERS:
        if (found := usual.fullmatch(line)) and found["id"] == dumps(item_id).encode():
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
