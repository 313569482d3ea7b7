"""Packing instances whose items tie in the LP, in each way that prices commonly do."""

import random
from fractions import Fraction

from tempsec_ref import PackingInstance


def _sizes(rng, count, steps=1_000, least=1):
    return [Fraction(rng.randint(least, steps), steps) for _ in range(count)]


def _priced(value, sizes=_sizes):
    def option(rng, count):
        demand = sizes(rng, count)
        return value(rng, demand), demand

    return option


def _random(rng, _demand):
    return rng.randint(1, 10**6)


def _sum(_rng, demand):
    return sum(demand)


def _of_eight_kinds(option):
    return lambda rng, count: option(random.Random(rng.randrange(8)), count)


def _on_two_resources(rng, count):
    used = rng.sample(range(count), min(count, 2))
    return [size * (place in used) for place, size in enumerate(_sizes(rng, count))]


def _of_three_job_types(rng, count):
    """Each type turns two free amounts, such as tokens in and out, into all its demands."""
    job, (first, second) = random.Random(rng.randrange(3)), _sizes(rng, 2)
    return [first * a + second * b for a, b in (_sizes(job, 2) for _ in range(count))]


def _tied_in_some(rng, count):
    is_tied = rng.random() < 0.5
    demand = [size * ((at % 2 == 0) == is_tied) for at, size in enumerate(_sizes(rng, count))]
    return (_sum if is_tied else _random)(rng, demand), demand


PRICINGS = {
    "random": _priced(_random),
    "sum of demands": _priced(_sum),
    "first demand": _priced(lambda _, demand: demand[0]),
    "weighted sum": _priced(lambda _, demand: sum(at * x for at, x in enumerate(demand, start=1))),
    "no value": _priced(lambda *_: 0),
    "price classes": _priced(lambda rng, demand: rng.randint(1, 3) * sum(demand)),
    "classes in doubles": _priced(lambda rng, demand: rng.choice([0.1, 0.3]) * float(sum(demand))),
    "duplicates": _of_eight_kinds(_priced(_random)),
    "tied duplicates": _of_eight_kinds(_priced(_sum)),
    "small demands": _priced(_sum, lambda rng, count: _sizes(rng, count, steps=3, least=0)),
    "two resources each": _priced(_sum, _on_two_resources),
    "job types": _priced(_sum, _of_three_job_types),
    "tied in some": _tied_in_some,
}


def priced(pricing, items, resources, *, options=1, budgets=0, seed=0):
    """The LP has room for 9% of the items at full size. The last resources may be budgets."""
    rng, names = random.Random(seed), [f"r{place}" for place in range(resources)]

    def option():
        value, demand = PRICINGS[pricing](rng, resources)
        return {"value": value, "demand": dict(zip(names, demand, strict=True))}

    def item(place):
        offer = {"options": [option() for _ in range(options)]} if options > 1 else option()
        return {"id": str(place), "arrival": Fraction(rng.randrange(2**30), 2**30), **offer}

    capacity, held = Fraction(3 * items, 500), resources - budgets
    return PackingInstance(
        gamma="1/20",
        epsilon="1/4",
        capacities=dict.fromkeys(names[:held], capacity),
        budgets=dict.fromkeys(names[held:], 20 * capacity),
        items=[item(place) for place in range(items)],
    )
