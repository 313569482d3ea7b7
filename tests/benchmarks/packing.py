from fractions import Fraction
from functools import partial
from random import Random

import cvxpy
import numpy as np

from tempsec_ref import run
from tests.benchmarks.timing import at_least, at_most, seconds
from tests.lp.warm.pricings import PRICINGS, priced


def run_seconds(pricing, items, resources, repeats=2, **shape):
    return seconds(partial(run, priced(pricing, items, resources, **shape)), repeats)


def against_cvxpy():
    instance = priced("random", 5_000, 5)
    items = instance.arrivals()
    values = np.array([float(item.value) for item in items])
    demands = np.array(
        [[float(item.demand[name]) for item in items] for name in instance.capacities]
    )

    def solve_in_floats(seen):
        x, limit = cvxpy.Variable(seen, bounds=[0, 1]), float(items[seen - 1].arrival) * 450
        problem = cvxpy.Problem(cvxpy.Maximize(values[:seen] @ x), [demands[:, :seen] @ x <= limit])
        problem.solve(solver=cvxpy.HIGHS)

    places = range(50, 5_000, 100)
    floats = sum(seconds(partial(solve_in_floats, seen), 2) for seen in places) / len(places)
    exact = seconds(partial(run, instance), 2) / len(items)
    what = "Algorithm 2: exact against cvxpy in floats, 5,000 items, 5 resources"
    basis = f"{floats * 1e3:.1f} and {exact * 1e3:.2f} ms an arrival"
    return at_least(what, floats / exact, 14, basis)


def against_random_values(what, cases, items):
    """Report the worst ratio among cases of a pricing, a number of resources and a shape."""
    repeats, plain, found = 3 if items < 1_000 else 1, {}, []
    for pricing, resources, shape in cases:
        key = (resources, *shape.items())
        if key not in plain:
            plain[key] = run_seconds("random", items, resources, repeats, **shape)
        tied = run_seconds(pricing, items, resources, repeats, **shape)
        times = f"{tied / items * 1e3:.2f} and {plain[key] / items * 1e3:.2f} ms an arrival"
        case = f"{pricing}{' with options' if shape else ''}, {resources} resources"
        found.append((tied / plain[key], f"{case}: {times}"))
    ratio, basis = max(found)
    return at_most(f"Algorithm 2: {what} against random, {items:,} items", ratio, 3, basis)


def against_equal_durations(resources):
    equal, rng = priced("random", 2_000, resources), Random(0)
    items = [
        item.model_copy(update={"duration": equal.gamma * Fraction(rng.randint(1, 1000), 1000)})
        for item in equal.items
    ]
    mixed = equal.model_copy(update={"items": items})
    short, plain = (seconds(partial(run, each)) / len(items) for each in (mixed, equal))
    what = f"Algorithm 2: differing against equal durations, 2,000 items, resources: {resources}"
    return at_most(
        what, short / plain, 1.5, f"{short * 1e3:.2f} and {plain * 1e3:.2f} ms an arrival"
    )


def packing(_folder):
    yield against_cvxpy()
    yield from map(against_equal_durations, (1, 5))
    follows_use = [("sum of demands", resources, {}) for resources in range(1, 6)]
    others = [
        (pricing, 5, {}) for pricing in PRICINGS if pricing not in ("random", "sum of demands")
    ]
    others.append(("sum of demands", 5, {"options": 3, "budgets": 1}))
    for items in (700, 5_000):
        yield against_random_values("value = Σ demand", follows_use, items)
        yield against_random_values("other ties", others, items)
