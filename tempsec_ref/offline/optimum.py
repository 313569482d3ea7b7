"""OPT: the best feasible schedule in hindsight."""

from fractions import Fraction
from typing import SupportsFloat

from tempsec_ref.model.errors import UnfinishedError
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.loads import find_violation
from tempsec_ref.model.numbers import parse_argument, parse_seconds
from tempsec_ref.model.results import Schedule, total_value
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.duality import optimum_bound, rounded_to_values
from tempsec_ref.offline.flow import best_flow
from tempsec_ref.offline.greedy import quick_schedule
from tempsec_ref.offline.relaxation import solve_relaxation
from tempsec_ref.offline.results import Bounds, Evidence, Hindsight, HindsightEvidence, Price, Share
from tempsec_ref.offline.timeline import independent_parts, make_timeline
from tempsec_ref.online.first_come import serve_in_order
from tempsec_ref.proved.contracts import Contract, Number, Offers, Setting

DEFAULT_TIME_LIMIT = 60.0

_Solved = tuple[set[Contract], list[Price], Fraction | None]
"""A schedule, prices, and an upper bound if a search found one beyond the prices."""


def optimum(
    instance: Instance,
    *,
    time_limit: SupportsFloat = DEFAULT_TIME_LIMIT,
    certificates: bool = False,
) -> Hindsight:
    """Compute OPT and OPT*, or exact bounds on them where `time_limit` seconds do not suffice.

    >>> from tempsec_ref import examples
    >>> optimum(examples()["consultants"]).optimum.certified
    True

    OPT for `identical` and `lengths` is a min-cost flow. OPT for `packing` and OPT* for `lengths`
    are NP-hard, and are searched for. With `certificates`, `verify` can recheck the answer.
    """
    deadline = Deadline.after(parse_argument("the time limit", time_limit, parse_seconds))
    relaxation, relaxation_evidence = solve_relaxation(instance, deadline.part(1 / 2))
    offers, setting = instance.offers(), instance.setting
    solve = _search if instance.problem == "packing" else _route
    taken, prices, searched = solve(offers, setting, deadline)
    schedule = [contract for offer in offers for contract in offer if contract in taken]
    if find_violation(schedule, setting) is not None:
        raise UnfinishedError("The best schedule failed its exact check. Please report this.")
    bound = optimum_bound(offers, setting, prices)
    # For slots nothing rests on a search, so that `certified` comes from the proved checker alone.
    upper = min(bound, rounded_to_values(relaxation_evidence.bound, offers))
    upper = upper if searched is None else min(upper, searched)
    solution = tuple(Share(id=each.id, option=each.option, share=1) for each in schedule)
    evidence = Evidence(solution=solution, prices=tuple(prices), bound=bound)
    lower = total_value(schedule)
    if lower > relaxation.lower:  # a schedule also solves the relaxation
        relaxation = Bounds.between(lower, relaxation.upper)
        relaxation_evidence = relaxation_evidence.model_copy(update={"solution": solution})
    return Hindsight(
        optimum=Bounds.between(lower, upper),
        relaxation=relaxation,
        schedule=Schedule.of(schedule),
        certificates=HindsightEvidence(optimum=evidence, relaxation=relaxation_evidence)
        if certificates
        else None,
    )


def _route(offers: Offers, setting: Setting, deadline: Deadline) -> _Solved:
    timeline = make_timeline(offers, setting)
    columns, rates = best_flow(timeline, deadline)
    if columns is None:
        return set(quick_schedule(offers, timeline, setting)), timeline.prices(rates), None
    return {timeline.columns[place].contract for place in columns}, timeline.prices(rates), None


def _search(offers: Offers, setting: Setting, deadline: Deadline) -> _Solved:
    from tempsec_ref.offline.search import Search  # loads HiGHS

    parts = independent_parts(make_timeline(offers, setting))
    searches: dict[int, Search] = {}
    for place, part in enumerate(parts):
        if not deadline.has_passed and (timeline := make_timeline(part, setting)).checkpoints:
            searches[place] = Search(timeline, deadline)
    unfinished = list(searches.values())
    while unfinished and not deadline.has_passed:
        unfinished = [
            search
            for turn, search in enumerate(unfinished)
            if not search.advance(deadline.part(1 / (len(unfinished) - turn)))
        ]
    taken: set[Contract] = set()
    upper = Fraction(0)
    for place, part in enumerate(parts):
        found = serve_in_order(part, setting)
        ceiling: Number = sum(max(contract.value for contract in offer) for offer in part)
        if search := searches.get(place):
            found, ceiling = max(search.best, found, key=total_value), search.upper
        if total_value(found) < ceiling:
            quick = quick_schedule(part, make_timeline(part, setting), setting)
            found = max(found, quick, key=total_value)
        taken.update(found)
        upper += ceiling
    return taken, [price for search in searches.values() for price in search.prices], upper
