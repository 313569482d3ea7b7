"""Run a program against the vectors and generated cases."""

import shlex
from collections.abc import Callable, Iterable, Sequence
from fnmatch import fnmatchcase
from hashlib import sha256
from itertools import chain

from tempsec_ref.formats.files import Source, make_folder, write_text
from tempsec_ref.formats.instances import instance_document
from tempsec_ref.formats.json_text import json_lines
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.candidate import WRONG_DECISION, Candidate, Fault
from tempsec_ref.oracle.cases import Case, Selection, select_cases
from tempsec_ref.oracle.report import CaseOutcome, Conformance, Counterexample, Status
from tempsec_ref.oracle.reproduce import SLOW_FAULTS, Reproduction, Sighting, reproduce

DEFAULT_TIMEOUT = 10.0
DEFAULT_FOLDER = "tempsec-failures"
_MAX_TIMEOUT = 86_400
_MAX_BREAKDOWNS = 5
_SHRINK_SECONDS = 15.0


def conform(
    command: Sequence[str],
    selection: Selection | None = None,
    *,
    known_failures: Iterable[str] = (),
    keep_going: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    folder: Source = DEFAULT_FOLDER,
    progress: Callable[[], None] = lambda: None,
) -> Conformance:
    """Judge a command that speaks the conformance protocol. No shell is involved.

    `known_failures` are names or globs; one whose cases all pass fails the run. `timeout` is in
    seconds for each answer. A shrunk failure for each problem is saved in `folder`. Once a short
    vector has failed, longer cases are played only with `keep_going`.
    """
    selection, known = selection or Selection(), list(known_failures)
    if not command or isinstance(command, str):
        raise InputError(
            "there is no command. Give its words one by one: tempsec conform -- python mine.py"
        )
    if not 0 < timeout <= _MAX_TIMEOUT:
        raise InputError(
            f"the timeout is {timeout}. Give more than 0 and at most {_MAX_TIMEOUT} seconds."
        )
    with Candidate(command, selection.profile, timeout) as candidate:
        outcomes, sightings, stopped = _play_all(
            candidate, select_cases(selection), known, progress, keep_going=keep_going
        )
        if not outcomes:
            raise InputError("no case matches the selection, so nothing was tested. Loosen it.")
        ending = None if stopped else candidate.finish()
        problems = sorted({each.instance.problem for each in sightings})
        deadline = Deadline.after(0 if selection.replay else _SHRINK_SECONDS)
        found = [
            reproduce(
                [each for each in sightings if each.instance.problem == problem],
                candidate,
                selection.profile,
                deadline.part(1 / (len(problems) - place)),
            )
            for place, problem in enumerate(problems)
        ]
    if ending is not None:
        message = f"{ending.message}\n{ending.stderr}".strip()
        outcomes.append(
            CaseOutcome(name="end-of-input", status="failed", kind=ending.kind, message=message)
        )
    outcomes = outcomes if stopped else _mark_unexpected_passes(outcomes, known)
    flags = ["--profile", selection.profile, "--timeout", f"{timeout:g}", "--", *command]
    return Conformance(
        passed=all(outcome.status in ("passed", "known failure") for outcome in outcomes),
        stopped_early=stopped,
        counterexamples=[_save(each, folder, flags) for each in found],
        cases=outcomes,
    )


def _play_all(
    candidate: Candidate,
    cases: Iterable[Case],
    known: Sequence[str],
    progress: Callable[[], None],
    *,
    keep_going: bool,
) -> tuple[list[CaseOutcome], list[Sighting], bool]:
    outcomes: list[CaseOutcome] = []
    sightings: list[Sighting] = []
    previous, has_failed_vector = None, False
    for case in cases:
        if has_failed_vector and not (case.is_short_vector or keep_going):
            return outcomes, sightings, True
        fault = candidate.play(case.instance, case.expected)
        is_known = any(fnmatchcase(case.name, glob) for glob in known)
        outcomes.append(_outcome(case, fault, "known failure" if is_known else "failed"))
        if fault is not None and not is_known:
            sightings.append(Sighting(case.name, case.instance, fault, previous))
            has_failed_vector |= case.is_short_vector
            breakdowns = sum(each.fault.kind != WRONG_DECISION for each in sightings)
            if fault.kind in SLOW_FAULTS or breakdowns >= _MAX_BREAKDOWNS:
                return outcomes, sightings, True
        if case.instance.items:
            previous = case.instance
        progress()
    return outcomes, sightings, False


def _outcome(case: Case, fault: Fault | None, if_faulty: Status) -> CaseOutcome:
    if fault is None:
        return CaseOutcome(name=case.name, status="passed")
    item = excerpt(case.instance.items[fault.length - 1].id)
    message = fault.message or f"Item {item} was wrongly {fault.reply}."
    # The protocol fills in the defaults, so a note about reading files would mislead.
    is_apt = fault.kind == WRONG_DECISION and not case.catches.startswith("In a file reader")
    catches = case.catches if case.catches and is_apt else None
    return CaseOutcome(
        name=case.name, status=if_faulty, kind=fault.kind, message=message, catches=catches
    )


def _mark_unexpected_passes(
    outcomes: Sequence[CaseOutcome], known: Sequence[str]
) -> list[CaseOutcome]:
    stale = set()
    for glob in known:
        matched = [outcome for outcome in outcomes if fnmatchcase(outcome.name, glob)]
        if all(outcome.status == "passed" for outcome in matched):
            stale |= {outcome.name for outcome in matched}
    change = {
        "status": "unexpected pass",
        "message": "It passes now. Remove it from the known failures.",
    }
    return [each.model_copy(update=change) if each.name in stale else each for each in outcomes]


def _save(found: Reproduction, folder: Source, flags: Sequence[str]) -> Counterexample:
    files, text = [], ""
    for instance in found.instances:
        text = "".join(json_lines(instance_document(instance.model_copy(update={"seed": 0}))))
        # Named by content, so that no earlier counterexample is overwritten.
        path = (
            make_folder(folder) / f"{instance.problem}-{sha256(text.encode()).hexdigest()[:8]}.json"
        )
        write_text(path, [text])
        files.append(str(path))
    replays = chain.from_iterable(("--replay", file) for file in files)
    return Counterexample(
        case=found.name,
        kind=found.fault.kind,
        items=len(found.instances[-1].items),
        explanation=found.explanation,
        stderr=found.fault.stderr,
        instance=text,
        files=files,
        replay=shlex.join(["tempsec", "conform", *replays, *flags]),
    )
