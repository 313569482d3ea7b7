"""The report's experiments: one study for each figure."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from tempsec_ref.experiments.experiment import Experiment, Family
from tempsec_ref.model.instances import INSTANCE_TYPES, Problem

Axis = Literal["γ", "B", "d", "α", "ε", "load", "share"]
Section = Literal["theorems", "optimum", "parameters", "first_come", "rush"]
ExperimentAt = Callable[[Fraction], Experiment]


@dataclass(frozen=True, slots=True)
class Study:
    """A line for each of `runs`, over `points`, beside the paper's `theorems`.

    `purpose` opens the caption, and holds no result. `headlines` gives the point at which a theorem
    enters the opening table.
    """

    name: str
    section: Section
    title: str
    purpose: str
    axis: Axis
    points: Sequence[Fraction]
    runs: Mapping[str, ExperimentAt]
    theorems: tuple[int, ...] = ()
    headlines: Mapping[int, Fraction] = field(default_factory=dict)
    with_first_come: bool = False
    with_limit: bool = False

    @property
    def is_linear(self) -> bool:
        """Whether its axis is. The others are logarithmic, and show fractions."""
        return self.axis in ("ε", "share")


def experiments_of(studies: Iterable[Study]) -> list[Experiment]:
    """List the experiments, each once."""
    every = (run(x) for study in studies for run in study.runs.values() for x in study.points)
    return list(dict.fromkeys(every))


def make_studies(seed: int, *, quick: bool) -> list[Study]:
    """Return the studies in the order of the page."""
    maker = _StudyMaker(seed, 1 if quick else 10)
    parts = (maker.identical, maker.packing, maker.lengths, maker.optimum, maker.parameters)
    return [study for part in (*parts, maker.first_come, maker.rush) for study in part()]


def _points(text: str) -> list[Fraction]:
    return [Fraction(word) for word in text.split()]


_GAMMAS = _points("1/10 1/30 1/100 1/300 1/1000 1/3000 1/10000 1/100000")
_SHARES = _points("0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9")


@dataclass(frozen=True, slots=True)
class _StudyMaker:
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
        resources: int = 1,
        optimum: bool = False,
        ignore_cdf: bool = False,
        **fields: object,
    ) -> Experiment:
        """`load` is how many times more items there are than OPT* can hold at full size."""
        room = capacity / Fraction(gamma)
        if problem == "packing":  # each arrival costs an exact LP
            fields["capacities"] = {f"resource {n + 1}": capacity for n in range(resources)}
            items = room * (load or Fraction(5, 4))
        else:
            fields["capacity"] = capacity
            items = room * load if load else min(10 * room, max(2 * room, Fraction(10**6)))
        trials = 20 if problem == "packing" or optimum else 100 if items < 10**5 else 10
        return Experiment(
            instance=INSTANCE_TYPES[problem].model_validate({"gamma": gamma, **fields}),
            family=family,
            items=int(items),
            trials=trials * self.effort,
            seed=self.seed,
            optimum=optimum,
            ignore_cdf=ignore_cdf,
        )

    def over_gamma(
        self, problem: Problem, capacity: int, *families: Family
    ) -> Mapping[str, ExperimentAt]:
        def line(family: Family) -> ExperimentAt:
            return lambda gamma: self.run(problem, family, gamma, capacity)

        return {family: line(family) for family in families}

    def over_capacity(
        self, problem: Problem, gamma: str, *families: Family
    ) -> Mapping[str, ExperimentAt]:
        def line(family: Family) -> ExperimentAt:
            return lambda capacity: self.run(problem, family, gamma, capacity)

        return {family: line(family) for family in families}

    def identical(self) -> Iterable[Study]:
        yield Study(
            "identical-over-capacity", "theorems", "Algorithm 1 as B grows, γ = 1/1000",
            "With more slots, a good item is less often blocked.", "B",
            _points("1 2 4 10 25 50 100 200 400 1000"),
            self.over_capacity("identical", "1/1000", "top"), (2, 4),
            {2: Fraction(1), 4: Fraction(100)}, with_limit=True,
        )  # fmt: skip
        yield Study(
            "identical-over-gamma", "theorems", "Algorithm 1 as γ falls, B = 1",
            "With shorter items, less is lost while the algorithm learns what is good.", "γ",
            _GAMMAS, self.over_gamma("identical", 1, "top", "pareto"), (2,), with_limit=True,
        )  # fmt: skip
        yield Study(
            "identical-large-over-gamma", "theorems", "Algorithm 1 as γ falls, B = 100",
            "With many slots, the length of an item matters less.", "γ", _GAMMAS[:-2],
            self.over_gamma("identical", 100, "top"), (2, 4), with_limit=True,
        )  # fmt: skip

    def packing(self) -> Iterable[Study]:
        def resources(count: Fraction) -> Experiment:
            return self.run(
                "packing", "uniform", "1/8", 30, load=Fraction(5, 2), resources=int(count),
                epsilon="2/5",
            )  # fmt: skip

        yield Study(
            "packing-over-capacity", "theorems", "Algorithm 2 as B grows, γ = 1/4, d = 1",
            "The algorithm leaves a share ε of the capacity unused, and the paper's ε falls as B "
            "grows. Theorem 6 starts where ε is 1/2.", "B", _points("50 144 400 1000"),
            self.over_capacity("packing", "1/4", "top"), (6,), {6: Fraction(144)},
        )  # fmt: skip
        yield Study(
            "packing-over-gamma", "theorems", "Algorithm 2 as γ falls, B = 144, d = 1",
            "The algorithm leaves the same share ε unused for every γ.", "γ",
            _points("1/2 1/4 1/8 1/16"), self.over_gamma("packing", 144, "top"), (6,),
        )  # fmt: skip
        yield Study(
            "packing-over-sparsity", "theorems", "Algorithm 2 as d grows, B = 30, γ = 1/8",
            "Each item needs a random amount of each of d resources. At this B, Theorem 6 does "
            "not apply, so ε is set to 2/5.", "d", _points("1 2 4"), {"uniform": resources},
        )  # fmt: skip

    def lengths(self) -> Iterable[Study]:
        yield Study(
            "lengths-over-gamma", "theorems", "Algorithm 3 as γ falls, B = 1",
            "There is one slot, and α is the paper's 1/2.", "γ", _GAMMAS,
            self.over_gamma("lengths", 1, "top", "flat-rate"), (8,), {8: Fraction(1, 1000)},
        )  # fmt: skip
        yield Study(
            "lengths-over-capacity", "theorems", "Algorithm 3 as B grows, γ = 1/10000",
            "At α = 1/2 the algorithm plans for half of the capacity, however large that is.", "B",
            _points("1 2 4 10 25 50"), self.over_capacity("lengths", "1/10000", "top", "pareto"),
            (8,),
        )  # fmt: skip

    def optimum(self) -> Iterable[Study]:
        def capacities(problem: Problem, family: Family) -> ExperimentAt:
            return lambda size: self.run(
                problem, family, "1/40", size, load=Fraction(4), optimum=True
            )

        def loads(load: Fraction) -> Experiment:
            return self.run("identical", "equal", "1/20", 1, load=load, optimum=True)

        yield Study(
            "optimum-identical", "optimum", "Algorithm 1 against OPT, γ = 1/40",
            "All items that have a value are alike, so OPT can only avoid clashes.", "B",
            _points("1 2 4 8"), {"top": capacities("identical", "top")},
        )  # fmt: skip
        yield Study(
            "optimum-equal", "optimum", "Algorithm 1 against OPT under load, B = 1, γ = 1/20",
            "The load is how many times more items come than OPT* can hold. With many of one "
            "value, OPT keeps the slot busy, while the algorithm waits for those that win its "
            "tiebreak.", "load", _points("1 2 4 16 50"), {"equal": loads},
        )  # fmt: skip
        yield Study(
            "optimum-lengths", "optimum", "Algorithm 3 against OPT, γ = 1/40",
            "Values and durations differ, so OPT also gains by choosing.", "B",
            _points("1 2 4 8"), {"pareto": capacities("lengths", "pareto")},
        )  # fmt: skip

    def parameters(self) -> Iterable[Study]:
        def alphas(family: Family) -> ExperimentAt:
            return lambda alpha: self.run("lengths", family, "1/1000", 1, alpha=alpha)

        def epsilons(capacity: int) -> ExperimentAt:
            return lambda epsilon: self.run("packing", "top", "1/10", capacity, epsilon=epsilon)

        yield Study(
            "alpha", "parameters", "Algorithm 3 as α grows, B = 1, γ = 1/1000",
            "A small α refuses good items. A large one lets poor items take the slot, and ends at "
            "first come, first served. The grey band assumes that worthless items never run out.",
            "α", _points("1/8 1/4 1/2 1 2 4 8 16"),
            {"top": alphas("top"), "pareto": alphas("pareto")},
            with_first_come=True, with_limit=True,
        )  # fmt: skip
        yield Study(
            "epsilon", "parameters", "Algorithm 2 as ε grows, top items, γ = 1/10",
            "These items have one size, and need no reserve. Where sizes differ, an ε below 1/B "
            "lets many tiny items shut out a valuable large one.", "ε",
            _points("0 0.1 0.2 0.4 0.6 0.8"), {f"B = {size}": epsilons(size) for size in (5, 30)},
        )  # fmt: skip

    def first_come(self) -> Iterable[Study]:
        def loads(problem: Problem, family: Family) -> ExperimentAt:
            return lambda load: self.run(problem, family, "1/1000", 2, load=load)

        pairs: dict[Problem, tuple[int, Family]] = {
            "identical": (1, "equal"),
            "lengths": (3, "flat-rate"),
        }
        for problem, (algorithm, alike) in pairs.items():
            yield Study(
                f"first-come-{problem}", "first_come",
                f"Algorithm {algorithm} under load, B = 2, γ = 1/1000",
                "In one family no item is a better use of a slot than another. In the other, a few "
                "are far better.", "load", _points("1/4 1/2 1 2 4 8 16 32 64 256"),
                {alike: loads(problem, alike), "pareto": loads(problem, "pareto")},
                with_first_come=True,
            )  # fmt: skip

    def rush(self) -> Iterable[Study]:
        def shares(start: Fraction, *, ignore_cdf: bool) -> ExperimentAt:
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
                f"A share of the items arrives in the {when} tenth of the time. At 0.1, arrivals "
                "are uniform.", "share", _SHARES,
                {
                    "scaling by F(t)": shares(start, ignore_cdf=False),
                    "scaling by t": shares(start, ignore_cdf=True),
                },
            )  # fmt: skip
