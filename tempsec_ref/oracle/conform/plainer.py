"""Changes that make an instance's numbers and names plainer, for the shrinker to try."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from string import ascii_lowercase

from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Instance, PackingInstance
from tempsec_ref.model.items import Item
from tempsec_ref.model.scaling import common_divisor

Changes = Mapping[str, object]
_PLAIN_DENOMINATORS = (1, 2, 4, 10, 100)
_GRIDS = (4, 10, 100, 10**3, 10**4, 10**6, 10**9, 10**12)


def plainer_settings(instance: Instance) -> Iterator[Changes]:
    """Yield changes to one parameter."""
    yield from ({"clock": None}, {"arrival_cdf": None}, {"seed": 0})
    for name, value in instance:
        if isinstance(value, Fraction):
            yield from ({name: plainer} for plainer in _plainer(value))
    if isinstance(instance, PackingInstance):
        for field, limits in (("capacities", instance.capacities), ("budgets", instance.budgets)):
            for name, size in limits.items():
                yield {field: _without(limits, name)}
                yield from ({field: {**limits, name: plainer}} for plainer in _plainer(size))


def plainer_throughout(instance: Instance) -> Iterator[Changes]:
    """Yield changes to all items at once, which are worth a try however many there are."""
    fields = [dict(item) for item in instance.items]
    names = _names(len(fields))
    yield {"items": [{**each, "id": name} for each, name in zip(fields, names, strict=True)]}
    for name in ("id", "tiebreak", "value"):
        if all(each[name] is not None for each in fields):
            ordered = sorted({each[name] for each in fields})
            labels = _names(len(ordered)) if name == "id" else range(1, len(ordered) + 1)
            label_of = dict(zip(ordered, labels, strict=True))
            yield {"items": [{**each, name: label_of[each[name]]} for each in fields]}
    if values := [each["value"] for each in fields if each["value"]]:
        for unit in (common_divisor(values), *(max(values) / grid for grid in _GRIDS)):
            items = [{**it, "value": it["value"] and round(it["value"] / unit)} for it in fields]
            yield {"items": items}
    for grid in _GRIDS:
        items = [each | _on_grid(each, grid) for each in fields]
        yield {"clock": None, "items": items, **_on_grid({"gamma": instance.gamma}, grid)}


def _on_grid(fields: Mapping[str, object], grid: int) -> dict[str, Fraction]:
    """Round the times among some fields. Only an arrival may become 0."""
    return {
        name: Fraction(max(round(time * grid), name != "arrival"), grid)
        for name in ("gamma", "arrival", "duration")
        if isinstance(time := fields.get(name), Fraction)
    }


def plainer_items(items: Sequence[Item]) -> Iterator[Sequence[object]]:
    """Yield the items, with one thing plainer in one of them."""
    for place, item in enumerate(items):
        for plainer in ({**dict(item), "duration": None}, *_plainer_fields(item)):
            yield [*items[:place], plainer, *items[place + 1 :]]


def _names(count: int) -> Sequence[str]:
    """Return short ids in rising order."""
    if count <= len(ascii_lowercase):
        return ascii_lowercase[:count]
    return [f"{number:0{len(str(count))}}" for number in range(count)]


def _plainer_fields(value: object) -> Iterator[object]:
    """Yield copies in which one number is plainer, or one demand or option is gone."""
    if isinstance(value, Fraction):
        yield from _plainer(value)
    elif isinstance(value, Frozen | Mapping):
        parts = dict(value)
        for name, part in parts.items():
            if isinstance(value, Mapping):  # a demand
                yield _without(parts, name)
            yield from ({**parts, name: plainer} for plainer in _plainer_fields(part))
    elif isinstance(value, tuple):
        for place, option in enumerate(value):
            before, after = value[:place], value[place + 1 :]
            yield (*before, *after)
            yield from ((*before, plainer, *after) for plainer in _plainer_fields(option))


def _plainer(number: Fraction) -> list[Fraction]:
    rounded = (Fraction(round(number * size), size) for size in _PLAIN_DENOMINATORS)
    # A long number may have to stay long. The least power of ten that serves reads best.
    digits = len(str(int(number))) if number < 10**30 else 0
    large = (Fraction(10**power) for power in range(1, digits + 1) if digits > 3)
    return [each for each in dict.fromkeys((Fraction(1), *rounded, *large)) if each != number]


def _without(mapping: Mapping[str, object], name: str) -> dict[str, object]:
    return {key: value for key, value in mapping.items() if key != name}
