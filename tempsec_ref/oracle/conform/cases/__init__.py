"""The cases that `conform` and the pytest assertions play: vectors, small cases, cases at scale."""

from tempsec_ref.oracle.conform.cases.selection import OptIn, Selection
from tempsec_ref.oracle.conform.cases.sequence import (
    FLOAT_SAFE,
    GENERATED,
    SCALE,
    SLOW,
    Case,
    searched_histories,
    select_cases,
)

__all__ = [
    "FLOAT_SAFE",
    "GENERATED",
    "SCALE",
    "SLOW",
    "Case",
    "OptIn",
    "Selection",
    "searched_histories",
    "select_cases",
]
