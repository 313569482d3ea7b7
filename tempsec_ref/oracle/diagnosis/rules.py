"""The three algorithms with each rule replaceable, so that a mistake can be acted out.

This only names mistakes. No verdict rests on it.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate
from operator import lt
from typing import Any, NamedTuple

from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.model.items import Item, PackingItem
from tempsec_ref.oracle.protocol.replies import Reply
from tempsec_ref.proved.checkers.program import packing_program
from tempsec_ref.proved.contracts import Contract, Number, Setting

# Any: each model has a sort key of its own type, and compares only its own.
_Order = Any


class _Seen(NamedTuple):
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

    competes: Callable[[_Seen, Number], bool] = lambda _seen, _now: True
    merit: Callable[[Contract], Number | float] = lambda it: Fraction(it.value, it.duration)
    tie: Callable[[_Seen], _Order] = lambda it: (it.contract.tiebreak, it.contract.id)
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
    takes_room: Callable[[_Seen], bool] = lambda it: it.accepted
    end: Callable[[_Seen, Fraction], Number] = lambda it, _gamma: it.end
    covers: Callable[[Number, Number], bool] | None = None
    fits: Callable[[Number, Number, Number], bool] = lambda load, own, limit: load + own <= limit

    def replies(self, instance: Instance) -> Iterator[Reply]:
        """Decide an instance by these rules. Takes O(n²), and an LP for each packing item."""
        history: list[_Seen] = []
        items: Sequence[Item] = instance.arrivals()
        for place, (item, offer) in enumerate(zip(items, instance.offers(), strict=True)):
            new = _Seen(place, offer, offer[0])
            rivals = [each for each in history if self.competes(each, item.arrival)]
            if isinstance(instance, PackingInstance) and isinstance(item, PackingItem):
                picked = self._round(instance, instance.request(item).coin, new, rivals)
            else:
                picked = new.contract if self._ranks_high(instance, new, rivals) else None
            accepted = bool(
                picked and self.is_wanted(picked) and self._has_room(instance, picked, history)
            )
            history.append(_Seen(place, offer, picked or offer[0], bool(picked), accepted))
            yield Reply(accepted, picked.option if picked and accepted else None)

    def _ranks_high(self, instance: Instance, new: _Seen, rivals: Sequence[_Seen]) -> bool:
        def key(past: _Seen) -> _Order:
            return -self.merit(past.contract), self.tie(past)

        own, now = key(new), instance.elapsed(new.contract.arrival)
        better = [each.contract.duration for each in rivals if key(each) < own]
        (capacity,) = map(int, instance.setting.capacities.values())
        if isinstance(instance, LengthsInstance):
            room = self.alpha(instance.alpha) * now * capacity
            return self.is_in_prefix(sum(better), new.contract.duration, room)
        return len(better) < self.cutoff(now, capacity, instance.gamma)

    def _round(
        self, instance: PackingInstance, coin: Number, new: _Seen, rivals: Sequence[_Seen]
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

    def _has_room(self, instance: Instance, new: Contract, history: Sequence[_Seen]) -> bool:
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
