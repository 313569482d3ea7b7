"""Invariants of an implementation: changes to the input that must not change its decisions."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from random import Random

from tempsec_ref.invariants.subjects import (
    DecisionLike,
    Implementation,
    Witness,
    answer_of,
    called,
    decisions_in,
)
from tempsec_ref.model.choices import Choices
from tempsec_ref.model.copies import made_explicit, with_items
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import (
    IdenticalInstance,
    PackingInstance,
    SomeInstance,
    expect_instance,
)
from tempsec_ref.model.items import Item, PackingItem

_FACTORS = (Fraction(1, 7), Fraction(1000))


def decisions_ignore_later_arrivals(
    instance: SomeInstance, implementation: Implementation[SomeInstance]
) -> Witness | None:
    """Cutting the input short after any item changes no decision. Takes n + 1 runs."""
    expect_instance(instance)
    return changes_when_cut_short(
        made_explicit(instance), implementation, range(len(instance.items))
    )


def changes_when_cut_short(
    instance: SomeInstance, implementation: Implementation[SomeInstance], lengths: Iterable[int]
) -> Witness | None:
    """Check the same at only some lengths, of an instance whose defaults are filled in."""
    whole = answer_of(implementation, instance)
    for length in lengths:
        kept = instance.items[:length]
        expected = {item.id: whole[item.id] for item in kept if item.id in whole}
        change = (
            f"the input ends after {length} of its items. "
            "A decision may not look ahead to items that arrive later"
        )
        if witness := _compare(expected, with_items(instance, kept), implementation, change):
            return witness
    return None


def tentative_set_ignores_order(
    instance: SomeInstance, decide: Callable[[SomeInstance], Iterable[DecisionLike]]
) -> Witness | None:
    """Whether an item is tentative ignores the order of those before it. Takes n + 1 runs."""
    expect_instance(instance)
    instance = made_explicit(instance)
    for place, decision in enumerate(decisions_in(called(decide, instance))):
        earlier: Sequence[Item] = instance.items[:place]
        reordered = Random(place).sample(earlier, place) if place > 2 else earlier[::-1]
        moved = [
            item.model_copy(update={"arrival": slot.arrival})
            for item, slot in zip(reordered, earlier, strict=True)
        ]
        variant = with_items(instance, [*moved, instance.items[place]])
        *_, again = decide(variant)
        if (again.tentative, again.option) != (decision.tentative, decision.option):
            message = f"The order of earlier items decides if {excerpt(decision.id)} is tentative."
            return Witness(message, (decision.id,), variant)
    return None


def only_comparisons_matter(
    instance: IdenticalInstance, implementation: Implementation[IdenticalInstance]
) -> Witness | None:
    """Algorithm 1 decides the same for any values that are in the same order."""
    expect_instance(instance, IdenticalInstance)
    instance = made_explicit(instance)
    expected = answer_of(implementation, instance)
    ranks = {
        value: rank for rank, value in enumerate(sorted({item.value for item in instance.items}))
    }
    for formula, offset, power in (("k⁵", 0, 5), ("1,000,000 + k", 10**6, 1)):
        items = [
            item.model_copy(update={"value": offset + ranks[item.value] ** power})
            for item in instance.items
        ]
        change = (
            f"each value is replaced by {formula}, where k counts the different values below it. "
            "Only the order of the values may matter"
        )
        if witness := _compare(expected, with_items(instance, items), implementation, change):
            return witness
    return None


def scaling_a_constraint_changes_nothing(
    instance: PackingInstance, implementation: Implementation[PackingInstance]
) -> Witness | None:
    """Algorithm 2 decides the same when a resource is measured in another unit."""
    expect_instance(instance, PackingInstance)
    expected = answer_of(implementation, made_explicit(instance))
    for resource in (*instance.capacities, *instance.budgets):
        for factor in _FACTORS:
            variant = made_explicit(_rescaled(instance, resource, factor))
            change = f"{excerpt(resource)} is scaled by {factor}. Its unit may not matter"
            if witness := _compare(expected, variant, implementation, change):
                return witness
    return None


def _rescaled(instance: PackingInstance, resource: str, factor: Fraction) -> PackingInstance:
    def scale(amounts: Mapping[str, Fraction]) -> dict[str, Fraction]:
        return {name: size * factor if name == resource else size for name, size in amounts.items()}

    def scale_item(item: PackingItem) -> PackingItem:
        options = [
            {"value": each.value, "demand": scale(each.demand)} for each in item.alternatives
        ]
        return item.model_copy(update={"options": options} if item.options else options[0])

    limits = {"capacities": scale(instance.capacities), "budgets": scale(instance.budgets)}
    return instance.model_copy(
        update={**limits, "items": [scale_item(item) for item in instance.items]}
    )


def _compare(
    expected: Choices,
    variant: SomeInstance,
    implementation: Implementation[SomeInstance],
    change: str,
) -> Witness | None:
    differing = sorted(
        {item for item, _ in expected.items() ^ answer_of(implementation, variant).items()}
    )
    if not differing:
        return None
    first = differing[0]
    before = "accepted" if first in expected else "refused"
    message = f"Item {excerpt(first)} is {before}, but that changes when {change}."
    return Witness(message, tuple(differing), variant)
