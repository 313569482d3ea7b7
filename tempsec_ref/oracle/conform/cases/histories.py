"""Long histories in which decisions sit on a boundary.

A random item is rarely near the cut-off, so a program that has miscounted a little would still get
it right. A history therefore follows the algorithm as it is written, and aims items at the last
tentative place and the next, at the last free slot and one more, and at the instant of a release.
This only aims: the right answers come from the engine.
"""

from bisect import bisect_left
from fractions import Fraction
from heapq import heappop, heappush
from random import Random

from tempsec_ref.model.instances import Instance
from tempsec_ref.oracle.conform.cases.history_numbers import HistoryNumbers, PlannedItem
from tempsec_ref.oracle.protocol.margins import PARTS

_CLEAR_PARTS = PARTS * 4 // 5
_COIN_MARGIN = Fraction(10, PARTS)
_LAST_ITEMS = 10
_ITEMS_AT_THE_END = 4
_NEARBY_PLACES = 8


def history(numbers: HistoryNumbers, length: int, rng: Random) -> Instance:
    """Write a history that runs to time 1."""
    kind, body = numbers.kind, length - min(_ITEMS_AT_THE_END, -(-length // 10))
    writer = _HistoryWriter(numbers, body, rng)
    merit, time = kind.merit(rng), kind.time(rng)
    start = numbers.horizon * kind.start
    span = numbers.horizon - start if kind.span is None else numbers.gamma * kind.span
    # The highest scores are kept for the items that are aimed.
    scores, has_filled = 2**numbers.bits * 7 // 8, False
    writer.move_to(int(start))
    for _ in range(4 * body):
        if not writer.items_left:
            break
        share = len(writer.items) / body
        # A little ahead, as nothing is tentative at time 0.
        until = int(start + time(min(share + 2 / body, 1)) * span)
        if share >= kind.lead_in:
            if not has_filled and writer.items_left <= writer.vacancies + _LAST_ITEMS:
                has_filled = True
                writer.aim_at_cutoff(numbers.horizon if writer.is_full else until)
                writer.aim_at_capacity(numbers.horizon)
                writer.aim_at_cutoff(numbers.horizon if writer.is_full else until)
            elif rng.random() < 0.3:
                writer.aim_at_cutoff(until)
            elif rng.random() * max(writer.vacancies, 4) < 0.6:
                writer.aim_at_capacity(until)
        writer.move_to(until)
        if not writer.offer(int(merit(share) * scores) + rng.randrange(scores // length + 1)):
            writer.move_to(writer.now + numbers.step)
            writer.offer_below_cutoff()
    writer.aim_at_last_cutoff(length)
    return numbers.instance(writer.items)


class _Ranking:
    """The items seen, best first, and a mark that knows the total weight before it."""

    def __init__(self) -> None:
        self.keys: list[int] = []
        self.weights: list[int] = []
        self.mark = self.total = 0

    def insert(self, place: int, score: int, weight: int) -> None:
        self.keys.insert(place, -score)
        self.weights.insert(place, weight)
        if place < self.mark:
            self.mark, self.total = self.mark + 1, self.total + weight

    def places_below(self, bound: int) -> int:
        """Count the places at which the better items' weights sum to less than the bound."""
        while self.mark < len(self.weights) and self.total < bound:
            self.mark, self.total = self.mark + 1, self.total + self.weights[self.mark]
        while self.mark and self.total - self.weights[self.mark - 1] >= bound:
            self.mark, self.total = self.mark - 1, self.total - self.weights[self.mark - 1]
        return self.mark + (self.total < bound)


class _HistoryWriter:
    """Until `aim_at_last_cutoff`, it stays before time 1, and keeps room for one item then."""

    def __init__(self, numbers: HistoryNumbers, length: int, rng: Random) -> None:
        self._numbers, self._rng, self._ranking = numbers, rng, _Ranking()
        self._is_packing = numbers.problem == "packing"
        self._releases: list[tuple[int, int]] = []  # the first tick without an item, and its load
        self._free = numbers.capacity
        self._last_tick, self._free_at_last_tick = numbers.horizon - numbers.step, self._free - 1
        self._allowance = Fraction(0)
        self.items: list[PlannedItem] = []
        self.now, self.items_left = 0, length

    @property
    def is_full(self) -> bool:
        return self._free == 0

    @property
    def vacancies(self) -> int:
        """About how many more items fit."""
        loads = self._numbers.loads
        return 2 * self._free // (loads[0] + loads[-1])

    def move_to(self, tick: int) -> None:
        tick = min(tick - tick % self._numbers.step, self._last_tick)
        if tick > self.now:
            self.now, self._allowance = tick, self._numbers.allowance(tick)
        while self._releases and self._releases[0][0] <= self.now:
            self._free += heappop(self._releases)[1]

    def aim_at_cutoff(self, until: int) -> None:
        """Offer the best item that is not tentative and the worst that is, while there is room."""
        if self.is_full:
            if self._releases[0][0] > until:
                return
            self.move_to(self._releases[0][0])
        growth = self._next_growth()
        is_exact = self.now < growth <= until
        self.move_to(growth - 1 if is_exact else self.now)
        self._offer_at(self._places(margin=1))
        self.move_to(growth if is_exact else self.now)
        self._offer_at(self._places(margin=-1) - 1)

    def aim_at_capacity(self, until: int) -> None:
        """Fill every slot and offer one more item, then again just before and after a release."""
        self._overfill()
        if self._releases and (release := self._releases[0][0]) <= until:
            self.move_to(release - 1)
            self._overfill()
            self.move_to(release)
            self._overfill()

    def aim_at_last_cutoff(self, length: int) -> None:
        """End at time 1, where a program that has discarded one item too many accepts wrongly."""
        self.items_left = length - len(self.items)
        if self.items_left > 2:
            self.move_to(self._last_tick)
            self._offer_at(self._places(margin=1))
        self._last_tick, self._free_at_last_tick = self._numbers.horizon, self._numbers.capacity
        self.move_to(self._last_tick)
        outside, inside = self._places(margin=1), self._places(margin=-1) - 1
        self._offer_at_first_of(range(outside, outside + _NEARBY_PLACES))
        self._offer_at_first_of(range(inside, inside - _NEARBY_PLACES, -1))
        for _ in range(10 * self.items_left):
            self._offer_at(self._rng.randrange(self._places(margin=-1) or 1))

    def offer_below_cutoff(self) -> None:
        """Offer an item that is not tentative, if there can be one."""
        first, last = self._places(margin=1), len(self._ranking.keys)
        self._offer_at(self._rng.randint(min(first, last), last))

    def offer(self, score: int, *, is_brief: bool = False) -> bool:
        """Add an item, unless its score is taken or its fate is not clear in doubles."""
        numbers, ranking = self._numbers, self._ranking
        place = bisect_left(ranking.keys, -score)
        is_tentative = place < self._places(margin=-1)
        is_unclear = numbers.is_float and not is_tentative and place < self._places(margin=1)
        is_taken = ranking.keys[place : place + 1] == [-score]
        if not self.items_left or is_unclear or is_taken or score >> numbers.bits:
            return False
        load, duration, coin = 1, numbers.draw_duration(score, is_brief=is_brief), None
        if self._is_packing:
            load = self._rng.choice(numbers.loads)
            if is_tentative:  # fill the last room exactly, or ask for just too much
                load = min(load, max(self._free, 1))
            x = (self._allowance - sum(ranking.weights[:place])) / (load * duration)
            coin = self._coin_beside(x)
            is_tentative = coin < x
        if is_tentative and load <= self._free and not self._hold(load, duration):
            return False
        ranking.insert(place, score, load * duration)
        self.items.append(PlannedItem(self.now, score, load, duration, coin))
        self.items_left -= 1
        return True

    def _hold(self, load: int, duration: int) -> bool:
        """Accept an item, unless it would take the room that is kept for the end."""
        numbers = self._numbers
        release = self.now + duration * numbers.unit + (numbers.parameters.interval == "closed")
        if release > self._last_tick:
            if load > self._free_at_last_tick:
                return False
            self._free_at_last_tick -= load
        self._free -= load
        heappush(self._releases, (release + -release % numbers.step, load))
        return True

    def _overfill(self) -> None:
        for _ in range(2 * self._free + 4):
            was_full, places = self.is_full, self._places(margin=-1)
            is_brief = self._free <= 2 and self._rng.random() < 0.3
            if not places or not self.items_left:
                return
            if self._offer_at(self._rng.randrange(places), is_brief=is_brief) and was_full:
                return

    def _offer_at(self, place: int, *, is_brief: bool = False) -> bool:
        keys = self._ranking.keys
        if not 0 <= place <= len(keys):
            return False
        above = -keys[place - 1] if place else 2**self._numbers.bits
        below = -keys[place] if place < len(keys) else -1
        # Near the one below, or else items at the very top would soon leave no score above them.
        reach = (above - below) // (2 if place else 16)
        score = below + max(self._rng.randint(reach // 2, reach), 1)
        return score < above and self.offer(score, is_brief=is_brief)

    def _offer_at_first_of(self, places: range) -> None:
        """Try one place after another, as the scores of two neighbours may leave none between."""
        for place in places:
            if self._offer_at(place):
                return

    def _places(self, margin: int) -> int:
        """Count the tentative places. In doubles, add the unclear ones (1) or drop them (-1)."""
        numbers, (top, bottom) = self._numbers, self._allowance.as_integer_ratio()
        if numbers.is_float and not self._is_packing:
            one = numbers.horizon if numbers.problem == "lengths" else 1
            top, bottom = top * _CLEAR_PARTS + margin * (top + one * bottom), bottom * _CLEAR_PARTS
        is_counted = numbers.problem == "identical"
        return self._ranking.places_below(top // bottom if is_counted else -(-top // bottom))

    def _next_growth(self) -> int:
        """Return the first tick at which one more place is tentative, or 0 if it is no target."""
        numbers = self._numbers
        if numbers.is_float or numbers.parameters.arrival_cdf:
            return 0
        self._places(margin=0)
        total, flow = self._ranking.total, numbers.flow
        return -(-(total + 1) // flow) if numbers.problem == "identical" else total // flow + 1

    def _coin_beside(self, x: Fraction) -> Fraction:
        """Draw a coin that gives away a small error in x, which is not yet cut to 0 or 1."""
        if not -2 < x < 3:
            return Fraction(self._rng.randint(1, 15), 16)
        if x <= 2 * _COIN_MARGIN:
            return 4 * _COIN_MARGIN * self._numbers.is_float
        if x >= 1 - 2 * _COIN_MARGIN:
            return 1 - 4 * _COIN_MARGIN
        return x + self._rng.choice([-1, self._numbers.is_float]) * _COIN_MARGIN
