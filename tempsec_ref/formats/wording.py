"""Numbers, times and loads in words, for people."""

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction

from tempsec_ref.model.clock import Clock
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.loads import Load
from tempsec_ref.model.numbers import format_number
from tempsec_ref.model.results import DecidedBy
from tempsec_ref.proved.contracts import Number

_LISTED = 8
_READABLE = 24


def show(number: Number) -> str:
    """Write a number exactly if that is short, as a decimal where it has one; else mark it ≈."""
    decimal = Context(prec=_READABLE).divide(Decimal(number.numerator), Decimal(number.denominator))
    if Fraction(decimal) == number and len(f"{decimal:f}") <= _READABLE:
        return f"{decimal:f}"
    exact = format_number(number)
    if len(exact) <= _READABLE // 2:
        return exact
    rounded = Context(prec=7).normalize(decimal)
    return f"{rounded:g}" if Fraction(rounded) == number else f"≈{decimal:.7g}"


def show_apart(first: Number, second: Number) -> tuple[str, str]:
    """Write two numbers that are compared, exactly if rounding would hide their difference."""
    if first != second and show(first) == show(second):
        return format_number(first), format_number(second)
    return show(first), show(second)


def show_reading(clock: Clock, instant: Number) -> str:
    """Write an instant as the log's own time."""
    reading = clock.reading(instant)
    return reading if isinstance(reading, str) else show(reading)


def show_time(instance: Instance, instant: Number) -> str:
    """Write an instant, with the log's own time where the instance has a clock."""
    scaled = f"t = {show(instant)}"
    return f"{show_reading(instance.clock, instant)} ({scaled})" if instance.clock else scaled


def log_time(instance: Instance, instant: Number) -> str | Number:
    """Return an instant as the log would have it."""
    return instant if instance.clock is None else instance.clock.reading(instant)


def show_ids(ids: Sequence[str]) -> str:
    """List ids, cutting a long list short."""
    listed = ", ".join(map(excerpt, ids[:_LISTED]))
    return listed if len(ids) <= _LISTED else f"{listed} and {len(ids) - _LISTED:,} more"


def show_trust(code: DecidedBy, action: str) -> str:
    """Say whether the code that "Decided" or "Judged" is proved."""
    if code == "proved":
        return f"{action} by proved code."
    return f"{action} in part by code that is tested, and not proved."


def counted(number: int, noun: str) -> str:
    """Write a number with its noun."""
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def show_load(instance: Instance, load: Load, time: str | None = None) -> str:
    """Name the instant, the items and what they would hold. `time` words the instant otherwise."""
    amount, limit = show_apart(load.amount, load.limit)
    is_slots = instance.problem != "packing"
    held = (
        counted(int(load.amount), "slot") if is_slots else f"{amount} of {excerpt(load.resource)}"
    )
    return (
        f"At {time or show_time(instance, load.instant)}, {show_ids(load.items)} would hold "
        f"{held}, and the limit is {limit}."
    )
