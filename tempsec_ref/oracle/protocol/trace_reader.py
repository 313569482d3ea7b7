"""Read a trace: the protocol's lines, with each arrival followed by its answer."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any

from pydantic import BaseModel

from tempsec_ref.formats.files import Source
from tempsec_ref.formats.instances import check_count, check_denominators, instance_from
from tempsec_ref.formats.validation import validate
from tempsec_ref.model.copies import with_items
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import INSTANCE_TYPES, Instance, PackingInstance
from tempsec_ref.model.items import IdenticalItem, Item, LengthsItem, Option, PackingItem
from tempsec_ref.model.numbers import parse_argument, parse_integer, parse_ratio
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.json_stream import JsonStream, Message, message_in
from tempsec_ref.oracle.protocol.replies import AnswerMessage, Reply
from tempsec_ref.proved.arithmetic import quotient
from tempsec_ref.proved.contracts import Contract, Number, Request

TRACE_SUFFIXES = (".jsonl", ".ndjson", ".gz")

_ITEM_TYPES: Mapping[str, type[Item]] = {
    "identical": IdenticalItem,
    "lengths": LengthsItem,
    "packing": PackingItem,
}
_ALWAYS_SENT = ("alpha", "epsilon", "tiebreak", "coin")
_NEVER_SENT = ("items", "seed", "clock")

EngineItem = Contract | Request
"""An item as an engine takes it: a `Request` in `packing`, and otherwise its one `Contract`."""


class RecordedCase:
    """A `start` message and the arrivals after it, kept as lines to save memory."""

    def __init__(
        self, start: Message, stream: JsonStream, profile: Profile | None, *, allows_defaults: bool
    ) -> None:
        self._stream, self.lines = stream, [stream.line]
        self.name = name if isinstance(name := start.get("name"), str) else None
        self.profile = profile or _profile_of(start)
        self.horizon = _horizon_in(start, self.profile, stream.place)
        self._required = () if allows_defaults else _ALWAYS_SENT
        model = INSTANCE_TYPES.get(str(start.get("problem")))
        fields = self._fields(model, start) if model else start
        given = {name: value for name, value in fields.items() if name not in _NEVER_SENT}
        self.parameters = instance_from({"format": "tempsec/1", **given, "items": []}, stream.place)
        self._ids: set[str] = set()
        self._now: Number = 0
        self._denominators = {"value": 1, "duration": 1, "demand": 1}

    @property
    def count(self) -> int:
        """How many items have been read."""
        return len(self._ids)

    def items(self) -> Iterator[Item]:
        """Yield the items so far."""
        return (self._item(message_in(line, self._stream.name)) for line in self.lines[1:])

    def add(self, arrival: Message) -> EngineItem:
        """Read the next item, and refuse it if it cannot follow the others."""
        item, place = self._plain_contract(arrival) or self._validated(arrival), self._stream.place
        if item.id in self._ids:
            raise InputError(
                f"{place}: the id {excerpt(item.id)} was used before. Give each item its own."
            )
        if item.arrival < self._now:
            raise InputError(
                f"{place}: {excerpt(item.id)} arrives earlier than the item before it. "
                "Record the items in the order in which they were decided."
            )
        self._ids.add(item.id)
        self._now = item.arrival
        self.lines.append(self._stream.line)
        check_count(self.count, place)
        for contract in contracts_in(item):
            self._check_sum("value", contract.value)
            self._check_sum("duration", contract.duration)
            for _, amount in contract.demand:
                self._check_sum("demand", amount)
        return item

    def _check_sum(self, field: str, number: Number) -> None:
        """Hold a field to the limit that an instance file has, on which the time of sums rests."""
        if self._denominators[field] % number.denominator:
            common = self._denominators[field] = lcm(self._denominators[field], number.denominator)
            check_denominators([common], field, self._stream.place, self.parameters)

    def _plain_contract(self, arrival: Message) -> Contract | None:
        """Read a usual item quickly, with no model. `_validated` reads the rest."""
        problem, gamma, name = self.parameters.problem, self.parameters.gamma, arrival.get("id")
        with suppress(KeyError, ValueError):
            if problem != "packing" and isinstance(name, str) and name.encode():
                value = quotient(*parse_ratio(arrival["value"]))
                duration = self._time(arrival["duration"]) if problem == "lengths" else gamma
                if value >= 0 and (duration is gamma or 0 < duration <= gamma):
                    time, tiebreak = self._time(arrival["arrival"]), arrival["tiebreak"]
                    return Contract(name, value, time, duration, parse_integer(tiebreak))
        return None

    def _time(self, given: object) -> Fraction:
        """Read a number from 0 to 1, which in `int64` is given in ticks."""
        top, bottom = parse_ratio(given)
        if not 0 <= top <= bottom * self.horizon or (self.profile == "int64" and bottom != 1):
            raise ValueError(
                f"this is no whole number of ticks from 0 to the horizon, {self.horizon}. Give one"
            )
        return Fraction(top, bottom * self.horizon)

    def _validated(self, arrival: Message) -> EngineItem:
        parameters: Any = self.parameters  # Any: the item is of its kind, which mypy cannot tell
        item = self._item(arrival)
        try:
            parameters.check_item(item)
        except InputError as error:
            raise InputError(f"{self._stream.place}, {error}.") from None
        if isinstance(self.parameters, PackingInstance) and isinstance(item, PackingItem):
            return self.parameters.request(item)
        contract: Contract = parameters.contracts(item)[0]
        return contract

    def _item(self, arrival: Message) -> Item:
        model = _ITEM_TYPES[self.parameters.problem]
        fields = self._fields(model, arrival)
        if isinstance(options := fields.get("options"), list):
            fields["options"] = [
                self._fields(Option, each) if isinstance(each, dict) else each for each in options
            ]
        return validate(model, fields, self._stream.place)

    def _fields(self, model: type[BaseModel], message: Message) -> Message:
        """Return the fields that a model knows, with any ticks as shares of the horizon."""
        fields, place = {}, self._stream.place
        for name in model.__pydantic_fields__:
            if (value := message.get(name)) is not None:
                fields[name] = value
            elif name in self._required:
                raise InputError(
                    f'{place}, field "{name}": it is missing. Record the one that the program used.'
                )
        for name in ("gamma", "arrival", "duration") if self.profile == "int64" else ():
            if name in fields:
                fields[name] = parse_argument(f'{place}, field "{name}"', fields[name], self._time)
        return fields


def contracts_in(item: EngineItem) -> Sequence[Contract]:
    """Return the ways in which an item can be accepted."""
    return item.contracts if isinstance(item, Request) else (item,)


def read_trace(
    stream: JsonStream, profile: Profile | None = None, *, allows_defaults: bool = False
) -> Iterator[RecordedCase | tuple[EngineItem, Reply]]:
    """Yield each case as it starts, and then each of its items with the recorded reply.

    Without a `profile`, each `start` shows its own.
    """
    case, waiting = None, None
    for message in stream:
        kind = message.get("type")
        if waiting is not None and kind is None:
            yield waiting, _reply_in(message, waiting, stream)
            waiting = None
        elif waiting is None and kind == "arrival" and case:
            waiting = case.add(message)
        elif waiting is None and kind == "start":
            case = RecordedCase(message, stream, profile, allows_defaults=allows_defaults)
            yield case
        else:
            raise InputError(f"{stream.place}: {_misplaced(kind, case, waiting)}.")
    stream.is_cut_off |= waiting is not None
    if case is None:
        raise InputError(
            f'{stream.name}: there is no whole "start" line, so nothing was checked. '
            "Check the file, or the command before the pipe."
        )


def instances_in(source: Source) -> Iterator[tuple[str, Instance]]:
    """Yield the name and the instance of each case of a trace, whatever its answers are."""
    stream = JsonStream(source)
    cases = [(stream.place, each) for each in read_trace(stream) if isinstance(each, RecordedCase)]
    for place, case in cases:
        yield case.name or place, with_items(case.parameters, case.items())


def _profile_of(start: Message) -> Profile:
    if start.get("horizon") is not None:
        return "int64"
    return "float" if isinstance(start.get("gamma"), Decimal | int) else "exact"


def _horizon_in(start: Message, profile: Profile, place: str) -> int:
    horizon = start.get("horizon")
    if profile != "int64" and horizon is None:
        return 1
    if profile != "int64" or start.get("problem") == "packing" or start.get("arrival_cdf"):
        raise InputError(
            f'{place}: "horizon" belongs to the profile int64, which has neither packing nor an '
            '"arrival_cdf". Check the line, and any --profile.'
        )
    if type(horizon) is not int or horizon < 1:
        raise InputError(
            f'{place}, field "horizon": the profile int64 needs the number of ticks from time 0 '
            "to time 1. Give an integer of 1 or more."
        )
    return horizon


def _reply_in(message: Message, item: EngineItem, stream: JsonStream) -> Reply:
    accepted, options = message.get("accepted"), [each.option for each in contracts_in(item)]
    if type(accepted) is bool and message.get("id") == item.id and options == [None]:
        return Reply(accepted)
    answer = validate(AnswerMessage, message, stream.place)
    if answer.id != item.id:
        raise InputError(
            f"{stream.place}: this answers {excerpt(answer.id)}, and the arrival before it is "
            f"{excerpt(item.id)}. Record each answer right after its arrival."
        )
    if answer.accepted and answer.option not in options:
        raise InputError(
            f'{stream.place}, field "option": the item is accepted with none of its options. '
            f"Name one from 0 to {options[-1]}."
        )
    return Reply(True, answer.option) if answer.accepted else Reply(False)


def _misplaced(kind: object, case: RecordedCase | None, waiting: EngineItem | None) -> str:
    if kind not in ("start", "arrival", None):
        return (
            f'the type {excerpt(str(kind))} is not known. Use "start" or "arrival", or none for '
            "an answer"
        )
    if waiting is not None:
        return f"{excerpt(waiting.id)} has no answer. Record one right after each arrival"
    if case is None:
        return 'this is no "start" message. Begin the trace with one'
    return 'this has no "type", and no arrival waits for an answer. Add its type, or remove it'
