"""`tempsec conform` and `tempsec vectors`."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tempsec_ref import InputError, Selection, conform, export_vectors
from tempsec_ref.cli.arguments import AsJson, Folder, protect
from tempsec_ref.cli.output import emit, note, progress, say
from tempsec_ref.cli.verdicts import end_conform
from tempsec_ref.formats.files import name_of
from tempsec_ref.formats.json_text import read_text
from tempsec_ref.formats.wording import counted
from tempsec_ref.model.instances import Interval
from tempsec_ref.oracle.conform.cases import Case, select_cases
from tempsec_ref.oracle.conform.export import write_trace
from tempsec_ref.oracle.conform.junit import write_junit
from tempsec_ref.oracle.conform.process import DEFAULT_TIMEOUT
from tempsec_ref.oracle.conform.protocol import Profile
from tempsec_ref.oracle.conform.reproduce import SHRINK_SECONDS
from tempsec_ref.oracle.conform.run import BATCH_CASES, DEFAULT_FOLDER

_LONG = 100
_Words = list[str] | None


def conform_command(
    command: Annotated[
        _Words, Argument(metavar="[-- COMMAND...]", help="Your program and its arguments.")
    ] = None,
    *,
    export: Annotated[
        str | None,
        Option(
            metavar="FILE",
            help="Run no program. Write the cases and their right answers as a trace: "
            "compressed if FILE ends in .gz, and to stdout for -.",
        ),
    ] = None,
    problem: Annotated[
        _Words, Option(metavar="P", help="identical, packing or lengths. Repeatable.")
    ] = None,
    name: Annotated[_Words, Option(metavar="GLOB", help="Only cases so named. Repeatable.")] = None,
    tag: Annotated[
        _Words, Option("--tag", metavar="TAG", help="Only cases so tagged. Repeatable.")
    ] = None,
    extension: Annotated[
        _Words,
        Option(
            metavar="E",
            help="Also test budgets, options, durations, arrival_cdf or alpha (α above 1).",
        ),
    ] = None,
    interval: Annotated[
        Interval, Option(help="closed: an item still holds at the instant that it ends.")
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
        _Words, Option(metavar="FILE", help="Play only this instance or trace. Repeatable.")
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
    protect([*(replay or ()), known_failures, *(command or ())], junit, folder, "-")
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
    if export is not None:
        if command or batch or feasible_only or known_failures or junit:
            raise InputError(
                "--export runs no program. Leave out the command, and any --batch, "
                "--feasible-only, --known-failures or --junit."
            )
        protect(replay, export, None if export == "-" else "-")
        _export(selection, export, as_json=as_json)
        return
    text = "" if known_failures is None else read_text(known_failures)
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
            command or (),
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
    end_conform(report, selection, feasible_only=feasible_only, as_json=as_json)


def _export(selection: Selection, target: str, *, as_json: bool) -> None:
    lengths = []

    def counting(cases: Iterable[Case], step: Callable[[], None]) -> Iterator[Case]:
        for case in cases:
            yield case
            lengths.append(len(case.instance.items))
            step()

    with progress("Cases written") as step:
        write_trace(counting(select_cases(selection), step), selection.profile, target)
    if target == "-":
        return
    if as_json:
        emit({"cases": len(lengths), "items": sum(lengths), "file": target})
    else:
        cases, items = counted(len(lengths), "case"), counted(sum(lengths), "item")
        say(f"Wrote {cases} with {items} to {name_of(target)}.")


def vectors_command(*, folder: Folder, as_json: AsJson = False) -> None:
    """Export the conformance vectors and the JSON Schemas."""
    count = export_vectors(folder)
    if as_json:
        emit({"vectors": count, "folder": str(folder)})
    else:
        say(f"Wrote {count} vectors to {folder / 'vectors'}, and schemas to {folder / 'schemas'}.")
