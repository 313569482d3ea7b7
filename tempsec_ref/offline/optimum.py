"""OPT: the best feasible schedule in hindsight."""

from collections.abc import Collection
from fractions import Fraction
from typing import SupportsFloat

from tempsec_ref.model.errors import UnfinishedError
from tempsec_ref.model.instances import Instance, expect_instance
from tempsec_ref.model.numbers import parse_argument, parse_seconds
from tempsec_ref.model.results import Schedule, total_value
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.duality import optimum_range, rounded_to_values
from tempsec_ref.offline.flow import best_flow
from tempsec_ref.offline.greedy import quick_schedule
from tempsec_ref.offline.relaxation import solve_relaxation
from tempsec_ref.offline.results import Bounds, Evidence, Hindsight, HindsightEvidence, Price, Share
from tempsec_ref.offline.timeline import make_timeline
from tempsec_ref.proved.contracts import Contract, Offers, Setting

DEFAULT_TIME_LIMIT = 60.0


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
    expect_instance(instance)
    deadline = Deadline.after(parse_argument("the time limit", time_limit, parse_seconds))
    relaxation, relaxation_evidence = solve_relaxation(instance, deadline.part(1 / 2))
    schedule, best, evidence = solve_optimum(instance, deadline, relaxation_evidence.bound)
    lower, solution = best.lower, evidence.solution
    if lower > relaxation.lower:  # a schedule also solves the relaxation
        relaxation = Bounds.between(lower, relaxation.upper)
        relaxation_evidence = relaxation_evidence.model_copy(update={"solution": solution})
    return Hindsight(
        optimum=best,
        relaxation=relaxation,
        schedule=Schedule.of(schedule),
        certificates=HindsightEvidence(optimum=evidence, relaxation=relaxation_evidence)
        if certificates
        else None,
    )


def solve_optimum(
    instance: Instance,
    deadline: Deadline,
    relaxed: Fraction,
    known: Collection[Contract] = (),
    claim: Fraction | None = None,
) -> tuple[list[Contract], Bounds, Evidence]:
    """Find a best schedule, with bounds on OPT and their evidence. OPT* is at most `relaxed`.

    A search starts from a `known` feasible schedule, and ends once it shows whether OPT ≤ `claim`.
    """
    offers, setting = instance.offers(), instance.setting
    upper = rounded_to_values(relaxed, offers)
    if instance.problem == "packing":
        from tempsec_ref.offline.parts import search_by_parts  # loads HiGHS

        taken, prices, searched = search_by_parts(offers, setting, deadline, known, claim)
        upper = min(upper, searched)
    else:
        taken, prices = _route(offers, setting, deadline)
    schedule = [contract for offer in offers for contract in offer if contract in taken]
    proved = optimum_range(offers, setting, schedule, prices)
    if proved.lower != total_value(schedule):
        raise UnfinishedError("The best schedule failed its exact check. Please report this.")
    solution = tuple(Share(id=each.id, option=each.option, share=1) for each in schedule)
    evidence = Evidence(solution=solution, prices=tuple(prices), bound=proved.upper)
    return schedule, Bounds.between(proved.lower, min(proved.upper, upper)), evidence


def _route(
    offers: Offers, setting: Setting, deadline: Deadline
) -> tuple[set[Contract], list[Price]]:
    timeline = make_timeline(offers, setting)
    columns, rates = best_flow(timeline, deadline)
    if columns is None:
        return set(quick_schedule(offers, timeline, setting)), timeline.prices(rates)
    return {timeline.columns[place].contract for place in columns}, timeline.prices(rates)
