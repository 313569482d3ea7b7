"""Judge bounds on OPT and OPT*: by their certificates, and where those leave a gap, by a search."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from tempsec_ref.formats.wording import show, show_apart
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.results import total_value
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.duality import relax, rounded_to_values, value_of
from tempsec_ref.offline.dynamic_program import STATES_OF_A_BRIEF_TRY, solve_dynamically
from tempsec_ref.offline.greedy import quick_schedule, quick_shares
from tempsec_ref.offline.optimum import solve_optimum
from tempsec_ref.offline.relaxation import solve_relaxation
from tempsec_ref.offline.results import Bounds, Hindsight, HindsightEvidence
from tempsec_ref.offline.timeline import make_timeline
from tempsec_ref.oracle.verify.evidence import RefutedError, check_optimum, check_relaxation
from tempsec_ref.oracle.verify.verdict import Verdict
from tempsec_ref.proved.contracts import Contract


@dataclass(slots=True)
class _Claim:
    """That a benchmark is at most `upper`. The certificate shows that it lies in `supported`."""

    name: str
    upper: Fraction
    supported: Bounds
    is_confirmed_by_search: bool = False

    @property
    def is_certified(self) -> bool:
        return self.supported.upper <= self.upper

    @property
    def is_open(self) -> bool:
        return not (self.is_certified or self.is_confirmed_by_search)

    def hold_to(self, lower: Fraction, upper: Fraction | None = None) -> None:
        """Take in bounds that were worked out here. The file's own figures are never such."""
        if lower > self.upper:
            claimed, found = show_apart(self.upper, lower)
            truth = found if lower == upper else f"at least {found}"
            raise RefutedError(f'{self.name}: "upper" is {claimed}, but {self.name} is {truth}.')
        self.is_confirmed_by_search |= upper is not None and upper <= self.upper

    def __str__(self) -> str:
        lower, upper = show_apart(self.supported.lower, self.supported.upper)
        span = lower if self.supported.certified else f"from {lower} to {upper}"
        if self.is_open:
            return (
                f"{self.name} is {span}, by the certificate. The search for the tighter bound "
                f"{show(self.upper)} did not end in time. A longer --time-limit may settle it."
            )
        shown = f"{self.name} is {span}: the certificate holds."
        if self.is_certified:
            return shown
        return f"{shown} An exact search confirms the tighter bound {show(self.upper)}."


def check_hindsight(instance: Instance, claimed: Hindsight, deadline: Deadline) -> Verdict:
    """Confirm or refute the bounds, or say that time ran out."""
    if claimed.certificates is None:
        raise InputError(
            'field "certificates": it is missing. Run `tempsec optimum --certificates`.'
        )
    try:
        claims = _judged(instance, claimed, claimed.certificates, deadline)
    except RefutedError as error:
        return Verdict(passed=False, findings=[str(error)])
    is_open = any(claim.is_open for claim in claims)
    # OPT* for packing takes parts of items, of which the theorem on ranges does not speak.
    is_proved = instance.problem != "packing" and all(claim.is_certified for claim in claims)
    return Verdict(
        passed=not is_open,
        outcome="unfinished" if is_open else "confirmed",
        findings=map(str, claims),
        decided_by="proved" if is_proved else "tested",
    )


def _judged(
    instance: Instance, claimed: Hindsight, evidence: HindsightEvidence, deadline: Deadline
) -> tuple[_Claim, _Claim]:
    relaxation = relax(instance)
    supported = check_relaxation(relaxation, claimed.relaxation, evidence.relaxation)
    relaxed = _Claim("OPT*", claimed.relaxation.upper, supported)
    taken, supported = check_optimum(instance, claimed.optimum, claimed.schedule, evidence.optimum)
    best = _Claim("OPT", claimed.optimum.upper, supported)
    # What is cheap comes first, and needs no time limit. OPT is never above OPT*.
    relaxed.hold_to(best.supported.lower)
    if relaxed.is_open:
        relaxed.hold_to(value_of(quick_shares(relaxation)))
    if best.is_open:
        offers, setting = instance.offers(), instance.setting
        greedy = quick_schedule(offers, make_timeline(offers, setting), setting)
        best.hold_to(total_value(greedy), rounded_to_values(relaxed.supported.upper, offers))
    if relaxed.is_open:
        found, _ = solve_relaxation(instance, deadline.part(1 / 2))
        relaxed.hold_to(found.lower, found.upper)
    if best.is_open:
        _search(instance, best, taken, relaxed.supported.upper, deadline)
    return best, relaxed


def _search(
    instance: Instance,
    claim: _Claim,
    known: Sequence[Contract],
    relaxed: Fraction,
    deadline: Deadline,
) -> None:
    """Search as `optimum` does, after a brief try that needs no solver."""
    timeline = make_timeline(instance.offers(), instance.setting)
    columns = solve_dynamically(timeline, deadline.part(1 / 10), STATES_OF_A_BRIEF_TRY)
    if columns is not None:
        value = total_value(timeline.columns[column].contract for column in columns)
        claim.hold_to(value, value)
    else:
        _, found, _ = solve_optimum(instance, deadline, relaxed, set(known), claim.upper)
        claim.hold_to(found.lower, found.upper)
