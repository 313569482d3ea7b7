"""A case in whole ticks, which is several times quicker to send and to decide than its models.

The proved engine takes any unit of time, so it decides here too.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import SlotInstance
from tempsec_ref.model.scaling import scaled
from tempsec_ref.online.slots import SlotEngine
from tempsec_ref.oracle.protocol.int64 import horizon_of
from tempsec_ref.oracle.protocol.messages import arrival_in_ticks, start_message
from tempsec_ref.oracle.protocol.replies import Reply
from tempsec_ref.proved.contracts import Contract

_REPLIES = (Reply(False), Reply(True))


@dataclass(frozen=True, slots=True)
class TickedCase:
    """`parameters` has no items. The `contracts` are in decision order, with times in ticks."""

    parameters: SlotInstance
    horizon: int
    contracts: Sequence[Contract]

    @staticmethod
    def of(instance: SlotInstance) -> "TickedCase":
        """Convert an instance whose items are in decision order, with their tiebreaks."""
        horizon = horizon_of(instance)
        contracts = [
            Contract(
                item.id,
                item.value.numerator if item.value.denominator == 1 else item.value,
                scaled(item.arrival, horizon),
                scaled(vars(item).get("duration", instance.gamma), horizon),
                item.tiebreak or 0,
            )
            for item in instance.items
        ]
        return TickedCase(with_items(instance, ()), horizon, contracts)

    def instance(self, count: int | None = None) -> SlotInstance:
        """Return it as a model, whole or with only the first few items."""
        items = (
            {"id": it.id, "value": it.value, "tiebreak": it.tiebreak}
            | {name: Fraction(getattr(it, name), self.horizon) for name in self._times}
            for it in self.contracts[:count]
        )
        return with_items(self.parameters, items)

    def start(self) -> bytes:
        """Return the protocol's first message."""
        return start_message(self.instance(1), "int64", self.horizon)

    def arrivals(self) -> Iterator[tuple[str, bytes]]:
        """Yield each id with its message."""
        has_duration = "duration" in self._times
        return ((it.id, arrival_in_ticks(it, has_duration=has_duration)) for it in self.contracts)

    def right_replies(self) -> Iterator[Reply]:
        """Decide each item."""
        outcomes = map(SlotEngine(self.parameters, self.horizon).decide, self.contracts)
        return (_REPLIES[accepted] for _, accepted, _, _ in outcomes)

    @property
    def _times(self) -> Sequence[str]:
        return ("arrival", "duration") if self.parameters.problem == "lengths" else ("arrival",)
