"""Play one instance against an implementation, and find its first fault."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import Protocol

from tempsec_ref.formats.wording import show_violation
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.violations import find_violation
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.margins import fits_clearly
from tempsec_ref.oracle.conform.protocol import Profile, ProtocolError, Reply, reply_of
from tempsec_ref.proved.contracts import Contract
from tempsec_ref.proved.engine.admission import fits, with_contract
from tempsec_ref.proved.engine.timetable import empty_timetable
from tempsec_ref.runs.engines import decide

WRONG_DECISION, OVERLOAD = "wrong decision", "overload"
NEVER = Deadline(inf)

Transcript = tuple[Instance, Sequence[Reply]]
"""An instance, and an implementation's replies to its first items."""

TRANSCRIBED_ITEMS = 12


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
    """

    def __init__(
        self,
        player: Player,
        profile: Profile = "exact",
        *,
        feasible_only: bool = False,
        is_live: bool = True,
    ) -> None:
        self.player, self.profile = player, profile
        self.feasible_only, self.is_live = feasible_only, is_live
        self.transcripts: list[Transcript] = []
        """Of the short instances played, for a diagnosis to be tested on."""
        self.heard: list[Reply] = []
        """The replies to the latest instance."""

    def play(
        self,
        instance: Instance,
        expected: Sequence[Reply] | None = None,
        deadline: Deadline = NEVER,
    ) -> Fault | None:
        """Return the first fault, unless the deadline comes before it."""
        if self.feasible_only:
            outcome = self.schedule(instance, deadline)
            return outcome if isinstance(outcome, Fault) else None
        rights = map(reply_of, decide(instance)) if expected is None else iter(expected)
        fault = self._hear(instance, lambda reply: reply == next(rights), deadline)
        if len(instance.items) <= TRANSCRIBED_ITEMS:
            self.transcripts.append((instance, self.heard))
        return fault

    def transcribe(self, instances: Iterable[Instance], deadline: Deadline) -> None:
        """Record all replies to some short instances, right or wrong, until a breakdown."""
        for instance in instances:
            if deadline.has_passed or self._hear(instance, lambda _: True, deadline):
                return
            self.transcripts.append((instance, self.heard))

    def schedule(self, instance: Instance, deadline: Deadline = NEVER) -> list[Contract] | Fault:
        """Return what the player accepts, unless it overloads a resource or breaks down."""
        setting, offers = instance.setting, iter(instance.offers())
        held, accepted = empty_timetable(), []

        def stays_feasible(reply: Reply) -> bool:
            nonlocal held
            contract = next(offers)[reply.option or 0]
            if reply.accepted:
                accepted.append(contract)
                if not fits(held, contract, setting):
                    return False
                held = with_contract(held, contract)
            return True

        fault = self._hear(instance, stays_feasible, deadline)
        if fault is None or fault.kind != WRONG_DECISION:
            return fault or accepted
        *earlier, last = accepted
        violation = find_violation(accepted, setting)
        # A case's margins were checked for the reference's schedule, and this is another.
        if violation is None or (
            self.profile == "float" and not fits_clearly(last, earlier, setting)
        ):
            return earlier
        message = (
            f"Item {excerpt(last.id)} was {fault.reply}, and does not fit. "
            f"{show_violation(instance, violation)}"
        )
        return Fault(OVERLOAD, fault.length, fault.reply, message, fault.stderr)

    def _hear(
        self, instance: Instance, is_right: Callable[[Reply], bool], deadline: Deadline
    ) -> Fault | None:
        heard = self.heard = []
        try:
            for reply in _until(deadline, self.player.replies(instance)):
                heard.append(reply)
                if not is_right(reply):
                    stderr = self.player.stderr_tail
                    return Fault(WRONG_DECISION, len(heard), reply, stderr=stderr)
        except ProtocolError as error:
            length, stderr = min(len(heard) + 1, len(instance.items)), self.player.stderr_tail
            return Fault(error.kind, length, message=str(error), stderr=stderr)
        return None


def _until(deadline: Deadline, replies: Iterable[Reply]) -> Iterator[Reply]:
    for reply in replies:
        yield reply
        if deadline.has_passed:
            return
