"""The verdicts of `verify` and `conform`, as text or as JSON."""

from collections import Counter
from collections.abc import Iterator
from typing import get_args

from typer import Exit

from tempsec_ref import Conformance, Selection, Verdict
from tempsec_ref.cli.counterexamples import SCREENFUL, say_counterexample
from tempsec_ref.cli.exits import CHECK_FAILED, UNFINISHED
from tempsec_ref.cli.output import emit, note, say
from tempsec_ref.display.summaries import show_bounds, show_share
from tempsec_ref.formats.json_text import to_plain
from tempsec_ref.formats.wording import counted, show, show_trust
from tempsec_ref.model.instances import Problem
from tempsec_ref.oracle.verify.traces import TraceVerdict

_LISTED = 5
_HEADINGS = {"confirmed": "PASS", "refuted": "FAIL", "unfinished": "UNFINISHED"}


def end_verify(verdict: Verdict, *, as_json: bool) -> None:
    """Give the verdict on a recorded result or trace, and its exit code."""
    say_verdict(verdict, as_json=as_json)
    if not verdict.passed:
        raise Exit(CHECK_FAILED if verdict.outcome == "refuted" else UNFINISHED)


def say_verdict(verdict: Verdict, *, as_json: bool) -> None:
    """Print the verdict on a recorded result or trace."""
    note(*verdict.notes)
    if as_json:
        emit(to_plain(verdict))
    else:
        say("\n".join(_verify_lines(verdict)))


def end_conform(
    report: Conformance, selection: Selection, *, feasible_only: bool, as_json: bool
) -> None:
    """Give the verdict on a program, and its exit code."""
    note(*report.notes)
    if as_json:
        emit({**to_plain(report), "cases": map(to_plain, report.cases)})
    else:
        for found in report.counterexamples:
            say_counterexample(found, SCREENFUL // len(report.counterexamples))
        say("\n".join(_conform_lines(report, selection, feasible_only=feasible_only)))
    if not report.passed:
        raise Exit(CHECK_FAILED)


def _verify_lines(verdict: Verdict) -> Iterator[str]:
    yield _HEADINGS[verdict.outcome]
    yield from verdict.findings
    if verdict.value is not None and verdict.optimum is not None:
        yield (
            f"Value: {show(verdict.value)}. OPT: {show_bounds(verdict.optimum)}. "
            f"Share of OPT: {show_share(verdict.value, verdict.optimum)}."
        )
    yield show_trust(verdict.decided_by, "Judged")
    if isinstance(verdict, TraceVerdict) and verdict.replay:
        yield f"Saved as {verdict.file}. To play it against your program, add its command to:"
        yield f"  {verdict.replay}"


def _conform_lines(
    report: Conformance, selection: Selection, *, feasible_only: bool
) -> Iterator[str]:
    failed = report.having("failed", "unexpected pass")
    for case in failed[:_LISTED]:
        # Only the verdict on the end of input has more lines, and no counterexample to show them.
        lines = f"{case.name}: {case.message}".splitlines()
        yield from lines[:1] if report.counterexamples else lines
    if len(failed) > _LISTED:
        yield f"... and {len(failed) - _LISTED:,} more; --json lists them all."
    yield _coverage(report, selection) + (" Only feasibility was judged." if feasible_only else "")
    for reach in report.reach:
        yield (
            f"{reach.problem}: {counted(reach.cases, 'case')} of up to "
            f"{counted(reach.items, 'item')}, with up to {reach.held:,} held at once."
        )
    if report.searched:
        yield str(report.searched)
    yield show_trust(report.decided_by, "Judged")
    counts = ", ".join(
        f"{count:,} {status}"
        for status, count in Counter(each.status for each in report.cases).items()
    )
    yield f"{'PASS' if report.passed else 'FAIL'}: {counts}. {report.stop_reason or ''}".strip()


def _coverage(report: Conformance, selection: Selection) -> str:
    """Say what was played, which may be less than what was asked for."""
    problems = sorted((each.problem for each in report.reach), key=get_args(Problem).index)
    extensions = ", ".join(each for each in report.extensions if each != "half_open") or "none"
    is_narrowed = selection.name or selection.tag
    return (
        f"{'Only the given files were judged. ' if selection.replay else ''}"
        f"Problems: {', '.join(problems)}{', by name or tag' if is_narrowed else ''}. "
        f"Intervals: {', '.join(report.intervals)}. Extensions: {extensions}. "
        f"Profile: {selection.profile}."
    )
