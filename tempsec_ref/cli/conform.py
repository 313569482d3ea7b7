"""`tempsec conform` and `tempsec vectors`."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from tempsec_ref import Conformance, Selection, conform, export_vectors
from tempsec_ref.cli.arguments import AsJson, Folder, protect
from tempsec_ref.cli.exits import CHECK_FAILED
from tempsec_ref.cli.failures import SCREENFUL, counted, say_counterexample
from tempsec_ref.cli.output import emit, note, progress, say
from tempsec_ref.formats.files import name_of, read_bytes
from tempsec_ref.formats.json_text import to_plain
from tempsec_ref.formats.text import decode
from tempsec_ref.model.instances import Interval
from tempsec_ref.oracle.conform.process import DEFAULT_TIMEOUT
from tempsec_ref.oracle.conform.protocol import Profile
from tempsec_ref.oracle.conform.report import write_junit
from tempsec_ref.oracle.conform.reproduce import SHRINK_SECONDS
from tempsec_ref.oracle.conform.run import BATCH_CASES, DEFAULT_FOLDER

_LISTED = 5
_LONG = 100
_Words = list[str] | None


def conform_command(
    command: Annotated[
        list[str], Argument(metavar="-- COMMAND...", help="The candidate and its arguments.")
    ],
    *,
    problem: Annotated[
        _Words, Option(metavar="P", help="identical, packing or lengths. Repeatable.")
    ] = None,
    name: Annotated[_Words, Option(metavar="GLOB", help="Only cases so named. Repeatable.")] = None,
    tag: Annotated[
        _Words, Option("--tag", metavar="TAG", help="Only cases so tagged. Repeatable.")
    ] = None,
    extension: Annotated[
        _Words,
        Option(metavar="E", help="Also test budgets, options, arrival_cdf or alpha (α above 1)."),
    ] = None,
    interval: Annotated[
        Interval, Option(help="Which reading of intervals to judge by.")
    ] = "closed",
    profile: Annotated[
        Profile,
        Option(help="float: for programs in doubles. int64: for programs in 64-bit integers."),
    ] = "exact",
    batch: Annotated[
        bool, Option("--batch", help="Run the command once for each case, on a whole instance.")
    ] = False,
    feasible_only: Annotated[
        bool, Option("--feasible-only", help="Pass any policy that never overloads.")
    ] = False,
    cases: Annotated[
        int | None,
        Option(
            metavar="N",
            min=0,
            help="Small generated cases for each problem.",
            show_default=f"{Selection().cases}, or {BATCH_CASES} with --batch",
        ),
    ] = None,
    max_items: Annotated[
        int | None,
        Option(
            metavar="N",
            min=1,
            help="The length of the longest cases.",
            show_default=f"{Selection().longest('identical')}, or "
            f"{Selection().longest('packing')} for packing",
        ),
    ] = None,
    seed: Annotated[int, Option(metavar="S", help="The seed of the generated cases.")] = 0,
    replay: Annotated[
        _Words, Option(metavar="FILE", help="Judge only these instances, in order.")
    ] = None,
    known_failures: Annotated[
        str | None, Option(metavar="FILE", help="Names or globs that should fail, one a line.")
    ] = None,
    keep_going: Annotated[
        bool, Option("--keep-going", help="Play the longer cases even after a failure.")
    ] = False,
    timeout: Annotated[
        float | None,
        Option(
            metavar="SECONDS",
            help="The time allowed for each answer.",
            show_default=f"{DEFAULT_TIMEOUT:g}, and more on a busy machine",
        ),
    ] = None,
    folder: Annotated[
        Path, Option("--output", "-o", metavar="DIR", help="Where shrunk failures are saved.")
    ] = Path(DEFAULT_FOLDER),
    junit: Annotated[Path | None, Option(metavar="FILE", help="Also write JUnit XML.")] = None,
    as_json: AsJson = False,
) -> None:
    """Test a program in any language against the reference, and shrink what fails."""
    protect([*(replay or ()), known_failures, *command], junit, folder, "-")
    selection = Selection(
        problem=problem or (),
        name=name or (),
        tag=tag or (),
        extension=extension or (),
        interval=interval,
        profile=profile,
        max_items=max_items,
        seed=seed,
        replay=replay or (),
    ).model_copy(update={} if cases is None else {"cases": cases})
    text = (
        ""
        if known_failures is None
        else decode(read_bytes(known_failures), name_of(known_failures))
    )
    known = filter(None, (line.partition("#")[0].strip() for line in text.splitlines()))
    with ExitStack() as playing:

        @contextmanager
        def shrinking(items: int) -> Iterator[Callable[[], None]]:
            playing.close()
            if items > _LONG and not replay:
                note(f"Shrinking a failure of {items:,} items, for about {SHRINK_SECONDS:g} s.")
            with progress("Attempts to shrink") as attempt:
                yield attempt

        report = conform(
            command,
            selection,
            batch=batch,
            feasible_only=feasible_only,
            known_failures=known,
            keep_going=keep_going,
            timeout=timeout,
            folder=folder,
            progress=playing.enter_context(progress("Cases played")),
            shrinking=shrinking,
        )
    if junit is not None:
        write_junit(report, junit)
    if as_json:
        emit({**to_plain(report), "cases": map(to_plain, report.cases)})
    else:
        _summarise(report, selection, feasible_only=feasible_only)
    if not report.passed:
        raise Exit(CHECK_FAILED)


def _summarise(report: Conformance, selection: Selection, *, feasible_only: bool) -> None:
    for found in report.counterexamples:
        say_counterexample(found, SCREENFUL // len(report.counterexamples))
    failed = report.having("failed", "unexpected pass")
    for case in failed[:_LISTED]:
        # Only the verdict on the end of input has more lines, and no counterexample to show them.
        lines = f"{case.name}: {case.message}".splitlines()
        say("\n".join(lines[:1] if report.counterexamples else lines))
    if len(failed) > _LISTED:
        say(f"... and {len(failed) - _LISTED:,} more; --json lists them all.")
    say(_coverage(selection) + (" Only feasibility was judged." if feasible_only else ""))
    for reach in report.reach:
        say(
            f"{reach.problem}: {counted(reach.cases, 'case')} of up to "
            f"{counted(reach.items, 'item')}, with up to {reach.held:,} held at once."
        )
    counts = ", ".join(
        f"{count:,} {status}"
        for status, count in Counter(each.status for each in report.cases).items()
    )
    say(f"{'PASS' if report.passed else 'FAIL'}: {counts}. {report.stop_reason or ''}".strip())


def _coverage(selection: Selection) -> str:
    if selection.replay:
        return "Only the given files were judged."
    extensions = ", ".join(sorted(selection.requested_extensions - {"half_open"})) or "none"
    is_narrowed = selection.name or selection.tag
    return (
        f"Problems: {', '.join(selection.problems)}"
        f"{', by name or tag' if is_narrowed else ''}. Intervals: {selection.interval}. "
        f"Extensions: {extensions}. Profile: {selection.profile}."
    )


def vectors_command(*, folder: Folder, as_json: AsJson = False) -> None:
    """Export the conformance vectors and the JSON Schemas."""
    count = export_vectors(folder)
    if as_json:
        emit({"vectors": count, "folder": str(folder)})
    else:
        say(f"Wrote {count} vectors to {folder / 'vectors'}, and schemas to {folder / 'schemas'}.")
