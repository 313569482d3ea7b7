"""One case of a trace: its `start` message, and the arrivals after it."""

import pickle
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any

from pydantic import BaseModel

from tempsec_ref.formats.instances import check_count, check_denominators, instance_from
from tempsec_ref.formats.limits import MAX_FILE_BYTES
from tempsec_ref.formats.log_lines import Fields, has_repeats
from tempsec_ref.formats.validation import validate
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import INSTANCE_TYPES, Instance, PackingInstance
from tempsec_ref.model.items import IdenticalItem, Item, LengthsItem, Option, PackingItem
from tempsec_ref.model.numbers import parse_argument, parse_integer, parse_ratio
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import with_horizon
from tempsec_ref.oracle.protocol.trace_lines import TraceLines
from tempsec_ref.proved.arithmetic import quotient
from tempsec_ref.proved.contracts import Contract, Number, Request

_ITEM_TYPES: Mapping[str, type[Item]] = {
    "identical": IdenticalItem,
    "lengths": LengthsItem,
    "packing": PackingItem,
}
_ALWAYS_SENT = ("alpha", "epsilon", "tiebreak", "coin")
_NEVER_SENT = ("items", "seed", "clock")

_SETTINGS = {name for model in INSTANCE_TYPES.values() for name in model.model_fields}

EngineItem = Contract | Request
"""An item as an engine takes it: a `Request` in `packing`, and otherwise its one `Contract`."""


class RecordedCase:
    """The items are kept as bytes, which take far less memory than models.

    `ignored` has each field that was logged and belongs to another problem, with its first place.
    """

    def __init__(
        self, start: Fields, lines: TraceLines, profile: Profile | None, *, allows_defaults: bool
    ) -> None:
        self._lines, self.place = lines, lines.place
        self.name = name if isinstance(name := start.get("name"), str) else None
        self.profile = profile or _profile_of(start)
        self._required = () if allows_defaults else _ALWAYS_SENT
        self.horizon = _horizon_in(start, self.profile, self.place)
        refuse_repeats(start, ["problem"], self.place)
        self.parameters = self._parameters(start)
        model = _ITEM_TYPES[self.parameters.problem]
        self._item_fields = tuple(model.model_fields)
        self._foreign = {*PackingItem.model_fields} - {*model.model_fields}
        foreign = _SETTINGS - {*type(self.parameters).model_fields}
        self.ignored = {name: self.place for name in sorted(foreign) if start.get(name)}
        self.packed: list[bytes] = []
        self._ids: set[str] = set()
        self._now: Number = 0
        self._bytes = 0
        self._denominators = {"value": 1, "duration": 1, "demand": 1}

    @property
    def count(self) -> int:
        """How many items have been read."""
        return len(self._ids)

    def items(self) -> Iterator[Item]:
        """Yield the items so far."""
        for packed in self.packed:
            yield self._item(dict(zip(self._item_fields, pickle.loads(packed), strict=True)))

    def add(self, arrival: Fields) -> EngineItem:
        """Read the next item, and refuse it if it cannot follow the others."""
        item, lines = self._plain_contract(arrival) or self._validated(arrival), self._lines
        if item.id in self._ids:
            raise InputError(
                f"{lines.place}: the id {excerpt(item.id)} was used before. Give each item its own."
            )
        if item.arrival < self._now:
            raise InputError(
                f"{lines.place}: {excerpt(item.id)} arrives earlier than the item before it. "
                "Record the items in the order in which they were decided."
            )
        self._ids.add(item.id)
        self._now = item.arrival
        self._keep(arrival)
        if not self._foreign.isdisjoint(arrival):
            self._note_ignored(arrival)
        for contract in contracts_in(item):
            self._check_sum("value", contract.value)
            self._check_sum("duration", contract.duration)
            for _, amount in contract.demand:
                self._check_sum("demand", amount)
        return item

    def _parameters(self, start: Fields) -> Instance:
        model = INSTANCE_TYPES.get(str(start.get("problem")))
        given = {name: value for name, value in start.items() if name not in _NEVER_SENT}
        fields = self._fields(model, given) if model else given
        parameters = instance_from({"format": "tempsec/1", **fields, "items": []}, self.place)
        return with_horizon(parameters, self.horizon) if self.profile == "int64" else parameters

    def _keep(self, arrival: Fields) -> None:
        """Keep only the fields that are read, within the limits of an instance file."""
        self.packed.append(packed := pickle.dumps(tuple(map(arrival.get, self._item_fields))))
        self._bytes += len(packed)
        check_count(len(self.packed), self._lines.place)
        if self._bytes > MAX_FILE_BYTES:
            raise InputError(
                f"{self._lines.place}: the items of this case are over the limit of "
                f"{MAX_FILE_BYTES >> 20} MiB. Use shorter ids and numbers, or shorter cases."
            )

    def _note_ignored(self, arrival: Fields) -> None:
        for name in sorted(self._foreign.intersection(arrival).difference(self.ignored)):
            with suppress(ValueError):  # a duration of γ is just what is assumed
                if name == "duration" and self._time(arrival[name]) == self.parameters.gamma:
                    continue
            if arrival[name] is not None:
                self.ignored[name] = self._lines.place

    def _check_sum(self, field: str, number: Number) -> None:
        """Hold a field to the limit that an instance file has, on which the time of sums rests."""
        if self._denominators[field] % number.denominator:
            common = self._denominators[field] = lcm(self._denominators[field], number.denominator)
            check_denominators([common], field, self._lines.place, self.parameters)

    def _plain_contract(self, arrival: Fields) -> Contract | None:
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

    def _validated(self, arrival: Fields) -> EngineItem:
        parameters: Any = self.parameters  # Any: the item is of its kind, which mypy cannot tell
        item = self._item(arrival)
        try:
            parameters.check_item(item)
        except InputError as error:
            raise InputError(f"{self._lines.place}, {error}.") from None
        if isinstance(self.parameters, PackingInstance) and isinstance(item, PackingItem):
            return self.parameters.request(item)
        contract: Contract = parameters.contracts(item)[0]
        return contract

    def _item(self, arrival: Fields) -> Item:
        model = _ITEM_TYPES[self.parameters.problem]
        if model is PackingItem and isinstance(options := arrival.get("options"), list):
            known = [self._fields(Option, it) if isinstance(it, dict) else it for it in options]
            arrival = {**arrival, "options": known}
        return validate(model, self._fields(model, arrival), self._lines.place)

    def _fields(self, model: type[BaseModel], message: Fields) -> Fields:
        """Return the fields that a model knows, with any ticks as shares of the horizon."""
        fields, place = {}, self._lines.place
        refuse_repeats(message, model.__pydantic_fields__, place)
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


def refuse_repeats(message: Fields, names: Iterable[str], place: str) -> None:
    """Refuse a message in which one of the fields that are read has two values."""
    for name in names:
        if has_repeats(message.get(name)):
            raise InputError(f'{place}, field "{name}": a key is repeated here. Keep one.')


def _profile_of(start: Fields) -> Profile:
    if start.get("horizon") is not None:
        return "int64"
    return "float" if isinstance(start.get("gamma"), Decimal | int) else "exact"


def _horizon_in(start: Fields, profile: Profile, place: str) -> int:
    horizon = start.get("horizon")
    if profile != "int64" and horizon is None:
        return 1
    if profile != "int64" or start.get("problem") == "packing" or start.get("arrival_cdf"):
        raise InputError(
            f'{place}: "horizon" belongs to the profile int64, which has neither packing nor an '
            '"arrival_cdf". Check the line, and any --profile.'
        )
    refuse_repeats(start, ["horizon"], place)
    with suppress(ValueError):
        if (ticks := parse_integer(horizon)) >= 1:
            return ticks
    raise InputError(
        f'{place}, field "horizon": the profile int64 needs the number of ticks from time 0 '
        "to time 1. Give an integer of 1 or more."
    )
