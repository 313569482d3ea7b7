"""What a program is sent."""

import json
from collections.abc import Mapping
from fractions import Fraction
from zlib import crc32

from pydantic import BaseModel

from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.items import Item
from tempsec_ref.model.numbers import format_number, scaled
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import horizon_of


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
