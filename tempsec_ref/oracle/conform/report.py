"""The outcome of a conformance run, and the files in which its failures are saved."""

import shlex
from collections.abc import Iterable, Sequence
from hashlib import sha256
from typing import Literal

from pydantic import StrictBool, StrictInt, StrictStr

from tempsec_ref.formats.files import Source, make_folder, write_bytes
from tempsec_ref.formats.instances import instance_document
from tempsec_ref.formats.json_text import json_lines
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Instance, Problem
from tempsec_ref.model.results import DecidedBy
from tempsec_ref.oracle.conform.cases import Case
from tempsec_ref.oracle.conform.export import trace_lines
from tempsec_ref.oracle.conform.protocol import arrival_message, horizon_for, start_message
from tempsec_ref.oracle.conform.reproduce import Reproduction

_SHOWN = 12

CaseStatus = Literal["passed", "failed", "known failure", "unexpected pass"]


class CaseOutcome(Frozen):
    """One case. `message` says what went wrong, and `catches` what the vector is for."""

    name: StrictStr
    status: CaseStatus
    kind: StrictStr | None = None
    message: StrictStr | None = None
    catches: StrictStr | None = None


class Counterexample(Frozen):
    """A shrunk failure. `sent` has its `start` and its last few arrivals, as the program got them.

    The last of the `files` holds the `instance`, and any other holds what must be played first.
    `replay` is the command that plays them. It is empty if the failure did not recur.
    """

    case: StrictStr
    kind: StrictStr
    items: StrictInt
    explanation: StrictStr
    stderr: StrictStr
    instance: StrictStr
    sent: tuple[StrictStr, ...] = ()
    files: tuple[StrictStr, ...]
    replay: StrictStr


class Reach(Frozen):
    """How far one problem's cases went: the most items in one, and the most held at once."""

    problem: Problem
    cases: StrictInt = 0
    items: StrictInt = 0
    held: StrictInt = 0


class Conformance(Frozen):
    """A whole run. If it `stopped_early`, it failed, and `stop_reason` says how to go on."""

    passed: StrictBool
    stopped_early: StrictBool
    stop_reason: StrictStr | None = None
    decided_by: DecidedBy = "tested"
    reach: tuple[Reach, ...] = ()
    counterexamples: tuple[Counterexample, ...]
    cases: tuple[CaseOutcome, ...]

    def having(self, *statuses: CaseStatus) -> list[CaseOutcome]:
        """Return the cases with any of these statuses."""
        return [case for case in self.cases if case.status in statuses]


def save(found: Reproduction, folder: Source, flags: Sequence[str]) -> Counterexample:
    """Write a failure's instances. The `flags` and command are those that replay them."""
    *earlier, instance = found.instances
    if len(earlier) > 1:
        cases = (Case(f"earlier-{place}", each) for place, each in enumerate(earlier, start=1))
        trace = b"".join(line for case in cases for line in trace_lines(case, "exact"))
        files = [_write(folder, "earlier.jsonl", trace)]
    else:
        files = [_write(folder, f"{each.problem}.json", _text(each).encode()) for each in earlier]
    text, horizon = _text(instance), horizon_for(instance, found.profile)
    files.append(_write(folder, f"{instance.problem}.json", text.encode()))
    sent = [start_message(instance, found.profile)]
    sent += (arrival_message(each, found.profile, horizon) for each in instance.items[-_SHOWN:])
    return Counterexample(
        case=found.name,
        kind=found.fault.kind,
        items=len(instance.items),
        explanation=found.explanation,
        stderr=found.fault.stderr,
        instance=text,
        sent=[line.decode().strip() for line in sent],
        files=files,
        replay=replay_command(files, flags) if found.recurs else "",
    )


def failure_path(folder: Source, name: str, content: Iterable[bytes]) -> str:
    """Add a hash of the content to a file's name, so that no earlier failure is overwritten."""
    (stem, suffix), digest = name.split("."), sha256()
    for piece in content:
        digest.update(piece)
    return str(make_folder(folder) / f"{stem}-{digest.hexdigest()[:8]}.{suffix}")


def replay_command(files: Sequence[str], flags: Sequence[str]) -> str:
    """Return the command that plays some files in order."""
    replays = (word for file in files for word in ("--replay", file))
    return shlex.join(["tempsec", "conform", *replays, *flags])


def _write(folder: Source, name: str, content: bytes) -> str:
    path = failure_path(folder, name, [content])
    write_bytes(path, [content])
    return path


def _text(instance: Instance) -> str:
    return "".join(json_lines(instance_document(instance)))
