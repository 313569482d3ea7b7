"""Numbers, times and violations in words, for people."""

from collections.abc import Mapping, Sequence
from decimal import Context, Decimal
from fractions import Fraction

from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.numbers import Number, format_number
from tempsec_ref.model.results import DecidedBy
from tempsec_ref.model.violations import Violation
from tempsec_ref.proved.contracts import SLOTS

_LISTED = 8
_READABLE = 24

DECIDED_BY: Mapping[DecidedBy, str] = {
    "proved": "Decided by proved code.",
    "tested": "Decided in part by code that is tested, and not proved.",
}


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


def show_time(instance: Instance, instant: Number) -> str:
    """Write an instant, with the log's own time where the instance has a clock."""
    if instance.clock is None:
        return f"t = {show(instant)}"
    reading = instance.clock.reading(instant)
    return f"{reading if isinstance(reading, str) else show(reading)} (t = {show(instant)})"


def log_time(instance: Instance, instant: Number) -> str | Number:
    """Return an instant as the log would have it."""
    return instant if instance.clock is None else instance.clock.reading(instant)


def show_ids(ids: Sequence[str]) -> str:
    """List ids, cutting a long list short."""
    listed = ", ".join(map(excerpt, ids[:_LISTED]))
    return listed if len(ids) <= _LISTED else f"{listed} and {len(ids) - _LISTED:,} more"


def show_violation(instance: Instance, violation: Violation) -> str:
    """Name the instant, the resource and the items of an overload."""
    load, limit = show_apart(violation.load, violation.limit)
    is_slots = instance.problem != "packing"
    resource = SLOTS if is_slots else f"of {excerpt(violation.resource)}"
    return (
        f"At {show_time(instance, violation.instant)}, {show_ids(violation.items)} would hold "
        f"{load} {resource}, and the limit is {limit}."
    )
