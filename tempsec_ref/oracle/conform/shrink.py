"""Make a failing instance smaller and plainer while it keeps failing."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, compress, takewhile
from operator import or_

from pydantic import ValidationError

from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import Instance, PackingInstance
from tempsec_ref.model.items import Item
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.plainer import (
    Changes,
    plainer_items,
    plainer_settings,
    plainer_throughout,
)

Probe = Callable[[Instance], Instance | None]
"""Returns as short a start of an instance as fails in the same way, or None if it passes."""

_TRY_PAIRS_UP_TO = 12


def shrink(instance: Instance, probe: Probe, deadline: Deadline) -> Instance:
    """Return the simplest failing instance that is found before no change helps or time is up."""
    shrinker = _Shrinker(instance, probe, deadline)
    while not deadline.has_passed:
        shrinker.drop_items()
        if not shrinker.attempt_each(_changes(shrinker.instance)):
            break
    return shrinker.instance


class _Shrinker:
    def __init__(self, instance: Instance, probe: Probe, deadline: Deadline) -> None:
        self.instance, self._probe, self._deadline = instance, probe, deadline

    def drop_items(self) -> None:
        self.attempt_each({"items": kept} for kept in _items_that_affect_the_last(self.instance))
        # A long case may use up all the time below, and should not keep its long numbers.
        is_long = len(self.instance.items) > _TRY_PAIRS_UP_TO
        while is_long and self.attempt_each(plainer_throughout(self.instance)):
            pass
        for size in _halvings(max(len(self.instance.items) // 2, 1)):
            while self.attempt_each(_with_fewer_slots(self.instance, size)):
                pass
            start = 0
            while start < len(items := self.instance.items) and not self._deadline.has_passed:
                if not self._attempt({"items": [*items[:start], *items[start + size :]]}):
                    start += size

    def attempt_each(self, proposals: Iterable[Changes]) -> bool:
        """Keep the first change that is simpler and still fails, and tell whether there is one."""
        in_time = takewhile(lambda _: not self._deadline.has_passed, proposals)
        return any(map(self._attempt, in_time))

    def _attempt(self, changes: Changes) -> bool:
        if (simpler := _apply(self.instance, changes)) and (failing := self._probe(simpler)):
            self.instance = failing
            return True
        return False


def fewest(
    cases: Sequence[Instance], fails: Callable[[Sequence[Instance]], bool], deadline: Deadline
) -> Sequence[Instance]:
    """Return as few of some cases as are found to be enough for a failure.

    The first of the shortest ending that fails is needed. The search then goes on after it.
    """
    needed: list[Instance] = []
    while cases and not deadline.has_passed:
        too_few, enough = 0, len(cases)
        while enough - too_few > 1 and not deadline.has_passed:
            # Short endings are the quickest to play, so double their length before halving a range.
            count = min(2 * too_few or 1, (too_few + enough) // 2)
            if fails([*needed, *cases[-count:]]):
                enough = count
            else:
                too_few = count
        first, *cases = cases[-enough:]
        needed.append(first)
        if cases and fails(needed):
            return needed
    return [*needed, *cases]


def _apply(instance: Instance, changes: Changes) -> Instance | None:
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


def _with_fewer_slots(instance: Instance, count: int) -> Iterator[Changes]:
    """Drop items together with the slots that they may only be there to fill."""
    items: Sequence[Item] = instance.items
    if not isinstance(instance, PackingInstance) and count < min(instance.capacity, len(items)):
        for kept in ([*items[: -count - 1], items[-1]], [items[0], *items[count + 1 :]]):
            # Fewer slots also lower the cut-off, which arriving later makes up for.
            for delay in dict.fromkeys((Fraction(0), 1 - kept[-1].arrival)):
                later = [{**dict(item), "arrival": item.arrival + delay} for item in kept]
                yield {"capacity": instance.capacity - count, "items": later}


def _with_fewer_resources(instance: Instance) -> Iterator[Changes]:
    """Drop resources together with all demands for them."""
    if isinstance(instance, PackingInstance):
        names = [*instance.capacities, *instance.budgets]
        for size in _halvings(len(names) // 2):
            for start in range(0, len(names), size):
                yield _without_resources(instance.model_dump(), names[start : start + size])


def _without_resources(fields: Changes, names: Sequence[str]) -> Changes:
    changed = dict(fields)
    for field, value in fields.items():
        if isinstance(value, dict) and field in ("capacities", "budgets", "demand"):
            changed[field] = {name: value[name] for name in value if name not in names}
        elif isinstance(value, tuple) and field in ("items", "options"):
            changed[field] = [_without_resources(each, names) for each in value]
    return changed


def _changes(instance: Instance) -> Iterator[Changes]:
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
                yield {"items": [{**dict(it), "arrival": it.arrival * factor} for it in kept]}
    yield from plainer_settings(instance)
    yield from plainer_throughout(instance)
    yield from ({"items": plainer} for plainer in plainer_items(items))


def _halvings(count: int) -> Iterator[int]:
    return (count >> shift for shift in range(count.bit_length()))


def _without_one(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    return ([*items[:place], *items[place + 1 :]] for place in range(len(items)))


def _tighter_settings(instance: Instance) -> Iterator[Changes]:
    if isinstance(instance, PackingInstance):
        for name, size in instance.capacities.items():
            for less in (size / 2, size - 1):
                yield {"capacities": {**instance.capacities, name: less}}
    else:
        for slots in sorted({1, instance.capacity // 2, instance.capacity - 1}):
            yield {"capacity": slots}
    yield {"gamma": instance.gamma * 2}
