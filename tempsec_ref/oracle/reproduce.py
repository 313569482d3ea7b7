"""From failing cases to one small counterexample that fails in a fresh process."""

from collections.abc import Sequence
from dataclasses import dataclass

from tempsec_ref.model.instances import Instance
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.candidate import WRONG_DECISION, Candidate, Fault
from tempsec_ref.oracle.diagnosis import describe_wrong_reply
from tempsec_ref.oracle.margins import safe_length
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.shrink import shrink
from tempsec_ref.runs.engines import decide
from tempsec_ref.runs.explicit import with_items

SLOW_FAULTS = ("hang", "no flush")
"""Each of these costs a whole timeout, so they are neither repeated nor shrunk."""

_STARTING_POINTS = 4
_SMALL_ENOUGH = 3


@dataclass(frozen=True, slots=True)
class Sighting:
    """A fault, in an instance that the process played after `previous`."""

    name: str
    instance: Instance
    fault: Fault
    previous: Instance | None


@dataclass(frozen=True, slots=True)
class Reproduction:
    """Played in order in a fresh process, the last of `instances` fails as `explanation` says."""

    name: str
    instances: tuple[Instance, ...]
    fault: Fault
    explanation: str


def reproduce(
    sightings: Sequence[Sighting], candidate: Candidate, profile: Profile, deadline: Deadline
) -> Reproduction:
    """Shrink the shortest few sightings, and return the smallest outcome."""
    found: list[Reproduction] = []
    for sighting in sorted(sightings, key=lambda each: each.fault.length)[:_STARTING_POINTS]:
        found.append(_Reproducer(sighting, candidate, profile).run(deadline))
        if found[-1].fault.length <= _SMALL_ENOUGH or deadline.has_passed:
            break
    return min(found, key=lambda each: each.fault.length)


class _Reproducer:
    def __init__(self, sighting: Sighting, candidate: Candidate, profile: Profile) -> None:
        self._sighting, self._candidate, self._profile = sighting, candidate, profile
        self._fault = sighting.fault

    def run(self, deadline: Deadline) -> Reproduction:
        sighting = self._sighting
        instance = with_items(sighting.instance, sighting.instance.items[: self._fault.length])
        if self._fault.kind in SLOW_FAULTS:
            return self._outcome([instance])
        if self._probe_afresh(instance):
            # One process for all attempts is far quicker, but may carry state from one to the next.
            small = shrink(instance, self._probe, deadline)
            if not self._probe_afresh(small):
                small = shrink(instance, self._probe_afresh, deadline)
                self._probe_afresh(small)
            return self._outcome([small])
        for before in (sighting.previous, sighting.instance):
            if before is not None and self._probe_afresh(instance, before):
                return self._shrink_pair(before, instance, deadline)
        remark = (
            "It passes this case in a fresh process, so it is random or keeps state across cases."
        )
        return self._outcome([instance], remark)

    def _shrink_pair(
        self, before: Instance, instance: Instance, deadline: Deadline
    ) -> Reproduction:
        small = shrink(
            instance, lambda each: self._probe_afresh(each, before), deadline.part(1 / 2)
        )
        first = shrink(
            before, lambda each: self._probe_afresh(small, each) and len(each.items), deadline
        )
        self._probe_afresh(small, first)
        return self._outcome(
            [first, small], 'It fails only after another case: reset all state on "start".'
        )

    def _probe(self, instance: Instance) -> int | None:
        if self._profile == "float" and safe_length(instance) < len(instance.items):
            return None
        fault = self._candidate.play(instance)
        if fault is None or fault.kind != self._sighting.fault.kind:
            return None
        self._fault = fault
        return fault.length

    def _probe_afresh(self, instance: Instance, before: Instance | None = None) -> int | None:
        self._candidate.reset()
        if before is not None:
            self._candidate.play(before)
        return self._probe(instance)

    def _outcome(self, instances: Sequence[Instance], remark: str = "") -> Reproduction:
        fault, explanation = self._fault, self._fault.message
        if fault.kind == WRONG_DECISION and fault.reply is not None:
            decisions = list(decide(instances[-1]))[: fault.length]
            explanation = describe_wrong_reply(instances[-1], decisions, fault.reply)
        return Reproduction(
            self._sighting.name, tuple(instances), fault, f"{explanation}\n{remark}".strip()
        )
