"""The numbers of a long history, chosen to suit a profile."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import ceil
from random import Random
from typing import NamedTuple

from tempsec_ref.model.instances import INSTANCE_TYPES, Instance, Problem
from tempsec_ref.oracle.conform.cases.kinds import Kind
from tempsec_ref.oracle.conform.cases.small import alphas
from tempsec_ref.oracle.conform.ticks import INT64_MAX

_FLOAT_HORIZON = 4_001
"""With arrivals at even ticks and ends at odd ones, no end is within the margin of an arrival."""

_FLOAT_SHORTEST = 5
_ALWAYS_WIDE = 2_000
"""Histories of this length are too few to leave the width of their numbers to chance."""


class Arrival(NamedTuple):
    """An item in whole numbers. A higher `score` is better, and `size` is a duration or demand."""

    tick: int
    score: int
    size: int
    coin: Fraction | None


class Layout:
    """Times are ticks, a multiple of `step` for an arrival. Scores are below 2 ** `bits`.

    Unless it `is_float`, a history fits the `int64` profile and has its boundaries on whole ticks.
    """

    def __init__(
        self,
        problem: Problem,
        kind: Kind,
        length: int,
        rng: Random,
        extensions: Collection[str],
        *,
        is_float: bool,
    ) -> None:
        self.problem, self.kind, self.is_float, self._rng = problem, kind, is_float, rng
        self.is_half_open = "half_open" in extensions
        shares = {
            "identical": ["1"],
            "lengths": alphas(extensions),
            "packing": ["1", "9/10", "3/4"],
        }
        self._share = Fraction(rng.choice(shares[problem]))  # α, or 1 - ε
        self._levels, self.bits = kind.values, 24 if kind.letters else 52
        if is_float and problem == "packing":
            self._levels, self.bits = 2**11, 11  # no ties, and no value above the profile's range
        most = {"identical": 1, "lengths": kind.durations, "packing": 4}[problem]
        slots = max(min(int(kind.capacity * length), length - 3), 2)
        self.sizes = range(max(ceil(kind.shortest * most), 1), most + 1)
        mean = (self.sizes[0] + most) / 2
        self.capacity = int(slots * mean) if problem == "packing" else slots
        turns = kind.cutoff * length / slots / self._share
        turns = max(turns * mean / most if problem == "lengths" else turns, 1 + (kind.span or 1))
        self._unit, self._base = 1, 1
        self._size_of_level: dict[int, int] = {}
        if is_float:
            self._set_clear_ticks(turns)
        else:
            self._set_wide_ticks(turns, length)
        per_size = self._unit if problem == "lengths" else self.gamma
        self.flow = self._share * self.capacity / per_size
        """By how much the total size of the tentative items may grow in a tick."""

    def _set_clear_ticks(self, turns: float) -> None:
        self.step, self.horizon = 2, _FLOAT_HORIZON
        self.gamma = max(int(self.horizon / turns), _FLOAT_SHORTEST) | 1
        if self.problem == "lengths":
            least = max(int(self.kind.shortest * self.gamma), _FLOAT_SHORTEST) | 1
            self.sizes = range(least, self.gamma + 1, 2)

    def _set_wide_ticks(self, turns: float, length: int) -> None:
        rng, most = self._rng, self.sizes[-1]
        grain = self._share.numerator * self.capacity
        growth = max(grain * ceil(turns + 1), self._share.denominator * length, self._levels * most)
        room = 2 ** (rng.choice([0, 40, 62, 62]) if length < _ALWAYS_WIDE else 62) // (
            growth * most * grain
        )
        self._unit = grain * max(rng.randint(room // 2, room), 1)
        self.step, self.gamma = 1, most * self._unit
        self.horizon = int(self.gamma * Fraction(turns)) + 1
        if self.problem != "packing" and rng.random() < 0.5:
            self._base = INT64_MAX // (most * self.gamma) - self._levels

    def duration(self, size: int) -> int:
        """Return for how many ticks an item holds."""
        return size * self._unit if self.problem == "lengths" else self.gamma

    def size_for(self, score: int, *, is_brief: bool) -> int:
        """Draw a size. A brief item ends before nearly all that are held, and so tests a heap."""
        is_brief = is_brief and self.problem == "lengths"
        if not (self.is_float and self.problem == "lengths"):
            return 1 if is_brief else self._rng.choice(self.sizes)
        if self.kind.has_ties:
            return self.sizes[len(self.sizes) // 2]
        # In doubles, equal densities are safe only if they come from equal numbers.
        size = _FLOAT_SHORTEST if is_brief else self._rng.choice(self.sizes)
        return self._size_of_level.setdefault(self._level(score), size)

    def instance(self, arrivals: Sequence[Arrival]) -> Instance:
        """Spell out a history, with every default filled in."""
        settings: dict[str, object] = {"capacity": self.capacity}
        if self.problem == "lengths":
            settings["alpha"] = self._share
        elif self.problem == "packing":
            capacities = dict.fromkeys(("cpu", "ram"), self.capacity)
            settings = {"capacities": capacities, "epsilon": 1 - self._share}
        return INSTANCE_TYPES[self.problem].model_validate(
            {
                **settings,
                "gamma": Fraction(self.gamma, self.horizon),
                "interval": "half_open" if self.is_half_open else "closed",
                "items": [self._item(place, each) for place, each in enumerate(arrivals)],
            }
        )

    def _item(self, place: int, arrival: Arrival) -> dict[str, object]:
        tick, score, size, coin = arrival
        value = (self._base + self._level(score)) * size
        item: dict[str, object] = {"arrival": Fraction(tick, self.horizon), "value": value}
        if letters := self.kind.letters:
            digits = f"{2**self.bits - 1 - score:0{self.bits}b}"
            item |= {"id": "".join(letters[int(each)] for each in digits), "tiebreak": 0}
        else:
            number, prefix = divmod(place, len(self.kind.prefixes))
            within_level = 2**self.bits // self._levels
            item["id"] = f"{self.kind.prefixes[prefix]}{number}"
            item["tiebreak"] = within_level // 2 - score % within_level
        if self.problem == "lengths":
            item["duration"] = Fraction(self.duration(size), self.horizon)
            if self.is_float:
                item["value"] = Fraction(value, self.gamma)
        elif self.problem == "packing":
            other = self._rng.randint(0, self.sizes[-1] + 1 if self.kind.is_coupled else size)
            item |= {"demand": {"cpu": other, "ram": size}, "coin": coin}
        return item

    def _level(self, score: int) -> int:
        return score * self._levels >> self.bits
