"""The numbers of a long history: its ticks, sizes and values, chosen to suit a profile."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import ceil
from random import Random
from typing import NamedTuple

from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import INSTANCE_TYPES, Instance, Problem
from tempsec_ref.oracle.conform.cases.draws import ALPHAS, ALPHAS_ABOVE_ONE, arrival_cdf
from tempsec_ref.oracle.conform.cases.kinds import HistoryKind, Trait
from tempsec_ref.oracle.conform.cases.resources import LARGEST_LOAD, Resources
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import INT64_MAX

_FLOAT_HORIZON = 3_998
"""With arrivals at even ticks and ends at odd ones, no end is within the margin of an arrival."""

_FLOAT_SHORTEST = 5
_PACKING_DURATIONS = 4
_CDF_CORNERS = 40


class PlannedItem(NamedTuple):
    """An item in whole numbers. A higher `score` is better, and `duration` is in units."""

    tick: int
    score: int
    load: int
    duration: int
    coin: Fraction | None


class HistoryNumbers:
    """Time 1 is `horizon` ticks. Arrivals are multiples of `step` ticks, and durations of `unit`.

    An item's weight is its load times its duration, and its value is its weight times a level that
    rises with its score. So the three algorithms all rank by score, and take the best items up to
    a total weight. Scores are below 2 ** `bits`. Outside `float`, boundaries fall on whole ticks.
    """

    def __init__(
        self,
        problem: Problem,
        profile: Profile,
        kind: HistoryKind,
        length: int,
        traits: Collection[Trait],
        rng: Random,
    ) -> None:
        self.problem, self.kind, self.is_float = problem, kind, profile == "float"
        self._profile, self._traits, self._rng = profile, traits, rng
        self._share = self._draw_share()
        self._levels, self.bits = kind.values, 24 if kind.letters else 52
        if self.is_float and problem == "packing":
            self._levels, self.bits = 2**11, 11  # no ties, and no value above the profile's range
        self._own_durations = problem == "lengths" or (
            problem == "packing" and "durations" in traits
        )
        longest = kind.durations if problem == "lengths" else _PACKING_DURATIONS
        self._durations = self._sizes_up_to(longest if self._own_durations else 1)
        self.loads = self._sizes_up_to(LARGEST_LOAD if problem == "packing" else 1)
        slots = max(min(int(kind.capacity * length), length - 3), 2 if kind.capacity else 1)
        self.capacity = int(slots * _mean(self.loads))
        turns = self._turns(kind.cutoff * length / slots)
        self._lowest_level = int(self.is_float and problem == "packing")  # 0 would tie with no item
        self._duration_of_level: dict[int, int] = {}
        if self.is_float:
            self._set_clear_ticks(turns)
        else:
            self._set_exact_ticks(turns, length)
        self.flow = self._share * self.capacity / self.unit
        """By how much the total weight of the tentative items may grow in a tick."""
        self._resources = Resources(kind, self.capacity, length, traits, profile, rng)
        self.parameters = self._parameters()

    def allowance(self, tick: int) -> Fraction:
        """Return the total weight up to which the best items are tentative."""
        if self.parameters.arrival_cdf is None:
            return self.flow * tick
        return self.flow * self.horizon * self.parameters.elapsed(Fraction(tick, self.horizon))

    def draw_duration(self, score: int, *, is_brief: bool) -> int:
        """Draw a duration. A brief item ends before nearly all that are held, to test a heap."""
        durations, is_brief = self._durations, is_brief and self.kind.shortest < 1
        if not self.is_float:
            return 1 if is_brief else self._rng.choice(durations)
        if self.kind.has_ties:
            return durations[len(durations) // 2]
        # In doubles, equal densities are safe only if they come from equal numbers.
        is_brief = is_brief and self.problem == "lengths"
        drawn = _FLOAT_SHORTEST if is_brief else self._rng.choice(durations)
        return self._duration_of_level.setdefault(self._level(score), drawn)

    def instance(self, planned: Sequence[PlannedItem]) -> Instance:
        """Build the instance of a history, with every default filled in."""
        return with_items(self.parameters, map(self._item, range(len(planned)), planned))

    def _draw_share(self) -> Fraction:
        """Return α, or 1 - ε."""
        if self.problem == "identical":
            return Fraction(1)
        usual, *others = ALPHAS if self.problem == "lengths" else ("1", "9/10", "3/4")
        if self.problem == "lengths" and "alpha" in self._traits:
            return Fraction(self._rng.choice(ALPHAS_ABOVE_ONE))
        return Fraction(usual if "usual α or ε" in self._traits else self._rng.choice(others))

    def _sizes_up_to(self, most: int) -> range:
        return range(max(ceil(self.kind.shortest * most), 1), most + 1)

    def _turns(self, tentative_for_each_slot: float) -> float:
        """Return about what 1/γ should be."""
        if self.kind.gamma:
            return 1 / self.kind.gamma
        usual_duration = _mean(self._durations) / self._durations[-1]
        turns = tentative_for_each_slot * usual_duration / self._share
        return max(turns, 1 + (self.kind.span or 1))

    def _set_clear_ticks(self, turns: float) -> None:
        self.step, self.horizon = 2, _FLOAT_HORIZON
        self.gamma = max(int((self.horizon - 1) / turns), _FLOAT_SHORTEST) | 1
        if "whole 1/γ" in self._traits:
            # An even number of turns, so that an item can arrive at time 1.
            if even_turns := self.horizon // (2 * self.gamma) * 2:
                self.horizon = self.gamma * even_turns
            else:
                self.gamma = self.horizon
        self.unit = 1 if self._own_durations else self.gamma
        if self._own_durations:
            # A light item's place in an LP is not clear in doubles.
            shortest = max(self.kind.shortest, 0 if self.problem == "lengths" else 1 / 2)
            least = max(int(shortest * self.gamma) - 1, _FLOAT_SHORTEST) | 1
            self._durations = range(least, self.gamma + 1, 2)

    def _set_exact_ticks(self, turns: float, length: int) -> None:
        longest, traits = self._durations[-1], self._traits
        grain = self._share.numerator * self.capacity
        # The most by which the products of the `int64` profile multiply γ.
        factor = max(
            grain * ceil(turns + 1), self._share.denominator * length, self._levels * longest
        )
        bits = 140 if self._profile == "exact" and "fractions" in traits else 62
        room = 2**bits // (factor * longest * grain) if "wide times" in traits else 3
        self.step, self.unit = 1, grain * max(self._rng.randint(room // 2, room), 1)
        self.gamma = longest * self.unit
        self.horizon = int(self.gamma * Fraction(turns)) + 1
        if "whole 1/γ" in traits:
            self.horizon -= self.horizon % self.gamma
        if "large values" in traits:
            largest = INT64_MAX // (longest * self.gamma) if bits == 62 else 2**bits
            self._lowest_level = max(largest - self._levels, 0)

    def _parameters(self) -> Instance:
        settings: dict[str, object] = {"capacity": self.capacity}
        if self.problem == "lengths":
            settings["alpha"] = self._share
        elif self.problem == "packing":
            settings = {**self._resources.settings(), "epsilon": 1 - self._share}
        if "arrival_cdf" in self._traits:
            settings["arrival_cdf"] = arrival_cdf(_CDF_CORNERS, 1000, self._rng)
        if "half_open" in self._traits:
            settings["interval"] = "half_open"
        settings["gamma"] = Fraction(self.gamma, self.horizon)
        return INSTANCE_TYPES[self.problem].model_validate(settings)

    def _item(self, place: int, planned: PlannedItem) -> dict[str, object]:
        tick, score, load, duration, coin = planned
        item: dict[str, object] = {"arrival": Fraction(tick, self.horizon)}
        if letters := self.kind.letters:
            digits = f"{2**self.bits - 1 - score:0{self.bits}b}"
            item |= {"id": "".join(letters[int(each)] for each in digits), "tiebreak": 0}
        else:
            number, prefix = divmod(place, len(self.kind.prefixes))
            within_level = 2**self.bits // self._levels
            item["id"] = f"{self.kind.prefixes[prefix]}{number}"
            item["tiebreak"] = within_level // 2 - score % within_level
        is_short = duration * self.unit < self.gamma
        if self.problem == "lengths" or is_short:
            item["duration"] = Fraction(duration * self.unit, self.horizon)
        value = Fraction((self._lowest_level + self._level(score)) * load * duration)
        if self.is_float:
            value /= self._durations[-1]  # to keep within the profile's range
        if "fractions" in self._traits and self._profile != "int64":
            value *= Fraction(8, 7)
        if self.problem == "packing":
            return item | {"coin": coin} | self._resources.offer(value, load)
        return item | {"value": value}

    def _level(self, score: int) -> int:
        return score * self._levels >> self.bits


def _mean(sizes: range) -> float:
    return (sizes[0] + sizes[-1]) / 2
