"""The items of a compiled trial as a policy sees them, each built only when it arrives."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import ceil
from operator import floordiv, truediv

import numpy as np

from tempsec_ref.experiments.families import Integers
from tempsec_ref.experiments.policies.disguise import TIEBREAKS
from tempsec_ref.experiments.populations import RankedItems
from tempsec_ref.experiments.time_grids import DRAWS, TimeGrid, finest_grid
from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.items import Item
from tempsec_ref.model.numbers import format_number
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.messages import arrival_message, start_message

_SPELLINGS: dict[Profile, Callable[[int, int], object]] = {
    "exact": lambda top, bottom: format_number(Fraction(top, bottom)),
    "float": truediv,
    "int64": floordiv,
}


def draw_in_order(
    ranked: RankedItems, grid: TimeGrid, rng: np.random.Generator
) -> tuple[Integers, Integers]:
    """Return the ranks in decision order, and their draws on a policy's grid.

    These are the draws of the same trial without a policy, each moved within its own tick.
    """
    count, finest = len(ranked.values), finest_grid(ranked)
    before, after = ceil(finest.draws) if finest else DRAWS, ceil(grid.draws)
    drawn, parts = (rng.integers(0, draws, count).tolist() for draws in (before, after))
    moved = np.array(
        [(tick * after + part) // before for tick, part in zip(drawn, parts, strict=True)]
    )
    shuffled = rng.permutation(count)  # so that the order at a shared instant tells no rank
    ranks = shuffled[np.argsort(moved[shuffled], kind="stable")]
    return ranks, moved[ranks]


def draw_tiebreaks(ranked: RankedItems, rng: np.random.Generator) -> Integers:
    """Return a random tiebreak for each rank. They rise with the rank only among items that tie."""
    values, steps = ranked.values.astype(object), ranked.steps.astype(object)
    starts_group = values[1:] * steps[:-1] != values[:-1] * steps[1:]
    numbers = rng.choice(TIEBREAKS, len(values), replace=False)
    return numbers[np.lexsort((numbers, np.cumsum(np.append(True, starts_group))))]


@dataclass(frozen=True, slots=True, eq=False)
class Arrivals:
    """The arrays are in decision order. `times` are in ticks, of which there are `horizon`."""

    ranked: RankedItems
    horizon: Fraction
    ranks: Integers
    times: Integers
    tiebreaks: Integers

    def items(self) -> Iterator[Item]:
        """Yield the items. Their ids count from 1."""
        top, bottom = self.horizon.as_integer_ratio()
        for number, (time, tiebreak, units, steps) in enumerate(self._rows(), start=1):
            yield self.ranked.item(
                str(number), tiebreak, units, steps, Fraction(time * bottom, top)
            )

    def instance(self, count: int | None = None) -> Instance:
        """Return an instance of all the items, or of the first few."""
        return with_items(self.ranked.parameters, islice(self.items(), count))

    def start_message(self, profile: Profile) -> bytes:
        """Return the protocol's first message."""
        return start_message(self.ranked.parameters, profile, int(self.horizon))

    def arrival_messages(self, profile: Profile) -> Iterator[tuple[str, bytes]]:
        """Yield each id, with its unshuffled `arrival_message`, only far sooner."""
        template, spell = _template(next(self.items()), profile), _SPELLINGS[profile]
        span = self.horizon if profile == "int64" else 1
        tick, ticks = (span / self.horizon).as_integer_ratio()
        step, steps = (span * self.ranked.step).as_integer_ratio()
        unit, units = self.ranked.unit.as_integer_ratio()
        for number, (time, tiebreak, value, duration) in enumerate(self._rows(), start=1):
            fields = {
                "id": number,
                "arrival": spell(time * tick, ticks),
                "tiebreak": tiebreak,
                "value": spell(value * unit, units),
                "duration": spell(duration * step, steps),
            }
            yield str(number), (template % fields).encode()

    def _rows(self) -> Iterator[tuple[int, int, int, int]]:
        values, steps = self.ranked.values[self.ranks], self.ranked.steps[self.ranks]
        return zip(
            *(each.tolist() for each in (self.times, self.tiebreaks, values, steps)), strict=True
        )


def _template(item: Item, profile: Profile) -> str:
    """Return an item's message, with a named gap in place of each of the item's fields."""
    gaps = []
    for name, value in json.loads(arrival_message(item, profile, shuffled=False)).items():
        gap = f"%({name})s" if name in vars(item) else value
        gaps.append(f'"{name}": "{gap}"' if isinstance(value, str) else f'"{name}": {gap}')
    return f"{{{', '.join(gaps)}}}\n"
