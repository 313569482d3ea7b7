"""`tempsec conform` and `tempsec vectors`."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument

from tempsec_ref import InputError, Instance, Selection, conform, export_vectors
from tempsec_ref.cli.arguments import (
    FAILURES,
    INTERVAL,
    OUTPUT,
    PROFILE,
    AsJson,
    Folder,
    Repeated,
    flag,
    switch,
)
from tempsec_ref.cli.output import emit, note, progress, say
from tempsec_ref.cli.overwriting import refuse_overwriting
from tempsec_ref.cli.verdicts import end_conform
from tempsec_ref.formats.files import name_of
from tempsec_ref.formats.json_text import read_text
from tempsec_ref.formats.wording import counted
from tempsec_ref.model.instances import Interval
from tempsec_ref.oracle.conform.cases import select_cases
from tempsec_ref.oracle.conform.junit import write_junit
from tempsec_ref.oracle.conform.process import DEFAULT_TIMEOUT
from tempsec_ref.oracle.conform.reproduce import SHRINK_SECONDS
from tempsec_ref.oracle.conform.run import BATCH_CASES
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.trace_writer import write_trace

_LONG = 100
_USUAL = Selection()
_EXPORT = "Run no program; write the cases and their right answers. .gz compresses, - is stdout."
_EXTENSION = "Also budgets, options, durations, arrival_cdf or alpha (α above 1). Repeatable."
_CASES = f"Small cases for each problem. Default: {_USUAL.cases}, or {BATCH_CASES} with --batch."
_MAX_ITEMS = (
    f"The length of the longest cases. Default: {_USUAL.longest('identical')}, "
    f"or {_USUAL.longest('packing')} for packing. 300 is quick."
)
_TIMEOUT = f"The time for each answer. Default: {DEFAULT_TIMEOUT:g}, and more on a busy machine."
_which = partial(flag, panel="Which cases are played")


def conform_command(
    command: Annotated[
        Repeated, Argument(metavar="[-- COMMAND...]", help="Your program and its arguments.")
    ] = None,
    *,
    problem: Annotated[Repeated, _which("identical, packing or lengths. Repeatable.", "P")] = None,
    name: Annotated[Repeated, _which("Only cases so named. Repeatable.", "GLOB")] = None,
    tag: Annotated[Repeated, _which("Only cases so tagged. Repeatable.", "TAG", "--tag")] = None,
    extension: Annotated[Repeated, _which(_EXTENSION, "E")] = None,
    interval: Annotated[Interval, _which(INTERVAL)] = "closed",
    cases: Annotated[int | None, _which(_CASES, "N", least=0)] = None,
    max_items: Annotated[int | None, _which(_MAX_ITEMS, "N", least=1)] = None,
    seed: Annotated[int, _which("The seed of the generated cases.", "S")] = 0,
    replay: Annotated[Repeated, _which("Only this instance or trace. Repeatable.", "FILE")] = None,
    profile: Annotated[Profile, flag(PROFILE)] = "exact",
    batch: Annotated[
        bool, switch("--batch", "Run the command once for each case, on a whole instance.")
    ] = False,
    feasible_only: Annotated[
        bool, switch("--feasible-only", "Pass any policy that never overloads a resource.")
    ] = False,
    known_failures: Annotated[
        str | None, flag("Names or globs of the cases that should fail, one a line.", "FILE")
    ] = None,
    keep_going: Annotated[
        bool, switch("--keep-going", "Play the longer cases even after a failure.")
    ] = False,
    timeout: Annotated[float | None, flag(_TIMEOUT, "SECONDS")] = None,
    folder: Annotated[Path, flag("Where shrunk failures are saved.", "DIR", *OUTPUT)] = FAILURES,
    junit: Annotated[Path | None, flag("Also write JUnit XML.", "FILE")] = None,
    export: Annotated[str | None, flag(_EXPORT, "FILE")] = None,
    as_json: AsJson = False,
) -> None:
    """Test a program in any language against the reference, and shrink what fails.

    The program reads a line of JSON for each item, and answers with one. See spec/README.md.
    """
    refuse_overwriting([*(replay or ()), known_failures, *(command or ())], junit, folder, "-")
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
        refuse_overwriting(replay, export, None if export == "-" else "-")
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
            with progress("Trying smaller cases") as attempt:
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
            progress=playing.enter_context(progress("Playing cases")),
            shrinking=shrinking,
        )
    if junit is not None:
        write_junit(report, junit)
    end_conform(report, selection, feasible_only=feasible_only, as_json=as_json)


def _export(selection: Selection, target: str, *, as_json: bool) -> None:
    cases, lengths = select_cases(selection), []

    def named_instances(step: Callable[[], None]) -> Iterator[tuple[str, Instance]]:
        for case in cases:
            yield case.name, case.instance
            lengths.append(len(case.instance.items))
            step()

    with progress("Writing cases") as step:
        write_trace(named_instances(step), selection.profile, target)
    if target == "-":
        return
    if as_json:
        emit({"cases": len(lengths), "items": sum(lengths), "file": target})
    else:
        written = f"{counted(len(lengths), 'case')} with {counted(sum(lengths), 'item')}"
        say(f"Wrote {written} to {name_of(target)}.")


def vectors_command(*, folder: Folder, as_json: AsJson = False) -> None:
    """Write the short test cases, each with the bug that it catches, and the JSON Schemas."""
    count = export_vectors(folder)
    if as_json:
        emit({"vectors": count, "folder": str(folder)})
    else:
        say(f"Wrote {count} vectors to {folder / 'vectors'}, and schemas to {folder / 'schemas'}.")
