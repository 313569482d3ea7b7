"""The report's experiments: one study for each figure."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from tempsec_ref.experiments.experiment import Experiment, Family
from tempsec_ref.model.instances import INSTANCE_TYPES, Problem

Axis = Literal["γ", "B", "α", "ε", "items / B⌈1/γ⌉", "share of arrivals in the rush"]
Section = Literal["theorems", "parameters", "first_come", "rush"]
Runs = Mapping[str, Callable[[Fraction], Experiment]]


@dataclass(frozen=True, slots=True)
class Study:
    """A line for each of `runs`, over `points`. The first also gives the guarantees' parameters."""

    name: str
    section: Section
    title: str
    axis: Axis
    points: Sequence[Fraction]
    runs: Runs
    theorems: tuple[int, ...] = ()
    with_first_come: bool = False
    with_erlang: bool = False


def experiments_of(studies: Iterable[Study]) -> list[Experiment]:
    """List the experiments, each once."""
    every = (run(x) for study in studies for run in study.runs.values() for x in study.points)
    return list(dict.fromkeys(every))


def make_studies(seed: int, *, quick: bool) -> list[Study]:
    """Return the studies in the order of the page."""
    maker = _Maker(seed, 1 if quick else 10)
    return [*maker.theorems(), *maker.parameters(), *maker.first_come(), *maker.rush()]


def _points(text: str) -> list[Fraction]:
    return [Fraction(word) for word in text.split()]


_GAMMAS = _points("1/10 1/30 1/100 1/300 1/1000 1/3000 1/10000 1/100000")
_SHARES = _points("0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9")


@dataclass(frozen=True, slots=True)
class _Maker:
    seed: int
    effort: int

    def run(
        self,
        problem: Problem,
        family: Family,
        gamma: Fraction | str,
        capacity: Fraction | int,
        *,
        load: Fraction | None = None,
        ignore_cdf: bool = False,
        **fields: object,
    ) -> Experiment:
        """`load` is how many times more items there are than OPT* can hold at full size."""
        room = capacity / Fraction(gamma)
        if problem == "packing":  # each arrival costs an exact LP
            fields["capacities"] = {"resource": capacity}
            items, trials = room * 3 / 2, 4
        else:
            fields["capacity"] = capacity
            items = room * load if load else min(10 * room, max(2 * room, Fraction(10**6)))
            trials = 100 if items < 10**5 else 10
        return Experiment(
            instance=INSTANCE_TYPES[problem].model_validate({"gamma": gamma, **fields}),
            family=family,
            items=int(items),
            trials=trials * self.effort,
            seed=self.seed,
            ignore_cdf=ignore_cdf,
        )

    def over_gamma(self, problem: Problem, capacity: int, *families: Family) -> Runs:
        def line(family: Family) -> Callable[[Fraction], Experiment]:
            return lambda gamma: self.run(problem, family, gamma, capacity)

        return {family: line(family) for family in families}

    def over_capacity(self, problem: Problem, gamma: str, *families: Family) -> Runs:
        def line(family: Family) -> Callable[[Fraction], Experiment]:
            return lambda capacity: self.run(problem, family, gamma, capacity)

        return {family: line(family) for family in families}

    def theorems(self) -> Iterable[Study]:
        yield Study(
            "identical-over-capacity", "theorems", "Algorithm 1 as B grows, γ = 1/1000", "B",
            _points("1 2 4 10 25 50 100 200 400 1000"),
            self.over_capacity("identical", "1/1000", "top"), (2, 4), with_erlang=True,
        )  # fmt: skip
        yield Study(
            "identical-over-gamma", "theorems", "Algorithm 1 as γ falls, B = 1", "γ", _GAMMAS,
            self.over_gamma("identical", 1, "top", "pareto"), (2,), with_erlang=True,
        )  # fmt: skip
        yield Study(
            "identical-large-over-gamma", "theorems", "Algorithm 1 as γ falls, B = 100", "γ",
            _GAMMAS[:-1], self.over_gamma("identical", 100, "top"), (2, 4),
            with_erlang=True,
        )  # fmt: skip
        yield Study(
            "packing-over-gamma", "theorems", "Algorithm 2 as γ falls, B = 144, d = 1", "γ",
            _points("1/2 1/4 1/8 1/16"), self.over_gamma("packing", 144, "top"), (6,),
        )  # fmt: skip
        yield Study(
            "packing-over-capacity", "theorems", "Algorithm 2 as B grows, γ = 1/4, d = 1", "B",
            _points("50 144 400 1000"), self.over_capacity("packing", "1/4", "top"), (6,),
        )  # fmt: skip
        yield Study(
            "lengths-over-gamma", "theorems", "Algorithm 3 as γ falls, B = 1", "γ", _GAMMAS,
            self.over_gamma("lengths", 1, "flat-rate", "pareto"), (8,),
        )  # fmt: skip
        yield Study(
            "lengths-over-capacity", "theorems", "Algorithm 3 as B grows, γ = 1/10000", "B",
            _points("1 2 4 10 25 50"),
            self.over_capacity("lengths", "1/10000", "top", "pareto"), (8,),
        )  # fmt: skip

    def parameters(self) -> Iterable[Study]:
        def alphas(capacity: int) -> Callable[[Fraction], Experiment]:
            return lambda alpha: self.run("lengths", "top", "1/1000", capacity, alpha=alpha)

        def epsilons(capacity: int) -> Callable[[Fraction], Experiment]:
            return lambda epsilon: self.run("packing", "top", "1/20", capacity, epsilon=epsilon)

        yield Study(
            "alpha", "parameters", "Algorithm 3's α, on top items, γ = 1/1000", "α",
            [*_SHARES, Fraction(1)], {f"B = {size}": alphas(size) for size in (1, 10)},
        )  # fmt: skip
        yield Study(
            "epsilon", "parameters", "Algorithm 2's ε, on top items, γ = 1/20", "ε",
            _points("0 0.1 0.2 0.35 0.5 0.75"), {f"B = {size}": epsilons(size) for size in (5, 20)},
        )  # fmt: skip

    def first_come(self) -> Iterable[Study]:
        def loads(problem: Problem, family: Family) -> Runs:
            return {family: lambda load: self.run(problem, family, "1/1000", 2, load=load)}

        pairs: dict[Problem, tuple[int, Family]] = {
            "identical": (1, "equal"),
            "lengths": (3, "flat-rate"),
        }
        for problem, (algorithm, alike) in pairs.items():
            yield Study(
                f"first-come-{problem}", "first_come",
                f"Algorithm {algorithm} as demand grows, B = 2, γ = 1/1000", "items / B⌈1/γ⌉",
                _points("1/4 1/2 1 2 4 8 16 32 64 256"),
                {**loads(problem, alike), **loads(problem, "pareto")}, with_first_come=True,
            )  # fmt: skip

    def rush(self) -> Iterable[Study]:
        def shares(start: Fraction, *, ignore_cdf: bool) -> Callable[[Fraction], Experiment]:
            def run(share: Fraction) -> Experiment:
                before, end = (1 - share) * start * 10 / 9, start + Fraction(1, 10)
                curve = sorted({(0, 0), (start, before), (end, before + share), (1, 1)})
                return self.run(
                    "identical", "geometric", "1/1000", 10, ignore_cdf=ignore_cdf, arrival_cdf=curve
                )

            return run

        for when, start in (("first", Fraction(0)), ("last", Fraction(9, 10))):
            yield Study(
                f"rush-{when}", "rush", f"A rush in the {when} tenth, B = 10, γ = 1/1000",
                "share of arrivals in the rush", _SHARES,
                {
                    "quantiles, F(t)": shares(start, ignore_cdf=False),
                    "as in the paper, t": shares(start, ignore_cdf=True),
                },
            )  # fmt: skip
