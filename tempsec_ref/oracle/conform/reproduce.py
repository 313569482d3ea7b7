"""From failing cases to one small counterexample that fails in a fresh process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from tempsec_ref.model.instances import Instance
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.diagnose import describe_wrong_reply, gather_evidence
from tempsec_ref.oracle.conform.judge import NEVER, WRONG_DECISION, Fault, Judge
from tempsec_ref.oracle.conform.profiles import admits, remark_on_numbers
from tempsec_ref.oracle.conform.program import Candidate
from tempsec_ref.oracle.conform.protocol import horizon_for
from tempsec_ref.oracle.conform.shrink import shrink
from tempsec_ref.runs.engines import decide
from tempsec_ref.runs.explicit import with_items

SHRINK_SECONDS = 15.0
SLOW_FAULTS = ("hang", "no flush")
"""Each of these costs a whole timeout, so they are neither repeated nor shrunk."""

_STARTING_POINTS = 4
_SMALL_ENOUGH = 3
_WORTH_A_PROCESS = 1_000
"""Beside playing this many items, starting a process costs little."""

_LEAK = 'State survives "start": this case passes in a fresh process'


@dataclass(frozen=True, slots=True)
class Failure:
    """A fault, in an instance that the process played after `previous`."""

    name: str
    instance: Instance
    fault: Fault
    previous: Instance | None = None


@dataclass(frozen=True, slots=True)
class Reproduction:
    """Played in order in a fresh process, the last of `instances` fails as `explanation` says."""

    name: str
    instances: tuple[Instance, ...]
    fault: Fault
    explanation: str


def reproduce(
    sightings: Sequence[Failure],
    referee: Judge,
    deadline: Deadline,
    progress: Callable[[], None] = lambda: None,
) -> Reproduction:
    """Shrink the shortest few sightings, and explain the smallest outcome.

    Past the deadline, a failure is only played again to see that it needs no earlier case.
    """
    found: list[_Reproducer] = []
    for sighting in sorted(sightings, key=lambda each: each.fault.length)[:_STARTING_POINTS]:
        found.append(_Reproducer(sighting, referee, deadline, progress))
        found[-1].run()
        if len(found[-1].instance.items) <= _SMALL_ENOUGH or deadline.has_passed:
            break
    # A sign that state survives explains the other sightings too.
    return min(found, key=lambda each: (not each.remark, len(each.instance.items))).outcome()


class _Reproducer:
    """`instance` and `fault` are the latest failure; `before` is what has to be played first."""

    def __init__(
        self, sighting: Failure, referee: Judge, deadline: Deadline, progress: Callable[[], None]
    ) -> None:
        self._sighting, self._referee, self._deadline = sighting, referee, deadline
        self._progress, self._kind = progress, sighting.fault.kind
        self.instance, self.fault, self.remark = sighting.instance, sighting.fault, ""
        self.before: Instance | None = None

    def run(self) -> None:
        sighting = self._sighting
        if self._kind in SLOW_FAULTS:
            if self._referee.is_live:
                self.instance = with_items(self.instance, self.instance.items[: self.fault.length])
            return
        self._referee.player.reset()
        if fault := self._referee.play(sighting.instance):
            self.fault, self._kind = fault, fault.kind
            if self._kind not in SLOW_FAULTS:
                self._cut_short(NEVER, is_afresh=True)
                self._shrink_alone()
            return
        for before in (sighting.previous, sighting.instance):
            if before is not None and self._fails(sighting.instance, before, NEVER):
                self._shrink_pair(before)
                self.remark = f'{_LEAK}, and fails after another. On "start", reset all state.'
                return
        self.remark = f"{_LEAK}. Or else the answers are random."
        if not self._referee.is_live:
            self.remark = "The answers vary: this case passed when it was played again."

    def outcome(self) -> Reproduction:
        instance, fault, referee = self.instance, self.fault, self._referee
        explanation = fault.message
        if fault.kind == WRONG_DECISION and fault.reply is not None:
            decisions = list(islice(decide(instance), fault.length))
            evidence = None if self.remark else gather_evidence(referee, instance, fault.length)
            explanation = describe_wrong_reply(instance, decisions, fault.reply, evidence)
        numbers = remark_on_numbers(instance, referee.profile, fault.kind)
        lines = (self.remark, explanation, numbers if isinstance(referee.player, Candidate) else "")
        instances = (instance,) if self.before is None else (self.before, instance)
        return Reproduction(self._sighting.name, instances, fault, "\n".join(filter(None, lines)))

    def _shrink_alone(self) -> None:
        confirmed, fault = self.instance, self.fault
        # One process for all attempts is far quicker, but may carry state from one to the next.
        shrink(confirmed, lambda each: self._probe(each, is_afresh=False), self._deadline)
        if self.instance is confirmed or len(self.instance.items) >= _WORTH_A_PROCESS:
            return
        if not self._fails(self.instance, None, NEVER):
            self.instance, self.fault = confirmed, fault
            shrink(confirmed, self._probe, self._deadline)

    def _shrink_pair(self, before: Instance) -> None:
        shrink(self.instance, lambda each: self._probe(each, before), self._deadline.part(1 / 2))
        shrink(
            before,
            lambda each: self._probe(self.instance, each) and len(each.items),
            self._deadline,
        )

    def _probe(
        self, instance: Instance, before: Instance | None = None, *, is_afresh: bool = True
    ) -> int | None:
        self._progress()
        played = (instance,) if before is None else (before, instance)
        if all(admits(self._referee.profile, each) for each in played) and self._fails(
            instance, before, self._deadline, is_afresh=is_afresh
        ):
            return len(self.instance.items)
        return None

    def _fails(
        self,
        instance: Instance,
        before: Instance | None,
        deadline: Deadline,
        *,
        is_afresh: bool = True,
    ) -> bool:
        """Play an instance, and keep as little of it as is known to fail in the same way."""
        if is_afresh or len(instance.items) >= _WORTH_A_PROCESS:
            self._referee.player.reset()
        if before is not None:
            self._referee.play(before, deadline=deadline)
        fault = self._referee.play(instance, deadline=deadline)
        if fault is None or fault.kind != self._kind:
            return False
        self.instance, self.fault, self.before = instance, fault, before
        self._cut_short(deadline, is_afresh=is_afresh)
        return True

    def _cut_short(self, deadline: Deadline, *, is_afresh: bool) -> None:
        """Drop the items after the fault. They can matter if seen at once, or through the ticks."""
        whole, profile = self.instance, self._referee.profile
        if self.fault.length < len(whole.items):
            start = with_items(whole, whole.items[: self.fault.length])
            if self._referee.is_live and horizon_for(start, profile) == horizon_for(whole, profile):
                self.instance = start
            else:
                self._fails(start, self.before, deadline, is_afresh=is_afresh)
