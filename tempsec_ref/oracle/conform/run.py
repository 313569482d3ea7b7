"""Run a program against the cases."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import SupportsFloat

from tempsec_ref.formats.files import Source
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.case_runner import CaseRunner
from tempsec_ref.oracle.conform.cases import Selection
from tempsec_ref.oracle.conform.counterexamples import save
from tempsec_ref.oracle.conform.judge import Judge
from tempsec_ref.oracle.conform.playlist import Playlist
from tempsec_ref.oracle.conform.program import BatchCandidate, Candidate
from tempsec_ref.oracle.conform.report import Conformance
from tempsec_ref.oracle.conform.reproduce import SHRINK_SECONDS, reproduce
from tempsec_ref.oracle.saved_failures import DEFAULT_FOLDER, program_flags

_Progress = Callable[[], None]


def conform(
    command: Sequence[str],
    selection: Selection | None = None,
    *,
    batch: bool = False,
    feasible_only: bool = False,
    known_failures: Iterable[str] = (),
    keep_going: bool = False,
    timeout: SupportsFloat | None = None,
    folder: Source = DEFAULT_FOLDER,
    progress: _Progress = lambda: None,
    shrinking: Callable[[int], AbstractContextManager[_Progress]] = lambda _: nullcontext(
        lambda: None
    ),
) -> Conformance:
    """Judge a command that speaks the conformance protocol. No shell is involved.

    A `batch` command is run once for each case. With `feasible_only`, any policy passes that never
    overloads. `known_failures` are names or globs; one whose cases all pass fails the run.
    `timeout` is in seconds for each answer. After a failure, longer cases are played only with
    `keep_going`. A shrunk failure for each problem is saved in `folder`.

    `progress` is called after each case. `shrinking` is given the length of a failure, and yields
    what to call at each attempt to shrink it.
    """
    selection = selection or Selection()
    playlist = Playlist(selection, batch=batch, feasible_only=feasible_only)
    notes = []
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
        runner = CaseRunner(judge, list(known_failures), keep_going=keep_going)
        stop_reason = runner.play_all(playlist, progress)
        if stop_reason is None:
            runner.conclude(candidate.finish())
            notes += (*playlist.notes(), *runner.notes())
        if runner.has_passed and not batch:  # a batch answers even a case without items
            playlist.require_items()
        deadline, found = Deadline.after(0 if selection.replay else SHRINK_SECONDS), []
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
        decided_by=runner.decided_by,
        reach=tuple(runner.reach.values()),
        extensions=sorted(playlist.extensions),
        intervals=sorted(playlist.intervals),
        notes=notes,
        counterexamples=tuple(save(each, folder, flags) for each in found),
        cases=tuple(runner.outcomes),
    )
