"""Why one item was taken or refused, in the paper's terms."""

from collections.abc import Sequence
from difflib import get_close_matches

from tempsec_ref.formats.wording import show, show_apart, show_ids, show_load, show_time
from tempsec_ref.model.errors import InputError, excerpt, expect
from tempsec_ref.model.instances import Instance, expect_instance
from tempsec_ref.model.loads import Load, load_of_best_fit
from tempsec_ref.model.reasons import Prefix, Rank, Rounding
from tempsec_ref.model.results import Decision, Result
from tempsec_ref.proved.contracts import Contract, Setting
from tempsec_ref.runs.engines import accepted_contracts


def explain(instance: Instance, result: Result, item_id: str) -> str:
    """Say why an item was accepted or refused.

    >>> from tempsec_ref import IdenticalInstance, IdenticalItem, run
    >>> item = IdenticalItem(id="a", value=7, arrival="0.05")
    >>> instance = IdenticalInstance(gamma="0.1", capacity=1, items=[item])
    >>> print(explain(instance, run(instance), "a"))
    Item "a" arrives at t = 0.05 and is refused.
    It ranks 1 by value among the 1 seen, and the cut-off ⌊tB/γ⌋ is 0, so it is not tentative.
    It fits. At t = 0.05, "a" would hold 1 slot, and the limit is 1.
    """
    expect_run(instance, result)
    expect("item_id", item_id, str, "Pass the item's id")
    ids = [decision.id for decision in result.decisions]
    if item_id not in ids:
        similar = get_close_matches(item_id, ids[:10_000]) or ids
        raise InputError(
            f"there is no item {excerpt(item_id)}. "
            f"Use an id such as: {show_ids(similar) or 'none'}."
        )
    return explain_last(instance, result.decisions[: ids.index(item_id) + 1])


def expect_run(instance: Instance, result: Result) -> None:
    """Refuse what is not the whole run of this instance."""
    expect_instance(instance)
    expect("result", result, Result, "Pass what run(instance) returns, which has the decisions")
    if [each.id for each in result.decisions] != [item.id for item in instance.arrivals()]:
        raise InputError("result: it is of another instance. Pass what run(instance) returns.")


def explain_last(instance: Instance, decisions: Sequence[Decision]) -> str:
    """Explain the last of a run's first decisions."""
    *earlier, decision = decisions
    (offer,) = instance.offers(only={decision.id})
    load = load_behind(decision, offer, accepted_contracts(instance, earlier), instance.setting)
    return (
        f"Item {excerpt(decision.id)} arrives at {show_time(instance, offer[0].arrival)} "
        f"and is {'accepted' if decision.accepted else 'refused'}.\n"
        f"{reason_for(instance, decision, len(decisions))}\n{show_fit(instance, load)}"
    )


def load_behind(
    decision: Decision, offer: Sequence[Contract], earlier: Sequence[Contract], setting: Setting
) -> Load | None:
    """Return the load that shows whether an item fits: in its tentative option, or else in any."""
    choices = offer if decision.option is None else [offer[decision.option]]
    return load_of_best_fit(choices, earlier, setting)


def show_fit(instance: Instance, load: Load | None, time: str | None = None) -> str:
    """Say whether an item fits, and what would be held with it."""
    if load is None:
        return "It fits, as it needs nothing."
    verdict = "It does not fit." if load.is_overload else "It fits."
    return f"{verdict} {show_load(instance, load, time)}"


def reason_for(instance: Instance, decision: Decision, seen: int) -> str:
    """Say why an item, the last of `seen`, is or is not tentative."""
    time = "t" if instance.arrival_cdf is None else "F(t)"
    return f"{_reason(decision.reason, seen, time)}, so {_outcome(decision)}."


def _reason(reason: Rank | Prefix | Rounding, seen: int, time: str) -> str:
    if isinstance(reason, Rank):
        return (
            f"It ranks {reason.rank:,} by value among the {seen:,} seen, "
            f"and the cut-off ⌊{time}B/γ⌋ is {reason.cutoff:,}"
        )
    if isinstance(reason, Prefix):
        length, budget = show_apart(reason.length, reason.budget)
        relation = "below" if reason.length < reason.budget else "not below"
        return (
            f"The denser items among the {seen:,} seen last {length} in all, "
            f"which is {relation} α{time}B = {budget}"
        )
    if len(reason.shares) == 1:
        share, coin = show_apart(reason.shares[0], reason.coin)
        return f"The scaled LP over the {seen:,} seen gives it x = {share}, and its coin is {coin}"
    return (
        f"The scaled LP over the {seen:,} seen gives its options "
        f"x = {', '.join(map(show, reason.shares))}, and its coin is {show(reason.coin)}"
    )


def _outcome(decision: Decision) -> str:
    if decision.option is not None:
        return f"option {decision.option} is tentative"
    return "it is tentative" if decision.tentative else "it is not tentative"
