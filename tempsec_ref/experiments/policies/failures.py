"""A policy's failures. An overload is judged exactly, whatever numbers the policy was sent."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import Instance
from tempsec_ref.oracle.conform.judge import Fault, Judge
from tempsec_ref.oracle.conform.reproduce import Failure
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.replies import OVERLOAD, Reply

_ROUNDING = (
    "Doubles may be too coarse to show this, but a figure must be of a schedule that fits exactly. "
    "Leave a margin at the end of an item and at a full resource, or use another --profile."
)


@dataclass(frozen=True, slots=True)
class RoundingFailure(Failure):
    """An overload so slight that `conform --profile float` would let it pass."""


@dataclass(frozen=True, slots=True)
class Recording:
    """A player that repeats a policy's replies, so that they can be judged afterwards."""

    heard: Sequence[Reply]
    stderr_tail: str = ""

    def replies(self, instance: Instance) -> Iterator[Reply]:
        """Repeat as many as the instance has items."""
        return iter(self.heard[: len(instance.items)])

    def reset(self) -> None:
        """Do nothing, as a recording has no state."""


def failure_of(
    name: str, instance: Instance, fault: Fault, heard: Sequence[Reply], profile: Profile
) -> Failure:
    """Keep the items up to a fault, and tell an overload by rounding from any other."""
    shown = with_items(instance, instance.items[: fault.length or None])
    if profile == "float" and fault.kind == OVERLOAD:
        lenient = Judge(Recording(heard), profile, feasible_only=True)
        if lenient.play(shown) is None:
            explained = replace(fault, message=f"{fault.message}\n{_ROUNDING}")
            return RoundingFailure(name, shown, explained)
    return Failure(name, shown, fault)
