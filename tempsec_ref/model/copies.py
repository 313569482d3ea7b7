"""Copies of an instance: with other fields, with other items, or with nothing left to default."""

from collections.abc import Iterable
from typing import cast

from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import Instance, PackingInstance, SomeInstance


def with_fields(instance: SomeInstance, **fields: object) -> SomeInstance:
    """Return a validated copy with some fields replaced."""
    # mypy widens a method called on a type variable to the whole union.
    return cast(SomeInstance, instance.model_copy(update=fields))


def with_items(instance: SomeInstance, items: Iterable[object]) -> SomeInstance:
    """Return the same parameters with other items."""
    return with_fields(instance, items=tuple(items))


def made_explicit(instance: SomeInstance) -> SomeInstance:
    """Put the items in decision order, and fill in every tiebreak, coin and ε."""
    return with_fields(instance, **_defaults(instance))


def _defaults(instance: Instance) -> dict[str, object]:
    if isinstance(instance, PackingInstance):
        requests = [(item, instance.request(item)) for item in instance.arrivals()]
        items = [
            {**dict(item), "tiebreak": full.tiebreak, "coin": full.coin} for item, full in requests
        ]
        return {"items": items, "epsilon": epsilon_of(instance)}
    pairs = zip(instance.arrivals(), instance.offers(), strict=True)
    return {"items": [{**dict(item), "tiebreak": offer[0].tiebreak} for item, offer in pairs]}
