"""Each symbolic check, the sizes at which it is run, and the bug that it must be able to find."""

from dataclasses import dataclass
from types import ModuleType

from spec.symbolic import properties
from tempsec_ref.proved import feasibility
from tempsec_ref.proved.reference import identical, lengths, packing


@dataclass(frozen=True, slots=True)
class Bug:
    """A change to the source of a shipped function."""

    module: ModuleType
    function: str
    old: str
    new: str


@dataclass(frozen=True, slots=True)
class Check:
    """A property, confirmed for `items` items in every test run and `deep_items` in a deep one."""

    holds: properties.Property
    claim: str
    subject: str
    items: int
    deep_items: int
    bug: Bug


_ONLY_THE_NEWEST = ("is_feasible((*schedule, item)", "is_feasible((*schedule[-1:], item)")
_SKIPS_AHEAD = Bug(
    lengths,
    "greedy_round_up",
    "if length >= budget:\n            return prefix",
    "if length + item.duration > budget:\n            continue",
)

CHECKS = {
    check.holds.__name__: check
    for check in (
        Check(
            properties.algorithm_1_is_feasible,
            "feasible",
            "Algorithm 1",
            3,
            3,
            Bug(identical, "scale_identical", *_ONLY_THE_NEWEST),
        ),
        Check(
            properties.algorithm_2_admission_is_feasible,
            "feasible",
            "Algorithm 2's admission, 2 resources",
            3,
            4,
            Bug(
                packing,
                "scale_packing",
                "is_feasible((*schedule, ",
                "is_feasible((*schedule[:0], ",
            ),
        ),
        Check(
            properties.algorithm_3_is_feasible,
            "feasible",
            "Algorithm 3",
            3,
            3,
            Bug(lengths, "scale_lengths", *_ONLY_THE_NEWEST),
        ),
        Check(
            properties.algorithm_3_admission_is_feasible,
            "feasible",
            "Algorithm 3's admission",
            3,
            4,
            Bug(lengths, "scale_lengths", *_ONLY_THE_NEWEST),
        ),
        Check(
            properties.feasible_schedules_are_small,
            "cardinality",
            "the feasibility predicate",
            3,
            4,
            Bug(
                feasibility,
                "holds",
                "contract.duration, instant)",
                "contract.duration, instant + 1)",
            ),
        ),
        Check(
            properties.larger_budget_keeps_every_item,
            "larger-budget",
            "GreedyRoundUp",
            3,
            4,
            _SKIPS_AHEAD,
        ),
        Check(
            properties.smaller_set_keeps_every_item,
            "smaller-set",
            "GreedyRoundUp",
            3,
            4,
            _SKIPS_AHEAD,
        ),
    )
}
