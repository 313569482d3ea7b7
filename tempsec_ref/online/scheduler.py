"""The streaming API."""

from fractions import Fraction
from typing import TYPE_CHECKING, Union

from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import (
    IdenticalInstance,
    Instance,
    LengthsInstance,
    PackingInstance,
)
from tempsec_ref.model.items import IdenticalItem, Item, LengthsItem, PackingItem
from tempsec_ref.model.numbers import format_number
from tempsec_ref.model.results import Decision
from tempsec_ref.model.steps import Step
from tempsec_ref.online.ranked import IdenticalEngine, LengthsEngine

if TYPE_CHECKING:
    from tempsec_ref.online.packing import PackingEngine


class Scheduler:
    """Decides items one at a time, as the paper's algorithm for the instance's problem does.

    The instance gives the parameters. Its items are not offered; for `packing` without
    `epsilon` they only supply the d and B of the default.

    >>> scheduler = Scheduler(IdenticalInstance(gamma="1/10", capacity=1))
    >>> scheduler.offer(IdenticalItem(id="a", value=7, arrival="0.3")).reason
    Rank(rank=1, cutoff=3)

    An arrival costs O(log n) for Algorithms 1 and 3, and one warm-started LP for Algorithm 2.
    """

    def __init__(self, instance: Instance) -> None:
        self._problem = instance.problem
        self._engine = _engine_for(instance)
        self._ids: set[str] = set()
        self._now = Fraction(0)

    def offer(self, item: Item) -> Decision:
        """Decide an item for good. After an `InputError`, the item was never offered."""
        if item.id in self._ids:
            raise InputError(
                f'item {excerpt(item.id)}, field "id": this id was offered before. '
                "Give each item its own."
            )
        if item.arrival < self._now:
            raise InputError(
                f'item {excerpt(item.id)}, field "arrival": {format_number(item.arrival)} is '
                f"before the last arrival, {format_number(self._now)}. "
                "Offer items in order of arrival."
            )
        step = self._decide(item)
        self._ids.add(item.id)
        self._now = item.arrival
        return Decision.from_step(step)

    def _decide(self, item: Item) -> Step:
        engine = self._engine
        if isinstance(engine, IdenticalEngine):
            if isinstance(item, IdenticalItem):
                return engine.decide(item)
        elif isinstance(engine, LengthsEngine):
            if isinstance(item, LengthsItem):
                return engine.decide(item)
        elif isinstance(item, PackingItem):
            return engine.decide(item)
        raise InputError(
            f'item {excerpt(item.id)}: the problem "{self._problem}" has no place for this '
            f"{type(item).__name__}. Offer a {self._problem.title()}Item."
        )


def _engine_for(instance: Instance) -> Union[IdenticalEngine, LengthsEngine, "PackingEngine"]:
    if isinstance(instance, IdenticalInstance):
        return IdenticalEngine(instance)
    if isinstance(instance, LengthsInstance):
        return LengthsEngine(instance)
    return _packing_engine(instance)


def _packing_engine(instance: PackingInstance) -> "PackingEngine":
    from tempsec_ref.online.packing import PackingEngine  # loads NumPy

    if instance.epsilon is None and not instance.items:
        raise InputError(
            'field "epsilon": ε is fixed before the first arrival, and there are no items to take '
            "d and B from. Pass epsilon=default_epsilon(d, B), or a value of your own."
        )
    return PackingEngine(instance, epsilon_of(instance))
