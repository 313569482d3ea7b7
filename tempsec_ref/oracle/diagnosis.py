"""A wrong decision in the paper's terms, with the mistakes that would explain it."""

from collections.abc import Iterator, Sequence
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from tempsec_ref.model.contracts import Contract
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.numbers import Number, are_within
from tempsec_ref.model.results import Decision
from tempsec_ref.model.steps import Prefix, Rank, Rounding
from tempsec_ref.runs.explain import explain_last

_FLOAT_NOISE = Fraction(1, 10**9)


class _Mistake(Enum):
    """Those that a tie or a boundary points to come first, as they are the likelier."""

    OPTION = "the option. Take the first at which the running sum of x exceeds the coin."
    CLOSED_END = "the end of an interval. An item still holds capacity at the instant that it ends."
    OPEN_END = "the end of an interval. An item no longer holds at the instant that it ends."
    TIES = "ties. They go to the smaller tiebreak, then the smaller id by code point."
    PREFIX_END = "the end of the prefix. The denser items must last strictly less than αtB."
    COIN = "the rounding. The coin must be strictly below x, compared exactly."
    NEAR_END = "floats or a tolerance. An earlier item ends very close to this arrival."
    NEAR_LIMIT = "floats or a tolerance. The load is over the limit by very little."
    NEAR_RANK = "floats. An earlier item is very nearly as good as this one."
    OVERLOAD = "the feasibility test. Add the item to all that hold now, for each resource."
    CUTOFF = "the cut-off or the rank. Round tB/γ down exactly, and rank among all seen."
    PREFIX = "the prefix. Rank all seen by value/duration, and keep the item that crosses αtB."
    PROGRAM = "the LP or the rounding. Each limit is t(1-ε)b/γ, all seen take part, and coin < x."
    PROGRAM_TIES = "if the LP has several optima, take the greatest in order of (tiebreak, id)."
    REFUSED_HOLDS = "a refused item is counted as holding capacity."
    LATE_RELEASE = "capacity is given back too late, or a load equal to the limit is refused."


class Reply(NamedTuple):
    """What an implementation did with one item."""

    accepted: bool
    option: int | None = None

    def __str__(self) -> str:
        """Say it in words."""
        if not self.accepted:
            return "refused"
        return "accepted" if self.option is None else f"accepted with option {self.option}"


def reply_of(decision: Decision) -> Reply:
    """Return the reply that is right."""
    return Reply(decision.accepted, decision.option if decision.accepted else None)


def describe_wrong_reply(instance: Instance, decisions: Sequence[Decision], reply: Reply) -> str:
    """Explain the last of the reference's decisions to someone who gave another reply."""
    decision = decisions[-1]
    lines = [
        f"Item {excerpt(decision.id)} was {reply}, and should be {reply_of(decision)}.",
        f"The reference reasons so. {explain_last(instance, decisions)}",
    ]
    likely = set(_likely_mistakes(instance, decisions, reply))
    for place, mistake in enumerate(each for each in _Mistake if each in likely):
        lines.append(f"{'Or else' if place else 'Likely mistake'}: {mistake.value}")
    return "\n".join(lines)


def _likely_mistakes(
    instance: Instance, decisions: Sequence[Decision], reply: Reply
) -> Iterator[_Mistake]:
    *earlier, decision = decisions
    offers = instance.offers()[: len(decisions)]
    *before, contract = (
        offer[each.option or 0] for offer, each in zip(offers, decisions, strict=True)
    )
    if reply.accepted and decision.accepted:
        yield _Mistake.OPTION
        return
    if decision.accepted or not decision.feasible:
        history = list(zip(before, earlier, strict=True))
        yield from _admission_mistakes(instance, history, contract, decision)
    if decision.accepted or not decision.tentative:
        yield from _selection_mistakes(before, contract, decision)


def _admission_mistakes(
    instance: Instance,
    history: Sequence[tuple[Contract, Decision]],
    contract: Contract,
    decision: Decision,
) -> Iterator[_Mistake]:
    ends = [(other.arrival + other.duration, outcome) for other, outcome in history]
    if any(outcome.accepted and end == contract.arrival for end, outcome in ends):
        yield _Mistake.OPEN_END if instance.interval == "half_open" else _Mistake.CLOSED_END
    elif any(outcome.accepted and _is_near(end, contract.arrival) for end, outcome in ends):
        yield _Mistake.NEAR_END
    elif decision.blocker and _is_near(decision.blocker.load, decision.blocker.limit):
        yield _Mistake.NEAR_LIMIT
    elif decision.blocker:
        yield _Mistake.OVERLOAD
    elif any(not outcome.accepted and end >= contract.arrival for end, outcome in ends):
        yield _Mistake.REFUSED_HOLDS
    elif any(outcome.accepted for _, outcome in ends):
        yield _Mistake.LATE_RELEASE


def _selection_mistakes(
    before: Sequence[Contract], contract: Contract, decision: Decision
) -> Iterator[_Mistake]:
    reason = decision.reason
    if isinstance(reason, Rounding):
        yield from _rounding_mistakes(before, reason)
        return
    # Durations are all equal in Algorithm 1, so density orders its items as value does.
    densities = [Fraction(other.value, other.duration) for other in before]
    own = Fraction(contract.value, contract.duration)
    if own in densities:
        yield _Mistake.TIES
    elif any(_is_near(density, own) for density in densities):
        yield _Mistake.NEAR_RANK
    elif isinstance(reason, Rank):
        yield _Mistake.CUTOFF
    elif isinstance(reason, Prefix) and _is_near(reason.length, reason.budget):
        yield _Mistake.PREFIX_END
    else:
        yield _Mistake.PREFIX


def _rounding_mistakes(before: Sequence[Contract], reason: Rounding) -> Iterator[_Mistake]:
    if _is_near(sum(reason.shares), reason.coin):
        yield _Mistake.COIN
        return
    yield _Mistake.PROGRAM
    if before:
        yield _Mistake.PROGRAM_TIES


def _is_near(first: Number, second: Number) -> bool:
    return are_within(first, second, _FLOAT_NOISE)
