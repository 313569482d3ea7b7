"""OPT as an integer program of size O(n), in whole numbers.

Load peaks only just before something ends, and a peak matters only if all the contracts there
would overload the resource. Those peaks are the checkpoints; a contract spans a run of them.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from itertools import groupby

from tempsec_ref.model.scaling import SortKey, common_denominator, common_divisor, scaled, sort_key
from tempsec_ref.offline.results import Price
from tempsec_ref.proved.contracts import Contract, Number, Offers, Setting


@dataclass(frozen=True, slots=True)
class Checkpoint:
    """At `instant`, the load on `resource`, multiplied by `scale`, may not exceed `limit`."""

    resource: str
    instant: Number
    limit: int
    scale: int


@dataclass(frozen=True, slots=True)
class Column:
    """A contract, with the amount that it adds to each run of checkpoints."""

    contract: Contract
    value: int
    spans: tuple[tuple[range, int], ...]


@dataclass(frozen=True, slots=True)
class Timeline:
    """Take at most one column of each group. A column's value counts in steps of `unit`."""

    checkpoints: Sequence[Checkpoint]
    columns: Sequence[Column]
    groups: Sequence[range]
    unit: Fraction

    def prices(self, rates: Sequence[Number]) -> list[Price]:
        """Translate a rate for each checkpoint into the instance's own units."""
        return [
            Price(resource=each.resource, instant=each.instant, price=rate * self.unit * each.scale)
            for each, rate in zip(self.checkpoints, rates, strict=True)
            if rate
        ]


def make_timeline(offers: Offers, setting: Setting) -> Timeline:
    """Set up the program for offers that are in order of arrival."""
    contracts = [contract for offer in offers for contract in offer]
    users: defaultdict[str, list[tuple[Contract, Number]]] = defaultdict(list)
    for contract in contracts:
        for resource, amount in contract.demand:
            users[resource].append((contract, amount))
    checkpoints: list[Checkpoint] = []
    spans: defaultdict[Contract, list[tuple[range, int]]] = defaultdict(list)
    for resource, uses in users.items():
        scale = common_denominator([setting.limit(resource), *(amount for _, amount in uses)])
        limit, offset = scaled(setting.limit(resource), scale), len(checkpoints)
        instants = list(_overloaded_peaks(resource, uses, setting))
        checkpoints += [Checkpoint(resource, instant, limit, scale) for instant in instants]
        keys = list(map(sort_key, instants))
        for contract, amount in uses:
            if held := _instants_held(contract, resource, keys, setting):
                span = range(offset + held.start, offset + held.stop)
                spans[contract].append((span, scaled(amount, scale)))
    unit = common_divisor([contract.value for contract in contracts]) or Fraction(1)
    columns = [Column(each, each.value // unit, tuple(spans[each])) for each in contracts]
    groups: list[range] = []
    for offer in offers:
        start = groups[-1].stop if groups else 0
        groups.append(range(start, start + len(offer)))
    return Timeline(checkpoints, columns, groups, unit)


def _instants_held(
    contract: Contract, resource: str, instants: Sequence[SortKey], setting: Setting
) -> range:
    """Return the places at which a contract holds a resource, among the keys of some instants."""
    first = bisect_left(instants, sort_key(contract.arrival))
    if resource in setting.budgets:
        return range(first, len(instants))
    find_end = bisect_left if setting.half_open else bisect_right
    end = sort_key(contract.arrival + contract.duration)
    return range(first, find_end(instants, end, lo=first))


def _overloaded_peaks(
    resource: str, uses: Sequence[tuple[Contract, Number]], setting: Setting
) -> Iterator[Number]:
    endings: list[tuple[Number, Number]] = []
    load: Number = 0
    previous: Number = 0
    for instant, starting in groupby(uses, key=lambda use: use[0].arrival):
        if endings and not setting.covers(endings[0][0], instant):
            if load > setting.limit(resource):
                yield previous
            while endings and not setting.covers(endings[0][0], instant):
                load -= heappop(endings)[1]
        for contract, amount in starting:
            load += amount
            if resource not in setting.budgets:
                heappush(endings, (instant + contract.duration, amount))
        previous = instant
    if load > setting.limit(resource):
        yield previous


def independent_parts(timeline: Timeline) -> list[Offers]:
    """Split the offers into stretches of time that share no checkpoint, smallest first."""
    last_starter: dict[int, int] = {}
    touched = [
        [span for column in group for span, _ in timeline.columns[column].spans]
        for group in timeline.groups
    ]
    # Some span starts at every checkpoint, and later items start at later checkpoints. So the last
    # item to start at a span's last checkpoint is the last that the span can meet.
    for place, spans in enumerate(touched):
        for span in spans:
            last_starter[span.start] = place
    parts: list[list[list[Contract]]] = []
    reach = -1
    for place, (group, spans) in enumerate(zip(timeline.groups, touched, strict=True)):
        if place > reach:
            parts.append([])
        parts[-1].append([timeline.columns[column].contract for column in group])
        reach = max([reach, *(last_starter[span[-1]] for span in spans)])
    return sorted(parts, key=len)
