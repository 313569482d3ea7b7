"""`tempsec conform` and `tempsec vectors`."""

from collections import Counter
from pathlib import Path
from textwrap import indent
from typing import Annotated

from typer import Argument, Exit, Option

from tempsec_ref import Conformance, Selection, conform, export_vectors
from tempsec_ref.cli.arguments import AsJson, Folder
from tempsec_ref.cli.exits import CHECK_FAILED
from tempsec_ref.cli.output import emit, progress, say
from tempsec_ref.formats.files import name_of, read_bytes
from tempsec_ref.formats.json_text import to_plain
from tempsec_ref.formats.text import decode
from tempsec_ref.model.instances import Interval
from tempsec_ref.oracle.conform import DEFAULT_FOLDER, DEFAULT_TIMEOUT
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.report import write_junit

_LISTED = 8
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
        _Words, Option(metavar="E", help="Also test budgets, options or arrival_cdf.")
    ] = None,
    interval: Annotated[
        Interval, Option(help="Which reading of intervals to judge by.")
    ] = "closed",
    profile: Annotated[
        Profile, Option(help="float: JSON numbers, and only cases with safe margins.")
    ] = "exact",
    cases: Annotated[
        int, Option(metavar="N", min=0, help="Generated cases for each problem.")
    ] = Selection().cases,
    seed: Annotated[int, Option(metavar="S", help="The seed of the generated cases.")] = 0,
    replay: Annotated[
        _Words, Option(metavar="FILE", help="Play only these instances, in order.")
    ] = None,
    known_failures: Annotated[
        str | None, Option(metavar="FILE", help="Names or globs that should fail, one a line.")
    ] = None,
    keep_going: Annotated[
        bool, Option("--keep-going", help="Play the longer cases even if a short one fails.")
    ] = False,
    timeout: Annotated[
        float, Option(metavar="SECONDS", help="The time allowed for each answer.")
    ] = DEFAULT_TIMEOUT,
    folder: Annotated[
        Path, Option("--output", "-o", metavar="DIR", help="Where shrunk failures are saved.")
    ] = Path(DEFAULT_FOLDER),
    junit: Annotated[Path | None, Option(metavar="FILE", help="Also write JUnit XML.")] = None,
    as_json: AsJson = False,
) -> None:
    """Test a program in any language against the reference, and shrink what fails."""
    selection = Selection(
        problem=problem or (),
        name=name or (),
        tag=tag or (),
        extension=extension or (),
        interval=interval,
        profile=profile,
        cases=cases,
        seed=seed,
        replay=replay or (),
    )
    text = (
        ""
        if known_failures is None
        else decode(read_bytes(known_failures), name_of(known_failures))
    )
    known = filter(None, (line.partition("#")[0].strip() for line in text.splitlines()))
    with progress("Cases played") as step:
        report = conform(
            command,
            selection,
            known_failures=known,
            keep_going=keep_going,
            timeout=timeout,
            folder=folder,
            progress=step,
        )
    if junit is not None:
        write_junit(report, junit)
    if as_json:
        emit({**to_plain(report), "cases": map(to_plain, report.cases)})
    else:
        _summarise(report, selection)
    if not report.passed:
        raise Exit(CHECK_FAILED)


def _summarise(report: Conformance, selection: Selection) -> None:
    for found in report.counterexamples:
        say(
            f"{found.kind.capitalize()} in {found.case}, "
            f"on {found.items} item{'s' * (found.items != 1)}:\n"
        )
        say(indent(f"{found.instance}\n{found.explanation}", "  "))
        if found.stderr:
            say(f"\n  The end of its stderr:\n{indent(found.stderr, '    ')}")
        say(f"\n  Saved as {found.files[-1]}. Replay it with:\n  {found.replay}\n")
    failed = report.having("failed", "unexpected pass")
    for case in failed[:_LISTED]:
        say(
            f"{case.name}: {case.message}"
            + (f"\n    This vector catches: {case.catches}" if case.catches else "")
        )
    if len(failed) > _LISTED:
        say(f"... and {len(failed) - _LISTED} more; --json lists them all.")
    say(_coverage(selection))
    counts = ", ".join(
        f"{count:,} {status}"
        for status, count in Counter(each.status for each in report.cases).items()
    )
    stopped = " It stopped early; --keep-going plays on." if report.stopped_early else ""
    say(f"{'PASS' if report.passed else 'FAIL'}: {counts}.{stopped}")


def _coverage(selection: Selection) -> str:
    if selection.replay:
        return "Only the given files were played."
    extensions = ", ".join(sorted(selection.requested_extensions - {"half_open"})) or "none"
    is_narrowed = selection.name or selection.tag
    return (
        f"Problems: {', '.join(selection.problem) or 'all three'}"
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
