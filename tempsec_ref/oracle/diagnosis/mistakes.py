"""Common mistakes, each as one changed rule, and which of them explains a program's answers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor
from operator import eq, le

from tempsec_ref.model.instances import Instance
from tempsec_ref.oracle.diagnosis.rules import Rules
from tempsec_ref.oracle.protocol.replies import Reply

Transcript = tuple[Instance, Sequence[Reply]]
"""An instance, and an implementation's replies to its first items."""

MODELLED_ITEMS = {"identical": 100, "lengths": 100, "packing": 30}
"""A longer transcript gets no diagnosis, as acting out every mistake on it would be slow."""


def likely_mistake(evidence: Sequence[Transcript]) -> str:
    """Name the mistake that gives all of these replies, if there is exactly one."""
    if any(len(replies) > MODELLED_ITEMS[instance.problem] for instance, replies in evidence):
        return ""
    shortest_first = sorted(evidence, key=lambda each: len(each[1]))
    fitting = [text for text, rules in MISTAKES.items() if _reproduces(rules, shortest_first)]
    return f"Likely mistake: {fitting[0]}" if len(fitting) == 1 else ""


def _reproduces(rules: Rules, evidence: Sequence[Transcript]) -> bool:
    return all(all(map(eq, replies, rules.replies(instance))) for instance, replies in evidence)


def _tie_by_id(spelling: Callable[[str], object]) -> Rules:
    return Rules(tie=lambda it: (it.contract.tiebreak, spelling(it.contract.id)))


_RANKING = "All items seen compete, also those that were refused or have ended."
_TIES = "Ties go to the smaller tiebreak, then the smaller id by code point."
_CUTOFF = "An item is tentative if fewer than ⌊tB/γ⌋ are better."
_PREFIX = "An item is tentative if the denser ones last strictly less than αtB."
_LIMITS = "Each limit of the LP is t(1-ε)b/γ."
_COLUMN = "In the LP, a demand for a capacity, but not for a budget, is multiplied by duration/γ."
_COIN = "An item is tentative if its coin is strictly below its x."
_LOAD = "An item fits if the load with it is at most the capacity."
_HOLDING = "Only an accepted item holds capacity, and for its own duration."

# fmt: off
MISTAKES: Mapping[str, Rules] = {
    "the end of an interval. An item still holds capacity at the instant that it ends.":
        Rules(covers=lambda end, now: now < end),
    "the end of an interval. A half-open item no longer holds at the instant that it ends.":
        Rules(covers=lambda end, now: now <= end),
    f"capacity is never given back. {_HOLDING}": Rules(covers=lambda _end, _now: True),
    f"refused items hold capacity. {_HOLDING}": Rules(takes_room=lambda _: True),
    f"blocked items hold capacity. {_HOLDING}": Rules(takes_room=lambda it: it.tentative),
    f"every item holds for γ. {_HOLDING}": Rules(end=lambda it, gamma: it.contract.arrival + gamma),
    f"there is no feasibility test. {_LOAD}": Rules(fits=lambda *_: True),
    f"a load equal to the capacity is refused. {_LOAD}":
        Rules(fits=lambda load, own, limit: load + own < limit),
    f"the load is tested without the new item. {_LOAD}":
        Rules(fits=lambda load, _own, limit: load <= limit),
    f"refused items are forgotten. {_RANKING}": Rules(competes=lambda it, _now: it.accepted),
    f"only tentative items are kept. {_RANKING}": Rules(competes=lambda it, _now: it.tentative),
    f"items that have ended are forgotten. {_RANKING}":
        Rules(competes=lambda it, now: now <= it.end),
    "items of no value are refused. A value of 0 is no reason to refuse.":
        Rules(is_wanted=lambda it: it.value > 0),
    f"the older item wins a tie. {_TIES}": Rules(tie=lambda it: it.place),
    f"the newer item wins a tie. {_TIES}": Rules(tie=lambda it: -it.place),
    f"the larger tiebreak wins. {_TIES}":
        Rules(tie=lambda it: (-it.contract.tiebreak, it.contract.id)),
    f"the tiebreak is ignored. {_TIES}": Rules(tie=lambda it: it.contract.id),
    f"ids do not settle equal tiebreaks. {_TIES}":
        Rules(tie=lambda it: (it.contract.tiebreak, it.place)),
    f"ids are compared in UTF-16. {_TIES}": _tie_by_id(lambda name: name.encode("utf-16-be")),
    f"ids are compared without their case. {_TIES}": _tie_by_id(str.lower),
    "the ranking is upside down. The higher value is the better.":
        Rules(merit=lambda it: -Fraction(it.value, it.duration)),
    "items are ranked by value. Algorithm 3 ranks by value/duration.":
        Rules(merit=lambda it: it.value),
    f"the cut-off is rounded up. {_CUTOFF}": Rules(cutoff=lambda t, b, gamma: ceil(t * b / gamma)),
    f"the cut-off is rounded to the nearest. {_CUTOFF}":
        Rules(cutoff=lambda t, b, gamma: floor(t * b / gamma + Fraction(1, 2))),
    f"the cut-off is one too high. {_CUTOFF}": Rules(cutoff=lambda t, b, gamma: t * b // gamma + 1),
    f"the cut-off is one too low. {_CUTOFF}": Rules(cutoff=lambda t, b, gamma: t * b // gamma - 1),
    f"the cut-off is at least 1. {_CUTOFF}":
        Rules(cutoff=lambda t, b, gamma: max(1, t * b // gamma)),
    f"a cut-off that is met exactly is missed. {_CUTOFF}":
        Rules(cutoff=lambda t, b, gamma: ceil(t * b / gamma) - 1),
    f"the cut-off is B⌊t/γ⌋. {_CUTOFF}": Rules(cutoff=lambda t, b, gamma: t // gamma * b),
    f"the cut-off leaves out B. {_CUTOFF}": Rules(cutoff=lambda t, _b, gamma: t // gamma),
    f"the selection goes on when αtB is met exactly. {_PREFIX}":
        Rules(is_in_prefix=lambda denser, _own, room: denser <= room),
    f"the item that crosses αtB is dropped. {_PREFIX}":
        Rules(is_in_prefix=lambda denser, own, room: denser + own <= room),
    f"α is fixed at 1/2. {_PREFIX}": Rules(alpha=lambda _: Fraction(1, 2)),
    f"α is left out. {_PREFIX}": Rules(alpha=lambda _: 1),
    f"ε is left out. {_LIMITS}": Rules(scale=lambda t, _epsilon: t),
    f"the time is left out. {_LIMITS}": Rules(scale=lambda _t, epsilon: 1 - epsilon),
    f"γ is left out. {_LIMITS}": Rules(limit=lambda amount, _gamma: amount),
    f"the limits are rounded down. {_LIMITS}": Rules(limit=lambda amount, gamma: amount // gamma),
    f"the LP leaves out durations. {_COLUMN}": Rules(lp_duration=lambda _it, gamma: gamma),
    f"the LP scales budgets by durations. {_COLUMN}":
        Rules(lp_setting=lambda setting: replace(setting, budgets={})),
    f"a coin equal to x is accepted. {_COIN}": Rules(is_picked=le),
    f"the coin is compared with 1 - x. {_COIN}": Rules(is_picked=lambda coin, x: 1 - coin < x),
}
"""By what a user is told."""
# fmt: on
