import random
from fractions import Fraction
from itertools import chain

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tempsec_ref import InputError, optimum, verify
from tempsec_ref.model.choices import choices_from, contracts_of
from tempsec_ref.model.results import total_value
from tempsec_ref.offline import flow
from tempsec_ref.offline.adviser import Advice, Adviser
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.knapsack import pack
from tempsec_ref.offline.search import Search
from tempsec_ref.offline.timeline import make_timeline
from tempsec_ref.online.first_come import serve_in_order
from tempsec_ref.proved.checkers.program import packing_program
from tempsec_ref.testing.strategies import instances
from tests.lp.test_solve import best_vertex, dot
from tests.support import (
    EXTENSIONS,
    PROBLEMS,
    all_selections,
    fits_by_definition,
    identical,
    lengths,
    packing,
)


def brute_optimum(instance):
    selections = sorted(all_selections(instance.offers()), key=total_value, reverse=True)
    return total_value(
        next(each for each in selections if fits_by_definition(each, instance.setting))
    )


def brute_relaxation(instance):
    gamma = instance.gamma
    turns = next(
        k
        for k in range(1, 99)
        if k * gamma > 1 or (k * gamma == 1 and instance.interval == "closed")
    )
    if instance.problem == "packing":
        turns = (1 + gamma) / gamma if instance.has_short_items else turns
        limits = {name: size * turns for name, size in instance.capacities.items()}
        program = packing_program(
            instance.offers(), {**limits, **instance.budgets}, instance.setting
        )
        return dot(program.values, best_vertex(program))

    def is_allowed(selection):
        if instance.problem == "identical":
            return len(selection) <= instance.capacity * turns
        return sum(each.duration for each in selection) <= instance.capacity * (1 + gamma)

    return max(map(total_value, filter(is_allowed, all_selections(instance.offers()))))


def assert_schedule_earns_the_lower_bound(instance, best):
    schedule = contracts_of(instance, choices_from(best.schedule.accepted, best.schedule.options))
    assert fits_by_definition(schedule, instance.setting)
    assert total_value(schedule) == best.optimum.lower


@pytest.mark.parametrize("extensions", [(), EXTENSIONS], ids=["plain", "extended"])
@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_optimum_is_that_of_brute_force(problem, extensions, data):
    instance = data.draw(
        instances(problem, max_items=6 if extensions else 8, extensions=extensions)
    )
    best = optimum(instance)
    assert best.optimum.certified
    assert best.optimum.lower == best.optimum.upper == brute_optimum(instance)
    assert_schedule_earns_the_lower_bound(instance, best)


@given(
    instances("identical", extensions=EXTENSIONS)
    | instances("lengths", extensions=EXTENSIONS)
    | instances("packing", max_items=4, extensions=["budgets", "half_open"])
    | instances("packing", max_items=2, extensions=["options"])
)
def test_relaxation_is_that_of_brute_force(instance):
    bounds = optimum(instance).relaxation
    assert bounds.certified
    assert bounds.lower == bounds.upper == brute_relaxation(instance)


@given(instances(max_items=6, extensions=EXTENSIONS))
def test_bounds_hold_with_no_time_at_all(instance):
    hurried, full = optimum(instance, time_limit=0), optimum(instance)
    for rough, exact in ((hurried.optimum, full.optimum), (hurried.relaxation, full.relaxation)):
        assert rough.lower <= exact.lower <= rough.upper
        assert rough.certified == (rough.lower == rough.upper)
    assert_schedule_earns_the_lower_bound(instance, hurried)


def greedy_by_density(instance, fits):
    def density(contract):
        size = sum(
            Fraction(amount, instance.setting.limit(name)) for name, amount in contract.demand
        )
        return (not size, contract.value / (contract.duration * (size or 1)))

    taken = []
    for contract in sorted(chain(*instance.offers()), key=density, reverse=True):
        if contract.id not in {each.id for each in taken} and fits([*taken, contract]):
            taken.append(contract)
    return total_value(taken)


@settings(max_examples=settings().max_examples // 2)
@given(instances(max_items=8, extensions=EXTENSIONS))
def test_with_no_time_the_lower_bounds_reach_greedy_and_first_come(instance):
    found, setting = optimum(instance, time_limit=0, certificates=True), instance.setting
    greedy = greedy_by_density(instance, lambda taken: fits_by_definition(taken, setting))
    first_come = total_value(serve_in_order(instance.offers(), setting))
    assert found.relaxation.lower >= found.optimum.lower >= max(greedy, first_come)
    assert verify(instance, found).passed


def test_with_no_time_a_knapsack_gets_its_dense_items_not_its_first_or_dearest():
    instance = packing((9, 0, {"cpu": 2}), (6, 0, {"cpu": 1}), (5, 0, {"cpu": 1}))
    assert optimum(instance, time_limit=0).schedule.accepted == ("b", "c")


@pytest.mark.parametrize("problem", ["lengths", "packing"])
def test_with_no_time_the_relaxation_fills_the_room_that_a_large_item_leaves(problem, monkeypatch):
    monkeypatch.setattr("tempsec_ref.offline.relaxation._GRACE_SECONDS", 0)
    monkeypatch.setattr("tempsec_ref.lp.solve.solve_for_value", lambda *_: ([0] * 5, []))
    goods = [(90, 9), (81, 9), (40, 5), (14, 2), (20, 4)]  # value and size, with room for 20
    if problem == "lengths":
        instance = lengths(*((v, 0, Fraction(size, 10)) for v, size in goods), gamma=1)
    else:
        instance = packing(*((v, 0, {"cpu": size}) for v, size in goods), capacities={"cpu": 10})
    expected = {"lengths": 90 + 81 + 14, "packing": 90 + 81 + 16}
    assert optimum(instance, time_limit=0).relaxation.lower == expected[problem]


def test_a_search_whose_turn_ends_is_taken_up_again(monkeypatch):
    rows = [(value, time, {"cpu": 2}) for time in (0, 1) for value in (4, 5)]
    instance, advance, ends = packing(*rows, capacities={"cpu": 3}), Search.advance, []

    def hurried_at_first(search, deadline, has_enough):
        ends.append(advance(search, deadline if ends else Deadline(0), has_enough))
        return ends[-1]

    monkeypatch.setattr(Search, "advance", hurried_at_first)
    found = optimum(instance, time_limit="inf").optimum
    assert ends == [False, True, True]
    assert found.lower == found.upper == brute_optimum(instance)


def test_running_out_of_time_is_reported():
    instance = packing((1, 0, {"cpu": 2}), (5, 0, {"cpu": 2}), (2, 0, {"cpu": 1}))
    assert not optimum(instance, time_limit=0).optimum.certified
    with pytest.raises(InputError, match="time limit"):
        optimum(instance, time_limit=float("nan"))


@given(instances(max_items=6, extensions=EXTENSIONS), st.randoms(use_true_random=True))
def test_wrong_advice_changes_nothing(instance, rng):
    def mislead(adviser, *_):
        rates = rng.choices([0, 0, 1, 3, 2**41], k=adviser._depth)
        return Advice([rng.random() for _ in range(adviser._width)], rates)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Adviser, "relax", mislead)
        patch.setattr(flow, "_UNAIDED_WORK", 0)
        bounds = optimum(instance).optimum
    assert bounds.lower == bounds.upper == brute_optimum(instance)


@given(instances("packing", max_items=6, extensions=EXTENSIONS))
def test_a_schedule_from_highs_changes_nothing(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("tempsec_ref.offline.search._LARGE", 0)
        patch.setattr("tempsec_ref.offline.search.solve_dynamically", lambda *_: None)
        bounds = optimum(instance).optimum
    assert bounds.lower == bounds.upper == brute_optimum(instance)


@pytest.mark.parametrize("spread", [0, 22])
def test_the_flow_is_the_same_with_and_without_advice(spread, monkeypatch):
    rng = random.Random(spread)
    rows = [
        (
            rng.randint(1, 99) * 10 ** rng.randint(0, spread),
            Fraction(rng.randrange(500), 500),
            Fraction(rng.randint(1, 50), 500),
        )
        for _ in range(400)
    ]
    instance = lengths(*rows, capacity=6)
    unaided = optimum(instance).optimum
    monkeypatch.setattr(flow, "_UNAIDED_WORK", 0)
    assert optimum(instance).optimum == unaided
    assert unaided.certified


def test_a_float_solver_would_squeeze_both_in():
    instance = packing(
        (1, 0, {"cpu": "0.5"}), (1, 0, {"cpu": "0.5000000001"}), capacities={"cpu": 1}
    )
    assert optimum(instance).optimum.upper == 1


def test_the_program_grows_linearly_however_much_overlaps():
    instance = identical(*((1, Fraction(n, 1000)) for n in range(1000)), gamma="1/2")
    timeline = make_timeline(instance.offers(), instance.setting)
    assert len(timeline.checkpoints) <= 1000
    assert sum(len(column.spans) for column in timeline.columns) == 1000


@given(
    st.lists(st.tuples(st.integers(0, 30), st.integers(1, 30)), max_size=25), st.integers(0, 150)
)
def test_knapsack_is_that_of_the_textbook_table(goods, capacity):
    table = [0] * (capacity + 1)
    for value, weight in goods:
        table = [
            max(table[c], table[c - weight] + value if c >= weight else 0)
            for c in range(capacity + 1)
        ]
    values, weights = [value for value, _ in goods], [weight for _, weight in goods]
    packed = pack(values, weights, capacity, Deadline.after(60))
    assert sum(values[item] for item in packed.items) == packed.upper == table[-1]
    assert sum(weights[item] for item in packed.items) <= capacity


@given(instances("packing", extensions=EXTENSIONS))
def test_an_lp_that_is_cut_short_leaves_true_bounds(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("tempsec_ref.offline.relaxation._GRACE_SECONDS", 0)
        hurried = optimum(instance, time_limit=0, certificates=True)
    assert (
        hurried.relaxation.lower <= optimum(instance).relaxation.lower <= hurried.relaxation.upper
    )
    assert verify(instance, hurried).passed
