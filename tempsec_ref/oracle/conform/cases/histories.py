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
from tempsec_ref.oracle.conform.cases.layout import Arrival, Layout
from tempsec_ref.oracle.conform.margins import PARTS

_CLEAR_PARTS = PARTS * 4 // 5
_COIN_MARGIN = Fraction(10, PARTS)
_LAST_ITEMS = 10


def history(layout: Layout, length: int, rng: Random) -> Instance:
    """Write a history of the layout's kind."""
    kind, writer = layout.kind, _Writer(layout, rng)
    merit, time = kind.merit(rng), kind.time(rng)
    span = layout.horizon * 0.9 if kind.span is None else layout.gamma * kind.span
    # The highest scores are kept for the items that are aimed.
    scores, has_ended = 2**layout.bits * 7 // 8, False
    for _ in range(4 * length):
        share = len(writer.arrivals) / length
        if share >= 1:
            break
        until = int(time(min(share + 2 / length, 1)) * span)  # nothing is tentative at time 0
        if share >= kind.lead_in:
            if not has_ended and length - len(writer.arrivals) <= writer.vacancies + _LAST_ITEMS:
                has_ended = True
                writer.aim_at_cutoff(layout.horizon if writer.is_full else until)
                writer.aim_at_capacity(layout.horizon)
                writer.aim_at_cutoff(layout.horizon if writer.is_full else until)
            elif rng.random() < 0.3:
                writer.aim_at_cutoff(until)
            elif rng.random() * max(writer.vacancies, 4) < 0.6:
                writer.aim_at_capacity(until)
        writer.move_to(until)
        if not writer.offer(int(merit(share) * scores) + rng.randrange(scores // length + 1)):
            writer.move_to(writer.now + layout.step)
    return layout.instance(writer.arrivals[:length])


class _Ranking:
    """The items seen, best first, and a mark that knows the total size before it."""

    def __init__(self) -> None:
        self.keys: list[int] = []
        self.sizes: list[int] = []
        self.mark = self.total = 0

    def insert(self, place: int, score: int, size: int) -> None:
        self.keys.insert(place, -score)
        self.sizes.insert(place, size)
        if place < self.mark:
            self.mark, self.total = self.mark + 1, self.total + size

    def places_below(self, bound: int) -> int:
        """Count the places at which the better items' sizes sum to less than the bound."""
        while self.mark < len(self.sizes) and self.total < bound:
            self.mark, self.total = self.mark + 1, self.total + self.sizes[self.mark]
        while self.mark and self.total - self.sizes[self.mark - 1] >= bound:
            self.mark, self.total = self.mark - 1, self.total - self.sizes[self.mark - 1]
        return self.mark + (self.total < bound)


class _Writer:
    def __init__(self, layout: Layout, rng: Random) -> None:
        self._layout, self._rng, self._ranking = layout, rng, _Ranking()
        self._is_packing = layout.problem == "packing"
        self._releases: list[tuple[int, int]] = []  # the first tick without an item, and its load
        self._free = layout.capacity
        self.arrivals: list[Arrival] = []
        self.now = 0

    @property
    def is_full(self) -> bool:
        return self._free == 0

    @property
    def vacancies(self) -> int:
        """About how many more items fit."""
        sizes = self._layout.sizes
        return 2 * self._free // (sizes[0] + sizes[-1]) if self._is_packing else self._free

    def move_to(self, tick: int) -> None:
        tick = min(tick, self._layout.horizon)
        self.now = max(self.now, tick - tick % self._layout.step)
        while self._releases and self._releases[0][0] <= self.now:
            self._free += heappop(self._releases)[1]

    def aim_at_cutoff(self, until: int) -> None:
        """Offer the best item that is not tentative and the worst that is, while there is room."""
        if self.is_full:
            if self._releases[0][0] > until:
                return
            self.move_to(self._releases[0][0])
        growth = self._next_growth()
        is_exact = not self._layout.is_float and self.now < growth <= until
        self.move_to(growth - 1 if is_exact else self.now)
        self._offer_at(self._places(margin=1))
        self.move_to(growth if is_exact else self.now)
        self._offer_at(self._places(margin=-1) - 1)

    def aim_at_capacity(self, until: int) -> None:
        """Fill the house, offer one more, and do so again just before and after a release."""
        self._overfill()
        if self._releases and (release := self._releases[0][0]) <= until:
            self.move_to(release - 1)
            self._overfill()
            self.move_to(release)
            self._overfill()

    def offer(self, score: int, *, is_brief: bool = False) -> bool:
        """Add an item, unless its score is taken or its fate is not clear in doubles."""
        layout, ranking = self._layout, self._ranking
        place = bisect_left(ranking.keys, -score)
        is_tentative = place < self._places(margin=-1)
        is_unclear = layout.is_float and not is_tentative and place < self._places(margin=1)
        if is_unclear or score >> layout.bits or ranking.keys[place : place + 1] == [-score]:
            return False
        size, load, coin = layout.size_for(score, is_brief=is_brief), 1, None
        if self._is_packing:
            size = load = min(size, max(self._free, 1))
            x = (layout.flow * self.now - sum(ranking.sizes[:place])) / size
            coin = self._coin_beside(x)
            is_tentative = coin < x
        ranking.insert(place, score, size)
        self.arrivals.append(Arrival(self.now, score, size, coin))
        if is_tentative and load <= self._free:
            self._free -= load
            release = self.now + layout.duration(size) + (not layout.is_half_open)
            heappush(self._releases, (release + -release % layout.step, load))
        return True

    def _overfill(self) -> None:
        for _ in range(2 * self._free + 4):
            was_full, places = self.is_full, self._places(margin=-1)
            is_brief = self._free <= 2 and self._rng.random() < 0.3
            if not places:
                return
            if self._offer_at(self._rng.randrange(places), is_brief=is_brief) and was_full:
                return

    def _offer_at(self, place: int, *, is_brief: bool = False) -> bool:
        keys = self._ranking.keys
        if not 0 <= place <= len(keys):
            return False
        above = -keys[place - 1] if place else 2**self._layout.bits
        below = -keys[place] if place < len(keys) else -1
        # Near the one below, or else items at the very top would soon leave no score above them.
        reach = (above - below) // (2 if place else 16)
        score = below + max(self._rng.randint(reach // 2, reach), 1)
        return score < above and self.offer(score, is_brief=is_brief)

    def _places(self, margin: int) -> int:
        """Count the tentative places. In doubles, add the unclear ones (1) or drop them (-1)."""
        layout = self._layout
        top, bottom = layout.flow.numerator * self.now, layout.flow.denominator
        if layout.is_float and not self._is_packing:
            one = layout.horizon if layout.problem == "lengths" else 1
            top, bottom = top * _CLEAR_PARTS + margin * (top + one * bottom), bottom * _CLEAR_PARTS
        is_counted = layout.problem == "identical"
        return self._ranking.places_below(top // bottom if is_counted else -(-top // bottom))

    def _next_growth(self) -> int:
        """Return the first tick at which one more place is tentative."""
        self._places(margin=0)
        total, flow = self._ranking.total, self._layout.flow
        return -(-(total + 1) // flow) if self._layout.problem == "identical" else total // flow + 1

    def _coin_beside(self, x: Fraction) -> Fraction:
        if not 2 * _COIN_MARGIN < x < 1 - 2 * _COIN_MARGIN:
            return Fraction(self._rng.randint(1, 15), 16)
        return x + self._rng.choice([-1, self._layout.is_float]) * _COIN_MARGIN
