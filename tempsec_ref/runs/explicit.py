"""An instance with nothing left to default, as another implementation should receive it."""

from collections.abc import Iterable, Mapping
from typing import TypeVar, cast

from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import Instance, PackingInstance

_Instance = TypeVar("_Instance", bound=Instance)


def made_explicit(instance: _Instance) -> _Instance:
    """Put the items in decision order, and fill in every tiebreak, coin and ε."""
    return _updated(instance, _filled_in(instance))


def _filled_in(instance: Instance) -> dict[str, object]:
    if isinstance(instance, PackingInstance):
        requests = [(item, instance.request(item)) for item in instance.arrivals()]
        items = [
            {**dict(item), "tiebreak": full.tiebreak, "coin": full.coin} for item, full in requests
        ]
        return {"items": items, "epsilon": epsilon_of(instance)}
    pairs = zip(instance.arrivals(), instance.offers(), strict=True)
    return {"items": [{**dict(item), "tiebreak": offer[0].tiebreak} for item, offer in pairs]}


def with_items(instance: _Instance, items: Iterable[object]) -> _Instance:
    """Return the same setting with other items."""
    return _updated(instance, {"items": tuple(items)})


def _updated(instance: _Instance, changes: Mapping[str, object]) -> _Instance:
    changed = instance.model_copy(update=changes)
    # mypy widens a method called on a type variable to the whole union.
    return cast(_Instance, changed)
