"""From failing cases to one small counterexample that fails in a fresh process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import Instance
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.diagnose import diagnose
from tempsec_ref.oracle.conform.judge import NEVER, TRANSCRIBED_ITEMS, Fault, Judge
from tempsec_ref.oracle.conform.program import Candidate
from tempsec_ref.oracle.conform.shrink import fewest, shrink
from tempsec_ref.oracle.diagnosis.explanations import Explainer
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import with_horizon
from tempsec_ref.oracle.protocol.messages import horizon_for
from tempsec_ref.oracle.protocol.profiles import admits, remark_on_numbers
from tempsec_ref.oracle.protocol.replies import BAD_ANSWER, HANG, NO_FLUSH, WRONG_DECISION, reply_of
from tempsec_ref.runs.engines import decide

SHRINK_SECONDS = 15.0
SLOW_FAULTS = (HANG, NO_FLUSH)
"""Each of these costs a whole timeout, so they are not shrunk."""

_STARTING_POINTS = 4
_SMALL_ENOUGH = 3
_REPEATS = 4
_WORTH_A_PROCESS = 1_000
"""Beside playing this many items, starting a process costs little."""

_LEAK = (
    'State survives "start": this case passes in a fresh process, and fails after {}. '
    'On "start", reset all state.'
)
_VARIES = "The answers vary from run to run: played again in the same way, this case passed."


@dataclass(frozen=True, slots=True)
class Failure:
    """A fault, in an instance that one process played after the `earlier` ones."""

    name: str
    instance: Instance
    fault: Fault
    earlier: tuple[Instance, ...] = ()


@dataclass(frozen=True, slots=True)
class Reproduction:
    """If it `recurs`, the last of `instances` fails when a fresh process plays them in order."""

    name: str
    instances: tuple[Instance, ...]
    fault: Fault
    explanation: str
    profile: Profile = "exact"
    recurs: bool = True


def reproduce(
    failures: Sequence[Failure],
    judge: Judge,
    deadline: Deadline,
    progress: Callable[[], None] = lambda: None,
) -> Reproduction:
    """Shrink the shortest few failures, and explain the smallest outcome.

    Past the deadline, a failure is only played again, to see which earlier cases it needs.
    """
    shortest = sorted(failures, key=lambda each: each.fault.length)[:_STARTING_POINTS]
    reproducer, found = _Reproducer(judge, deadline, progress), []
    for failure in shortest:
        if confirmed := reproducer.confirmed(failure):
            found.append(reproducer.shrunk(confirmed))
        if deadline.has_passed or (found and len(found[-1].instance.items) <= _SMALL_ENOUGH):
            break
    if not found:
        return _explained(shortest[0], judge, recurs=False)
    # A sign that state survives explains the other failures too.
    smallest = min(found, key=lambda each: (not each.earlier, len(each.instance.items)))
    return _explained(smallest, judge, recurs=reproducer.is_steady(smallest))


class _Reproducer:
    def __init__(self, judge: Judge, deadline: Deadline, progress: Callable[[], None]) -> None:
        self._judge, self._deadline, self._progress = judge, deadline, progress

    def confirmed(self, failure: Failure) -> Failure | None:
        """Return the failure as a fresh process has it, after as few cases as are quickly found."""
        instance, earlier = failure.instance, failure.earlier
        if failure.fault.kind == NO_FLUSH or (failure.fault.kind == HANG and not earlier):
            return replace(failure, earlier=())  # not worth another timeout
        longest = sorted(earlier, key=lambda each: len(each.items))[-1:]
        attempts = [(), earlier[-1:], (instance,), tuple(longest), earlier] if earlier else [()]
        for before in attempts:
            if fault := self._play(before, instance, NEVER):
                return Failure(failure.name, instance, fault, before)
        return None

    def shrunk(self, failure: Failure) -> Failure:
        """Return a smaller failure of the same kind that a fresh process has too, or this one."""
        if failure.fault.kind in SLOW_FAULTS:
            return replace(failure, instance=self._sent_part(failure.instance, failure.fault))
        # One process for all attempts is far quicker, but may carry state from one to the next.
        for is_fresh in (True,) if failure.earlier else (False, True):
            earlier, instance = self._smaller(failure, is_fresh=is_fresh)
            if instance is failure.instance and earlier == failure.earlier:
                break
            fault = self._play(earlier, instance, NEVER)
            if fault and fault.kind == failure.fault.kind:
                return Failure(failure.name, instance, fault, earlier)
        return failure

    def is_steady(self, failure: Failure) -> bool:
        """Play a short failure a few more times, as random answers can fail twice by chance."""
        items = sum(len(each.items) for each in (*failure.earlier, failure.instance))
        repeats = 0 if items > TRANSCRIBED_ITEMS or failure.fault.kind in SLOW_FAULTS else _REPEATS
        return all(self._play(failure.earlier, failure.instance, NEVER) for _ in range(repeats))

    def _smaller(
        self, failure: Failure, *, is_fresh: bool
    ) -> tuple[tuple[Instance, ...], Instance]:
        """Return the earlier cases and the instance of what seems to be the same failure."""
        probe = partial(self._probe, failure.fault.kind, is_fresh=is_fresh)
        deadline = self._deadline
        instance = self._cut_short(failure.earlier, failure.instance, failure.fault, NEVER)
        if not failure.earlier:
            return (), shrink(instance, partial(probe, ()), deadline)
        earlier = fewest(
            failure.earlier, lambda each: bool(probe(each, instance)), deadline.part(1 / 2)
        )
        last = shrink(instance, partial(probe, earlier), deadline.part(1 / 2))
        kept = list(earlier)

        def probe_in_place(place: int, changed: Instance) -> Instance | None:
            is_sent = admits(self._judge.profile, changed)
            others = [*kept[:place], changed, *kept[place + 1 :]]
            return changed if is_sent and probe(others, last) else None

        for place in range(len(kept) if len(kept) <= _STARTING_POINTS else 0):
            share = deadline.part(1 / (len(kept) - place))
            kept[place] = shrink(kept[place], partial(probe_in_place, place), share)
        return tuple(kept), last

    def _probe(
        self, kind: str, earlier: Sequence[Instance], instance: Instance, *, is_fresh: bool
    ) -> Instance | None:
        """Return the part of an instance that gives this kind of fault, or None if it does not."""
        self._progress()
        if not admits(self._judge.profile, instance):
            return None
        fault = self._play(earlier, instance, self._deadline, is_fresh=is_fresh)
        if fault is None or fault.kind != kind:
            return None
        return self._cut_short(earlier, instance, fault, self._deadline)

    def _cut_short(
        self, earlier: Sequence[Instance], instance: Instance, fault: Fault, deadline: Deadline
    ) -> Instance:
        """Drop the items after a fault, unless it then goes away."""
        part = self._sent_part(instance, fault)
        if len(part.items) <= fault.length:
            return part
        start = with_items(instance, instance.items[: fault.length])
        again = self._play(earlier, start, deadline)
        return start if again and again.kind == fault.kind else instance

    def _play(
        self,
        earlier: Sequence[Instance],
        instance: Instance,
        deadline: Deadline,
        *,
        is_fresh: bool = True,
    ) -> Fault | None:
        if is_fresh or len(instance.items) >= _WORTH_A_PROCESS:
            self._judge.player.reset()
        for each in earlier:
            self._judge.play(each, deadline=deadline)
        fault = None if deadline.has_passed else self._judge.play(instance, deadline=deadline)
        return fault or (self._extra_line(instance) if deadline is NEVER else None)

    def _extra_line(self, instance: Instance) -> Fault | None:
        """Look for a line after the last answer. The next case would take it for an answer."""
        player = self._judge.player
        ending = player.finish() if isinstance(player, Candidate) else None
        if ending is None or ending.kind != BAD_ANSWER:
            return None
        return replace(ending, length=len(instance.items))

    def _sent_part(self, instance: Instance, fault: Fault) -> Instance:
        """Drop the items after a fault, unless they were seen at once. The ticks stay as sent."""
        if fault.length >= len(instance.items) or not self._judge.is_live:
            return instance
        start, profile = with_items(instance, instance.items[: fault.length]), self._judge.profile
        horizon = horizon_for(instance, profile)
        return start if horizon_for(start, profile) == horizon else with_horizon(start, horizon)


def _explained(failure: Failure, judge: Judge, *, recurs: bool) -> Reproduction:
    instance, fault, profile = failure.instance, failure.fault, judge.profile
    earlier, lines = failure.earlier if recurs else (), [fault.message]
    if earlier:
        lines.insert(0, _LEAK.format("another" if len(earlier) == 1 else f"{len(earlier)} others"))
    elif not recurs:
        lines.insert(0, _VARIES)
    if fault.kind == WRONG_DECISION and fault.reply is not None:
        right = list(islice(decide(instance), fault.length))
        lines.append(Explainer.of(instance, profile).wrong_last_decision(fault.reply, right))
        if recurs and not earlier:
            lines.append(diagnose(judge, (instance, [*map(reply_of, right[:-1]), fault.reply])))
    if isinstance(judge.player, Candidate):
        lines.append(remark_on_numbers(instance, profile, fault.kind))
    explanation = "\n".join(filter(None, lines))
    return Reproduction(failure.name, (*earlier, instance), fault, explanation, profile, recurs)
