"""Play cases in order, record each outcome, and stop where going on would tell nothing new."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from heapq import heappop, heappush
from itertools import compress

from tempsec_ref.formats.wording import counted
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance, Problem
from tempsec_ref.model.items import Item
from tempsec_ref.model.scaling import SortKey, sort_key
from tempsec_ref.oracle.conform.cases.sequence import Case
from tempsec_ref.oracle.conform.judge import Fault, Judge
from tempsec_ref.oracle.conform.report import CaseOutcome, CaseStatus, Reach
from tempsec_ref.oracle.conform.reproduce import SLOW_FAULTS, Failure
from tempsec_ref.oracle.protocol.replies import BAD_ANSWER, CRASH, FLOOD, OVERLOAD, WRONG_DECISION

_MAX_BREAKDOWNS = 5


class CaseRunner:
    """`known` are the names or globs of the cases that are expected to fail."""

    def __init__(
        self, judge: Judge, known: Sequence[str] = (), *, keep_going: bool = False
    ) -> None:
        self._judge, self._known, self._keep_going = judge, known, keep_going
        self.outcomes: list[CaseOutcome] = []
        self.failures: dict[Problem, list[Failure]] = {}
        self.reach: dict[Problem, Reach] = {}
        self._played_by_process: list[Instance] = []

    def play_all(
        self, cases: Iterable[Case], progress: Callable[[], None] = lambda: None
    ) -> str | None:
        """Play the cases, and return why some were left out, if any were."""
        has_failed_vector, breakdowns = False, 0
        for case in cases:
            is_pointless = (case.stage == "small" and has_failed_vector) or (
                case.stage == "scale" and bool(self.failures)
            )
            if is_pointless and not self._keep_going:
                return "The longer cases were not played; --keep-going plays them."
            fault = self._play(case)
            progress()
            if fault:
                has_failed_vector |= case.stage == "short vector"
                breakdowns += fault.kind in (CRASH, BAD_ANSWER, FLOOD)
                if fault.kind in SLOW_FAULTS or breakdowns == _MAX_BREAKDOWNS:
                    repeated = f"{breakdowns} crashes or bad answers"
                    cause = "a timeout" if fault.kind in SLOW_FAULTS else repeated
                    return (
                        f"It stopped after {cause}. Mend that, or get past it with --problem or "
                        "--known-failures."
                    )
        return None

    @property
    def has_passed(self) -> bool:
        """Whether each case so far came out as expected."""
        return all(outcome.status in ("passed", "known failure") for outcome in self.outcomes)

    def notes(self) -> Iterator[str]:
        """Name what a whole run has left unjudged."""
        for glob in self._known:
            if not any(fnmatchcase(outcome.name, glob) for outcome in self.outcomes):
                yield f"--known-failures: {excerpt(glob)} names no case that was played."
        if self._judge.excused:
            yield (
                f"{counted(self._judge.excused, 'case')} ended early, at an overload too slight "
                "for doubles to show. --profile exact judges those."
            )

    def conclude(self, ending: Fault | None) -> None:
        """Add what only a whole run shows: how it ended, and known failures that pass."""
        stale = set()
        for glob in self._known:
            matched = [outcome for outcome in self.outcomes if fnmatchcase(outcome.name, glob)]
            if all(outcome.status == "passed" for outcome in matched):
                stale |= {outcome.name for outcome in matched}
        change = {
            "status": "unexpected pass",
            "message": "It passes now. Remove it from the known failures.",
        }
        self.outcomes = [
            each.model_copy(update=change) if each.name in stale else each for each in self.outcomes
        ]
        if ending is not None:
            message = f"{ending.message}\n{ending.stderr}".strip()
            self.outcomes.append(
                CaseOutcome(name="end-of-input", status="failed", kind=ending.kind, message=message)
            )

    def add(self, failure: Failure) -> None:
        """Record a failure that a search has found."""
        case = Case(failure.name, failure.instance)
        self.outcomes.append(_outcome(case, failure.fault, "failed"))
        self.failures[failure.instance.problem] = [failure]

    def _play(self, case: Case) -> Fault | None:
        """Play and record a case. Return its fault, unless that is a known failure."""
        instance, problem = case.instance, case.instance.problem
        fault = self._judge.play(instance)
        is_known = any(fnmatchcase(case.name, glob) for glob in self._known)
        self.outcomes.append(_outcome(case, fault, "known failure" if is_known else "failed"))
        so_far = self.reach.get(problem, Reach(problem=problem))
        accepted = [each.accepted for each in self._judge.latest_replies]
        held = most_held(instance, accepted) if sum(accepted) > so_far.held else 0
        self.reach[problem] = Reach(
            problem=problem,
            cases=so_far.cases + 1,
            items=max(so_far.items, len(accepted), fault.length if fault else 0),
            held=max(so_far.held, held),
        )
        if fault and not is_known:
            failure = Failure(case.name, instance, fault, tuple(self._played_by_process))
            self.failures.setdefault(problem, []).append(failure)
        if self._judge.is_live and (fault is None or fault.kind in (WRONG_DECISION, OVERLOAD)):
            self._played_by_process.append(instance)
        else:  # the next case gets a new process
            self._played_by_process.clear()
        return None if is_known else fault


def most_held(instance: Instance, accepted: Iterable[bool]) -> int:
    """Return the most items that hold at one instant, given which of the first are accepted."""
    covers, most = instance.setting.covers, 0
    ends: list[SortKey] = []
    items: Sequence[Item] = instance.items
    for item in compress(items, accepted):
        while ends and not covers(ends[0][1], item.arrival):
            heappop(ends)
        heappush(ends, sort_key(item.arrival + (vars(item).get("duration") or instance.gamma)))
        most = max(most, len(ends))
    return most


def _outcome(case: Case, fault: Fault | None, if_faulty: CaseStatus) -> CaseOutcome:
    if fault is None:
        return CaseOutcome(name=case.name, status="passed")
    message = fault.message or (
        f"Item {excerpt(case.instance.items[fault.length - 1].id)} was wrongly {fault.reply}."
    )
    # The protocol fills in the defaults, so a note about them would mislead.
    is_apt = fault.kind == WRONG_DECISION and "defaults" not in case.tags
    catches = case.catches if case.catches and is_apt else None
    return CaseOutcome(
        name=case.name, status=if_faulty, kind=fault.kind, message=message, catches=catches
    )
