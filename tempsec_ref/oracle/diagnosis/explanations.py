"""What is wrong with a reply, in the numbers that the program received."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tempsec_ref.formats.wording import show_time
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance, LengthsInstance
from tempsec_ref.model.loads import Load, tightest_load
from tempsec_ref.model.numbers import parse_number
from tempsec_ref.model.reasons import Prefix, Rank, Reason, Rounding
from tempsec_ref.model.results import Decision
from tempsec_ref.model.scaling import scaled
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.messages import has_short_decimals, horizon_for
from tempsec_ref.oracle.protocol.replies import Reply, reply_of
from tempsec_ref.proved.contracts import Contract, Number
from tempsec_ref.runs.engines import accepted_contracts
from tempsec_ref.runs.explain import load_behind, reason_for, show_fit


@dataclass(frozen=True, slots=True)
class Explainer:
    """Explains a fault in a profile's numbers. A stream's instance has only the parameters."""

    instance: Instance
    profile: Profile = "exact"
    horizon: int = 1

    @staticmethod
    def of(instance: Instance, profile: Profile) -> "Explainer":
        """Return the explainer for an instance that was sent whole."""
        return Explainer(instance, profile, horizon_for(instance, profile))

    def wrong_decision(
        self,
        reply: Reply,
        right: Decision,
        seen: int,
        offer: Sequence[Contract],
        earlier: Sequence[Contract],
    ) -> str:
        """Explain the right decision on the last of `seen` items, given those accepted earlier."""
        arrival, time = offer[0].arrival, self._time(offer[0].arrival)
        if self.profile == "int64":
            reason = self._reason_in_ticks(right, scaled(arrival, self.horizon), seen)
        else:
            received = right.model_copy(update={"reason": self._as_received(right.reason)})
            reason = reason_for(self.instance, received, seen)
        load = self._rounded(load_behind(right, offer, earlier, self.instance.setting))
        return (
            f"Item {excerpt(right.id)} was {reply}, and should be {reply_of(right)}.\n"
            f"It arrives at {time}. {reason}\n{show_fit(self.instance, load, time)}"
        )

    def wrong_last_decision(self, reply: Reply, decisions: Sequence[Decision]) -> str:
        """Do the same for an instance with items, given the right decisions up to the fault."""
        *before, right = decisions
        (offer,) = self.instance.offers(only={right.id})
        earlier = accepted_contracts(self.instance, before)
        return self.wrong_decision(reply, right, len(decisions), offer, earlier)

    def overload(self, reply: Reply, contract: Contract, earlier: Sequence[Contract]) -> str:
        """Explain why a contract cannot be accepted beside the earlier ones."""
        load = self._rounded(tightest_load(contract, earlier, self.instance.setting))
        fit = show_fit(self.instance, load, self._time(contract.arrival))
        return f"Item {excerpt(contract.id)} was {reply}. {fit}"

    def _rounded(self, load: Load | None) -> Load | None:
        if load is None:
            return None
        rounded = replace(load, amount=self._number(load.amount), limit=self._number(load.limit))
        return rounded if rounded.is_overload == load.is_overload else load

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
        is_rounded = self.profile == "float" and not has_short_decimals(number)
        return parse_number(float(number)) if is_rounded else number
