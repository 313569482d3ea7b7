"""Make a failing instance smaller and plainer while it keeps failing."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, compress, takewhile
from operator import or_
from string import ascii_lowercase

from pydantic import ValidationError

from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import Instance, PackingInstance
from tempsec_ref.model.items import Item
from tempsec_ref.offline.deadline import Deadline

Probe = Callable[[Instance], Instance | None]
"""Returns as short a start of an instance as fails in the same way, or None if it passes."""

_Changes = Mapping[str, object]
_PLAIN_DENOMINATORS = (1, 2, 4, 10, 100)
_TRY_PAIRS_UP_TO = 12


def shrink(instance: Instance, probe: Probe, deadline: Deadline) -> Instance:
    """Return the simplest failing instance that is found before no change helps or time is up."""

    def attempt(changes: _Changes) -> bool:
        nonlocal instance
        if (simpler := _apply(instance, changes)) and (failing := probe(simpler)):
            instance = failing
            return True
        return False

    def attempt_each(proposals: Iterable[_Changes]) -> bool:
        return any(map(attempt, takewhile(lambda _: not deadline.has_passed, proposals)))

    while not deadline.has_passed:
        attempt_each({"items": kept} for kept in _items_that_affect_the_last(instance))
        for size in _halvings(max(len(instance.items) // 2, 1)):
            while attempt_each(_with_fewer_slots(instance, size)):
                pass
            start = 0
            while start < len(instance.items) and not deadline.has_passed:
                items = instance.items
                if not attempt({"items": [*items[:start], *items[start + size :]]}):
                    start += size
        if not attempt_each(_changes(instance)):
            break
    return instance


def fewest(
    cases: Sequence[Instance], fails: Callable[[Sequence[Instance]], bool], deadline: Deadline
) -> Sequence[Instance]:
    """Return as few of some cases as are found to be enough for a failure."""
    for size in _halvings(len(cases) // 2):
        start = 0
        while start < len(cases) and not deadline.has_passed:
            if fails(rest := [*cases[:start], *cases[start + size :]]):
                cases = rest
            else:
                start += size
    return cases


def _apply(instance: Instance, changes: _Changes) -> Instance | None:
    with suppress(ValidationError):
        changed = instance.model_copy(update=changes)
        changed = with_items(changed, changed.arrivals())
        is_shorter = len(changed.items) < len(instance.items)
        if changed.items and (is_shorter or _complexity(changed) < _complexity(instance)):
            return changed
    return None


def _complexity(instance: Instance) -> tuple[int, int, int, str]:
    text = instance.model_dump_json(exclude_none=True)
    return len(instance.items), getattr(instance, "capacity", 0), len(text.encode()), text


def _items_that_affect_the_last(instance: Instance) -> Iterator[list[Item]]:
    """Yield the items that may still hold, and those that are better: cuts that halving misses."""
    items: Sequence[Item] = instance.items
    if len(items) <= _TRY_PAIRS_UP_TO:
        return
    contracts = [offer[0] for offer in instance.offers()]
    last = contracts[-1]
    recent = [each.arrival + each.duration >= last.arrival for each in contracts]
    better = [each.value * last.duration >= last.value * each.duration for each in contracts]
    for marks in (recent, better, map(or_, recent, better)):
        yield list(compress(items, marks))


def _with_fewer_slots(instance: Instance, count: int) -> Iterator[_Changes]:
    """Drop items together with the slots that they may only be there to fill."""
    items: Sequence[Item] = instance.items
    if not isinstance(instance, PackingInstance) and count < min(instance.capacity, len(items)):
        for kept in ([*items[: -count - 1], items[-1]], [items[0], *items[count + 1 :]]):
            # Fewer slots also lower the cut-off, which arriving later makes up for.
            for delay in dict.fromkeys((Fraction(0), 1 - kept[-1].arrival)):
                later = [{**dict(item), "arrival": item.arrival + delay} for item in kept]
                yield {"capacity": instance.capacity - count, "items": later}


def _with_fewer_resources(instance: Instance) -> Iterator[_Changes]:
    """Drop resources together with all demands for them."""
    if isinstance(instance, PackingInstance):
        names = [*instance.capacities, *instance.budgets]
        for size in _halvings(len(names) // 2):
            for start in range(0, len(names), size):
                yield _without_resources(instance.model_dump(), names[start : start + size])


def _without_resources(fields: _Changes, names: Sequence[str]) -> _Changes:
    changed = dict(fields)
    for field, value in fields.items():
        if isinstance(value, dict) and field in ("capacities", "budgets", "demand"):
            changed[field] = {name: value[name] for name in value if name not in names}
        elif isinstance(value, tuple) and field in ("items", "options"):
            changed[field] = [_without_resources(each, names) for each in value]
    return changed


def _changes(instance: Instance) -> Iterator[_Changes]:
    items: Sequence[Item] = instance.items
    yield from _with_fewer_resources(instance)
    yield from _tighter_settings(instance)
    # An item may be needed only to use up capacity, or time; shrink those together with it.
    for tighter in _tighter_settings(instance):
        yield from ({**tighter, "items": kept} for kept in _without_one(items))
    if len(items) <= _TRY_PAIRS_UP_TO:
        yield from ({"items": kept} for kept in combinations(items, max(len(items) - 2, 0)))
        for kept in _without_one(items):
            for factor in (Fraction(1, 2), Fraction(len(kept), len(items))):
                yield {
                    "items": [
                        item.model_copy(update={"arrival": item.arrival * factor}) for item in kept
                    ]
                }
    yield from _plainer_settings(instance)
    yield from ({"items": plainer} for plainer in _plainer_items(items))


def _halvings(count: int) -> Iterator[int]:
    return (count >> shift for shift in range(count.bit_length()))


def _without_one(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    return ([*items[:place], *items[place + 1 :]] for place in range(len(items)))


def _tighter_settings(instance: Instance) -> Iterator[_Changes]:
    if isinstance(instance, PackingInstance):
        for name, size in instance.capacities.items():
            yield from (
                {"capacities": {**instance.capacities, name: less}} for less in (size / 2, size - 1)
            )
    else:
        yield from (
            {"capacity": less}
            for less in sorted({1, instance.capacity // 2, instance.capacity - 1})
        )
    yield {"gamma": instance.gamma * 2}


def _plainer_settings(instance: Instance) -> Iterator[_Changes]:
    yield from ({"clock": None}, {"arrival_cdf": None}, {"seed": 0})
    for name, value in instance:
        if isinstance(value, Fraction):
            yield from ({name: plainer} for plainer in _plainer(value))
    if isinstance(instance, PackingInstance):
        for field, limits in (("capacities", instance.capacities), ("budgets", instance.budgets)):
            for name, size in limits.items():
                yield {field: _without(limits, name)}
                yield from ({field: {**limits, name: plainer}} for plainer in _plainer(size))


def _plainer_items(items: Sequence[Item]) -> Iterator[Sequence[object]]:
    fields = [dict(item) for item in items]
    yield [{**each, "id": name} for each, name in zip(fields, _names(len(items)), strict=True)]
    for name in ("id", "tiebreak", "value"):
        if all(each[name] is not None for each in fields):
            ordered = sorted({each[name] for each in fields})
            labels = _names(len(ordered)) if name == "id" else range(1, len(ordered) + 1)
            label_of = dict(zip(ordered, labels, strict=True))
            yield [{**each, name: label_of[each[name]]} for each in fields]
    for place, item in enumerate(items):
        for plainer in ({**dict(item), "duration": None}, *_plainer_fields(item.model_dump())):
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
    elif isinstance(value, dict):
        for name, part in value.items():
            if isinstance(part, dict):
                yield from ({**value, name: _without(part, resource)} for resource in part)
            yield from ({**value, name: plainer} for plainer in _plainer_fields(part))
    elif isinstance(value, tuple):
        for place, part in enumerate(value):
            yield (*value[:place], *value[place + 1 :])
            yield from (
                (*value[:place], plainer, *value[place + 1 :]) for plainer in _plainer_fields(part)
            )


def _plainer(number: Fraction) -> list[Fraction]:
    rounded = (Fraction(round(number * size), size) for size in _PLAIN_DENOMINATORS)
    return [each for each in dict.fromkeys((Fraction(1), *rounded)) if each != number]


def _without(mapping: Mapping[str, object], name: str) -> dict[str, object]:
    return {key: value for key, value in mapping.items() if key != name}
