"""Judge a recorded trace as it streams."""

from collections.abc import Callable

from pydantic import StrictInt, StrictStr

from tempsec_ref.formats.files import Source, write_text
from tempsec_ref.formats.instances import instance_document
from tempsec_ref.formats.json_text import json_lines, to_plain
from tempsec_ref.formats.wording import counted
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.errors import InputError, UnfinishedError, excerpt
from tempsec_ref.model.instances import PackingInstance
from tempsec_ref.model.loads import Holdings
from tempsec_ref.model.results import DecidedBy
from tempsec_ref.online.packing import CHECKED_ITEMS, PackingEngine, warm_engine
from tempsec_ref.online.slots import SlotEngine
from tempsec_ref.oracle.diagnosis.explanations import Explainer
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.json_stream import JsonStream
from tempsec_ref.oracle.protocol.replies import OVERLOAD, WRONG_DECISION, Reply, reply_of
from tempsec_ref.oracle.protocol.trace_reader import (
    EngineItem,
    RecordedCase,
    contracts_in,
    read_trace,
)
from tempsec_ref.oracle.saved_failures import failure_path, program_flags, replay_command
from tempsec_ref.oracle.verify.verdict import Verdict
from tempsec_ref.proved.contracts import Contract, Request

_EXACT_DIGITS = (
    "Each JSON number was taken as exactly its digits. On a boundary, doubles may differ."
)

_FaultFinder = Callable[[EngineItem, Reply], str | None]
"""Takes a case's items in order, and says what is wrong with the reply to each, if anything is."""


class TraceVerdict(Verdict):
    """After a failure, `line` is that of the wrong answer, and `file` holds its case up to there.

    `replay` is the command that plays that file, once the program's own command is added to it.
    """

    cases: StrictInt
    decisions: StrictInt
    line: StrictInt | None = None
    file: StrictStr | None = None
    replay: StrictStr | None = None


def verify_trace(
    source: Source,
    folder: Source,
    profile: Profile | None = None,
    *,
    feasible_only: bool = False,
    progress: Callable[[], None] = lambda: None,
) -> TraceVerdict:
    """Check each answer of a trace, and save the case of the first wrong one in `folder`."""
    stream, cases, decisions = JsonStream(source), 0, 0
    code: DecidedBy = "proved"
    for entry in read_trace(stream, profile, allows_defaults=feasible_only):
        if isinstance(entry, RecordedCase):
            case, cases = entry, cases + 1
            find_fault = _overloads(case) if feasible_only else _wrong_decisions(case)
            is_lp = case.parameters.problem == "packing" and not feasible_only
            continue
        decisions += 1
        progress()
        if is_lp and case.count > CHECKED_ITEMS:
            code = "tested"
        if explanation := find_fault(*entry):
            kind = OVERLOAD if feasible_only else WRONG_DECISION
            failure = _failure(kind, explanation, case, stream, folder)
            return TraceVerdict(
                passed=False, findings=(), decided_by=code, cases=cases, decisions=decisions
            ).model_copy(update=failure)
    checked = "keep within the limits" if feasible_only else "are the reference's"
    findings = [f"All {decisions:,} decisions, in {counted(cases, 'case')}, {checked}."]
    if stream.is_cut_off:
        findings.append("The trace is cut off at its end. What is unfinished there was not judged.")
    return TraceVerdict(
        passed=True, findings=findings, decided_by=code, cases=cases, decisions=decisions
    )


def _wrong_decisions(case: RecordedCase) -> _FaultFinder:
    parameters = case.parameters
    explainer = Explainer(parameters, case.profile, case.horizon)
    engine = (
        warm_engine(parameters.setting, epsilon_of(parameters))
        if isinstance(parameters, PackingInstance)
        else SlotEngine(parameters)
    )
    schedule: list[Contract] = []

    def find(item: EngineItem, reply: Reply) -> str | None:
        match engine, item:
            case SlotEngine() as slots, Contract() as contract:
                _, accepted, _, _ = outcome = slots.decide(contract)
                # The reasons would take as long again, so only a fault gets them.
                right = None if accepted == reply.accepted else slots.explain(contract, outcome)
            case PackingEngine() as packing, Request() as request:
                right = packing.step(request)
        if right and reply != reply_of(right):
            return explainer.wrong_decision(reply, right, case.count, contracts_in(item), schedule)
        if reply.accepted:
            schedule.append(contracts_in(item)[reply.option or 0])
        return None

    return find


def _overloads(case: RecordedCase) -> _FaultFinder:
    explainer = Explainer(case.parameters, case.profile, case.horizon)
    holdings = Holdings(case.parameters.setting)

    def find(item: EngineItem, reply: Reply) -> str | None:
        if reply.accepted and not holdings.admit(contract := contracts_in(item)[reply.option or 0]):
            return explainer.overload(reply, contract, holdings.schedule)
        return None

    return find


def _failure(
    kind: str, explanation: str, case: RecordedCase, stream: JsonStream, folder: Source
) -> dict[str, object]:
    """Save a case, and return the fields of the verdict on it."""
    named = f", in the case {excerpt(case.name)}" if case.name else ""
    findings = [f"{kind.capitalize()} in {stream.place}{named}.", explanation]
    if case.profile == "float":
        findings.append(_EXACT_DIGITS)
    document = {**instance_document(case.parameters), "items": map(to_plain, case.items())}
    try:
        file = failure_path(folder, f"{case.parameters.problem}.json", case.lines)
        write_text(file, json_lines(document))
    except (InputError, UnfinishedError) as error:  # the verdict stands
        return {"line": stream.number, "findings": [*findings, f"The case was not saved. {error}"]}
    mode = ["--feasible-only"] if kind == OVERLOAD else []
    replay = replay_command([file], [*mode, *program_flags(case.profile)])
    return {"line": stream.number, "findings": findings, "file": file, "replay": replay}
