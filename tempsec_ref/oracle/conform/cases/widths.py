"""Short cases whose numbers are at the edge of a machine's integers."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from tempsec_ref.model.copies import with_fields
from tempsec_ref.model.instances import (
    INSTANCE_TYPES,
    Instance,
    Interval,
    LengthsInstance,
    Problem,
    SlotInstance,
)
from tempsec_ref.model.scaling import scaled
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import INT64_MAX, JSON_MAX, horizon_of

_WIDTHS = (8, 16, 31, 32, 53, 63, 64)
_EARLY_ITEMS = 12


def around_powers_of_two(
    problem: Problem, profile: Profile, interval: Interval
) -> Iterator[tuple[str, Instance]]:
    """Yield named cases in which the capacity or the cut-off is about a power of two."""
    for width in _WIDTHS:
        for offset in (-1, 0, 1):
            capacity, name = 2**width + offset, f"2p{width}{offset:+}".removesuffix("+0")
            if capacity <= (INT64_MAX if profile == "int64" else JSON_MAX):
                yield f"capacity-{name}", _large_capacity(problem, capacity, profile, interval)
        if problem != "lengths":  # whose budget is at most αB
            rows = [(Fraction(quarters, 4), 1) for quarters in (2, 3, 4, 4)]
            yield f"cutoff-2p{width}", _instance(problem, Fraction(1, 2**width), 1, rows, interval)


def _large_capacity(
    problem: Problem, capacity: int, profile: Profile, interval: Interval
) -> Instance:
    """Values fall, so the cut-off decides the first items. It is the capacity at γ, or at 1."""
    if profile == "float":
        gamma, early, middle = Fraction(1, 2), Fraction(7, 4 * capacity), Fraction(9, 16)
    else:
        horizon = min(capacity // 2, INT64_MAX // capacity)
        gamma = middle = Fraction(horizon // 2 or 1, horizon)
        early = Fraction(1, horizon)
    late = [(time, 1) for time in [middle] * 4 + [Fraction(1)] * 4]
    if problem == "packing" and (profile == "exact" or capacity < 2**13):
        halves = (capacity // 2, capacity - capacity // 2 - 1)
        late = [(Fraction(1), demand) for demand in (*halves, 1, 1)]  # one too many
    return _instance(problem, gamma, capacity, [(early, 1)] * _EARLY_ITEMS + late, interval)


def _instance(
    problem: Problem,
    gamma: Fraction,
    capacity: int,
    rows: list[tuple[Fraction, int]],
    interval: Interval,
) -> Instance:
    settings: dict[Problem, dict[str, object]] = {
        "identical": {"capacity": capacity},
        "lengths": {"capacity": capacity, "alpha": 1},
        "packing": {"capacities": {"cpu": capacity}, "epsilon": 0},
    }
    items = []
    for place, (time, demand) in enumerate(rows):
        own: dict[Problem, dict[str, object]] = {
            "lengths": {"duration": gamma},
            "packing": {"demand": {"cpu": demand}, "coin": "1/3"},
        }
        value = (len(rows) - place) * demand
        items.append(
            {"id": f"i{place}", "arrival": time, "value": value, "tiebreak": 0}
            | own.get(problem, {})
        )
    return INSTANCE_TYPES[problem].model_validate(
        {**settings[problem], "gamma": gamma, "interval": interval, "items": items}
    )


def widened(instance: SlotInstance, rng: Random) -> Instance:
    """Count a small case's whole values and its times in far finer units, within 64 bits.

    That keeps every tie and boundary. In half of the cases, some numbers then move by one unit.
    """
    horizon, items = horizon_of(instance), instance.items
    gamma, top = scaled(instance.gamma, horizon), 1 + max(int(item.value) for item in items)
    alpha = instance.alpha if isinstance(instance, LengthsInstance) else 1
    growth = max(
        alpha.numerator * instance.capacity * (horizon + 2),
        max(alpha.denominator * len(items), top) * gamma,
    )

    def unit_within(room: int) -> int:
        return max(rng.randint(room // 2, room), 1)

    tick = unit_within(2 ** rng.choice([0, 0, 34, 56, 62, 62]) // growth)
    value_unit = unit_within(rng.choice([0, INT64_MAX, INT64_MAX]) // (top * gamma * tick))
    nudges = rng.choice([(0,), (0, 0, 0, 0, -1, 1)])

    def finer(time: Fraction, least: int, most: int) -> Fraction:
        ticks = scaled(time, horizon) * tick + rng.choice(nudges)
        return Fraction(min(max(ticks, least), most * tick), horizon * tick + 1)

    changed = [
        dict(item)
        | {
            "arrival": finer(item.arrival, 0, horizon),
            "value": max(item.value * value_unit + rng.choice(nudges), 0),
        }
        for item in items
    ]
    if isinstance(instance, LengthsInstance):
        for fields, item in zip(changed, instance.items, strict=True):
            fields["duration"] = finer(item.duration, 1, gamma)
    return with_fields(instance, gamma=Fraction(gamma * tick, horizon * tick + 1), items=changed)
