"""Play new histories until the time is up, or one fails."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from pydantic import StrictInt

from tempsec_ref.formats.wording import counted
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Instance, PackingInstance
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.cases.selection import Selection
from tempsec_ref.oracle.conform.cases.sequence import searched_histories
from tempsec_ref.oracle.conform.judge import Fault, Judge
from tempsec_ref.oracle.conform.pipes import CAN_POLL
from tempsec_ref.oracle.conform.program import Candidate
from tempsec_ref.oracle.conform.reproduce import Failure
from tempsec_ref.oracle.protocol.replies import read_answer
from tempsec_ref.oracle.protocol.ticks import TickedCase

_ITEMS_FOR_A_PROCESS = 100_000
"""A leak of state is traced to the cases that its process has played, so those are kept."""

_Played = Instance | TickedCase


class Searched(Frozen):
    """How far a search has got. The same seed and flags give the same cases, in the same order."""

    seed: StrictInt
    cases: StrictInt
    items: StrictInt

    def __str__(self) -> str:
        """Say it in words."""
        played = f"{counted(self.cases, 'case')} with {counted(self.items, 'item')}"
        return f"The search played {played}, from seed {self.seed}."


class Search:
    """In `int64`, a live program is sent each case at once, as only one answer is right anyway."""

    def __init__(self, selection: Selection, judge: Judge, candidate: Candidate) -> None:
        self._selection, self._judge, self._candidate = selection, judge, candidate
        is_exchange = judge.is_live and not judge.feasible_only
        self._sends_ahead = selection.profile == "int64" and is_exchange and CAN_POLL
        self._cases = self._items = 0

    @property
    def searched(self) -> Searched:
        """What has been played."""
        return Searched(seed=self._selection.seed, cases=self._cases, items=self._items)

    def run(self, deadline: Deadline, progress: Callable[[], None]) -> Failure | None:
        """Return the first failure. A case that is under way when time is up is finished."""
        earlier: list[_Played] = []
        renewal = _ITEMS_FOR_A_PROCESS
        for name, case in self._endless():
            fault = self._play(case)
            length = len(case.contracts if isinstance(case, TickedCase) else case.items)
            self._cases += 1
            self._items += fault.length if fault else length
            progress()
            is_over = deadline.has_passed
            ends_process = is_over or self._items >= renewal
            if not fault and ends_process and (ending := self._candidate.finish()):
                fault = replace(ending, length=length)
            if fault:
                return Failure(name, _as_instance(case), fault, tuple(map(_as_instance, earlier)))
            if is_over:
                break
            if ends_process:
                earlier, renewal = [], self._items + _ITEMS_FOR_A_PROCESS
            elif self._judge.is_live:
                earlier.append(case)
        return None

    def _endless(self) -> Iterator[tuple[str, _Played]]:
        selection = self._selection
        for planned in searched_histories(selection):
            if self._sends_ahead and not planned.has_whole_relative:
                numbers, items = next(planned.drafts(selection))
                yield planned.name, numbers.in_ticks(items)
                continue
            for case in planned.cases(selection):
                if self._sends_ahead and not isinstance(case.instance, PackingInstance):
                    yield case.name, TickedCase.of(case.instance)
                else:
                    yield case.name, case.instance

    def _play(self, case: _Played) -> Fault | None:
        if not isinstance(case, TickedCase):
            return self._judge.play(case)
        replies = self._candidate.exchange(case.start(), case.arrivals(), read_answer, ahead=True)
        return self._judge.compare(replies, case.right_replies(), len(case.contracts))


def _as_instance(case: _Played) -> Instance:
    return case.instance() if isinstance(case, TickedCase) else case
