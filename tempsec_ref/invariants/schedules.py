"""Invariants of one schedule, whatever algorithm made it."""

from collections.abc import Iterable

from tempsec_ref.formats.wording import show, show_apart, show_load
from tempsec_ref.invariants.subjects import Answer, DecisionLike, Witness, choices_in, decisions_in
from tempsec_ref.model.choices import contracts_of
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import IdenticalInstance, Instance, SlotInstance, expect_instance
from tempsec_ref.model.loads import find_violation
from tempsec_ref.model.results import total_value
from tempsec_ref.offline.optimum import optimum
from tempsec_ref.proved.contracts import Contract


def schedule_is_feasible(instance: Instance, answer: Answer) -> Witness | None:
    """No resource is overloaded at any instant.

    >>> from tempsec_ref import examples
    >>> schedule_is_feasible(examples()["consultants"], ["logo", "audit"]).items
    ('logo', 'audit')
    """
    expect_instance(instance)
    violation = find_violation(contracts_of(instance, choices_in(answer)), instance.setting)
    return Witness(show_load(instance, violation), violation.items) if violation else None


def accepted_means_tentative_and_feasible(
    instance: Instance, decisions: Iterable[DecisionLike]
) -> Witness | None:
    """Each `feasible` is true to the schedule so far, and `accepted` is it and `tentative`."""
    expect_instance(instance)
    recorded, offers, setting = decisions_in(decisions), instance.offers(), instance.setting
    if [decision.id for decision in recorded] != [offer[0].id for offer in offers]:
        return Witness("There is not one decision for each item, in decision order.")
    schedule: list[Contract] = []
    for decision, offer in zip(recorded, offers, strict=True):
        picked = [contract for contract in offer if decision.option in (None, contract.option)]
        fits = any(find_violation((*schedule, contract), setting) is None for contract in picked)
        if decision.feasible != fits or decision.accepted != (decision.tentative and fits):
            return Witness(
                f"Item {excerpt(decision.id)} {'fits' if fits else 'does not fit'}, yet has "
                f"tentative={decision.tentative}, feasible={decision.feasible}, "
                f"accepted={decision.accepted}.",
                (decision.id,),
            )
        if decision.accepted:
            schedule.append(picked[0])
    return None


def cardinality_is_bounded(instance: IdenticalInstance, answer: Answer) -> Witness | None:
    """|S| ≤ B⌈1/γ⌉, or B(⌊1/γ⌋ + 1) with half-open intervals. Every feasible S keeps this."""
    expect_instance(instance, IdenticalInstance)
    accepted, bound = tuple(choices_in(answer)), instance.capacity * instance.setting.turns
    if len(accepted) > bound:
        return Witness(f"{len(accepted)} items are accepted, and the bound is {bound}.", accepted)
    return None


def total_duration_is_bounded(instance: SlotInstance, answer: Answer) -> Witness | None:
    """Σλ ≤ B(1 + γ). Every feasible S keeps this."""
    expect_instance(instance, SlotInstance)
    choices = choices_in(answer)
    total = sum(contract.duration for contract in contracts_of(instance, choices))
    bound = instance.capacity * (1 + instance.gamma)
    if total > bound:
        return Witness(
            f"The items last {show(total)}, and the bound is {show(bound)}.", tuple(choices)
        )
    return None


def value_is_at_most_optimum(instance: Instance, answer: Answer) -> Witness | None:
    """ALG ≤ OPT ≤ OPT*. Where a search runs out of time, only what its bounds refute fails."""
    choices, best = choices_in(answer), optimum(instance)
    value = total_value(contracts_of(instance, choices))
    if value > best.optimum.upper:
        shown = show_apart(value, best.optimum.upper)
        return Witness(
            f"The items are worth {shown[0]}, and OPT at most {shown[1]}.", tuple(choices)
        )
    if best.optimum.lower > best.relaxation.upper:
        shown = show_apart(best.optimum.lower, best.relaxation.upper)
        return Witness(
            f"OPT is at least {shown[0]}, and OPT* at most {shown[1]}.", best.schedule.accepted
        )
    return None
