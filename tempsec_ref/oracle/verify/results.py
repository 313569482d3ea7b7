"""Check a recorded result against the reference, or only for feasibility."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import SupportsFloat

from tempsec_ref.formats.validation import validate
from tempsec_ref.formats.wording import show_apart, show_ids, show_load
from tempsec_ref.lp.certificate import find_flaw
from tempsec_ref.model.choices import Choices, contracts_of, ids_in
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Instance, PackingInstance, expect_instance
from tempsec_ref.model.loads import find_violation
from tempsec_ref.model.numbers import format_number, parse_argument, parse_integer, parse_seconds
from tempsec_ref.model.results import DecidedBy, Decision, Schedule, total_value
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.optimum import DEFAULT_TIME_LIMIT, optimum
from tempsec_ref.offline.results import Bounds, Hindsight
from tempsec_ref.oracle.diagnosis.explanations import Explainer
from tempsec_ref.oracle.diagnosis.mistakes import likely_mistake
from tempsec_ref.oracle.protocol.replies import Reply, reply_of
from tempsec_ref.oracle.recorded import BlankResult, ReasonedDecision, RecordedResult
from tempsec_ref.oracle.verify.optima import check_hindsight
from tempsec_ref.oracle.verify.verdict import Verdict
from tempsec_ref.proved.checkers.lp import Certificate
from tempsec_ref.proved.checkers.program import Program
from tempsec_ref.runs.engines import decide, decided_by
from tempsec_ref.runs.explain import explain_last


class _RejectedError(Exception):
    """A certificate does not prove its LP."""


def verify(
    instance: Instance,
    result: Schedule | Hindsight | RecordedResult | Choices | Iterable[str],
    *,
    feasible_only: bool = False,
    time_limit: SupportsFloat = DEFAULT_TIME_LIMIT,
) -> Verdict:
    """Check what `run` or `optimum` returned, or the ids that another implementation accepted.

    >>> from tempsec_ref import examples
    >>> verify(examples()["consultants"], ["merger"]).passed
    False
    >>> verify(examples()["consultants"], ["merger"], feasible_only=True).passed
    True

    Where items have options, give a mapping from each accepted id to its option.
    With `feasible_only`, any feasible schedule passes, and its value is set against OPT.
    Certificates are checked with no solver. A bound that is tighter than they show needs a search,
    and the outcome is "unfinished" if that takes more than `time_limit` seconds.
    """
    expect_instance(instance)
    seconds = parse_argument("time_limit", time_limit, parse_seconds)
    notes = []
    if isinstance(result, Hindsight):
        if not feasible_only:
            return check_hindsight(instance, result, Deadline.after(seconds))
        notes.append("Only the schedule was judged, and not the bounds on OPT and OPT*.")
        result = result.schedule
    result = _as_recorded(result)
    if feasible_only and isinstance(result, BlankResult):
        raise InputError(
            "the result is empty, so there is nothing to check. If no item was accepted, "
            'write {"accepted": []}.'
        )
    schedule = contracts_of(instance, result.choices())
    value, faults = total_value(schedule), []
    if fault := _contradiction(result) if feasible_only else _first_difference(instance, result):
        faults.append(fault)
    if violation := find_violation(schedule, instance.setting):
        faults.append(f"The schedule is infeasible. {show_load(instance, violation)}")
    if result.value is not None and result.value != value:
        stated, true = show_apart(result.value, value)
        faults.append(f"The value is given as {stated}, and the accepted items are worth {true}.")
    solves_whole = bool(result.certificates)
    code = "proved" if feasible_only else decided_by(instance, solves_whole=solves_whole)
    notes += _unjudged(result, feasible_only=feasible_only)
    verdict = partial(Verdict, passed=not faults, notes=notes, value=value, decided_by=code)
    if faults:
        return verdict(findings=faults)
    if feasible_only:
        best, code = _optimum_with_trust(instance, seconds)
        return verdict(findings=["The schedule is feasible."], optimum=best, decided_by=code)
    checked = [f"All {len(instance.items):,} decisions are the reference's."]
    if count := len(result.certificates or ()):
        checked.append(f"All {count:,} LP certificates hold; no solver was used.")
    return verdict(findings=checked)


def _optimum_with_trust(instance: Instance, seconds: float) -> tuple[Bounds, DecidedBy]:
    found = optimum(instance, time_limit=seconds, certificates=True)
    is_proved = found.certificates and found.certificates.optimum.bound == found.optimum.upper
    return found.optimum, "proved" if is_proved else "tested"


def _contradiction(result: RecordedResult) -> str | None:
    """Find a decision that is not that of the schedule, which alone is checked for overloads."""
    choices = result.choices()
    for each in result.decisions or ():
        is_taken = each.id in choices
        if each.accepted not in (None, is_taken) or (
            is_taken and each.option not in (None, choices[each.id])
        ):
            return f'The decision on {excerpt(each.id)} disagrees with "accepted" or "options".'
    return None


def _unjudged(result: RecordedResult, *, feasible_only: bool) -> Iterator[str]:
    if spare := sorted(result.options.keys() - set(result.accepted)):
        yield f'"options" has items that are not accepted, which were ignored: {show_ids(spare)}.'
    if feasible_only and (result.decisions or result.certificates):
        yield "Only the schedule was judged, and not the grounds of decisions or any certificate."


def _as_recorded(result: Schedule | RecordedResult | Choices | Iterable[str]) -> RecordedResult:
    if isinstance(result, RecordedResult):
        return result
    if isinstance(result, Schedule):
        return RecordedResult.model_validate(result.model_dump())
    if isinstance(result, Mapping) and isinstance(result.get("accepted"), list | tuple):
        return validate(RecordedResult, result, "result")  # a file's JSON, and no mapping from ids
    named = result.items() if isinstance(result, Mapping) else ()
    options = {
        name: parse_argument("options", option, parse_integer)
        for name, option in named
        if option is not None
    }
    return RecordedResult(accepted=ids_in("result", result), options=options)


def _first_difference(instance: Instance, result: RecordedResult) -> str | None:
    listed = {decision.id: decision for decision in result.decisions or ()}
    if result.decisions is not None and (
        len(result.decisions) != len(instance.items)
        or listed.keys() != {item.id for item in instance.items}
    ):
        return 'The "decisions" do not name each item once.'
    due = len(instance.items) if instance.problem == "packing" else 0
    if result.certificates is not None and len(result.certificates) != due:
        return f"There are {len(result.certificates):,} certificates for {due:,} LPs."
    reference = (
        _decide_by(instance, result.certificates)
        if result.certificates and instance.problem == "packing"
        else decide(instance)
    )
    try:
        return _first_wrong(instance, reference, result.choices(), listed)
    except _RejectedError as error:
        return str(error)


def _decide_by(
    instance: PackingInstance, certificates: Sequence[Certificate]
) -> Iterable[Decision]:
    """Run Algorithm 2, taking each LP's answer from its certificate once that is checked."""
    waiting = zip(certificates, instance.arrivals(), strict=True)

    def prove(program: Program) -> Certificate:
        certificate, item = next(waiting)
        if flaw := find_flaw(program, certificate):
            raise _RejectedError(
                f"The certificate for the LP at item {excerpt(item.id)} fails: {flaw}."
            )
        return certificate

    return decide(instance, prove=prove)


def _first_wrong(
    instance: Instance,
    reference: Iterable[Decision],
    choices: Choices,
    listed: dict[str, ReasonedDecision],
) -> str | None:
    decisions = []
    for decision, item in zip(reference, arrivals := instance.arrivals(), strict=True):
        decisions.append(decision)
        reply = Reply(item.id in choices, choices.get(item.id))
        if reply != reply_of(decision):
            replies = [Reply(each.id in choices, choices.get(each.id)) for each in arrivals]
            wrong = Explainer(instance).wrong_last_decision(reply, decisions)
            return f"{wrong}\n{likely_mistake([(instance, replies)])}".strip()
        for field, stated, true in _differences(listed.get(item.id), decision):
            return (
                f'The decision on {excerpt(item.id)} has "{field}": {_spelled(stated)}, which is '
                f"wrong. It should be {_spelled(true)}.\n{explain_last(instance, decisions)}"
            )
    return None


def _differences(recorded: Frozen | None, right: object) -> Iterator[tuple[str, object, object]]:
    """Yield the name of each field that is given and is wrong, with both values."""
    for field, stated in recorded or ():
        true = getattr(right, field, None)
        if isinstance(stated, Frozen) and true is not None:
            for part, stated_part, true_part in _differences(stated, true):
                yield f"{field}.{part}", stated_part, true_part
        elif stated is not None and stated != true:
            yield field, stated, true


def _spelled(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_spelled, value))}]"
    if isinstance(value, Frozen):
        return "{...}"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | Fraction):
        return format_number(value)
    return "left out" if value is None else excerpt(str(value))
