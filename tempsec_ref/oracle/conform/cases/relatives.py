"""A case again, with one thing changed or none. It finds what a program keeps past `start`."""

from collections.abc import Collection, Iterator
from random import Random

from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.oracle.conform.cases.selection import OptIn


def relative_of(instance: Instance, extensions: Collection[OptIn], rng: Random) -> Instance:
    """Draw the case that follows one."""
    later = instance.items[rng.randrange(len(instance.items)) :]
    changes: list[dict[str, object]] = [{}, {"items": later}, {"items": instance.items[-1:]}]
    changes += 2 * [*_other_settings(instance, extensions, rng)]
    return instance.model_copy(update=rng.choice(changes))


def _other_settings(
    instance: Instance, extensions: Collection[OptIn], rng: Random
) -> Iterator[dict[str, object]]:
    yield {"gamma": min(2 * instance.gamma, 1)}
    if isinstance(instance, LengthsInstance):
        yield {"alpha": instance.alpha / 2}
    if not isinstance(instance, PackingInstance):
        yield {"capacity": instance.capacity + rng.choice([-1, 1]) or 2}
        return
    capacities, budgets = dict(instance.capacities), dict(instance.budgets)
    yield {"epsilon": (1 + (instance.epsilon or 0)) / 2}
    yield {"capacities": {name: size / 2 for name, size in capacities.items()}}
    if "budgets" in extensions:
        name = rng.choice([*capacities, *budgets])
        source, target = (budgets, capacities) if name in budgets else (capacities, budgets)
        target[name] = source.pop(name)
        yield {"capacities": capacities, "budgets": budgets}
