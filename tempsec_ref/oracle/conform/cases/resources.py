"""The resources, demands and options of a long `packing` history."""

from collections.abc import Collection
from fractions import Fraction
from random import Random

from tempsec_ref.oracle.conform.cases.draws import RESOURCE_NAMES, shuffled
from tempsec_ref.oracle.conform.cases.kinds import HistoryKind, Trait
from tempsec_ref.oracle.conform.cases.merits import PlannedItem
from tempsec_ref.oracle.protocol import Profile

LARGEST_LOAD = 4
_MOST_NEEDED = 3


class Resources:
    """An item's load is its demand for the main resource, the one by which a history is aimed.

    Its demand for each other resource is at most that load, so that the others never bind, unless
    the kind `is_coupled`. Each resource is counted in a unit of its own.
    """

    def __init__(
        self,
        kind: HistoryKind,
        capacity: int,
        loads: range,
        traits: Collection[Trait],
        profile: Profile,
        rng: Random,
    ) -> None:
        self._kind, self._capacity, self._rng = kind, capacity, rng
        self._step, self._has_options = loads.step, "options" in traits
        *names, first_budget, second_budget = rng.sample(RESOURCE_NAMES, min(kind.resources, 3) + 2)
        # The main one comes last, past the end of a short array.
        names[:0] = (f"#{number}" for number in range(kind.resources - len(names)))
        self._main = names[-1 if kind.resources > 3 else rng.randrange(len(names))]
        # In doubles, a resource can be filled exactly only by whole numbers.
        unit = Fraction(1, 11) if "fractions" in traits and profile == "exact" else Fraction(1)
        unit /= rng.choice([1, loads.step, loads.step])
        self._units = {name: place * unit for place, name in enumerate(names, start=1)}
        budgets = (first_budget, second_budget) if "budgets" in traits else ()
        self._budgets = {name: -(-capacity // rng.choice([1, 2, 4])) * unit for name in budgets}
        self._unit, self._strained = unit, rng.choice(budgets or names)

    def settings(self) -> dict[str, object]:
        """Return the instance's fields."""
        capacities = {name: self._capacity * unit for name, unit in self._units.items()}
        return {"capacities": capacities, "budgets": self._budgets}

    def offer(self, value: Fraction, planned: PlannedItem) -> dict[str, object]:
        """Return an item's value and demand, or else options of which these are the densest."""
        rng, load, demand = self._rng, planned.load, self._demand(planned.load)
        if planned.strains and self._strained != self._main:
            demand[self._strained] = 2 * load * self._units.get(self._strained, self._unit)
        aimed = {"value": value, "demand": demand}
        if not self._has_options or rng.random() < 2 / 3:
            return aimed
        count, options = rng.choice([0, 1, 1, 2, 4]), [aimed]
        for other in [rng.randint(1, LARGEST_LOAD) * self._step for _ in range(count)]:
            share = Fraction(rng.randint(50, 95) * other, 100 * max(load, other))
            options.append({"value": value * share, "demand": self._demand(other)})
        return {"options": rng.sample(options, len(options))}

    def _demand(self, load: int) -> dict[str, Fraction]:
        rng, most = self._rng, LARGEST_LOAD + 1 if self._kind.is_coupled else load // self._step
        # An item needs only a few, as each makes the LP slower in a plain program.
        needed = rng.sample(list(self._units), min(len(self._units), _MOST_NEEDED))
        loads = {name: rng.randint(0, most) * self._step for name in needed} | {self._main: load}
        chance = rng.random() if self._kind.has_odd_demands else 1
        if chance < 0.08:
            loads = {}
        elif chance < 0.16:
            loads[rng.choice([*loads])] = self._capacity + self._step
        demand = {
            name: amount * self._units[name]
            for name, amount in loads.items()
            if amount or rng.random() < 0.5
        }
        demand |= {name: load * self._unit for name in self._budgets if rng.random() < 0.25}
        return shuffled(demand, rng)
