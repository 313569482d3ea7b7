"""Each bound passes a schedule that just meets it. tests/claims samples them at large."""

import pytest

from tempsec_ref import invariants
from tests.support import identical

CROWD = [(1, 0)] * 4


@pytest.mark.parametrize(
    ("invariant", "interval", "most"),
    [
        (invariants.schedule_is_feasible, "closed", 1),
        (invariants.value_is_at_most_optimum, "closed", 1),
        (invariants.cardinality_is_bounded, "closed", 2),
        (invariants.cardinality_is_bounded, "half_open", 3),
        (invariants.total_duration_is_bounded, "closed", 3),
    ],
)
def test_one_item_too_many_is_witnessed(invariant, interval, most):
    instance = identical(*CROWD, gamma="1/2", capacity=1, interval=interval)
    ids = [item.id for item in instance.items]
    assert invariant(instance, ids[:most]) is None
    assert set(invariant(instance, ids[: most + 1]).items) == set(ids[: most + 1])
