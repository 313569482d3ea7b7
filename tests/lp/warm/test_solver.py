"""The warm LP solver against the reference, above all where items tie."""

import random
from fractions import Fraction

import numpy as np
import pytest

from tempsec_ref import PackingInstance, UnfinishedError, run
from tempsec_ref.lp.certificate import solve_by
from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.lp.warm.int_vectors import times
from tempsec_ref.lp.warm.signs import SignTable
from tempsec_ref.lp.warm.simplex import Simplex
from tempsec_ref.online.packing import warm_engine
from tempsec_ref.proved.reference.packing import scaled_limits
from tempsec_ref.runs.engines import decide
from tests.lp.warm.pricings import PRICINGS, priced
from tests.support import packing

SHAPES = {
    "knapsack": {"resources": 1},
    "one with options": {"resources": 1, "options": 2},
    "three": {"resources": 3},
    "five with a budget": {"resources": 5, "budgets": 1},
    "three with options": {"resources": 3, "options": 3, "budgets": 1},
}


def crowded(seed, size):
    """Many items of a few kinds, or of all different kinds, with or without options."""
    rng = random.Random(seed)
    top, options = rng.choice([1, 2, 3, 1000]), rng.choice([1, 1, 2, 3])
    scale = rng.choice([lambda: 1, lambda: 1, lambda: Fraction(10) ** rng.randint(-12, 22)])

    def option():
        return {
            "value": rng.randint(0, top) * scale(),
            "demand": {r: rng.randint(0, top) for r in "xyz"},
        }

    kinds = [[option() for _ in range(options)] for _ in range(rng.choice([1, 3, 8, 500]))]
    items = [
        {"id": str(n), "arrival": Fraction(rng.randint(0, 40), 40), "options": rng.choice(kinds)}
        for n in range(size)
    ]
    capacities = {r: top * rng.randint(2, 5) for r in "xy"}
    return PackingInstance(
        gamma="1/4", capacities=capacities, budgets={"z": 15 * top}, epsilon="1/5", items=items
    )


def prove(program):
    return optimise(program, Hint())


def unchecked(instance):
    """Decide as in a long run, where no answer goes to the proved checker."""
    return tuple(decide(instance, checked_items=0))


def assert_agrees_with_the_reference(instance):
    expected = tuple(decide(instance, "literal", prove=prove))
    assert run(instance).decisions == unchecked(instance) == expected


@pytest.mark.parametrize("seed", range(12))
def test_crowded_items_agree(seed):
    assert_agrees_with_the_reference(crowded(seed, size=30))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("pricing", PRICINGS)
def test_tied_items_agree(pricing, shape):
    assert_agrees_with_the_reference(priced(pricing, 14, **SHAPES[shape]))


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("pricing", PRICINGS)
def test_tied_items_agree_late_in_a_long_run(pricing, shape):
    """Every arrival passes the engine's own check. The last that are split are solved afresh."""
    instance = priced(pricing, 300, **SHAPES[shape], seed=1)
    requests = [instance.request(item) for item in instance.arrivals()]
    shares = [decision.reason.shares for decision in unchecked(instance)]
    split = [place for place, xs in enumerate(shares) if any(0 < x < 1 for x in xs)]
    for place in (*split[-2:], len(requests) - 1):
        limits = scaled_limits(instance.setting, requests[place].arrival, instance.epsilon)
        solution = solve_by(prove, instance.setting, requests[: place + 1], limits)
        assert shares[place] == tuple(solution[each] for each in requests[place].contracts)


def test_a_knapsack_that_meets_options_agrees():
    items = priced("price classes", 20, 1).arrivals()
    instance = priced("price classes", 20, 1, options=2)
    late = instance.arrivals()[10].model_copy(update={"id": "late"})
    assert_agrees_with_the_reference(instance.model_copy(update={"items": [*items, late]}))


@pytest.mark.parametrize("seed", range(6))
def test_wrong_guesses_and_frames_change_nothing(seed, monkeypatch):
    instance, rng = crowded(seed, size=30), np.random.default_rng(seed)
    honest, cheapest = run(instance), Simplex._cheapest

    def misled(simplex, form, _estimates, row, _slopes, among):
        estimates, slopes = rng.integers(-2, 3, (2, len(among)))
        return cheapest(simplex, form, estimates, row, slopes, among)

    monkeypatch.setattr(Simplex, "_cheapest", misled)
    monkeypatch.setattr(SignTable, "is_stale", property(lambda _: rng.random() < 0.2))
    monkeypatch.setattr("tempsec_ref.lp.warm.signs._FEW", 0)
    assert run(instance) == honest


@pytest.mark.parametrize("pricing", PRICINGS)
def test_ties_are_not_multiplied_out_one_by_one(pricing, monkeypatch):
    """That would change no decision, only make each cost time in proportion to the items."""
    products, sign = [], SignTable._sign
    monkeypatch.setattr(SignTable, "_sign", lambda *given: products.append(1) or sign(*given))
    unchecked(priced(pricing, 200, 3))
    assert len(products) < 200 * 25


@pytest.mark.parametrize("shape", SHAPES)
def test_a_stream_goes_on_past_the_checked_items(shape):
    instance = priced("price classes", 14, **SHAPES[shape])
    engine = warm_engine(instance.setting, instance.epsilon, checked_items=7)
    steps = map(engine.step, map(instance.request, instance.arrivals()))
    assert tuple(steps) == unchecked(instance)


@pytest.mark.parametrize("engine", ["online", "literal"])
def test_a_given_prover_gets_every_lp(engine):
    instance, sizes = priced("sum of demands", 12, 1), []
    decisions = decide(instance, engine, prove=lambda lp: sizes.append(len(lp.values)) or prove(lp))
    assert tuple(decisions) == unchecked(instance)
    assert sizes == list(range(1, 13))


def test_a_wrong_answer_that_passes_the_methods_own_check_is_stopped(monkeypatch):
    monkeypatch.setattr(Simplex, "_choose", lambda *_: None)
    monkeypatch.setattr("tempsec_ref.lp.warm.simplex.find_flaw", lambda *_: None)
    with pytest.raises(UnfinishedError, match="worth more than it costs"):
        run(priced("sum of demands", 20, 2))


def test_idle_resources_cost_no_work_for_each_pair_of_them(monkeypatch):
    rooms = {f"room {number}": 1 for number in range(200)}
    rows = [(number, Fraction(number, 10), {f"room {number}": 1}) for number in range(10)]
    entries = []
    for user in ("int_vectors", "check"):
        monkeypatch.setattr(
            f"tempsec_ref.lp.warm.{user}.times",
            lambda factor, vector: entries.append(len(vector)) or times(factor, vector),
        )
    assert len(run(packing(*rows, capacities=rooms, epsilon=0)).decisions) == 10
    assert 0 < sum(entries) < 10 * 10 * len(rooms)
