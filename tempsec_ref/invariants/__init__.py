"""The paper's pointwise claims as predicates. Each returns None if it holds, or a `Witness`.

They take the schedule or the implementation to be judged, so they can check yours.
"""

from tempsec_ref.invariants.behaviour import (
    decisions_ignore_later_arrivals,
    only_comparisons_matter,
    scaling_a_constraint_changes_nothing,
    tentative_set_ignores_order,
)
from tempsec_ref.invariants.greedy import (
    greedy_beats_fractional_knapsack,
    greedy_is_minimal_prefix,
    greedy_overshoots_less_than_gamma,
    larger_budget_keeps_every_item,
    smaller_set_keeps_every_item,
)
from tempsec_ref.invariants.schedules import (
    accepted_means_tentative_and_feasible,
    cardinality_is_bounded,
    schedule_is_feasible,
    total_duration_is_bounded,
    value_is_at_most_optimum,
)
from tempsec_ref.invariants.subjects import Answer, Greedy, Implementation, Witness

__all__ = [
    "Answer",
    "Greedy",
    "Implementation",
    "Witness",
    "accepted_means_tentative_and_feasible",
    "cardinality_is_bounded",
    "decisions_ignore_later_arrivals",
    "greedy_beats_fractional_knapsack",
    "greedy_is_minimal_prefix",
    "greedy_overshoots_less_than_gamma",
    "larger_budget_keeps_every_item",
    "only_comparisons_matter",
    "scaling_a_constraint_changes_nothing",
    "schedule_is_feasible",
    "smaller_set_keeps_every_item",
    "tentative_set_ignores_order",
    "total_duration_is_bounded",
    "value_is_at_most_optimum",
]
