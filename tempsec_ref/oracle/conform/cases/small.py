"""Small random instances. Each draws a style: some are all ties, some have none."""

from collections.abc import Callable, Collection
from fractions import Fraction
from random import Random

from tempsec_ref.model.instances import INSTANCE_TYPES, Instance, Problem
from tempsec_ref.oracle.conform.protocol import Profile

_HAIR = Fraction(1, 10**20)
_NAMES = ("a", "B", "b", "10", "9", "07", "é", "z z", "\uff5e", "\U0001f600", "A", "c", "_", "1e1")


def small_case(
    problem: Problem, rng: Random, extensions: Collection[str], profile: Profile
) -> Instance:
    """Draw an instance: with few exact boundaries for `float`, with short numbers for `int64`."""
    return _Generator(rng, extensions, profile).instance(problem)


def alphas(extensions: Collection[str]) -> list[str]:
    """Return the values of α to draw from."""
    above_one = ["3/2", "2", "11/10", "7"] if "alpha" in extensions else []
    return ["1/2", "1/2", "1", "1/3", "3/10", "9/10", *above_one]


class _Generator:
    def __init__(self, rng: Random, extensions: Collection[str], profile: Profile) -> None:
        self._rng, self._extensions, self._is_smooth = rng, extensions, profile == "float"
        is_exact = profile == "exact"
        self._grid = rng.choice([97, 997] if self._is_smooth else [4, 6, 10, 10, 12, 20, 21, 100])
        self._longest = rng.randint(1 + self._grid // 30, self._grid // rng.choice([1, 2, 2, 4, 4]))
        self._hairs = rng.choice([0, 0, 0, 0.3]) if is_exact else 0
        self._top_value = rng.choice([1, 3, 3, 12, 1000])
        self._value_unit = Fraction(10) ** (rng.choice([0, 0, 0, -1, -12, 22]) if is_exact else 0)
        self._tiebreaks = rng.choice([0, 2, 20, None, None])

    def instance(self, problem: Problem) -> Instance:
        rng = self._rng
        size = rng.choice([2, 3, 4, 5, 6, 7, 8, 10])
        if problem != "packing" and rng.random() < 0.1:  # exact LPs are slow in a plain candidate
            size = rng.randint(20, 60)
        settings: dict[str, object] = {
            "gamma": Fraction(self._longest, self._grid),
            "seed": rng.randrange(100),
        }
        if "half_open" in self._extensions:
            settings["interval"] = "half_open"
        if "arrival_cdf" in self._extensions and rng.random() < 0.7:
            times = sorted(rng.sample(range(1, self._grid), 2))
            shares = sorted(rng.choices(range(11), k=2))
            points = (
                (Fraction(time, self._grid), Fraction(share, 10))
                for time, share in zip(times, shares, strict=True)
            )
            settings["arrival_cdf"] = [(0, 0), *points, (1, 1)]
        own_fields = (
            self._packing(settings)
            if problem == "packing"
            else self._slots(problem, settings, size)
        )
        names = (
            rng.sample(_NAMES, size)
            if size <= len(_NAMES)
            else map(str, rng.sample(range(999), size))
        )
        items = [
            {"id": name, "arrival": self._arrival(), "tiebreak": self._tiebreak(), **own_fields()}
            for name in names
        ]
        return INSTANCE_TYPES[problem].model_validate({**settings, "items": items})

    def _slots(
        self, problem: Problem, settings: dict[str, object], size: int
    ) -> Callable[[], dict[str, object]]:
        settings["capacity"] = self._rng.choice([1, 1, 2, 2, 3, 1 + size // 4])
        if problem == "identical":
            return lambda: {"value": self._value()}
        settings["alpha"] = self._rng.choice(alphas(self._extensions))
        gamma = Fraction(self._longest, self._grid)
        durations = self._rng.choices(range(1, self._longest + 1), k=self._rng.choice([2, 30]))
        return lambda: {
            "value": self._value(),
            "duration": min(gamma, self._nudged(Fraction(self._rng.choice(durations), self._grid))),
        }

    def _packing(self, settings: dict[str, object]) -> Callable[[], dict[str, object]]:
        rng = self._rng
        resources = rng.sample(["cpu", "ram", "disk", "net"], rng.choice([1, 1, 2, 2, 3, 4]))
        steps = rng.choice([1, 7, 97] if self._is_smooth else [1, 1, 2, 10])
        if self._is_smooth:
            self._top_value = 1000

        def amount(low: int, high: int) -> Fraction:
            return Fraction(rng.randint(max(1, low * steps), high * steps), steps)

        settings["capacities"] = {name: amount(1, 5) for name in resources}
        settings["epsilon"] = rng.choice(["0", "1/10", "1/4", "1/2", "3/4"])
        if "budgets" in self._extensions and rng.random() < 0.7:
            settings["budgets"] = {"cash": amount(2, 12)}
            resources.append("cash")
        density = rng.choice([0.5, 0.9])

        def option() -> dict[str, object]:
            used = [name for name in resources if rng.random() < density]
            demand = {
                name: self._nudged(amount(0, 3)) if rng.random() < 0.9 else 0 for name in used
            }
            return {"value": self._value(), "demand": demand}

        def fields() -> dict[str, object]:
            coin = None if self._is_smooth or rng.random() < 0.4 else Fraction(rng.randrange(4), 4)
            if "options" in self._extensions and rng.random() < 0.6:
                return {"coin": coin, "options": [option() for _ in range(rng.randint(1, 3))]}
            return {"coin": coin, **option()}

        return fields

    def _nudged(self, number: Fraction) -> Fraction:
        is_nudged = number > 0 and self._rng.random() < self._hairs
        # A hair with a long denominator of its own also overflows fixed-width fractions.
        hair = self._rng.choice([_HAIR, _HAIR, Fraction(1, self._rng.randrange(10**20, 10**21))])
        return number + self._rng.choice([-hair, hair]) if is_nudged else number

    def _arrival(self) -> Fraction:
        if self._is_smooth:
            return Fraction(self._rng.randint(1, 1000), 1000)
        return min(
            Fraction(1), self._nudged(Fraction(self._rng.randint(0, self._grid), self._grid))
        )

    def _value(self) -> Fraction:
        return self._nudged(Fraction(self._rng.randint(0, self._top_value))) * self._value_unit

    def _tiebreak(self) -> int | None:
        return None if self._tiebreaks is None else self._rng.randint(0, self._tiebreaks)
