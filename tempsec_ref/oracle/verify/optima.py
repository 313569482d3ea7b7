"""Recheck OPT and OPT* from their certificates, with no solver."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial

from tempsec_ref.formats.wording import show, show_apart, show_load
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.loads import find_violation
from tempsec_ref.model.results import Schedule, total_value
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.duality import optimum_bound, relax, relaxation_bound
from tempsec_ref.offline.dynamic_program import solve_dynamically
from tempsec_ref.offline.relaxation import solve_relaxation
from tempsec_ref.offline.results import Bounds, Evidence, Hindsight
from tempsec_ref.offline.timeline import make_timeline
from tempsec_ref.oracle.verify.verdict import Verdict
from tempsec_ref.proved.contracts import Contract, Offers

_Recheck = Callable[[], Bounds | None]


class _RefutedError(Exception):
    """The evidence does not show what is claimed."""


def check_hindsight(instance: Instance, claimed: Hindsight, deadline: Deadline) -> Verdict:
    """Tell whether the certificates bear out the bounds, and what they show."""
    if claimed.certificates is None:
        raise InputError(
            'field "certificates": it is missing. Run `tempsec optimum --certificates`.'
        )
    optimum, relaxed = claimed.certificates.optimum, claimed.certificates.relaxation
    # Only these two are NP-hard, so that prices may leave a gap.
    resolve = partial(_solve_again, instance, deadline) if instance.problem == "packing" else None
    repack = partial(_repack, instance, deadline) if instance.problem == "lengths" else None
    try:
        _check_relaxation(instance, claimed.relaxation, relaxed)
        _check_optimum(instance, claimed, optimum)
        if claimed.optimum.lower > claimed.relaxation.upper:
            raise _RefutedError("OPT* is given as less than OPT, which it never is.")
        second = _finding("OPT*", claimed.relaxation, relaxed.bound, repack)
        bound = min(optimum.bound, claimed.relaxation.upper)
        first = _finding("OPT", claimed.optimum, bound, resolve)
    except _RefutedError as error:
        return Verdict(passed=False, findings=[str(error)])
    is_proved = instance.problem != "packing" and claimed.optimum.lower == optimum.bound
    return Verdict(
        passed=True, findings=[first, second], decided_by="proved" if is_proved else "tested"
    )


def _check_optimum(instance: Instance, claimed: Hindsight, evidence: Evidence) -> None:
    offers, setting = instance.offers(), instance.setting
    shares = _shares("OPT", offers, evidence, is_integral=True)
    if violation := find_violation(shares, setting):
        raise _RefutedError(f"OPT: the schedule is infeasible. {show_load(instance, violation)}")
    if Schedule.of(list(shares)) != claimed.schedule:
        raise _RefutedError('OPT: "schedule" is not the solution in the certificate.')
    _check_prices("OPT", evidence, {**setting.capacities, **setting.budgets})
    _check_sums(
        "OPT", claimed.optimum, evidence, shares, optimum_bound(offers, setting, evidence.prices)
    )


def _check_relaxation(instance: Instance, claimed: Bounds, evidence: Evidence) -> None:
    relaxation = relax(instance)
    shares = _shares("OPT*", relaxation.offers, evidence, is_integral=relaxation.is_integral)
    usage: defaultdict[str, Fraction] = defaultdict(Fraction)
    for contract, share in shares.items():
        for resource, amount in contract.demand:
            usage[resource] += share * amount
    for resource, used in usage.items():
        if used > relaxation.limits[resource]:
            raise _RefutedError(f"OPT*: the solution uses too much of {excerpt(resource)}.")
    _check_prices("OPT*", evidence, relaxation.limits)
    _check_sums("OPT*", claimed, evidence, shares, relaxation_bound(relaxation, evidence.prices))


def _shares(
    name: str, offers: Offers, evidence: Evidence, *, is_integral: bool
) -> dict[Contract, Fraction]:
    """Return the solution's contracts in decision order, if it takes each item at most once."""
    given = {(each.id, each.option): each.share for each in evidence.solution}
    shares = {
        c: given[c.id, c.option] for offer in offers for c in offer if (c.id, c.option) in given
    }
    if len(shares) != len(evidence.solution):
        raise _RefutedError(f"{name}: the solution names an unknown item or option, or one twice.")
    for offer in offers:
        parts = [shares[contract] for contract in offer if contract in shares]
        if sum(parts) > 1 or any(part < 0 or (is_integral and part != 1) for part in parts):
            raise _RefutedError(
                f"{name}: the solution's share of {excerpt(offer[0].id)} is not allowed."
            )
    return shares


def _check_prices(name: str, evidence: Evidence, resources: Mapping[str, object]) -> None:
    if any(each.price < 0 or each.resource not in resources for each in evidence.prices):
        raise _RefutedError(f"{name}: a price is negative, or is for an unknown resource.")


def _check_sums(
    name: str,
    claimed: Bounds,
    evidence: Evidence,
    shares: Mapping[Contract, Fraction],
    bound: Fraction,
) -> None:
    value = sum(contract.value * share for contract, share in shares.items())
    for what, stated, true in (
        ("the solution's value", claimed.lower, value),
        ("the prices' bound", evidence.bound, bound),
    ):
        if stated != true:
            shown = show_apart(stated, true)
            raise _RefutedError(f"{name}: {what} is given as {shown[0]}, and is {shown[1]}.")
    if not claimed.lower <= claimed.upper <= bound or claimed.certified != (
        claimed.lower == claimed.upper
    ):
        raise _RefutedError(f'{name}: "upper" or "certified" does not agree with the certificate.')


def _finding(name: str, claimed: Bounds, bound: Fraction, search: _Recheck | None) -> str:
    """Say what is shown of `upper`. Below the prices' `bound`, only a search can vouch for it."""
    if claimed.lower == bound:
        return f"{name} is {show(bound)}: the certificate holds."
    shown = f"{name} is from {show(claimed.lower)} to {show(bound)}: the certificate holds."
    if claimed.upper >= bound:
        return shown
    found = search() if search else None
    if not search or (found and found.lower > claimed.upper):
        raise _RefutedError(f'{name}: the evidence is against "upper", {show(claimed.upper)}.')
    if found and found.upper <= claimed.upper:
        return f"{shown} An exact search confirms the tighter bound {show(claimed.upper)}."
    return f"{shown} The tighter bound {show(claimed.upper)} is too hard to recheck here."


def _repack(instance: Instance, deadline: Deadline) -> Bounds:
    return solve_relaxation(instance, deadline)[0]


def _solve_again(instance: Instance, deadline: Deadline) -> Bounds | None:
    timeline = make_timeline(instance.offers(), instance.setting)
    if (columns := solve_dynamically(timeline, deadline)) is None:
        return None
    value = total_value(timeline.columns[column].contract for column in columns)
    return Bounds.between(value, value)
