"""The items of an experiment, fixed before any arrival time is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tempsec_ref.experiments.experiment import Experiment, Family
from tempsec_ref.experiments.families import FULL, Integers, make_items, random_sizes
from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import IdenticalInstance, PackingInstance, SlotInstance
from tempsec_ref.model.items import IdenticalItem, Item, LengthsItem
from tempsec_ref.model.scaling import common_divisor, sort_key
from tempsec_ref.offline.duality import relax

_DENSITY_BITS = (FULL**2).bit_length()
"""Densities that differ do so by 1/FULL² or more, so this many binary places order them exactly."""


@dataclass(frozen=True, slots=True, eq=False)
class RankedItems:
    """Items best first. Item j is worth `values[j]` units, and lasts `steps[j]` steps."""

    parameters: SlotInstance
    values: Integers
    steps: Integers
    step: Fraction
    unit: Fraction = Fraction(1)

    @property
    def rank_bits(self) -> int:
        """How many binary places a rank takes. No rank has them all set."""
        return len(self.values).bit_length()

    def worth(self, ranks: Integers | slice) -> Fraction:
        """Return the value of some items together."""
        return int(self.values[ranks].sum()) * self.unit

    def instance_at(self, times: Sequence[Fraction]) -> SlotInstance:
        """Build an instance of the items with these arrival times. Their ids are their ranks."""
        rows = enumerate(zip(self.values.tolist(), self.steps.tolist(), times, strict=True))
        return with_items(self.parameters, (self.item(str(rank), rank, *row) for rank, row in rows))

    def item(self, name: str, tiebreak: int, units: int, steps: int, time: Fraction) -> Item:
        """Build one item's model, without the limits on digits: those are for users' numbers."""
        value = units * self.unit
        if self.parameters.problem == "identical":
            return IdenticalItem.model_construct(
                id=name, arrival=time, tiebreak=tiebreak, value=value
            )
        return LengthsItem.model_construct(
            id=name, arrival=time, tiebreak=tiebreak, value=value, duration=steps * self.step
        )


Population = RankedItems | PackingInstance


def make_population(experiment: Experiment) -> Population:
    """Make the items. They depend on the seed, but not on any trial's stream."""
    instance, family, count = experiment.instance, experiment.family, experiment.items
    if family is None or count is None:
        return instance if isinstance(instance, PackingInstance) else _rank(instance)
    rng = np.random.default_rng(np.random.SeedSequence(experiment.seed, spawn_key=(0,)))
    if isinstance(instance, PackingInstance):
        return _pack_family(instance, family, count, rng)
    parameters = instance.model_copy(update={"items": ()})
    room = min(count, instance.capacity * instance.setting.turns)
    values, sizes = make_items(family, count, 1, room, rng)
    if isinstance(instance, IdenticalInstance):
        return RankedItems(parameters, -np.sort(-values), np.ones(count, np.int16), instance.gamma)
    order = np.argsort(-((values << _DENSITY_BITS) // sizes[:, 0]), kind="stable")
    return RankedItems(parameters, values[order], _narrowed(sizes[order, 0]), instance.gamma / FULL)


def _pack_family(
    instance: PackingInstance, family: Family, count: int, rng: np.random.Generator
) -> PackingInstance:
    limits = relax(instance).limits
    names, room = list(limits), min(count, int(min(limits.values())))
    values, sizes = make_items(family, count, len(names), max(room, 1), rng)
    durations: list[Fraction | None] = [None] * count
    if family == "jobs":
        steps = random_sizes((count,), rng).tolist()
        durations = [instance.gamma * Fraction(each, FULL) for each in steps]
    items = (
        {
            "id": str(place),
            "arrival": 0,
            "value": value,
            "duration": durations[place],
            "demand": {name: Fraction(size, FULL) for name, size in zip(names, row, strict=True)},
        }
        for place, (value, row) in enumerate(zip(values.tolist(), sizes.tolist(), strict=True))
    )
    return with_items(instance, items)


def _rank(instance: SlotInstance) -> RankedItems:
    # In `identical` the durations are equal, so density orders the items as value does.
    contracts = sorted(
        (contract for (contract,) in instance.offers()),
        key=lambda each: (*sort_key(-Fraction(each.value, each.duration)), each.tiebreak, each.id),
    )
    unit = common_divisor([each.value for each in contracts]) or Fraction(1)
    step = common_divisor([each.duration for each in contracts])
    return RankedItems(
        instance.model_copy(update={"items": ()}),
        _array([each.value // unit for each in contracts]),
        _narrowed(_array([each.duration // step for each in contracts])),
        step,
        unit,
    )


def _narrowed(steps: Integers) -> Integers:
    """Use 16 bits if they do, as trials look steps up at random and gain by the cache."""
    return steps.astype(np.int16) if steps.max() < 2**15 else steps


def _array(numbers: list[int]) -> Integers:
    """Keep Python's integers where a sum could overflow."""
    return np.array(numbers, dtype=np.int64 if sum(numbers) < 2**63 else object)
