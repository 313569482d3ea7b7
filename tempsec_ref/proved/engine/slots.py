"""Algorithms 1 and 3. Each weighs the better items seen, and compares that with a cut-off."""

from tempsec_ref.proved.arithmetic import quotient
from tempsec_ref.proved.contracts import SLOTS, Contract, Number, Setting
from tempsec_ref.proved.engine.admission import fits, with_contract
from tempsec_ref.proved.engine.tally import (
    Tally,
    empty_tally,
    highest_first,
    weight_before,
    with_entry,
)
from tempsec_ref.proved.engine.timetable import Timetable, empty_timetable

History = tuple[Tally, Timetable]
"""The items seen, by rank, and what the accepted ones hold."""

Outcome = tuple[bool, bool, Number, Number]
"""Whether an item is tentative and is accepted; the weight of the better ones; and the cut-off."""


def no_history() -> History:
    """Return the history before the first arrival."""
    return empty_tally(), empty_timetable()


def decide_identical(history: History, item: Contract, setting: Setting) -> tuple[History, Outcome]:
    """Take one step of Algorithm 1, where an item weighs 1 and the cut-off is ⌊tB/γ⌋."""
    now, capacity, gamma = setting.elapsed(item.arrival), setting.capacities[SLOTS], setting.gamma
    cutoff = now.numerator * capacity * gamma.denominator // (now.denominator * gamma.numerator)
    return _decide(history, item, setting, item.value, 1, cutoff)


def decide_lengths(
    history: History, item: Contract, setting: Setting, alpha: Number
) -> tuple[History, Outcome]:
    """Take one step of Algorithm 3, where an item weighs its duration and the cut-off is αtB."""
    now, capacity = setting.elapsed(item.arrival), setting.capacities[SLOTS]
    value, duration = item.value, item.duration
    cutoff = quotient(
        alpha.numerator * now.numerator * capacity, alpha.denominator * now.denominator
    )
    density = quotient(
        value.numerator * duration.denominator, value.denominator * duration.numerator
    )
    return _decide(history, item, setting, density, duration, cutoff)


def _decide(
    history: History,
    item: Contract,
    setting: Setting,
    merit: Number,
    weight: Number,
    cutoff: Number,
) -> tuple[History, Outcome]:
    seen, held = history
    key = highest_first(merit, item.tiebreak, item.id)
    ahead = weight_before(seen, key)
    tentative = ahead < cutoff
    accepted = tentative and fits(held, item, setting)
    if accepted:
        held = with_contract(held, item)
    return (with_entry(seen, key, weight), held), (tentative, accepted, ahead, cutoff)
