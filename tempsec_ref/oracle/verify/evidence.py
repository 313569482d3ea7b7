"""Work out what the certificates of an optimum support, and hold its figures to that."""

from collections import defaultdict
from collections.abc import Container
from fractions import Fraction

from tempsec_ref.formats.wording import show_apart, show_load
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.loads import find_violation
from tempsec_ref.model.results import Schedule
from tempsec_ref.offline.duality import Relaxation, Shares, optimum_range, relaxation_range
from tempsec_ref.offline.results import Bounds, Evidence
from tempsec_ref.proved.contracts import Contract, Offers


class RefutedError(Exception):
    """Something that is claimed is false."""


def check_optimum(
    instance: Instance, claimed: Bounds, schedule: Schedule, evidence: Evidence
) -> tuple[list[Contract], Bounds]:
    """Return the feasible schedule in the evidence, and the range of OPT that is supported."""
    offers, setting = instance.offers(), instance.setting
    taken = list(_shares("OPT", offers, evidence, is_integral=True))
    if violation := find_violation(taken, setting):
        raise RefutedError(f"OPT: the schedule is infeasible. {show_load(instance, violation)}")
    if Schedule.of(taken) != schedule:
        raise RefutedError('OPT: "schedule" is not the solution in the certificate.')
    _check_prices("OPT", evidence, {*setting.capacities, *setting.budgets})
    supported = optimum_range(offers, setting, taken, evidence.prices)
    _check_figures("OPT", claimed, evidence, supported)
    return taken, supported


def check_relaxation(relaxation: Relaxation, claimed: Bounds, evidence: Evidence) -> Bounds:
    """Return the range of OPT* that is supported."""
    shares = _shares("OPT*", relaxation.offers, evidence, is_integral=relaxation.is_integral)
    usage: defaultdict[str, Fraction] = defaultdict(Fraction)
    for contract, share in shares.items():
        for resource, amount in contract.demand:
            usage[resource] += share * amount
    for resource, used in usage.items():
        if used > relaxation.limits[resource]:
            raise RefutedError(f"OPT*: the solution uses too much of {excerpt(resource)}.")
    _check_prices("OPT*", evidence, relaxation.limits)
    supported = relaxation_range(relaxation, shares, evidence.prices)
    _check_figures("OPT*", claimed, evidence, supported)
    return supported


def _shares(name: str, offers: Offers, evidence: Evidence, *, is_integral: bool) -> Shares:
    """Return the solution's contracts in decision order, if it takes each item at most once."""
    given = {(each.id, each.option): each.share for each in evidence.solution}
    shares: Shares = {
        c: given[c.id, c.option] for offer in offers for c in offer if (c.id, c.option) in given
    }
    if len(shares) != len(evidence.solution):
        raise RefutedError(f"{name}: the solution names an unknown item or option, or one twice.")
    for offer in offers:
        parts = [shares[contract] for contract in offer if contract in shares]
        if sum(parts) > 1 or any(part < 0 or (is_integral and part != 1) for part in parts):
            raise RefutedError(
                f"{name}: the solution's share of {excerpt(offer[0].id)} is not allowed."
            )
    return shares


def _check_prices(name: str, evidence: Evidence, resources: Container[str]) -> None:
    if any(each.price < 0 or each.resource not in resources for each in evidence.prices):
        raise RefutedError(f"{name}: a price is negative, or is for an unknown resource.")


def _check_figures(name: str, claimed: Bounds, evidence: Evidence, supported: Bounds) -> None:
    """Check all but an `upper` below the prices' bound, on which the evidence is silent."""
    for what, stated, true in (
        ("the solution's value", claimed.lower, supported.lower),
        ("the prices' bound", evidence.bound, supported.upper),
    ):
        if stated != true:
            shown = show_apart(stated, true)
            raise RefutedError(f"{name}: {what} is given as {shown[0]}, and is {shown[1]}.")
    if claimed.lower > claimed.upper or claimed.certified != (claimed.lower == claimed.upper):
        raise RefutedError(f'{name}: "upper" or "certified" does not agree with the certificate.')
