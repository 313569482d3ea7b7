"""Packing OPT as the sum of its independent parts, whose searches share the time."""

from collections.abc import Collection
from fractions import Fraction
from functools import partial

from tempsec_ref.model.results import total_value
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.greedy import quick_schedule
from tempsec_ref.offline.results import Price
from tempsec_ref.offline.search import Search
from tempsec_ref.offline.timeline import independent_parts, make_timeline
from tempsec_ref.online.first_come import serve_in_order
from tempsec_ref.proved.contracts import Contract, Number, Offers, Setting


def search_by_parts(
    offers: Offers,
    setting: Setting,
    deadline: Deadline,
    known: Collection[Contract],
    claim: Fraction | None,
) -> tuple[set[Contract], list[Price], Fraction]:
    """Return a schedule, prices, and the search's upper bound. See `solve_optimum` for the rest."""
    parts = independent_parts(make_timeline(offers, setting))
    searches: dict[int, Search] = {}
    for place, part in enumerate(parts):
        if not deadline.has_passed and (timeline := make_timeline(part, setting)).checkpoints:
            searches[place] = Search(timeline, deadline, known)
    unsearched = sum(_ceiling(part) for place, part in enumerate(parts) if place not in searches)
    _take_turns(list(searches.values()), deadline, None if claim is None else claim - unsearched)
    taken: set[Contract] = set()
    upper = Fraction(0)
    for place, part in enumerate(parts):
        found, ceiling = serve_in_order(part, setting), _ceiling(part)
        if search := searches.get(place):
            found, ceiling = max(search.best, found, key=total_value), search.upper
        if total_value(found) < ceiling:
            quick = quick_schedule(part, make_timeline(part, setting), setting)
            found = max(found, quick, key=total_value)
        taken.update(found)
        upper += ceiling
    return taken, [price for search in searches.values() for price in search.prices], upper


def _take_turns(searches: list[Search], deadline: Deadline, claim: Fraction | None) -> None:
    lower, upper = sum(each.lower for each in searches), sum(each.upper for each in searches)

    def is_settled(search: Search) -> bool:
        return claim is not None and not lower + search.lower <= claim < upper + search.upper

    while searches and not deadline.has_passed:
        waiting, searches = searches, []
        for turn, search in enumerate(waiting):
            lower, upper = lower - search.lower, upper - search.upper  # now of the others
            share = deadline.part(1 / (len(waiting) - turn))
            if not search.advance(share, partial(is_settled, search)):
                searches.append(search)
            lower, upper = lower + search.lower, upper + search.upper


def _ceiling(offers: Offers) -> Number:
    return sum(max(contract.value for contract in offer) for offer in offers)
