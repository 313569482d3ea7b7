"""The outcome of a conformance run."""

from typing import Literal

from pydantic import StrictBool, StrictInt, StrictStr

from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Interval, Problem
from tempsec_ref.model.results import DecidedBy
from tempsec_ref.oracle.conform.cases.selection import OptIn
from tempsec_ref.oracle.conform.counterexamples import Counterexample
from tempsec_ref.oracle.conform.search import Searched

CaseStatus = Literal["passed", "failed", "known failure", "unexpected pass"]


class CaseOutcome(Frozen):
    """One case. `message` says what went wrong, and `catches` what the vector is for."""

    name: StrictStr
    status: CaseStatus
    kind: StrictStr | None = None
    message: StrictStr | None = None
    catches: StrictStr | None = None


class Reach(Frozen):
    """How far one problem's cases went: the most items in one, and the most held at once."""

    problem: Problem
    cases: StrictInt = 0
    items: StrictInt = 0
    held: StrictInt = 0


class Conformance(Frozen):
    """A whole run. If it `stopped_early`, it failed, and `stop_reason` says how to go on.

    `extensions` and `intervals` are those of the cases that were played. `notes` name what was
    asked for in vain. Of the cases of a search, only one that fails is listed.
    """

    passed: StrictBool
    stopped_early: StrictBool
    stop_reason: StrictStr | None = None
    decided_by: DecidedBy = "tested"
    reach: tuple[Reach, ...] = ()
    extensions: tuple[OptIn, ...] = ()
    intervals: tuple[Interval, ...] = ()
    notes: tuple[StrictStr, ...] = ()
    searched: Searched | None = None
    counterexamples: tuple[Counterexample, ...]
    cases: tuple[CaseOutcome, ...]

    def having(self, *statuses: CaseStatus) -> list[CaseOutcome]:
        """Return the cases with any of these statuses."""
        return [case for case in self.cases if case.status in statuses]
