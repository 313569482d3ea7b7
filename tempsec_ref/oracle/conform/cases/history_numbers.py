"""The numbers of a long history: its ticks, sizes and values, chosen to suit a profile."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import ceil
from random import Random

from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import INSTANCE_TYPES, Instance, PackingInstance, Problem
from tempsec_ref.oracle.conform.cases.draws import (
    ALPHAS,
    ALPHAS_ABOVE_ONE,
    arrival_cdf,
    of_any_width,
)
from tempsec_ref.oracle.conform.cases.kinds import HistoryKind, Trait
from tempsec_ref.oracle.conform.cases.merits import Merits, PlannedItem
from tempsec_ref.oracle.conform.cases.resources import LARGEST_LOAD, Resources
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import INT64_MAX, with_horizon
from tempsec_ref.oracle.protocol.ticks import TickedCase
from tempsec_ref.proved.contracts import Contract

_FLOAT_HORIZON = 3_998
"""With arrivals at even ticks and ends at odd ones, no end is within the margin of an arrival."""

_FLOAT_SHORTEST = 5
_PACKING_DURATIONS = 4
_CDF_CORNERS = 40
_NARROW = 2**30


class HistoryNumbers:
    """Time 1 is `horizon` ticks. Arrivals are multiples of `step` ticks, and durations of `unit`.

    An item's weight is its load times its duration. The three algorithms all rank by value over
    weight, and take the best items up to a total weight, which grows by `flow` in each tick.
    """

    horizon: int
    gamma: int
    step: int
    _coarse_step: int
    _all_durations: range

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
        self._profile, self._traits, self._rng, self._length = profile, traits, rng, length
        is_packing, is_long = problem == "packing", profile == "exact" and "fractions" in traits
        self._widest = 2 ** (70 if is_packing else 140) if is_long else INT64_MAX
        self._own_durations = problem == "lengths" or (is_packing and "durations" in traits)
        self.slots = max(min(int(kind.capacity * length), length - 3), 2 if kind.capacity else 1)
        self._load_unit = self._widening(self._widest) if is_packing else 1
        self.loads = self._sizes(LARGEST_LOAD if is_packing else 1, self._load_unit)
        self.capacity = int(self.slots * _mean(self.loads) / self._load_unit) * self._load_unit
        self._share = self._draw_share()
        if self.is_float:
            self._set_clear_ticks()
        else:
            self._set_exact_ticks()
        self.unit = 1 if self._own_durations else self.gamma
        self.flow = self._share * self.capacity / self.unit
        self.merits = self._merits()
        self.duration_of_level: dict[int, int] = {}
        """In doubles, equal densities are safe only if they come from equal numbers."""
        self._resources = Resources(kind, self.capacity, self.loads, traits, profile, rng)
        self.parameters = self._parameters()

    @property
    def is_blurred(self) -> bool:
        """Whether more may bind in an LP than the one resource by which the history is aimed."""
        has_rows = not {"options", "budgets"}.isdisjoint(self._traits)
        return has_rows or self.kind.is_coupled or (self.kind.is_drawn and self.kind.resources > 1)

    def allowance(self, tick: int) -> tuple[int, int]:
        """Return the total weight up to which the best items are tentative, as a ratio."""
        if self.parameters.arrival_cdf is None:
            return self.flow.numerator * tick, self.flow.denominator
        elapsed = self.parameters.elapsed(Fraction(tick, self.horizon))
        return (self.flow * self.horizon * elapsed).as_integer_ratio()

    def draw_anew(self, *, is_first: bool = False) -> None:
        """Change the widths of some of the numbers that new items get. Many begin narrow."""
        if self._own_durations:
            self._draw_durations(is_first=is_first)
        if self.is_float:
            return
        self.step = self._rng.choice([self.step, 1, 1, self._coarse_step])
        load_step = self._load_unit if is_first or self._rng.random() < 1 / 4 else 1
        self.loads = range(self.loads[0], self.loads[-1] + 1, load_step)
        self._draw_merits(is_first=is_first)

    def instance(self, planned: Sequence[PlannedItem]) -> Instance:
        """Build the instance of a history, with every default filled in."""
        return with_items(self.parameters, map(self._item, range(len(planned)), planned))

    def in_ticks(self, planned: Sequence[PlannedItem]) -> TickedCase:
        """Return the same for `int64`, with no models."""
        assert not isinstance(self.parameters, PackingInstance), "the profile has no packing"
        contracts = [
            Contract(name, item.value, item.tick, item.duration * self.unit, tiebreak)
            for place, item in enumerate(planned)
            for name, tiebreak in [self._identity(place, item.order)]
        ]
        return TickedCase(self.parameters, self.horizon, contracts)

    def _identity(self, place: int, order: int) -> tuple[str, int]:
        """Return an item's id and tiebreak. One of them carries its order."""
        if letters := self.kind.letters:
            digits = f"{2 * self.merits.middle - 1 - order:0{self.merits.order_bits}b}".rstrip("0")
            return "i" + digits.translate(dict(zip(b"01", letters, strict=True))), 0
        number, prefix = divmod(place, len(self.kind.prefixes))
        return f"{self.kind.prefixes[prefix]}{number}", self.merits.middle - order

    def _draw_durations(self, *, is_first: bool) -> None:
        """Take the usual ones, or only the longest or the briefest, down to single ticks."""
        rng, every = self._rng, self._all_durations
        finest = every if self.is_float else range(1, self.gamma + 1)
        some = self._width(len(every) if self.is_float else self.gamma, is_first=is_first)
        wide = rng.choice([every, every, every[-1:], finest[-some:]])
        are_brief = rng.random() < (1 / 2 if is_first else 1 / 8)
        self.durations = finest[:some] if are_brief else wide

    def _draw_merits(self, *, is_first: bool) -> None:
        """Perhaps change the range of the tiebreaks, and perhaps that of the values."""
        rng, merits = self._rng, self.merits
        if is_first or rng.random() < 1 / 2:
            reach = self._width(merits.middle, is_first=is_first)
            merits.reach = min(max(reach, 16 * self._length), merits.middle)
        if is_first or rng.random() < 2 / 3:
            grain = self.durations.step * self.loads.step
            grains = max(self.loads[-1] * self.gamma // self.unit // grain, 1)
            merits.grain = grain if grains <= merits.largest and rng.random() < 1 / 3 else None
            largest = merits.largest // grains if merits.grain else merits.largest
            merits.most = self._width(largest, is_first=is_first)
            merits.least = max(merits.most - rng.choice([merits.most, of_any_width(2**12, rng)]), 0)

    def _width(self, most: int, *, is_first: bool) -> int:
        is_narrow = is_first and self._rng.random() < 1 / 2
        return of_any_width(min(most, _NARROW) if is_narrow else most, self._rng)

    def _widening(self, most: int) -> int:
        """Draw a factor that widens one kind of number, and changes no shape."""
        is_varied = self.kind.is_drawn and not self.is_float and self._rng.random() < 1 / 2
        return of_any_width(max(most, 1), self._rng) if is_varied else 1

    def _draw_share(self) -> Fraction:
        """Return α, or 1 - ε."""
        if self.problem == "identical":
            return Fraction(1)
        usual, *others = ALPHAS if self.problem == "lengths" else ("1", "9/10", "3/4")
        if self.problem == "lengths" and "alpha" in self._traits:
            usual, *others = self._rng.sample(ALPHAS_ABOVE_ONE, 2)
        share = Fraction(usual if "usual α or ε" in self._traits else self._rng.choice(others))
        terms = self._widening(self._widest // (self._length + 8) >> 16)
        return share - Fraction(terms > 1, (terms + 20) * share.denominator)

    def _sizes(self, count: int, unit: int) -> range:
        return range(max(ceil(self.kind.shortest * count), 1) * unit, count * unit + 1, unit)

    def _turns(self) -> float:
        """Return about what 1/γ should be."""
        kind = self.kind
        if kind.gamma:
            return 1 / kind.gamma
        usual_duration = (1 + kind.shortest) / 2 if self._own_durations else 1
        turns = kind.cutoff * self._length / self.slots * usual_duration / self._share
        return max(turns, 1 + (kind.span or 1))

    def _set_clear_ticks(self) -> None:
        self.step, self.horizon = 2, _FLOAT_HORIZON
        self.gamma = max(int((self.horizon - 1) / self._turns()), _FLOAT_SHORTEST) | 1
        if "whole 1/γ" in self._traits:
            # An even number of turns, so that an item can arrive at time 1.
            if even_turns := self.horizon // (2 * self.gamma) * 2:
                self.horizon = self.gamma * even_turns
            else:
                self.gamma = self.horizon
        # A light item's place in an LP is not clear in doubles.
        shortest = max(self.kind.shortest, 0 if self.problem == "lengths" else 1 / 2)
        least = max(int(shortest * self.gamma) - 1, _FLOAT_SHORTEST) | 1
        every = range(least, self.gamma + 1, 2) if self._own_durations else range(1, 2)
        self.durations = self._all_durations = every
        self.briefest = _FLOAT_SHORTEST if self.problem == "lengths" else every[0]

    def _set_exact_ticks(self) -> None:
        kind, share, rng, turns = self.kind, self._share, self._rng, self._turns()
        count = _PACKING_DURATIONS if self.problem == "packing" else kind.durations
        count = count if self._own_durations else 1
        # With this in each duration, the cut-off passes an item at a whole tick.
        grain = 1 if kind.is_drawn else share.numerator * self.capacity
        # The most by which the products of the `int64` profile multiply γ.
        factor = max(
            share.numerator * self.capacity * ceil(turns + 1) // self._load_unit,
            share.denominator * self._length,
            kind.values * count,
        )
        room = max(self._widest // (factor * count * grain), 1)
        size = rng.randint(room // 2 + 1, room) if "wide times" in self._traits else min(room, 3)
        if kind.is_drawn:
            size = min(room, max(of_any_width(room, rng), rng.choice([4, 16, 16]) * self.slots))
        self.step, self._coarse_step = 1, grain * size if count > 1 else 1
        self.gamma = count * grain * size
        self.horizon = int(self.gamma * Fraction(turns)) + 1
        self.horizon -= self.horizon % (self.gamma if "whole 1/γ" in self._traits else 1)
        self.horizon -= self.horizon % rng.choice([1, self._coarse_step])
        every = self._sizes(count, grain * size) if self._own_durations else range(1, 2)
        self.durations = self._all_durations = every
        self.briefest = every.step

    def _merits(self) -> Merits:
        kind, heaviest = self.kind, self.loads[-1] * self.gamma // self.unit
        if self.is_float:
            # An LP must have no tie, not even with taking nothing.
            is_lp = self.problem == "packing"
            merits = Merits(0, 0 if is_lp else 24 if kind.letters else 40, INT64_MAX, self._rng)
            merits.least, merits.most = (1, 2**11) if is_lp else (0, min(kind.values, 2**13) - 1)
            merits.grain = 1
            return merits
        largest = self._widest // (self.gamma if self._profile == "int64" else 1)
        shift = 2 * (heaviest - 1).bit_length()
        merits = Merits(shift, 24 if kind.letters else 53, largest, self._rng)
        merits.grain = self.durations.step
        most = largest // (heaviest // merits.grain) if "large values" in self._traits else 0
        merits.most = max(most, kind.values - 1)
        merits.least = merits.most - kind.values + 1
        return merits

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
        parameters = INSTANCE_TYPES[self.problem].model_validate(settings)
        return with_horizon(parameters, self.horizon) if self._profile == "int64" else parameters

    def _item(self, place: int, planned: PlannedItem) -> dict[str, object]:
        name, tiebreak = self._identity(place, planned.order)
        arrival, value = Fraction(planned.tick, self.horizon), Fraction(planned.value)
        item: dict[str, object] = {"id": name, "arrival": arrival, "tiebreak": tiebreak}
        if self.problem == "lengths" or planned.duration * self.unit < self.gamma:
            item["duration"] = Fraction(planned.duration * self.unit, self.horizon)
        if self.is_float:
            value /= self._all_durations[-1]  # to keep within the profile's range
        if "fractions" in self._traits and self._profile != "int64":
            value *= Fraction(8, 7)
        if self.problem == "packing":
            return item | {"coin": planned.coin} | self._resources.offer(value, planned)
        return item | {"value": value}


def _mean(sizes: range) -> Fraction:
    return Fraction(sizes[0] + sizes[-1], 2)
