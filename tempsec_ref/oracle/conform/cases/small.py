"""Small random instances. Each draws a style: some are all ties, some have none."""

from collections.abc import Callable, Collection
from fractions import Fraction
from random import Random

from tempsec_ref.model.instances import INSTANCE_TYPES, Instance, Problem
from tempsec_ref.oracle.conform.cases.draws import (
    ALPHAS,
    ALPHAS_ABOVE_ONE,
    RESOURCE_NAMES,
    arrival_cdf,
    shuffled,
)
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import JSON_MAX

_TINY = Fraction(1, 10**20)
_VALUE_EXPONENTS = {"exact": (0, 0, 0, -1, -12, 22), "float": (0, 0, -1), "int64": (0,)}
_IDS = (
    *("a", "A", "b", "B", "c", "_", "10", "9", "07", "1e1"),
    *("é", "z z", '"\\', "\uff5e", "\U0001f600", "x" * 64),
)

_Fields = dict[str, object]


def small_case(
    problem: Problem, rng: Random, extensions: Collection[str], profile: Profile
) -> Instance:
    """Draw an instance: with few exact boundaries for `float`, with short numbers for `int64`."""
    return _Generator(rng, extensions, profile).instance(problem)


class _Generator:
    def __init__(self, rng: Random, extensions: Collection[str], profile: Profile) -> None:
        self._rng, self._extensions, self._is_float = rng, extensions, profile == "float"
        self._grid = rng.choice([97, 997] if self._is_float else [4, 6, 10, 10, 12, 20, 21, 100])
        self._longest = rng.randint(1 + self._grid // 30, self._grid // rng.choice([1, 2, 2, 4, 4]))
        self._gamma = Fraction(self._longest, self._grid)
        self._durations = rng.choices(range(1, self._longest + 1), k=rng.choice([2, 30]))
        self._nudge_chance = rng.choice([0, 0, 0, 0.3]) if profile == "exact" else 0
        self._top_value = rng.choice([1, 3, 3, 12, 1000])
        self._value_unit = Fraction(10) ** rng.choice(_VALUE_EXPONENTS[profile])
        self._tiebreaks = rng.choice([0, 0, 1, 10, JSON_MAX, None])

    def instance(self, problem: Problem) -> Instance:
        rng = self._rng
        size = rng.choice([2, 3, 4, 5, 6, 7, 8, 10])
        if problem != "packing" and rng.random() < 0.1:  # exact LPs are slow in a plain program
            size = rng.randint(20, 60)
        settings: _Fields = {"gamma": self._gamma, "seed": rng.randrange(100)}
        if "half_open" in self._extensions:
            settings["interval"] = "half_open"
        if self._uses("arrival_cdf"):
            settings["arrival_cdf"] = arrival_cdf(rng.choice([0, 1, 2, 2, 9]), self._grid, rng)
        own_settings, own_fields = (
            self._packing() if problem == "packing" else self._slots(problem, size)
        )
        ids = rng.sample(_IDS if size <= len(_IDS) else [str(n) for n in range(999)], size)
        items = [
            {"id": name, "arrival": self._arrival(), "tiebreak": self._tiebreak(), **own_fields()}
            for name in ids
        ]
        return INSTANCE_TYPES[problem].model_validate({**settings, **own_settings, "items": items})

    def _slots(self, problem: Problem, size: int) -> tuple[_Fields, Callable[[], _Fields]]:
        """Return the problem's own settings, and a function that draws an item's own fields."""
        settings: _Fields = {"capacity": self._rng.choice([1, 1, 2, 2, 3, 1 + size // 4])}
        if problem == "identical":
            return settings, lambda: {"value": self._value()}
        above_one = ALPHAS_ABOVE_ONE if "alpha" in self._extensions else ()
        settings["alpha"] = self._rng.choice(ALPHAS + above_one)
        return settings, lambda: {"value": self._value(), "duration": self._duration()}

    def _packing(self) -> tuple[_Fields, Callable[[], _Fields]]:
        """Do the same for `packing`."""
        rng = self._rng
        steps = rng.choice([1, 7, 97] if self._is_float else [1, 1, 2, 10])
        if self._is_float:
            self._top_value = 1000

        def amount(low: int, high: int) -> Fraction:
            return Fraction(rng.randint(max(1, low * steps), high * steps), steps)

        names = rng.sample(RESOURCE_NAMES, 6)
        budgets = names[4 : 4 + rng.choice([1, 1, 2]) * self._uses("budgets")]
        scarce = names[: rng.choice([0 if budgets else 1, 1, 2, 2, 3, 4])]
        # These never run out, and push the scarce ones past the end of a short array or a bit mask.
        ample = [f"#{number}" for number in range(rng.choice([0] * 15 + [4, 16, 64]))]
        settings: _Fields = {
            "capacities": dict.fromkeys(ample, 1000) | {name: amount(1, 5) for name in scarce},
            "budgets": {name: amount(2, 12) for name in budgets},
            "epsilon": rng.choice(["0", "1/10", "1/4", "1/2", "3/4"]),
        }
        density, has_durations = rng.choice([0.5, 0.9]), self._uses("durations")

        def option() -> _Fields:
            demand = {
                name: self._nudged(amount(0, 3)) if rng.random() < 0.9 else 0
                for name in (*ample, *scarce, *budgets)
                if rng.random() < density
            }
            return {"value": self._value(), "demand": shuffled(demand, rng)}

        def fields() -> _Fields:
            coin = None if self._is_float or rng.random() < 0.4 else Fraction(rng.randrange(4), 4)
            duration = self._duration() if has_durations and rng.random() < 0.8 else None
            if self._uses("options"):
                options = [option() for _ in range(rng.choice([1, 1, 2, 2, 2, 3, 3, 9]))]
                return {"coin": coin, "duration": duration, "options": options}
            return {"coin": coin, "duration": duration, **option()}

        return settings, fields

    def _uses(self, extension: str) -> bool:
        return extension in self._extensions and self._rng.random() < 0.7

    def _nudged(self, number: Fraction) -> Fraction:
        is_nudged = number > 0 and self._rng.random() < self._nudge_chance
        # A nudge with a long denominator of its own also overflows fixed-width fractions.
        nudge = self._rng.choice([_TINY, _TINY, Fraction(1, self._rng.randrange(10**20, 10**21))])
        return number + self._rng.choice([-nudge, nudge]) if is_nudged else number

    def _arrival(self) -> Fraction:
        if self._is_float:
            return Fraction(min(self._rng.randint(1, 1100), 1000), 1000)  # often at time 1
        on_grid = Fraction(self._rng.randint(0, self._grid), self._grid)
        return min(Fraction(1), self._nudged(on_grid))

    def _duration(self) -> Fraction:
        on_grid = Fraction(self._rng.choice(self._durations), self._grid)
        return min(self._gamma, self._nudged(on_grid))

    def _value(self) -> Fraction:
        return self._nudged(Fraction(self._rng.randint(0, self._top_value))) * self._value_unit

    def _tiebreak(self) -> int | None:
        most = self._tiebreaks
        return None if most is None else self._rng.randint(-most, most)
