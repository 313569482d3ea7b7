"""The streaming API."""

import io
import pickle
from fractions import Fraction
from threading import Lock
from typing import TextIO

from tempsec_ref.model.copies import with_fields
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.errors import InputError, excerpt, expect, unexpected
from tempsec_ref.model.instances import (
    IdenticalInstance,
    Instance,
    LengthsInstance,
    PackingInstance,
    expect_instance,
)
from tempsec_ref.model.items import IdenticalItem, Item, LengthsItem, PackingItem
from tempsec_ref.model.numbers import format_number
from tempsec_ref.model.results import Decision
from tempsec_ref.online.packing import PackingEngine, warm_engine
from tempsec_ref.online.slots import SlotEngine
from tempsec_ref.oracle.protocol.messages import arrival_message, start_message
from tempsec_ref.oracle.protocol.replies import Reply, answer_message, reply_of
from tempsec_ref.proved.contracts import Contract


class Scheduler:
    """Decides items one at a time, as the paper's algorithm for the instance's problem does.

    The instance gives the parameters. Its items are not offered; for `packing` without
    `epsilon` they only supply the d and B of the default.

    >>> scheduler = Scheduler(IdenticalInstance(gamma="1/10", capacity=1))
    >>> scheduler.offer(IdenticalItem(id="a", value=7, arrival="0.3")).reason
    Rank(rank=1, cutoff=3)

    The proved engine decides, in O(log² n) amortised time for Algorithms 1 and 3. Algorithm 2 also
    solves one warm-started LP an arrival, and the first 300 of those pass the proved checker.

    Threads may share it. It writes the lines that `verify --trace` reads to a `trace`, which is a
    file that is open for text. A copy or a pickle has all of its state but that file.
    """

    def __init__(self, instance: Instance, trace: TextIO | None = None) -> None:
        expect_instance(instance)
        if trace is not None and (not hasattr(trace, "write") or _is_binary(trace)):
            raise unexpected(
                "trace", trace, 'Pass a file that is open for text, as open(path, "a")'
            )
        self._parameters = _parameters_of(instance)
        self._engine = _engine_for(self._parameters)
        self._ids: set[str] = set()
        self._now = Fraction(0)
        self._lock, self._trace = Lock(), trace
        if trace is not None:
            _write(trace, start_message(self._parameters, "exact"))

    def offer(self, item: Item) -> Decision:
        """Decide an item for good. After `InputError` or a failed write, it was never offered."""
        with self._lock:
            self._check(item)
            decision = self._decide(item)
            self._ids.add(item.id)
            self._now = item.arrival
        return decision

    def __getstate__(self) -> dict[str, object]:
        """Return a copy of the state between two offers."""
        with self._lock:
            state = {name: it for name, it in vars(self).items() if name not in ("_lock", "_trace")}
            return dict(pickle.loads(pickle.dumps(state)))  # several times quicker than `deepcopy`

    def __setstate__(self, state: dict[str, object]) -> None:
        """Go on from such a copy."""
        vars(self).update(state, _lock=Lock(), _trace=None)

    def _check(self, item: Item) -> None:
        name = f"{self._parameters.problem.title()}Item"
        expect("item", item, Item, f"Pass a model, such as {name}(**fields)")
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

    def _decide(self, item: Item) -> Decision:
        match self._parameters, item, self._engine:
            case IdenticalInstance() as instance, IdenticalItem() as item, SlotEngine() as slots:
                return self._in_a_slot(slots, item, *instance.contracts(item))
            case LengthsInstance() as lengths, LengthsItem() as item, SlotEngine() as slots:
                lengths.check_item(item)
                return self._in_a_slot(slots, item, *lengths.contracts(item))
            case PackingInstance() as packing, PackingItem() as item, PackingEngine() as engine:
                packing.check_item(item)
                return self._packed(packing, engine, item)
        problem = self._parameters.problem
        raise InputError(
            f'item {excerpt(item.id)}: the problem "{problem}" has no place for this '
            f"{type(item).__name__}. Offer a {problem.title()}Item."
        )

    def _in_a_slot(self, engine: SlotEngine, item: Item, contract: Contract) -> Decision:
        if self._trace is not None:
            filled_in = item.model_copy(update={"tiebreak": contract.tiebreak})
            _record(self._trace, filled_in, Reply(engine.would_accept(contract)))
        return engine.step(contract)

    def _packed(
        self, parameters: PackingInstance, engine: PackingEngine, item: PackingItem
    ) -> Decision:
        decision = engine.step(request := parameters.request(item))
        if self._trace is not None:
            filled_in = item.model_copy(update={"tiebreak": request.tiebreak, "coin": request.coin})
            try:
                _record(self._trace, filled_in, reply_of(decision))
            except BaseException:
                # An LP cannot drop an item, so a new engine takes all the others.
                self._engine = fresh = warm_engine(parameters.setting, epsilon_of(parameters))
                for earlier in engine.seen[:-1]:
                    fresh.step(earlier)
                raise
        return decision


def _parameters_of(instance: Instance) -> Instance:
    if not isinstance(instance, PackingInstance):
        return with_fields(instance, items=())
    if instance.epsilon is None and not instance.items:
        raise InputError(
            'field "epsilon": ε is fixed before the first arrival, and there are no items to take '
            "d and B from. Pass epsilon=default_epsilon(d, B), or a value of your own."
        )
    return with_fields(instance, items=(), epsilon=epsilon_of(instance))


def _engine_for(parameters: Instance) -> SlotEngine | PackingEngine:
    if isinstance(parameters, PackingInstance):
        return warm_engine(parameters.setting, epsilon_of(parameters))
    return SlotEngine(parameters)


def _is_binary(file: object) -> bool:
    return isinstance(file, io.RawIOBase | io.BufferedIOBase)


def _record(trace: TextIO, item: Item, reply: Reply) -> None:
    _write(trace, arrival_message(item, "exact", shuffled=False) + answer_message(item.id, reply))


def _write(trace: TextIO, lines: bytes) -> None:
    trace.write(lines.decode())
    trace.flush()
