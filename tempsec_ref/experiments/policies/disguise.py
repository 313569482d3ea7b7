"""An instance as a policy may see it, with no hint of what is still to come."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from random import Random

from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import Instance, PackingInstance
from tempsec_ref.model.items import Item
from tempsec_ref.proved.contracts import Contract

TIEBREAKS = 2**48


def hidden(policy_seed: int) -> Mapping[str, object]:
    """Return what replaces the fields of an instance that tell of its items."""
    return {"seed": policy_seed, "clock": None}


def unvalidated_copy(item: Item, **changes: object) -> Item:
    """Replace some fields, without the limits on digits: those are for users' numbers."""
    return type(item).model_construct(**{**dict(item), **changes})


def disguised(instance: Instance, seed: int, policy_seed: int) -> Instance:
    """Return an instance with every default filled in, on which each algorithm decides the same.

    Its ids count the arrivals from 1. Its tiebreaks are drawn anew, and keep their old order only
    among items that can tie.
    """
    items: Sequence[Item] = instance.arrivals()
    contracts = [offer[0] for offer in instance.offers()]
    fresh = _tiebreaks(contracts, Random(seed), can_all_tie=instance.problem == "packing")
    changes: list[dict[str, object]] = [
        {"id": str(number), "tiebreak": fresh[contract]}
        for number, contract in enumerate(contracts, start=1)
    ]
    parameters = dict(hidden(policy_seed))
    if isinstance(instance, PackingInstance):
        parameters["epsilon"] = epsilon_of(instance)
        for change, item in zip(changes, instance.arrivals(), strict=True):
            change["coin"] = instance.request(item).coin
    shown = [unvalidated_copy(item, **change) for item, change in zip(items, changes, strict=True)]
    return instance.model_copy(update={**parameters, "items": shown})


def _tiebreaks(
    contracts: Sequence[Contract], rng: Random, *, can_all_tie: bool
) -> dict[Contract, int]:
    ties: defaultdict[Fraction | None, list[Contract]] = defaultdict(list)
    for contract in sorted(contracts, key=lambda each: (each.tiebreak, each.id)):
        ties[None if can_all_tie else Fraction(contract.value, contract.duration)].append(contract)
    numbers = iter(rng.sample(range(TIEBREAKS), len(contracts)))
    fresh: dict[Contract, int] = {}
    for tied in ties.values():
        fresh.update(zip(tied, sorted(next(numbers) for _ in tied), strict=True))
    return fresh
