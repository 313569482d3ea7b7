"""Run a program against the cases."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import SupportsFloat

from tempsec_ref.formats.files import Source
from tempsec_ref.model.errors import InputError, expect
from tempsec_ref.model.numbers import parse_argument, parse_seconds
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.case_runner import CaseRunner
from tempsec_ref.oracle.conform.cases.selection import Selection
from tempsec_ref.oracle.conform.counterexamples import save
from tempsec_ref.oracle.conform.judge import Judge
from tempsec_ref.oracle.conform.playlist import Playlist
from tempsec_ref.oracle.conform.program import BatchCandidate, Candidate
from tempsec_ref.oracle.conform.report import Conformance
from tempsec_ref.oracle.conform.reproduce import SHRINK_SECONDS, reproduce
from tempsec_ref.oracle.conform.search import Search, Searched
from tempsec_ref.oracle.saved_failures import DEFAULT_FOLDER, program_flags

_Progress = Callable[[], None]
_Phase = AbstractContextManager[_Progress]


def conform(
    command: Sequence[str],
    selection: Selection | None = None,
    *,
    batch: bool = False,
    feasible_only: bool = False,
    known_failures: Iterable[str] = (),
    keep_going: bool = False,
    timeout: SupportsFloat | None = None,
    search: SupportsFloat | None = None,
    folder: Source = DEFAULT_FOLDER,
    progress: _Progress = lambda: None,
    shrinking: Callable[[int], _Phase] = lambda _: nullcontext(lambda: None),
    searching: Callable[[], _Phase] = lambda: nullcontext(lambda: None),
) -> Conformance:
    """Judge a command that speaks the conformance protocol. No shell is involved.

    A `batch` command is run once for each case. With `feasible_only`, any policy passes that never
    overloads. `known_failures` are names or globs; one whose cases all pass fails the run.
    `timeout` is in seconds for each answer. After a failure, longer cases are played only with
    `keep_going`. If all pass, new histories are played for `search` seconds, or until one fails.
    A shrunk failure for each problem is saved in `folder`.

    `progress` is called after each case. `shrinking` is given the length of a failure, and yields
    what to call at each attempt to shrink it. `searching` does so for the cases of a search.
    """
    expect(
        "selection", selection, Selection | None, 'Pass one such as Selection(problem=["lengths"])'
    )
    selection = selection or Selection()
    seconds = None if search is None else _seconds_to_search(search, selection)
    playlist = Playlist(selection, batch=batch, feasible_only=feasible_only)
    notes, searched = [], None
    if keep_going and selection.replay:
        notes.append("--keep-going has no effect, as a wrong answer never ends a replay.")
    with (BatchCandidate if batch else Candidate)(command, selection.profile, timeout) as candidate:
        judge = Judge(
            candidate,
            selection.profile,
            feasible_only=feasible_only,
            is_live=not batch,
            allows_rounding=not selection.replay,
        )
        known = [known_failures] if isinstance(known_failures, str) else list(known_failures)
        runner = CaseRunner(judge, known, keep_going=keep_going)
        stop_reason = runner.play_all(playlist, progress)
        if stop_reason is None:
            runner.conclude(candidate.finish())
            notes += (*playlist.notes(has_search=seconds is not None), *runner.notes())
        if runner.has_passed and not batch:  # a batch answers even a case without items
            playlist.require_items()
        if seconds is not None and not runner.has_passed:
            notes.append("--search was not begun, as one of the usual cases failed.")
        elif seconds is not None:
            with searching() as step:
                searched = _search(Search(selection, judge, candidate), seconds, runner, step)
        deadline, found = Deadline.after(SHRINK_SECONDS), []
        for place, failures in enumerate(runner.failures.values()):
            with shrinking(min(each.fault.length for each in failures)) as step:
                share = deadline.part(1 / (len(runner.failures) - place))
                found.append(reproduce(failures, judge, share, step))
    modes = {"--batch": batch, "--feasible-only": feasible_only}
    flags = [flag for flag, is_set in modes.items() if is_set]
    flags += program_flags(selection.profile, command, timeout)
    return Conformance(
        passed=runner.has_passed,
        stopped_early=stop_reason is not None,
        stop_reason=stop_reason,
        decided_by=judge.decided_by,
        reach=tuple(runner.reach.values()),
        extensions=sorted(playlist.extensions),
        intervals=sorted(playlist.intervals),
        notes=notes,
        searched=searched,
        counterexamples=tuple(save(each, folder, flags) for each in found),
        cases=tuple(runner.outcomes),
    )


def _seconds_to_search(given: SupportsFloat, selection: Selection) -> float:
    if selection.replay:
        raise InputError("--search plays new cases, and --replay only old ones. Leave one out.")
    if not (seconds := parse_argument("--search", given, parse_seconds)):
        raise InputError("--search: no time is no search. Give more than 0 seconds.")
    return seconds


def _search(search: Search, seconds: float, runner: CaseRunner, progress: _Progress) -> Searched:
    try:
        if failure := search.run(Deadline.after(seconds), progress):
            runner.add(failure)
    except KeyboardInterrupt as interrupt:
        interrupt.add_note(f"{search.searched} None of them failed.")
        raise
    return search.searched
