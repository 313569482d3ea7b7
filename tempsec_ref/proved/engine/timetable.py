"""Amounts of resources, each noted at an instant, and the sum of those noted from a time on."""

from collections.abc import Mapping

from tempsec_ref.proved.contracts import Number
from tempsec_ref.proved.engine.tally import (
    Tally,
    empty_tally,
    highest_first,
    weight_before,
    with_entry,
)

Timetable = Mapping[str, Tally]


def empty_timetable() -> Timetable:
    """Return a timetable with no amount."""
    return {}


def with_amount(table: Timetable, resource: str, instant: Number, amount: Number) -> Timetable:
    """Return a timetable with one more amount."""
    tally = with_entry(table.get(resource, empty_tally()), highest_first(instant, 0, ""), amount)
    return {**table, resource: tally}


def amount_after(table: Timetable, resource: str, instant: Number, inclusive: bool) -> Number:
    """Return the total noted later than an instant, and if `inclusive`, at that instant too."""
    limit = highest_first(instant, 1 if inclusive else 0, "")
    return weight_before(table.get(resource, empty_tally()), limit)
