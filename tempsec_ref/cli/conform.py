"""`tempsec conform` and `tempsec vectors`."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import pairwise
from pathlib import Path
from time import monotonic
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
    in_vain,
    switch,
)
from tempsec_ref.cli.output import emit, note, progress, say
from tempsec_ref.cli.overwriting import refuse_overwriting
from tempsec_ref.cli.verdicts import end_conform
from tempsec_ref.formats.files import name_of
from tempsec_ref.formats.json_text import read_text
from tempsec_ref.formats.wording import counted
from tempsec_ref.model.instances import Interval
from tempsec_ref.oracle.conform.junit import write_junit
from tempsec_ref.oracle.conform.playlist import BATCH_CASES, Playlist
from tempsec_ref.oracle.conform.process import DEFAULT_TIMEOUT
from tempsec_ref.oracle.conform.reproduce import SHRINK_SECONDS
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
_FOLDER = f"Where shrunk failures are saved. Default: {FAILURES}."
_SEARCH = "After the usual cases, play new ones for this long, or until one fails."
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
    interval: Annotated[Interval | None, _which(f"{INTERVAL} Default: closed.")] = None,
    cases: Annotated[int | None, _which(_CASES, "N", least=0)] = None,
    max_items: Annotated[int | None, _which(_MAX_ITEMS, "N", least=1)] = None,
    seed: Annotated[int | None, _which("The seed of the generated cases. Default: 0.", "S")] = None,
    replay: Annotated[Repeated, _which("Only this instance or trace. Repeatable.", "FILE")] = None,
    profile: Annotated[Profile, flag(PROFILE)] = "exact",
    batch: Annotated[
        bool, switch("--batch", "Run the command once for each case, on a whole instance.")
    ] = False,
    feasible_only: Annotated[
        bool, switch("--feasible-only", "Pass any policy that never overloads a resource.")
    ] = False,
    known_failures: Annotated[
        Repeated, flag("Names or globs of the cases that should fail, one a line.", "FILE")
    ] = None,
    keep_going: Annotated[
        bool, switch("--keep-going", "Play the longer cases even after a failure.")
    ] = False,
    timeout: Annotated[float | None, flag(_TIMEOUT, "SECONDS")] = None,
    search: Annotated[float | None, flag(_SEARCH, "SECONDS")] = None,
    folder: Annotated[Path | None, flag(_FOLDER, "DIR", *OUTPUT)] = None,
    junit: Annotated[Path | None, flag("Also write JUnit XML.", "FILE")] = None,
    export: Annotated[str | None, flag(_EXPORT, "FILE")] = None,
    as_json: AsJson = False,
) -> None:
    """Test a program in any language against the reference, and shrink what fails.

    The program reads a line of JSON for each item, and answers with one. See spec/README.md.
    """
    inputs = [*(replay or ()), *(known_failures or ()), *(command or ())]
    refuse_overwriting(inputs, junit, folder or FAILURES, "-")
    lists = {"problem": problem, "name": name, "tag": tag, "extension": extension, "replay": replay}
    sizes = {"cases": cases, "max_items": max_items}
    fields = {**lists, **sizes, "interval": interval, "seed": seed, "profile": profile}
    selection = Selection.model_validate(
        {field: value for field, value in fields.items() if value is not None}
    )
    if export is not None:
        if command or batch or feasible_only or known_failures or junit or search is not None:
            raise InputError(
                "--export runs no program. Leave out the command, and any --batch, "
                "--feasible-only, --known-failures, --junit or --search."
            )
        refuse_overwriting(replay, export, None if export == "-" else "-")
        unused = {"--keep-going": keep_going, "--timeout": timeout, "--output": folder}
        note(*in_vain(unused, "--export runs no program"))
        _export(selection, export, as_json=as_json)
        return
    text = "\n".join(map(read_text, known_failures or ()))
    known = filter(None, (line.partition("#")[0].strip() for line in text.splitlines()))
    readings = [monotonic()]  # kept apart from the report, which is the same on every run
    with ExitStack() as playing:
        step = playing.enter_context(progress("Playing cases"))

        def after_a_case() -> None:
            readings.append(monotonic())
            step()

        @contextmanager
        def shrinking(items: int) -> Iterator[Callable[[], None]]:
            playing.close()
            if items > _LONG:
                note(f"Shrinking a failure of {items:,} items, for about {SHRINK_SECONDS:g} s.")
            with progress("Trying smaller cases") as attempt:
                yield attempt

        @contextmanager
        def searching() -> Iterator[Callable[[], None]]:
            playing.close()
            try:
                with progress("Searching") as played:
                    yield played
            except KeyboardInterrupt as interrupt:
                for text in getattr(interrupt, "__notes__", ()):
                    (note if as_json else say)(text)
                raise

        report = conform(
            command or (),
            selection,
            batch=batch,
            feasible_only=feasible_only,
            known_failures=known,
            keep_going=keep_going,
            timeout=timeout,
            folder=folder or FAILURES,
            progress=after_a_case,
            search=search,
            shrinking=shrinking,
            searching=searching,
        )
    if junit is not None:
        write_junit(report, [end - start for start, end in pairwise(readings)], junit)
    end_conform(report, selection, feasible_only=feasible_only, as_json=as_json)


def _export(selection: Selection, target: str, *, as_json: bool) -> None:
    playlist = Playlist(selection)

    def named_instances(step: Callable[[], None]) -> Iterator[tuple[str, Instance]]:
        for case in playlist:
            yield case.name, case.instance
            step()
        playlist.require_items()

    with progress("Writing cases") as step:
        write_trace(named_instances(step), selection.profile, target)
    note(*playlist.notes())
    if target == "-":
        note(*in_vain({"--json": as_json}, "stdout has the cases"))
        return
    if as_json:
        emit({"cases": playlist.cases, "items": playlist.items, "file": target})
    else:
        written = f"{counted(playlist.cases, 'case')} with {counted(playlist.items, 'item')}"
        say(f"Wrote {written} to {name_of(target)}.")


def vectors_command(*, folder: Folder, as_json: AsJson = False) -> None:
    """Write the short test cases, each with the bug that it catches, and the JSON Schemas."""
    count = export_vectors(folder)
    if as_json:
        emit({"vectors": count, "folder": str(folder)})
    else:
        say(f"Wrote {count} vectors to {folder / 'vectors'}, and schemas to {folder / 'schemas'}.")
