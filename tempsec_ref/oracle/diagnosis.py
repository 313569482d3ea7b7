"""A wrong decision in the paper's terms, with the mistakes that would explain it."""

from collections.abc import Iterator, Sequence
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


class _Pointed(str):
    """A mistake that a tie or a boundary in the instance points to, and so the likelier one."""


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
    for place, mistake in enumerate(_likely_mistakes(instance, decisions, reply)):
        lines.append(f"{'Or else' if place else 'Likely mistake'}: {mistake}")
    return "\n".join(lines)


def _likely_mistakes(
    instance: Instance, decisions: Sequence[Decision], reply: Reply
) -> Iterator[str]:
    *earlier, decision = decisions
    offers = instance.offers()[: len(decisions)]
    *before, contract = (
        offer[each.option or 0] for offer, each in zip(offers, decisions, strict=True)
    )
    if reply.accepted and decision.accepted:
        yield "the option is the first, in listed order, at which the running sum of x exceeds the coin."
        return
    history = list(zip(before, earlier, strict=True))
    mistakes: list[str] = []
    if decision.accepted or not decision.feasible:
        mistakes += _admission_mistakes(instance, history, contract, decision)
    if decision.accepted or not decision.tentative:
        mistakes += _selection_mistakes(before, contract, decision)
    yield from sorted(mistakes, key=lambda mistake: not isinstance(mistake, _Pointed))


def _admission_mistakes(
    instance: Instance,
    history: Sequence[tuple[Contract, Decision]],
    contract: Contract,
    decision: Decision,
) -> Iterator[str]:
    ends = [(other.arrival + other.duration, outcome) for other, outcome in history]
    if any(outcome.accepted and end == contract.arrival for end, outcome in ends):
        holds = "no longer holds" if instance.interval == "half_open" else "still holds"
        yield _Pointed(
            f"the end of an interval. An item {holds} capacity at the instant that it ends."
        )
    elif any(outcome.accepted and _is_near(end, contract.arrival) for end, outcome in ends):
        yield _Pointed("floats or a tolerance. An earlier item ends very close to this arrival.")
    elif decision.blocker and _is_near(decision.blocker.load, decision.blocker.limit):
        yield _Pointed("floats or a tolerance. The load is over the limit by very little.")
    elif decision.blocker:
        yield "the feasibility test. Add the item to all accepted items that hold now, for each resource."
    elif any(not outcome.accepted and end >= contract.arrival for end, outcome in ends):
        yield "a refused item is counted as holding capacity."
    elif any(outcome.accepted for _, outcome in ends):
        yield "capacity is given back too late, or a load equal to the limit is refused."


def _selection_mistakes(
    before: Sequence[Contract], contract: Contract, decision: Decision
) -> Iterator[str]:
    reason = decision.reason
    if isinstance(reason, Rounding):
        yield from _rounding_mistakes(before, reason)
        return
    # Durations are all equal in Algorithm 1, so density orders its items as value does.
    densities = [Fraction(other.value, other.duration) for other in before]
    own = Fraction(contract.value, contract.duration)
    if own in densities:
        yield _Pointed(
            "ties. They go to the smaller tiebreak, then the smaller id by code point, never by arrival."
        )
    elif any(_is_near(density, own) for density in densities):
        yield _Pointed("floats. An earlier item is very nearly as good as this one.")
    elif isinstance(reason, Rank):
        yield "the cut-off or the rank. Round tB/γ down exactly, and rank among all seen, accepted or not."
    elif isinstance(reason, Prefix) and _is_near(reason.length, reason.budget):
        yield _Pointed(
            "the end of the prefix. An item is in it only if the denser ones last strictly less than αtB."
        )
    else:
        yield "the prefix. Rank all seen by value/duration, use αtB, and keep the item that crosses it."


def _rounding_mistakes(before: Sequence[Contract], reason: Rounding) -> Iterator[str]:
    if _is_near(sum(reason.shares), reason.coin):
        yield _Pointed(
            "the rounding. An item is tentative only if its coin is strictly below x, compared exactly."
        )
        return
    yield "the LP or the rounding. Each limit is t(1-ε)b/γ, every item seen takes part, and coin < x."
    if before:
        yield "if this LP has several optima, take the lexicographically greatest by (tiebreak, id)."


def _is_near(first: Number, second: Number) -> bool:
    return are_within(first, second, _FLOAT_NOISE)
