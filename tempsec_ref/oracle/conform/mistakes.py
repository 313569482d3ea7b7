"""Models of common mistakes: the three algorithms with one rule changed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate
from math import ceil, floor
from operator import le, lt
from typing import Any, NamedTuple

from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.model.items import Item, PackingItem
from tempsec_ref.oracle.conform.protocol import Reply
from tempsec_ref.proved.checkers.program import packing_program
from tempsec_ref.proved.contracts import Contract, Number, Setting

# Any: each model has a sort key of its own type, and compares only its own.
_Order = Any


class _Past(NamedTuple):
    """An item that has arrived, and the contract picked for it or else its first."""

    place: int
    offer: tuple[Contract, ...]
    contract: Contract
    tentative: bool = False
    accepted: bool = False

    @property
    def end(self) -> Number:
        return self.contract.arrival + self.contract.duration


@dataclass(frozen=True, slots=True)
class Rules:
    """Each default is the specification's rule."""

    competes: Callable[[_Past, Number], bool] = lambda _past, _now: True
    merit: Callable[[Contract], Number | float] = lambda it: Fraction(it.value, it.duration)
    tie: Callable[[_Past], _Order] = lambda it: (it.contract.tiebreak, it.contract.id)
    cutoff: Callable[[Number, int, Fraction], int] = lambda t, b, gamma: t * b // gamma
    alpha: Callable[[Fraction], Number] = lambda alpha: alpha
    is_in_prefix: Callable[[Number, Number, Number], bool] = lambda denser, _own, room: (
        denser < room
    )
    scale: Callable[[Number, Fraction], Number] = lambda t, epsilon: t * (1 - epsilon)
    limit: Callable[[Number, Fraction], Number] = lambda amount, gamma: amount / gamma
    lp_setting: Callable[[Setting], Setting] = lambda setting: setting
    lp_duration: Callable[[Contract, Fraction], Number] = lambda it, _gamma: it.duration
    is_picked: Callable[[Number, Number], bool] = lt
    is_wanted: Callable[[Contract], bool] = lambda _: True
    takes_room: Callable[[_Past], bool] = lambda it: it.accepted
    end: Callable[[_Past, Fraction], Number] = lambda it, _gamma: it.end
    covers: Callable[[Number, Number], bool] | None = None
    fits: Callable[[Number, Number, Number], bool] = lambda load, own, limit: load + own <= limit

    def replies(self, instance: Instance) -> Iterator[Reply]:
        """Decide an instance by these rules. Takes O(n²), and an LP for each packing item."""
        history: list[_Past] = []
        items: Sequence[Item] = instance.arrivals()
        for place, (item, offer) in enumerate(zip(items, instance.offers(), strict=True)):
            new = _Past(place, offer, offer[0])
            rivals = [each for each in history if self.competes(each, item.arrival)]
            if isinstance(instance, PackingInstance) and isinstance(item, PackingItem):
                picked = self._round(instance, instance.request(item).coin, new, rivals)
            else:
                picked = new.contract if self._ranks_high(instance, new, rivals) else None
            accepted = bool(
                picked and self.is_wanted(picked) and self._has_room(instance, picked, history)
            )
            history.append(_Past(place, offer, picked or offer[0], bool(picked), accepted))
            yield Reply(accepted, picked.option if picked and accepted else None)

    def _ranks_high(self, instance: Instance, new: _Past, rivals: Sequence[_Past]) -> bool:
        def key(past: _Past) -> _Order:
            return -self.merit(past.contract), self.tie(past)

        own, now = key(new), instance.elapsed(new.contract.arrival)
        better = [each.contract.duration for each in rivals if key(each) < own]
        (capacity,) = map(int, instance.setting.capacities.values())
        if isinstance(instance, LengthsInstance):
            room = self.alpha(instance.alpha) * now * capacity
            return self.is_in_prefix(sum(better), new.contract.duration, room)
        return len(better) < self.cutoff(now, capacity, instance.gamma)

    def _round(
        self, instance: PackingInstance, coin: Number, new: _Past, rivals: Sequence[_Past]
    ) -> Contract | None:
        scale = self.scale(instance.elapsed(new.contract.arrival), epsilon_of(instance))
        limits = {name: scale * size for name, size in instance.budgets.items()} | {
            name: self.limit(scale * size, instance.gamma)
            for name, size in instance.capacities.items()
        }
        offers = [each.offer for each in sorted([*rivals, new], key=self.tie)]
        columns = [
            [replace(each, duration=self.lp_duration(each, instance.gamma)) for each in offer]
            for offer in offers
        ]
        program = packing_program(columns, limits, self.lp_setting(instance.setting))
        solution = optimise(program, Hint()).solution
        first = sum(map(len, offers[: offers.index(new.offer)]))
        totals = zip(new.offer, accumulate(solution[first:]), strict=False)
        return next((each for each, total in totals if self.is_picked(coin, total)), None)

    def _has_room(self, instance: Instance, new: Contract, history: Sequence[_Past]) -> bool:
        setting = instance.setting
        covers = self.covers or setting.covers

        def load(resource: str) -> Number:
            return sum(
                dict(each.contract.demand).get(resource, 0)
                for each in filter(self.takes_room, history)
                if resource in setting.budgets
                or covers(self.end(each, instance.gamma), new.arrival)
            )

        return all(self.fits(load(name), own, setting.limit(name)) for name, own in new.demand)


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
    f"the prefix goes on when the budget is met exactly. {_PREFIX}":
        Rules(is_in_prefix=lambda denser, _own, room: denser <= room),
    f"the item that crosses the budget is dropped. {_PREFIX}":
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
