"""Play one instance against an implementation, and find its first fault."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from math import inf
from typing import Protocol

from tempsec_ref.model.instances import Instance, PackingInstance
from tempsec_ref.model.loads import Holdings
from tempsec_ref.model.results import DecidedBy
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.online.slots import SlotEngine
from tempsec_ref.oracle.diagnosis.explanations import Explainer
from tempsec_ref.oracle.diagnosis.mistakes import Transcript
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.margins import fits_clearly
from tempsec_ref.oracle.protocol.replies import (
    OVERLOAD,
    WRONG_DECISION,
    ProtocolError,
    Reply,
    reply_of,
)
from tempsec_ref.oracle.protocol.ticks import TickedCase
from tempsec_ref.proved.contracts import Contract
from tempsec_ref.runs.engines import decide, decided_by

NEVER = Deadline(inf)

TRANSCRIBED_ITEMS = 12
_MOST_TRANSCRIPTS = 3_000


@dataclass(frozen=True, slots=True)
class Fault:
    """What went wrong on the last of the first `length` items: a `reply`, or a `message`."""

    kind: str
    length: int
    reply: Reply | None = None
    message: str = ""
    stderr: str = ""


class Player(Protocol):
    """An implementation, however it is run."""

    def replies(self, instance: Instance) -> Iterator[Reply]:
        """Answer each item of an instance with its defaults filled in, or raise `ProtocolError`."""

    def reset(self) -> None:
        """Forget every earlier instance, if that can be enforced."""

    @property
    def stderr_tail(self) -> str:
        """The end of what it logged."""


class Judge:
    """Holds a player to the reference's decisions, or only to feasibility.

    A player that `is_live` is shown one item at a time; any other sees a whole instance at once.
    If it `allows_rounding`, an overload passes in `float` where doubles could hide it.
    """

    def __init__(
        self,
        player: Player,
        profile: Profile = "exact",
        *,
        feasible_only: bool = False,
        is_live: bool = True,
        allows_rounding: bool = True,
    ) -> None:
        self.player, self.profile = player, profile
        self.feasible_only, self.is_live = feasible_only, is_live
        self._allows_rounding = allows_rounding
        self.transcripts: list[Transcript] = []
        """The replies to each short instance played. A diagnosis must explain them all."""
        self.latest_replies: list[Reply] = []
        self.decided_by: DecidedBy = "proved"
        self.excused = 0
        """How many instances have ended at an overload that passed."""

    def play(self, instance: Instance, deadline: Deadline = NEVER) -> Fault | None:
        """Return the first fault, unless the deadline comes before it."""
        if self.feasible_only:
            outcome = self.schedule(instance, deadline)
            return outcome if isinstance(outcome, Fault) else None
        right = self._right_replies(instance)
        fault = self.compare(self._replies(instance, deadline), right, len(instance.items))
        if len(instance.items) <= TRANSCRIBED_ITEMS and len(self.transcripts) < _MOST_TRANSCRIPTS:
            self.transcripts.append((instance, self.latest_replies))
        return fault

    def compare(self, replies: Iterable[Reply], right: Iterator[Reply], items: int) -> Fault | None:
        """Return the first fault in the replies to so many items."""
        return self._first_fault(replies, lambda reply: reply == next(right), items)

    def transcribe(self, instances: Iterable[Instance], deadline: Deadline) -> None:
        """Record all replies to some short instances, right or wrong, unless it crashes."""
        for instance in instances:
            replies, count = self._replies(instance, deadline), len(instance.items)
            if deadline.has_passed or self._first_fault(replies, lambda _: True, count):
                return
            self.transcripts.append((instance, self.latest_replies))

    def schedule(self, instance: Instance, deadline: Deadline = NEVER) -> list[Contract] | Fault:
        """Return what the player accepts, unless it overloads a resource or breaks down."""
        offers, holdings = instance.offers(), Holdings(instance.setting)
        waiting = iter(offers)

        def stays_feasible(reply: Reply) -> bool:
            contract = next(waiting)[reply.option or 0]
            return not reply.accepted or holdings.admit(contract)

        fault = self._first_fault(self._replies(instance, deadline), stays_feasible, len(offers))
        if fault is None or fault.reply is None:
            return fault or holdings.schedule
        last, earlier = offers[fault.length - 1][fault.reply.option or 0], holdings.schedule
        # A case's margins were checked for the reference's schedule, and this is another.
        is_lenient = self.profile == "float" and self._allows_rounding
        if is_lenient and not fits_clearly(last, earlier, instance.setting):
            self.excused += 1
            return earlier
        message = Explainer.of(instance, self.profile).overload(fault.reply, last, earlier)
        return replace(fault, kind=OVERLOAD, message=message)

    def _right_replies(self, instance: Instance) -> Iterator[Reply]:
        """Decide without the reasons, which only a fault needs."""
        if isinstance(instance, PackingInstance):
            self.decided_by = "tested" if decided_by(instance) == "tested" else self.decided_by
            return map(reply_of, decide(instance))
        if self.profile == "int64":
            return TickedCase.of(instance).right_replies()
        outcomes = map(SlotEngine(instance).decide, (it for (it,) in instance.each_offer()))
        return (Reply(accepted) for _, accepted, _, _ in outcomes)

    def _replies(self, instance: Instance, deadline: Deadline) -> Iterator[Reply]:
        for reply in self.player.replies(instance):
            yield reply
            if deadline.has_passed:
                return

    def _first_fault(
        self, replies: Iterable[Reply], is_right: Callable[[Reply], bool], items: int
    ) -> Fault | None:
        heard = self.latest_replies = []
        try:
            for reply in replies:
                heard.append(reply)
                if not is_right(reply):
                    return Fault(WRONG_DECISION, len(heard), reply, stderr=self.player.stderr_tail)
        except ProtocolError as error:
            length, stderr = min(len(heard) + 1, items), self.player.stderr_tail
            return Fault(error.kind, length, message=str(error), stderr=stderr)
        return None
