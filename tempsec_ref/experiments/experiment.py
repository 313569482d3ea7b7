"""What a simulation is asked, and what it finds."""

from collections.abc import Iterator, Mapping
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, StrictInt, StrictStr, model_validator

from tempsec_ref.formats.limits import MAX_ITEMS, MAX_SIMULATED_ITEMS, MAX_TRIALS
from tempsec_ref.guarantees.bounds import Guarantee
from tempsec_ref.model.errors import expect
from tempsec_ref.model.frozen import Flag, Frozen, FrozenMap
from tempsec_ref.model.instances import Instance, PackingInstance, Problem
from tempsec_ref.model.items import PackingItem
from tempsec_ref.model.number_fields import Computed, Count, Natural
from tempsec_ref.model.numbers import NumberLike
from tempsec_ref.model.reprs import Printer
from tempsec_ref.oracle.protocol import Profile

Family = Literal[
    "top", "uniform", "equal", "pareto", "geometric", "flat-rate", "mixed", "crossing", "jobs"
]
_ONLY_FOR = {
    "flat-rate": ("lengths", "packing"),
    "mixed": ("lengths", "packing"),
    "crossing": ("packing",),
    "jobs": ("packing",),
}

_SAME_TRIALS = ("0.1.0", "0.2.0")
"""A stored cell is resumed if its digest has one of these marks. New cells get the first.

They began as version numbers, and do not follow the version. Replace them with a new mark only
when a change gives some seed other trials.
"""


class Experiment(Frozen):
    """Items with fixed values, whose arrival times are drawn afresh in each trial.

    `instance` gives the parameters. The items are its own, or else `items` of a `family`.
    Arrivals follow its `arrival_cdf`; with `ignore_cdf`, the algorithm is not told so.
    """

    instance: Annotated[Instance, Field(discriminator="problem")]
    family: Family | None = None
    items: Count | None = None
    trials: Annotated[Count, Field(le=MAX_TRIALS)] = 20
    seed: Natural = 0
    optimum: Flag = False
    ignore_cdf: Flag = False

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            instance: Instance,
            family: Family | None = None,
            items: NumberLike | None = None,
            trials: NumberLike = 20,
            seed: NumberLike = 0,
            optimum: bool = False,
            ignore_cdf: bool = False,
        ) -> None: ...

    @model_validator(mode="after")
    def _has_items(self) -> Self:
        instance, problem = self.instance, self.instance.problem
        if (self.family is None) != (self.items is None) or not (self.items or instance.items):
            raise ValueError(
                "the items are not defined. Give --family and --items together, or neither "
                "and an instance with items"
            )
        if problem not in _ONLY_FOR.get(self.family or "", (problem,)):
            suited = " or ".join(_ONLY_FOR[self.family or ""])
            raise ValueError(f'the family "{self.family}" is for {suited}. Choose another')
        if isinstance(instance, PackingInstance) and self.family is not None:
            fewest = 2 if self.family == "crossing" else 1
            if len(instance.capacities) + len(instance.budgets) < fewest:
                raise ValueError(f'the family "{self.family}" needs --resources {fewest} or more')
        most = MAX_ITEMS if self.optimum or problem == "packing" else MAX_SIMULATED_ITEMS
        if (self.items or 0) > most:
            raise ValueError(f"--items is over the limit of {most:,} for this run. Use fewer")
        return self

    def digest(self, policy: "PolicyRecord | None" = None) -> str:
        """Name the experiment by all that decides its trials."""
        return next(self.digests(policy))

    def digests(self, policy: "PolicyRecord | None" = None) -> Iterator[str]:
        """Yield the digest, and then each other under which the same trials may be stored."""
        # A field that was added later must not show while it is unused, or no cell would resume.
        # `exclude_if` would do that, but makes pydantic 2.12 warn of an item within a union.
        unused = {
            place: {"duration"}
            for place, item in enumerate(self.instance.items)
            if isinstance(item, PackingItem) and item.duration is None
        }
        asked = self.model_dump_json(exclude={"instance": {"items": unused}})
        for mark in _SAME_TRIALS:
            marked = {**versions(), "tempsec-ref": mark}
            yield short_hash(f"{marked}{asked}{policy.digest if policy else ''}")


def expect_experiment(given: object) -> None:
    """Refuse what is no experiment, such as its instance."""
    expect("experiment", given, Experiment, "Pass Experiment(instance=..., trials=...)")


def short_hash(text: str) -> str:
    """Return 128 bits that stand for a text."""
    return sha256(text.encode()).hexdigest()[:32]


@cache
def versions() -> Mapping[str, str]:
    """Return the versions of the packages that draw the random numbers and use them."""
    return {name: version(name) for name in ("tempsec-ref", "numpy")}


Caveat = Literal["bounded", "not compiled"]


class Estimate(Frozen):
    """A ratio of means, with a 95% confidence interval."""

    estimate: float
    lower: float
    upper: float


class PolicyRecord(Frozen):
    """Which policy was measured. `digest` tells its cells from those of any other.

    `maker` is a Python policy's full name, with the arguments that are bound to it.
    `outputs` and `changed` list files in the cells of release 0.1.0, and are otherwise empty.
    """

    name: StrictStr
    maker: StrictStr | None = Field(default=None, exclude_if=lambda given: given is None)
    version: StrictStr | None = Field(default=None, exclude_if=lambda given: given is None)
    profile: Profile = Field(default="exact", exclude_if=lambda given: given == "exact")
    digest: StrictStr
    outputs: tuple[StrictStr, ...] = ()
    changed: tuple[StrictStr, ...] = ()


class Simulation(Frozen):
    """What was measured, beside the ratio that is `proved` and the paper's `guarantee`.

    Either is None where it promises nothing. `policy_minus_algorithm` is a share of OPT*.
    `parameters` is the experiment's instance without its items, for which `items_digest` stands.
    `caveats` are tags for those of the `notes` that are about the trials.
    """

    problem: Problem
    family: Family | None
    items: StrictInt
    gamma: Computed
    capacity: Computed | None
    alpha: Computed | None
    epsilon: Computed | None
    trials: StrictInt
    seed: StrictInt
    engine: Literal["compiled", "online"]
    ratio_to_relaxation: Estimate
    distribution_free: Estimate
    first_come_to_relaxation: Estimate
    ratio_to_optimum: Estimate | None
    first_come_to_optimum: Estimate | None
    guarantee: float | None
    theorems: tuple[Guarantee, ...]
    notes: tuple[StrictStr, ...]
    versions: FrozenMap[StrictStr]
    digest: StrictStr
    # Files that an earlier release wrote lack the rest.
    proved: Computed | None = None
    policy: PolicyRecord | None = None
    policy_to_relaxation: Estimate | None = None
    policy_to_optimum: Estimate | None = None
    policy_minus_algorithm: Estimate | None = None
    parameters: Annotated[Instance, Field(discriminator="problem")] | None = None
    items_digest: StrictStr | None = None
    optimum: Flag | None = None
    ignore_cdf: Flag | None = None
    caveats: tuple[Caveat, ...] | None = None

    def row(self) -> dict[str, str | float]:
        """Return the cell as a flat record with floats. What is missing is NaN, or empty text."""
        from tempsec_ref.experiments.table import float_row  # which imports this module

        return float_row(self)

    def _repr_pretty_(self, printer: Printer, _cycle: bool) -> None:
        from tempsec_ref.display.simulations import simulation_text

        printer.text(simulation_text(self))
