"""Each invariant holds for the reference, and gives a witness for a broken implementation."""

from fractions import Fraction
from functools import partial

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tempsec_ref import invariants, optimum, run
from tempsec_ref.invariants.greedy import reference_greedy
from tempsec_ref.model.copies import with_items
from tempsec_ref.online.first_come import serve_in_order
from tempsec_ref.testing import instances
from tests.support import EXTENSIONS, PROBLEMS

reference = partial(run, engine="literal")
BUDGETS = st.integers(0, 24).map(lambda twelfths: Fraction(twelfths, 12))


def sampled(name, scope="up to 8 items, with extensions"):
    return pytest.mark.claim(name, "sampled", scope)


def of(problem=None, max_items=8):
    return instances(problem, max_items=max_items, extensions=EXTENSIONS)


def separates(judge, right, broken, *strategies):
    """Assert that `judge` finds no witness against `right`, and some witness against `broken`."""

    def search(implementation):
        def check(arguments):
            witness = judge(implementation, *arguments)
            assert witness is None, f"witness: {witness}"

        return given(st.tuples(*strategies))(check)

    search(right)()
    with pytest.raises(AssertionError, match="witness"):
        settings(max_examples=1_000, phases=[Phase.generate], report_multiple_bugs=False)(
            search(broken)
        )()


def on_answer(invariant):
    return lambda implementation, instance: invariant(instance, implementation(instance))


def on_implementation(invariant):
    return lambda subject, instance, *rest: invariant(instance, *rest, subject)


def take_all(instance):
    return {offer[0].id: offer[0].option for offer in instance.offers()}


def best_schedule(instance):
    return optimum(instance).schedule


def first_come(instance):
    return {each.id: each.option for each in serve_in_order(instance.offers(), instance.setting)}


def decisions(instance):
    return reference(instance).decisions


@sampled("feasible")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_schedule_is_feasible(problem):
    separates(on_answer(invariants.schedule_is_feasible), reference, take_all, of(problem))


@sampled("accepted")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_accepted_means_tentative_and_feasible(problem):
    def always_feasible(instance):
        return [
            each.model_copy(update={"feasible": True, "accepted": each.tentative})
            for each in decisions(instance)
        ]

    judge = on_answer(invariants.accepted_means_tentative_and_feasible)
    separates(judge, decisions, always_feasible, of(problem))


@sampled("online", "up to 5 items, with extensions")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_decisions_ignore_later_arrivals(problem):
    judge = on_implementation(invariants.decisions_ignore_later_arrivals)
    separates(judge, reference, best_schedule, of(problem, 5))


@sampled("cardinality", "OPT and first come, first served; up to 8 items")
@pytest.mark.parametrize("schedule", [best_schedule, first_come])
def test_cardinality_is_bounded(schedule):
    separates(on_answer(invariants.cardinality_is_bounded), schedule, take_all, of("identical"))


@sampled("duration", "OPT and first come, first served; up to 8 items")
@pytest.mark.parametrize("schedule", [best_schedule, first_come])
def test_total_duration_is_bounded(schedule):
    judge = on_answer(invariants.total_duration_is_bounded)
    separates(judge, schedule, take_all, of("identical") | of("lengths"))


@sampled("benchmarks")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_value_is_at_most_optimum_and_relaxation(problem):
    separates(on_answer(invariants.value_is_at_most_optimum), run, take_all, of(problem))


@sampled("order", "up to 5 items, with extensions")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_tentative_set_ignores_order(problem):
    def forgetful(instance):
        items = instance.items
        return [
            run(with_items(instance, items[max(0, place - 1) : place + 1])).decisions[-1]
            for place in range(len(items))
        ]

    judge = on_implementation(invariants.tentative_set_ignores_order)
    separates(judge, decisions, forgetful, of(problem, 5))


@sampled("comparisons")
def test_only_comparisons_matter():
    def above_five(instance):
        return [item.id for item in instance.items if item.value > 5]

    judge = on_implementation(invariants.only_comparisons_matter)
    separates(judge, reference, above_five, of("identical"))


@sampled("scaling", "up to 4 items, with extensions")
def test_scaling_a_constraint_changes_nothing():
    def small_demands(instance):
        offers = (offer[0] for offer in instance.offers())
        return [each.id for each in offers if all(amount <= 1 for _, amount in each.demand)]

    judge = on_implementation(invariants.scaling_a_constraint_changes_nothing)
    separates(judge, reference, small_demands, of("packing", 4))


def skips_ahead(instance, budget):
    durations, chosen = {item.id: item.duration for item in instance.items}, []
    for item_id in reference_greedy(instance, sum(durations.values()) + 1):
        if durations[item_id] <= budget:
            chosen.append(item_id)
            budget -= durations[item_id]
    return chosen


def includes_the_boundary(instance, budget):
    return reference_greedy(instance, budget + Fraction(1, 10**30))


def check_greedy(invariant, broken, *more):
    separates(on_implementation(invariant), reference_greedy, broken, of("lengths"), BUDGETS, *more)


@sampled("prefix", "up to 8 items")
def test_greedy_is_the_minimal_prefix():
    check_greedy(invariants.greedy_is_minimal_prefix, includes_the_boundary)


@sampled("overshoot", "up to 8 items")
def test_greedy_overshoots_less_than_gamma():
    check_greedy(invariants.greedy_overshoots_less_than_gamma, includes_the_boundary)


@sampled("fractional", "up to 8 items")
def test_greedy_beats_the_fractional_knapsack():
    check_greedy(invariants.greedy_beats_fractional_knapsack, skips_ahead)


@sampled("larger-budget", "up to 8 items")
def test_larger_budget_keeps_every_item():
    check_greedy(invariants.larger_budget_keeps_every_item, skips_ahead, BUDGETS)


@sampled("smaller-set", "up to 8 items")
def test_smaller_set_keeps_every_item():
    def judge(greedy, instance, budget, mask):
        subset = [item.id for place, item in enumerate(instance.items) if not mask >> place & 1]
        return invariants.smaller_set_keeps_every_item(instance, budget, subset, greedy)

    separates(judge, reference_greedy, skips_ahead, of("lengths"), BUDGETS, st.integers(0, 255))
