import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tempsec_ref import PackingInstance, run
from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.model.results import Decision
from tempsec_ref.online.warm_solver import WarmSolver
from tempsec_ref.runs.engines import reference_steps
from tempsec_ref.testing.strategies import instances
from tests.support import EXTENSIONS, PROBLEMS, identical, lengths


@pytest.mark.parametrize("extensions", [(), EXTENSIONS], ids=["plain", "extended"])
@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_decisions_and_reasons_are_the_same(problem, extensions, data):
    instance = data.draw(instances(problem, extensions=extensions))
    assert run(instance, engine="online") == run(instance, engine="literal")


@pytest.mark.parametrize("make", [identical, lengths])
def test_long_histories_agree(make):
    rng = random.Random(1)
    rows = [(rng.randrange(20), Fraction(rng.randrange(201), 200)) for _ in range(300)]
    if make is lengths:
        rows = [(*row, Fraction(1, rng.randrange(20, 60))) for row in rows]
    instance = make(*rows, gamma="1/20", capacity=7)
    assert run(instance, engine="online") == run(instance, engine="literal")


def crowded_packing(seed, size=70):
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


def decisions_without_a_solver(instance):
    steps = reference_steps(instance, lambda program: optimise(program, Hint()))
    return tuple(map(Decision.from_step, steps))


@pytest.mark.parametrize("seed", range(12))
def test_setting_items_aside_changes_nothing(seed):
    instance = crowded_packing(seed, size=45)
    assert run(instance).decisions == decisions_without_a_solver(instance)


@pytest.mark.parametrize("seed", range(8))
def test_a_lying_solver_changes_nothing(seed, monkeypatch):
    instance, rng = crowded_packing(seed, size=30), random.Random(seed)
    honest = run(instance)
    lies = [0, 0, Fraction(1, 3), 1, 10**30]
    monkeypatch.setattr(WarmSolver, "prices", lambda _, limits: rng.choices(lies, k=len(limits)))
    assert run(instance) == honest
