"""What a program is sent."""

from collections.abc import Mapping, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from json import dumps
from math import factorial
from zlib import crc32

from pydantic import BaseModel

from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.items import Item
from tempsec_ref.model.numbers import MAX_DIGITS, format_number
from tempsec_ref.model.scaling import scaled
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import horizon_of
from tempsec_ref.proved.contracts import Contract, Number

_MOST_DECIMALS = 30
_EXACTLY = Context(prec=MAX_DIGITS + _MOST_DECIMALS)


class _Json(str):
    """Text that is JSON already."""


def start_message(instance: Instance, profile: Profile, horizon: int | None = None) -> bytes:
    """Announce an instance whose defaults are filled in. Extensions appear only where used."""
    settings = _settings(instance, profile, horizon or horizon_for(instance, profile))
    if instance.interval == "closed":
        del settings["interval"]
    return _line({"type": "start", **settings}, profile, _order_key(instance))


def arrival_message(
    item: Item, profile: Profile, horizon: int = 1, *, shuffled: bool = True
) -> bytes:
    """Present an item whose defaults are filled in. Only `int64` needs the horizon."""
    fields = {"type": "arrival", **_fields(item, profile, horizon)}
    return _line(fields, profile, item.id if shuffled else "")


def arrival_in_ticks(contract: Contract, *, has_duration: bool) -> bytes:
    """Do the same for `int64`, from numbers that are whole already."""
    members = [
        '"type": "arrival"',
        f'"id": {dumps(contract.id)}',
        f'"arrival": {contract.arrival}',
        f'"tiebreak": {contract.tiebreak}',
        f'"value": {contract.value}',
        f'"duration": {contract.duration}',
    ]
    return f"{_in_braces(members[: 5 + has_duration], contract.id)}\n".encode()


def whole_instance(instance: Instance, profile: Profile) -> bytes:
    """Write an instance whose defaults are filled in, for a program that reads it all at once."""
    horizon = horizon_for(instance, profile)
    fields = {**_settings(instance, profile, horizon), "seed": instance.seed}
    items = (_object(_fields(item, profile, horizon), profile, item.id) for item in instance.items)
    return _line({**fields, "items": _Json(f"[{', '.join(items)}]")}, profile, _order_key(instance))


def has_short_decimals(number: Number) -> bool:
    """Tell whether `float` sends a number digit for digit, as a trace may have recorded it."""
    return bool(10**_MOST_DECIMALS % number.denominator == 0)


def horizon_for(instance: Instance, profile: Profile) -> int:
    """Return the number that is sent for the time 1."""
    return horizon_of(instance) if profile == "int64" else 1


def _settings(instance: Instance, profile: Profile, horizon: int) -> dict[str, object]:
    ticks = {"horizon": horizon} if profile == "int64" else {}
    fields = _fields(instance, profile, horizon)
    for name in ("items", "seed", "clock"):
        fields.pop(name, None)
    if fields.get("budgets") == {}:
        del fields["budgets"]
    return {"format": instance.format, "problem": instance.problem, **ticks, **fields}


def _fields(model: BaseModel, profile: Profile, horizon: int) -> dict[str, object]:
    fields = {name: value for name, value in vars(model).items() if value is not None}
    if profile == "int64":
        for name in fields.keys() & {"gamma", "arrival", "duration", "value"}:
            fields[name] = scaled(fields[name], 1 if name == "value" else horizon)
    return fields


def _order_key(instance: Instance) -> str:
    first = instance.items[0].id if instance.items else ""
    return first if len(first) <= 1 else f"{first} {format_number(instance.gamma)}"


def _line(message: Mapping[str, object], profile: Profile, key: str) -> bytes:
    return f"{_object(message, profile, key)}\n".encode()


def _object(fields: Mapping[str, object], profile: Profile, key: str) -> str:
    return _in_braces([f'"{name}": {_value(it, profile, key)}' for name, it in fields.items()], key)


def _in_braces(members: Sequence[str], key: str) -> str:
    """Write fields in an order that a key decides, so that a saved case is sent just as before.

    A key of one character, as most ids of shrunk cases are, leaves the order that reads best.
    """
    number = crc32(key.encode()) % factorial(len(members)) if len(key) > 1 else 0
    return f"{{{', '.join([members[place] for place in _order(len(members), number)])}}}"


@lru_cache(maxsize=2**13)
def _order(count: int, number: int) -> Sequence[int]:
    left, order = list(range(count)), []
    while left:
        number, place = divmod(number, len(left))
        order.append(left.pop(place))
    return order


def _value(value: object, profile: Profile, key: str) -> str:
    if type(value) is int or type(value) is _Json:
        return str(value)
    if type(value) is Fraction:
        return _spelled(value, profile)
    if type(value) is str:
        return dumps(value)
    if isinstance(value, BaseModel):
        return _object(dict(value), profile, key)
    if isinstance(value, Mapping):
        members = (f"{dumps(name)}: {_value(part, profile, key)}" for name, part in value.items())
        return f"{{{', '.join(members)}}}"
    if isinstance(value, tuple):
        return f"[{', '.join(_value(part, profile, key) for part in value)}]"
    return dumps(value)


def _spelled(number: Fraction, profile: Profile) -> str:
    if profile == "exact":
        return f'"{format_number(number)}"'
    if profile == "int64":
        return f'"{number.numerator}/{number.denominator}"'  # α, the only fraction left
    try:
        nearest = repr(float(number))
    except OverflowError:
        raise InputError(
            f"{excerpt(format_number(number))} is too large for a double. Use the exact profile."
        ) from None
    if has_short_decimals(number) and Decimal(nearest) != number:  # it still reads as that double
        return f"{_EXACTLY.divide(number.numerator, number.denominator):f}"
    return nearest
