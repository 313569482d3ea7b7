"""The value or density that a new item must beat to be tentative, in Algorithms 1 and 3."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from heapq import heappop, heappush, merge

from tempsec_ref.model.instances import Instance, LengthsInstance, SlotInstance
from tempsec_ref.model.scaling import sort_key
from tempsec_ref.proved.contracts import Contract, Number


def merit(instance: Instance, contract: Contract) -> Number:
    """Return an item's value, or in Algorithm 3, which ranks by that, its density."""
    is_density = isinstance(instance, LengthsInstance)
    return Fraction(contract.value, contract.duration) if is_density else contract.value


def thresholds(
    instance: SlotInstance, instants: Iterable[Number] = ()
) -> Iterator[tuple[Number, Number | None]]:
    """Yield each arrival time, and each of the sorted `instants`, with the merit to beat then.

    That is the merit of the earlier item which, from the best down, fills ⌊tB/γ⌋ or αtB. It is 0
    while the earlier items fall short, and None while there is no room at all.
    """
    items = [contract for (contract,) in instance.offers()]
    merits = [merit(instance, item) for item in items]
    worst_first = sorted(range(len(items)), key=lambda item: sort_key(merits[item]))
    places = {item: place for place, item in enumerate(worst_first)}
    sizes = [items[item].duration for item in worst_first]
    inside: list[int] = []  # the places of the items that fill the room, worst on top
    outside: list[int] = []  # those of the rest, negated, best on top
    filled: Number = 0
    arrivals = ((item.arrival, places[number]) for number, item in enumerate(items))
    for now, place in merge(arrivals, ((now, None) for now in instants), key=lambda each: each[0]):
        room = _room(instance, now)
        while inside and filled - sizes[inside[0]] >= room:
            filled -= sizes[inside[0]]
            heappush(outside, -heappop(inside))
        while outside and filled < room:
            filled += sizes[-outside[0]]
            heappush(inside, -heappop(outside))
        yield now, None if room == 0 else 0 if filled < room else merits[worst_first[inside[0]]]
        if place is not None and inside and place > inside[0]:
            filled += sizes[place]
            heappush(inside, place)
        elif place is not None:
            heappush(outside, -place)


def _room(instance: SlotInstance, now: Number) -> Number:
    """Return the total duration that the tentative items may fill."""
    share = instance.elapsed(now) * instance.capacity
    if isinstance(instance, LengthsInstance):
        return instance.alpha * share
    return share // instance.gamma * instance.gamma
