"""Invariants of GreedyRoundUp, written G(U, Λ). By default they judge the reference's."""

from collections.abc import Collection, Iterable
from fractions import Fraction

from tempsec_ref.formats.wording import show, show_ids
from tempsec_ref.invariants.subjects import Greedy, Witness
from tempsec_ref.model.choices import ids_in
from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import LengthsInstance, expect_instance
from tempsec_ref.model.numbers import NumberLike, parse_argument, parse_number
from tempsec_ref.model.results import total_value
from tempsec_ref.proved.contracts import Contract
from tempsec_ref.proved.reference.lengths import greedy_round_up


def reference_greedy(instance: LengthsInstance, budget: Fraction) -> list[str]:
    """Return the ids that the reference's GreedyRoundUp chooses."""
    return [each.id for each in greedy_round_up([offer[0] for offer in instance.offers()], budget)]


def greedy_is_minimal_prefix(
    instance: LengthsInstance, budget: NumberLike, greedy: Greedy = reference_greedy
) -> Witness | None:
    """G holds an item exactly when the denser items last less than Λ in all."""
    budget = _budget_for(instance, budget)
    ranked = _by_density(instance)
    due = {item.id for place, item in enumerate(ranked) if _length(ranked[:place]) < budget}
    return _unless_empty(
        due ^ set(greedy(instance, budget)),
        f"differs from the minimal prefix at Λ = {show(budget)}",
    )


def greedy_overshoots_less_than_gamma(
    instance: LengthsInstance, budget: NumberLike, greedy: Greedy = reference_greedy
) -> Witness | None:
    """G lasts less than Λ + γ."""
    budget = _budget_for(instance, budget)
    chosen = _chosen(instance, budget, greedy)
    if _length(chosen) >= budget + instance.gamma:
        message = f"G lasts {show(_length(chosen))}, and Λ + γ is {show(budget + instance.gamma)}."
        return Witness(message, tuple(item.id for item in chosen))
    return None


def greedy_beats_fractional_knapsack(
    instance: LengthsInstance, budget: NumberLike, greedy: Greedy = reference_greedy
) -> Witness | None:
    """G is worth at least the best fractional knapsack of size Λ."""
    budget = _budget_for(instance, budget)
    room, fractional = budget, Fraction(0)
    for item in _by_density(instance):
        used = min(Fraction(item.duration), room)
        room, fractional = room - used, fractional + Fraction(item.value * used, item.duration)
    chosen = _chosen(instance, budget, greedy)
    if total_value(chosen) < fractional:
        worth = show(total_value(chosen))
        message = f"G is worth {worth}, and the fractional knapsack {show(fractional)}."
        return Witness(message, tuple(item.id for item in chosen))
    return None


def larger_budget_keeps_every_item(
    instance: LengthsInstance,
    budget: NumberLike,
    other: NumberLike,
    greedy: Greedy = reference_greedy,
) -> Witness | None:
    """Λ ≤ Λ' gives G(U, Λ) ⊆ G(U, Λ'). The budgets may come in either order. See Lemma 11."""
    smaller, larger = sorted(_budget_for(instance, each) for each in (budget, other))
    lost = set(greedy(instance, smaller)) - set(greedy(instance, larger))
    return _unless_empty(lost, f"loses items as Λ grows from {show(smaller)} to {show(larger)}")


def smaller_set_keeps_every_item(
    instance: LengthsInstance,
    budget: NumberLike,
    subset: Collection[str],
    greedy: Greedy = reference_greedy,
) -> Witness | None:
    """U' ⊆ U gives G(U, Λ) ∩ U' ⊆ G(U', Λ), where `subset` holds the ids of U'. See Lemma 11."""
    budget, subset = _budget_for(instance, budget), set(ids_in("subset", subset))
    fewer = with_items(instance, (item for item in instance.items if item.id in subset))
    lost = set(greedy(instance, budget)).intersection(subset) - set(greedy(fewer, budget))
    return _unless_empty(lost, "loses items when others are removed")


def _budget_for(instance: LengthsInstance, budget: NumberLike) -> Fraction:
    """Check the two arguments that each predicate has, and return the budget."""
    expect_instance(instance, LengthsInstance)
    return parse_argument("budget", budget, parse_number)


def _by_density(instance: LengthsInstance) -> list[Contract]:
    contracts = (offer[0] for offer in instance.offers())
    return sorted(contracts, key=lambda c: (-Fraction(c.value, c.duration), c.tiebreak, c.id))


def _chosen(instance: LengthsInstance, budget: Fraction, greedy: Greedy) -> list[Contract]:
    return [offer[0] for offer in instance.offers(only=set(greedy(instance, budget)))]


def _length(contracts: Iterable[Contract]) -> Fraction:
    return Fraction(sum(contract.duration for contract in contracts))


def _unless_empty(ids: Collection[str], fault: str) -> Witness | None:
    return Witness(f"G {fault}: {show_ids(sorted(ids))}.", tuple(sorted(ids))) if ids else None
