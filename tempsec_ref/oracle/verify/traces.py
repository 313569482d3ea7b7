"""Judge a recorded trace as it streams."""

from collections.abc import Callable, Iterator, Sequence

from pydantic import StrictInt, StrictStr

from tempsec_ref.formats.files import Source, write_text
from tempsec_ref.formats.instances import instance_document, instance_text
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
from tempsec_ref.oracle.protocol.recorded_case import EngineItem, RecordedCase, contracts_in
from tempsec_ref.oracle.protocol.replies import OVERLOAD, WRONG_DECISION, Reply, reply_of
from tempsec_ref.oracle.protocol.trace_lines import TraceLines
from tempsec_ref.oracle.protocol.trace_reader import read_trace
from tempsec_ref.oracle.saved_failures import failure_path, program_flags, replay_command
from tempsec_ref.oracle.verify.verdict import Verdict, VerdictOutcome
from tempsec_ref.proved.contracts import Contract, Request

_EXACT_DIGITS = (
    "Each JSON number was taken as exactly its digits. On a boundary, doubles may differ."
)

_FaultFinder = Callable[[EngineItem, Reply], str | None]
"""Takes a case's items in order, and says what is wrong with the reply to each, if anything is."""


class TraceVerdict(Verdict):
    """The counts are of what was read. `skipped` lines are not ours, and `torn` ones break off.

    After a failure, `trace` and `line` lead to the wrong answer, and `file` holds its case up to
    there. `replay` is the command that plays that file, once the program's own is added to it.
    """

    cases: StrictInt
    decisions: StrictInt
    skipped: StrictInt = 0
    unanswered: StrictInt = 0
    torn: StrictInt = 0
    trace: StrictStr | None = None
    line: StrictInt | None = None
    file: StrictStr | None = None
    replay: StrictStr | None = None


class TraceCheck:
    """Checks each answer of a log, which may be in several files."""

    def __init__(
        self,
        sources: Sequence[Source],
        profile: Profile | None = None,
        *,
        feasible_only: bool = False,
    ) -> None:
        self._lines = TraceLines(sources)
        self._profile, self._feasible_only = profile, feasible_only
        self._cases = self._decisions = 0
        self._code: DecidedBy = "proved"
        self._case: RecordedCase | None = None
        self._ignored: dict[tuple[str, str], str] = {}

    def run(self, folder: Source, progress: Callable[[], None] = lambda: None) -> TraceVerdict:
        """Read to the end, or to the first wrong answer, whose case is saved in `folder`."""
        lines, feasible_only = self._lines, self._feasible_only
        for entry in read_trace(lines, self._profile, allows_defaults=feasible_only):
            if isinstance(entry, RecordedCase):
                self._collect_ignored()
                self._case = case = entry
                self._cases += 1
                find_fault = _overloads(case) if feasible_only else _wrong_decisions(case)
                is_lp = case.parameters.problem == "packing" and not feasible_only
                continue
            if is_lp and case.count > CHECKED_ITEMS:
                self._code = "tested"
            explanation = find_fault(*entry)
            self._decisions += 1
            if explanation:
                return self._refutation(case, explanation, folder)
            progress()
        if not self._decisions:
            raise InputError(
                f"{lines.name}: no arrival has an answer, so nothing was checked. "
                + "".join(f"{each} " for each in self._omissions())
                + "See why the service stopped, or check it after it has decided an item."
            )
        held = f"{'The' if self._decisions == 1 else 'All'} {self._held}."
        return self._verdict("confirmed", [held])

    def so_far(self) -> TraceVerdict:
        """Say what has held, of a log that was not read to its end."""
        held = f"So far {self._held}." if self._decisions else "No decision has come so far."
        return self._verdict("unfinished", [held])

    @property
    def _held(self) -> str:
        checked = "within the limits" if self._feasible_only else "the reference's"
        decisions = counted(self._decisions, "decision")
        verb = "is" if self._decisions == 1 else "are"
        return f"{decisions}, in {counted(self._cases, 'case')}, {verb} {checked}"

    def _refutation(self, case: RecordedCase, explanation: str, folder: Source) -> TraceVerdict:
        """Save the case of a wrong answer."""
        kind, log = OVERLOAD if self._feasible_only else WRONG_DECISION, self._lines.file
        named = f", in the case {excerpt(case.name)}" if case.name else ""
        findings = [f"{kind.capitalize()} in {log.place}{named}.", explanation]
        if case.profile == "float":
            findings.append(_EXACT_DIGITS)
        mode = ["--feasible-only"] if self._feasible_only else []
        file = replay = None
        try:
            file = _save(case, folder)
            replay = replay_command([file], [*mode, *program_flags(case.profile)])
        except (InputError, UnfinishedError) as error:  # the verdict stands
            findings.append(f"The case was not saved. {error}")
        where = {"trace": log.name, "line": log.number, "file": file, "replay": replay}
        return self._verdict("refuted", findings).model_copy(update=where)

    def _verdict(self, outcome: VerdictOutcome, findings: Sequence[str]) -> TraceVerdict:
        self._collect_ignored()
        return TraceVerdict(
            passed=outcome == "confirmed",
            outcome=outcome,
            findings=[*findings, *self._omissions()],
            notes=[_note_on(*each, place) for each, place in self._ignored.items()],
            decided_by=self._code,
            cases=self._cases,
            decisions=self._decisions,
            skipped=self._lines.skipped.count,
            unanswered=self._lines.unanswered.count,
            torn=self._lines.torn.count,
        )

    def _omissions(self) -> Iterator[str]:
        yield from self._lines.unanswered.said("arrival", "unanswered, and not judged")
        yield from self._lines.left_out()

    def _collect_ignored(self) -> None:
        if self._case is not None:
            for field, place in self._case.ignored.items():
                self._ignored.setdefault((self._case.parameters.problem, field), place)


def _note_on(problem: str, field: str, place: str) -> str:
    if field == "duration":
        return (
            f'The logged durations were ignored (first: {place}), as in "identical" each item '
            'lasts γ. To have them judged, log the problem "lengths".'
        )
    other = "lengths" if field == "alpha" else "identical" if field == "capacity" else "packing"
    return (
        f'The field "{field}" was ignored (first: {place}), as the problem "{problem}" has none. '
        f'It belongs to "{other}".'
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


def _save(case: RecordedCase, folder: Source) -> str:
    """Write a case as an instance, one item at a time, and return the path."""
    content = [instance_text(case.parameters).encode(), *case.packed]
    file = failure_path(folder, f"{case.parameters.problem}.json", content)
    document = {**instance_document(case.parameters), "items": map(to_plain, case.items())}
    write_text(file, json_lines(document))
    return file
