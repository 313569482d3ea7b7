"""Write a history in which decisions sit on a boundary.

A random item is rarely near the cut-off, so a program that has miscounted a little would still get
it right. The writer therefore follows the algorithm as it is written, and can aim an item at any
place in the ranking, and at the instant of a release. This only aims: the right answers come from
the engine.
"""

from bisect import bisect_left
from fractions import Fraction
from heapq import heappop, heappush
from random import Random

from tempsec_ref.oracle.conform.cases.history_numbers import HistoryNumbers
from tempsec_ref.oracle.conform.cases.merits import Merit, PlannedItem
from tempsec_ref.oracle.protocol.margins import PARTS

_CLEAR_PARTS = PARTS * 4 // 5
_COIN_MARGIN = Fraction(10, PARTS)


class _Ranking:
    """The items seen, best first, and a mark that knows the total weight before it."""

    def __init__(self) -> None:
        self.keys: list[int] = []
        self.weights: list[int] = []
        self.items: list[PlannedItem] = []
        self.mark = self.total = 0

    def insert(self, place: int, key: int, item: PlannedItem) -> None:
        self.keys.insert(place, key)
        self.weights.insert(place, weight := item.load * item.duration)
        self.items.insert(place, item)
        if place < self.mark:
            self.mark, self.total = self.mark + 1, self.total + weight

    def places_below(self, bound: int) -> int:
        """Count the places at which the better items' weights sum to less than the bound."""
        while self.mark < len(self.weights) and self.total < bound:
            self.mark, self.total = self.mark + 1, self.total + self.weights[self.mark]
        while self.mark and self.total - self.weights[self.mark - 1] >= bound:
            self.mark, self.total = self.mark - 1, self.total - self.weights[self.mark - 1]
        return self.mark + (self.total < bound)


class Writer:
    """Time does not pass `latest`. Until the `end`, it keeps room for an item at time 1."""

    def __init__(self, numbers: HistoryNumbers, rng: Random) -> None:
        self.numbers, self.rng, self._ranking = numbers, rng, _Ranking()
        self.items: list[PlannedItem] = []
        self.releases: list[tuple[int, int]] = []
        """A heap of the first tick without an item, and its load."""
        self.free, self.items_left, self.strains = numbers.capacity, 0, False
        self.latest = self._last_tick = numbers.horizon - numbers.step
        has_time_to_spare = numbers.horizon > 2 * numbers.gamma
        self._free_at_last_tick = self.free - (has_time_to_spare or not numbers.kind.is_drawn)
        self._is_closed = numbers.parameters.interval == "closed"
        self._spelt: set[int] = set()
        self.now = -1
        self.move_to(0)

    @property
    def inside(self) -> int:
        """How many places in the ranking are tentative, and clearly so in doubles."""
        return self._ranking.places_below(self._inside_bound)

    @property
    def outside(self) -> int:
        """The first place that is as clearly not tentative."""
        return self._ranking.places_below(self._outside_bound)

    def move_to(self, tick: int, *, or_later: bool = False) -> None:
        """Let time pass to the step before a tick, or after it."""
        numbers, step = self.numbers, self.numbers.step
        tick = min(tick + -tick % step if or_later else tick - tick % step, self.latest)
        if tick > self.now:
            self.now, (top, bottom) = tick, numbers.allowance(tick)
            margin = 0
            if numbers.is_float and numbers.problem != "packing":
                margin = top + (numbers.horizon if numbers.problem == "lengths" else 1) * bottom
                top, bottom = top * _CLEAR_PARTS, bottom * _CLEAR_PARTS
            top += 0 if numbers.problem == "identical" else bottom - 1  # the cut-off rounds down
            self._inside_bound = (top - margin) // bottom
            self._outside_bound = (top + margin) // bottom
        while self.releases and self.releases[0][0] <= self.now:
            self.free += heappop(self.releases)[1]

    def end(self) -> None:
        """Go to time 1."""
        self.latest = self._last_tick = self.numbers.horizon
        self._free_at_last_tick = self.numbers.capacity
        self.move_to(self.latest, or_later=True)

    def next_growth(self) -> int:
        """Return the first tick at which one more place is tentative, or 0 if it is no target."""
        numbers = self.numbers
        if numbers.step > 1 or numbers.parameters.arrival_cdf:
            return 0
        self._ranking.places_below(self._inside_bound)
        total, flow = self._ranking.total, numbers.flow
        return -(-(total + 1) // flow) if numbers.problem == "identical" else total // flow + 1

    def offer_any(self, merit: float) -> bool:
        """Offer an item whose merit is this far from the worst to the best."""
        load, duration = self._draw(self.numbers.loads), self._draw(self.numbers.durations)
        return self._offer(self.numbers.merits.at(merit, load * duration), load, duration)

    def offer_tentative(self, duration: int = 0) -> bool:
        """Offer one that is tentative. It beats the cut-off by little, to leave room for more."""
        inside = self.inside
        lean = self.rng.random() * min(1, 2 * inside / (inside + self.items_left + 1))
        return self.offer_within(0, inside - 1, lean, duration)

    def offer_within(self, first: int, last: int, lean: float, duration: int = 0) -> bool:
        """Offer one that comes to a place from `first` to `last`, leaning 0 towards the last."""
        numbers, ranked = self.numbers, self._ranking.items
        if not 0 <= first <= last <= len(ranked):
            return False
        above = ranked[first - 1] if first else None
        below = ranked[last] if last < len(ranked) else None
        # Fill the last room exactly, or ask for just too much.
        load = min(self._draw(numbers.loads), self.free or numbers.loads.step)
        duration = duration or self._draw(numbers.durations)
        if merit := numbers.merits.between(below, above, load * duration, lean):
            return self._offer(merit, load, duration)
        for twin in filter(None, (below, above)):  # a copy ties, whatever the numbers are
            if (order := numbers.merits.order_between(below, above, twin.level, lean)) is not None:
                return self._offer((twin.value, twin.level, order), twin.load, twin.duration)
        return False

    def offer_to_the_tick(self) -> None:
        """Make the better items last just up to the cut-off, or one tick less."""
        numbers, ranking, place = self.numbers, self._ranking, self.inside - 1
        if numbers.problem == "lengths" and not numbers.is_float and place >= 0:
            before = ranking.total - sum(ranking.weights[place : ranking.mark])
            duration = self._inside_bound - before - self.rng.randrange(2)
            if 0 < duration <= numbers.gamma:
                self.offer_within(0, place, self.rng.random() / 16, duration)

    def _draw(self, sizes: range) -> int:
        if sizes[0] == sizes[-1]:
            return sizes[0]
        return self.rng.randrange(sizes.start, sizes.stop, sizes.step)

    def _offer(self, merit: Merit, load: int, duration: int) -> bool:
        """Add an item, unless its rank is taken or its fate is not clear in doubles."""
        numbers, ranking, (value, level, order) = self.numbers, self._ranking, merit
        key = -(level << numbers.merits.order_bits) - order
        place = bisect_left(ranking.keys, key)
        is_tentative = place < self.inside
        if not self.items_left or ranking.keys[place : place + 1] == [key] or order in self._spelt:
            return False
        if numbers.is_float:
            if level > numbers.merits.most or (not is_tentative and place < self.outside):
                return False
            duration = numbers.duration_of_level.setdefault(level, duration)
            value = level * load * duration
        coin = None
        if numbers.problem == "packing":
            room = Fraction(*numbers.allowance(self.now)) - sum(ranking.weights[:place])
            x = room / (load * duration)
            is_tentative = (coin := self._coin_beside(x)) < x
        if is_tentative and load <= self.free and not self._hold(load, duration):
            return False
        if numbers.kind.letters:  # the order is the id
            self._spelt.add(order)
        item = PlannedItem(self.now, value, load, duration, level, order, coin, self.strains)
        ranking.insert(place, key, item)
        self.items.append(item)
        self.items_left -= 1
        return True

    def _hold(self, load: int, duration: int) -> bool:
        """Accept an item, unless it would take the room that is kept for the end."""
        release = self.now + duration * self.numbers.unit + self._is_closed
        if release > self._last_tick:
            if load > self._free_at_last_tick:
                return False
            self._free_at_last_tick -= load
        self.free -= load
        heappush(self.releases, (release, load))
        return True

    def _coin_beside(self, x: Fraction) -> Fraction:
        """Draw a coin that gives away a small error in x, which is not yet cut to 0 or 1."""
        if not -2 < x < 3:
            return Fraction(self.rng.randint(1, 15), 16)
        if x <= 2 * _COIN_MARGIN:
            return 4 * _COIN_MARGIN * self.numbers.is_float
        if x >= 1 - 2 * _COIN_MARGIN:
            return 1 - 4 * _COIN_MARGIN
        return x + self.rng.choice([-1, self.numbers.is_float]) * _COIN_MARGIN
