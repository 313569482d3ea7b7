"""The cases that `conform` and the pytest assertions play: vectors, small cases, cases at scale."""

from tempsec_ref.oracle.cases.selection import (
    FLOAT_SAFE,
    GENERATED,
    SLOW,
    Case,
    OptIn,
    Selection,
    select_cases,
)

__all__ = ["FLOAT_SAFE", "GENERATED", "SLOW", "Case", "OptIn", "Selection", "select_cases"]
