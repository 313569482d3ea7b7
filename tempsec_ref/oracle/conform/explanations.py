"""What is wrong with a reply, in the numbers that the program received."""

from dataclasses import dataclass

from tempsec_ref.formats.wording import show_apart, show_ids, show_time
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance, LengthsInstance
from tempsec_ref.model.numbers import Number, parse_number, scaled
from tempsec_ref.model.results import Decision
from tempsec_ref.model.steps import NAMED_HOLDERS, Blocker, Prefix, Rank, Reason, Rounding
from tempsec_ref.oracle.conform.protocol import Profile, Reply, reply_of
from tempsec_ref.runs.explain import reason_for


@dataclass(frozen=True, slots=True)
class Explainer:
    """Only the instance's parameters are read, so a stream need not keep its items."""

    instance: Instance
    profile: Profile = "exact"
    horizon: int = 1

    def wrong_decision(self, reply: Reply, right: Decision, arrival: Number, seen: int) -> str:
        """Explain the right decision on the last of `seen` items."""
        if self.profile == "int64":
            reason = self._reason_in_ticks(right, scaled(arrival, self.horizon), seen)
        else:
            received = right.model_copy(update={"reason": self._as_received(right.reason)})
            reason = reason_for(self.instance, received, seen)
        room = "It fits beside the items accepted before it."
        if right.blocker:
            room = f"It does not fit. {self._load(right.id, right.blocker, arrival)}"
        return (
            f"Item {excerpt(right.id)} was {reply}, and should be {reply_of(right)}.\n"
            f"It arrives at {self._time(arrival)}. {reason}\n{room}"
        )

    def overload(self, reply: Reply, item_id: str, blocker: Blocker, arrival: Number) -> str:
        """Explain why an item cannot be accepted."""
        load = self._load(item_id, blocker, arrival)
        return f"Item {excerpt(item_id)} was {reply}, and does not fit. {load}"

    def _load(self, item_id: str, blocker: Blocker, arrival: Number) -> str:
        load, limit = show_apart(self._number(blocker.load), self._number(blocker.limit))
        holders = show_ids([*blocker.holders, item_id])
        if len(blocker.holders) == NAMED_HOLDERS:
            holders = f"{show_ids(blocker.holders)}, any later holders and {excerpt(item_id)}"
        unit = f"of {excerpt(blocker.resource)}" if self.instance.problem == "packing" else "slots"
        time = self._time(arrival)
        return f"At {time}, {holders} would hold {load} {unit}, and the limit is {limit}."

    def _reason_in_ticks(self, right: Decision, arrival: int, seen: int) -> str:
        """Follow the table of whole ticks in the specification."""
        instance, reason = self.instance, right.reason
        (capacity,) = instance.setting.capacities.values()
        outcome = "so it is tentative" if right.tentative else "so it is not tentative"
        if isinstance(reason, Prefix) and isinstance(instance, LengthsInstance):
            (p, q), length = instance.alpha.as_integer_ratio(), scaled(reason.length, self.horizon)
            return (
                f"The denser items among the {seen:,} seen last L = {length} ticks in all.\n"
                f"q * L = {q * length} is {'below' if right.tentative else 'not below'} "
                f"p * arrival * capacity = {p * arrival * capacity}, {outcome}."
            )
        assert isinstance(reason, Rank), "the profile has no packing"
        return (
            f"Among the {seen:,} seen, the number of better items is k = {reason.rank - 1}.\n"
            f"(k + 1) * gamma = {reason.rank * scaled(instance.gamma, self.horizon)} is "
            f"{'at most' if right.tentative else 'above'} "
            f"arrival * capacity = {arrival * capacity}, {outcome}."
        )

    def _as_received(self, reason: Reason) -> Reason:
        if isinstance(reason, Prefix):
            return Prefix(self._number(reason.length), self._number(reason.budget))
        if isinstance(reason, Rounding):
            return Rounding(tuple(map(self._number, reason.shares)), self._number(reason.coin))
        return reason

    def _time(self, instant: Number) -> str:
        if self.profile == "int64":
            return f"tick {scaled(instant, self.horizon)}"
        return show_time(self.instance, self._number(instant))

    def _number(self, number: Number) -> Number:
        """Round to the double that was sent, unless the number has short decimals already."""
        is_decimal = 10**30 % number.denominator == 0
        return parse_number(float(number)) if self.profile == "float" and not is_decimal else number
