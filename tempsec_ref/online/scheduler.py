"""The streaming API."""

from fractions import Fraction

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
from tempsec_ref.online.packing import PackingEngine, warm_engine
from tempsec_ref.online.slots import SlotEngine


class Scheduler:
    """Decides items one at a time, as the paper's algorithm for the instance's problem does.

    The instance gives the parameters. Its items are not offered; for `packing` without
    `epsilon` they only supply the d and B of the default.

    >>> scheduler = Scheduler(IdenticalInstance(gamma="1/10", capacity=1))
    >>> scheduler.offer(IdenticalItem(id="a", value=7, arrival="0.3")).reason
    Rank(rank=1, cutoff=3)

    The proved engine decides, in O(log² n) amortised time for Algorithms 1 and 3. Algorithm 2 also
    solves one warm-started LP an arrival, and the first 300 of those pass the proved checker.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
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
        decision = self._decide(item)
        self._ids.add(item.id)
        self._now = item.arrival
        return decision

    def _decide(self, item: Item) -> Decision:
        match self._instance, item, self._engine:
            case IdenticalInstance() as instance, IdenticalItem() as item, SlotEngine() as slots:
                return slots.step(*instance.contracts(item))
            case LengthsInstance() as lengths, LengthsItem() as item, SlotEngine() as slots:
                lengths.check_item(item)
                return slots.step(*lengths.contracts(item))
            case PackingInstance() as packing, PackingItem() as item, PackingEngine() as engine:
                packing.check_item(item)
                return engine.step(packing.request(item))
        problem = self._instance.problem
        raise InputError(
            f'item {excerpt(item.id)}: the problem "{problem}" has no place for this '
            f"{type(item).__name__}. Offer a {problem.title()}Item."
        )


def _engine_for(instance: Instance) -> SlotEngine | PackingEngine:
    if not isinstance(instance, PackingInstance):
        return SlotEngine(instance)
    if instance.epsilon is None and not instance.items:
        raise InputError(
            'field "epsilon": ε is fixed before the first arrival, and there are no items to take '
            "d and B from. Pass epsilon=default_epsilon(d, B), or a value of your own."
        )
    return warm_engine(instance.setting, epsilon_of(instance))
