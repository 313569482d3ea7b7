"""The three kinds of instance, and how their items become contracts."""

from abc import abstractmethod
from collections.abc import Container, Iterable, Iterator, Mapping
from fractions import Fraction
from hashlib import sha256
from types import UnionType
from typing import (
    TYPE_CHECKING,
    Generic,
    Literal,
    Required,
    Self,
    TypedDict,
    TypeVar,
    Unpack,
    get_args,
)

from immutabledict import immutabledict
from pydantic import Field, model_validator

from tempsec_ref.model.arrival_curve import ArrivalCdf, share_by
from tempsec_ref.model.clock import Clock
from tempsec_ref.model.errors import InputError, excerpt, expect, unexpected
from tempsec_ref.model.frozen import Entries, Frozen, FrozenMap
from tempsec_ref.model.items import IdenticalItem, Item, LengthsItem, PackingItem
from tempsec_ref.model.number_fields import BelowOne, Count, Integer, Positive, PositiveToOne
from tempsec_ref.model.numbers import NumberLike, format_number
from tempsec_ref.model.scaling import sort_key
from tempsec_ref.proved.contracts import SLOTS, Contract, Number, Request, Setting

Problem = Literal["identical", "packing", "lengths"]
Extension = Literal["budgets", "options", "arrival_cdf", "half_open", "durations"]
Interval = Literal["closed", "half_open"]
_SomeItem = TypeVar("_SomeItem", bound=Item)


def draw(seed: int, purpose: str, item_id: str) -> int:
    """Return the 48 random bits that stand in for a missing tiebreak or coin."""
    return int.from_bytes(sha256(f"{seed}:{purpose}:{item_id}".encode()).digest()[:6], "big")


class _SharedArguments(TypedDict, total=False):
    format: Literal["tempsec/1"]
    gamma: Required[NumberLike]
    seed: NumberLike
    interval: Interval
    arrival_cdf: Iterable[Iterable[NumberLike]] | None
    clock: Clock | Mapping[str, object] | None


class _BaseInstance(Frozen, Generic[_SomeItem]):
    format: Literal["tempsec/1"] = "tempsec/1"
    gamma: PositiveToOne
    seed: Integer = 0
    interval: Interval = "closed"
    arrival_cdf: ArrivalCdf | None = None
    clock: Clock | None = None
    items: Entries[_SomeItem] = ()

    @model_validator(mode="after")
    def _items_belong(self) -> Self:
        places: dict[str, int] = {}
        for place, item in enumerate(self.items, start=1):
            if places.setdefault(item.id, place) != place:
                raise ValueError(
                    f'item {excerpt(item.id)}, field "id": items {places[item.id]} and {place} '
                    "share this id. Give each item its own"
                )
            self.check_item(item)
        return self

    def check_item(self, item: _SomeItem) -> None:
        """Raise `InputError` if an item that is valid by itself cannot occur in this instance."""

    @abstractmethod
    def contracts(self, item: _SomeItem) -> tuple[Contract, ...]:
        """Return the ways in which an item can be accepted."""

    @property
    @abstractmethod
    def setting(self) -> Setting:
        """What an algorithm knows in advance."""

    def arrivals(self, only: Container[str] | None = None) -> list[_SomeItem]:
        """Return the items, or those with given ids, by arrival time and then as listed."""
        items = (item for item in self.items if only is None or item.id in only)
        return sorted(items, key=lambda item: sort_key(item.arrival))

    def offers(self, only: Container[str] | None = None) -> list[tuple[Contract, ...]]:
        """Return the contracts of each item, or only of those with given ids, in decision order."""
        return list(self.each_offer(only))

    def each_offer(self, only: Container[str] | None = None) -> Iterator[tuple[Contract, ...]]:
        """Yield the same one by one, so that a long run need not hold them all."""
        return map(self.contracts, self.arrivals(only))

    def elapsed(self, instant: Number) -> Number:
        """Return F(instant), the share of arrivals expected by then."""
        return instant if self.arrival_cdf is None else share_by(self.arrival_cdf, instant)

    def _check_duration(self, item_id: str, duration: Fraction | None) -> None:
        if duration is not None and duration > self.gamma:
            raise InputError(
                f'item {excerpt(item_id)}, field "duration": {format_number(duration)} is '
                f'longer than gamma ({format_number(self.gamma)}). Shorten it, or raise "gamma"'
            )

    def _tiebreak(self, item: _SomeItem) -> int:
        return draw(self.seed, "tiebreak", item.id) if item.tiebreak is None else item.tiebreak

    def _setting(self, capacities: Mapping[str, Number], budgets: Mapping[str, Number]) -> Setting:
        return Setting(self.gamma, capacities, budgets, self.interval == "half_open", self.elapsed)


class IdenticalInstance(_BaseInstance[IdenticalItem]):
    """Every item holds one of `capacity` (B) slots for `gamma` (γ). Algorithm 1 solves it."""

    problem: Literal["identical"] = "identical"
    capacity: Count

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            capacity: NumberLike,
            items: Iterable[IdenticalItem | Mapping[str, object]] = (),
            problem: Literal["identical"] = ...,
            **common: Unpack[_SharedArguments],
        ) -> None: ...

    @property
    def setting(self) -> Setting:
        """What an algorithm knows in advance."""
        return self._setting({SLOTS: self.capacity}, {})

    def contracts(self, item: IdenticalItem) -> tuple[Contract]:
        """Return the item's one contract."""
        return (Contract(item.id, item.value, item.arrival, self.gamma, self._tiebreak(item)),)


class LengthsInstance(_BaseInstance[LengthsItem]):
    """Every item holds one of `capacity` slots for at most `gamma`. Algorithm 3 solves it."""

    problem: Literal["lengths"] = "lengths"
    capacity: Count
    alpha: Positive = Fraction(1, 2)

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            capacity: NumberLike,
            alpha: NumberLike = ...,
            items: Iterable[LengthsItem | Mapping[str, object]] = (),
            problem: Literal["lengths"] = ...,
            **common: Unpack[_SharedArguments],
        ) -> None: ...

    @property
    def setting(self) -> Setting:
        """What an algorithm knows in advance."""
        return self._setting({SLOTS: self.capacity}, {})

    def check_item(self, item: LengthsItem) -> None:
        """Refuse a duration above γ."""
        self._check_duration(item.id, item.duration)

    def contracts(self, item: LengthsItem) -> tuple[Contract]:
        """Return the item's one contract."""
        return (Contract(item.id, item.value, item.arrival, item.duration, self._tiebreak(item)),)


class PackingInstance(_BaseInstance[PackingItem]):
    """Items hold `capacities` for up to `gamma`, and use up `budgets`. Algorithm 2 solves it."""

    problem: Literal["packing"] = "packing"
    capacities: FrozenMap[Positive]
    budgets: FrozenMap[Positive] = Field(default_factory=immutabledict)
    epsilon: BelowOne | None = None

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            capacities: Mapping[str, NumberLike],
            budgets: Mapping[str, NumberLike] = ...,
            epsilon: NumberLike | None = None,
            items: Iterable[PackingItem | Mapping[str, object]] = (),
            problem: Literal["packing"] = ...,
            **common: Unpack[_SharedArguments],
        ) -> None: ...

    @model_validator(mode="after")
    def _resources_are_distinct(self) -> Self:
        for name in self.budgets:
            if name in self.capacities:
                raise ValueError(
                    f'field "budgets": {excerpt(name)} is also in "capacities". Rename one of them'
                )
        return self

    @property
    def setting(self) -> Setting:
        """What an algorithm knows in advance."""
        return self._setting(self.capacities, self.budgets)

    @property
    def has_short_items(self) -> bool:
        """Whether any item lasts less than γ."""
        return any(item.duration not in (None, self.gamma) for item in self.items)

    def check_item(self, item: PackingItem) -> None:
        """Refuse a demand for a resource that does not exist, and a duration above γ."""
        self._check_duration(item.id, item.duration)
        for option in item.alternatives:
            for name in option.demand:
                if name not in self.capacities and name not in self.budgets:
                    known = ", ".join(map(excerpt, (*self.capacities, *self.budgets))) or "none"
                    raise InputError(
                        f'item {excerpt(item.id)}, field "demand": there is no resource '
                        f'{excerpt(name)}. Add it to "capacities", or use one of: {known}'
                    )

    def contracts(self, item: PackingItem) -> tuple[Contract, ...]:
        """Return one contract for each option."""
        tiebreak = self._tiebreak(item)
        return tuple(
            Contract(
                item.id,
                option.value,
                item.arrival,
                item.duration or self.gamma,
                tiebreak,
                demand=tuple(sorted(entry for entry in option.demand.items() if entry[1] > 0)),
                option=None if item.options is None else place,
            )
            for place, option in enumerate(item.alternatives)
        )

    def request(self, item: PackingItem) -> Request:
        """Return the item as Algorithm 2 sees it."""
        coin = Fraction(draw(self.seed, "coin", item.id), 2**48) if item.coin is None else item.coin
        return Request(item.id, item.arrival, self._tiebreak(item), coin, self.contracts(item))


Instance = IdenticalInstance | PackingInstance | LengthsInstance
SlotInstance = IdenticalInstance | LengthsInstance
"""An instance whose items each hold one slot."""

SomeInstance = TypeVar("SomeInstance", bound=Instance)

INSTANCE_TYPES: Mapping[str, type[Instance]] = immutabledict(
    identical=IdenticalInstance, packing=PackingInstance, lengths=LengthsInstance
)


def expect_instance(given: object, kind: type | UnionType = Instance) -> None:
    """Refuse what is no instance, or none of the kind that a function is about."""
    if isinstance(given, Instance):
        names = " or ".join(each.__name__ for each in get_args(Instance) if issubclass(each, kind))
        expect("instance", given, kind, f"Pass an instance of {names}")
    elif hasattr(given, "instance"):
        raise unexpected("instance", given, "Pass its .instance")
    else:
        remedy = "Pass what load(path) returns, or a model such as IdenticalInstance(**fields)"
        raise unexpected("instance", given, remedy)


def extensions_of(instance: Instance) -> list[Extension]:
    """Return the features of an instance that go beyond the paper."""
    packing = instance if isinstance(instance, PackingInstance) else None
    used: dict[Extension, bool] = {
        "budgets": bool(packing and packing.budgets),
        "options": bool(packing and any(item.options for item in packing.items)),
        "arrival_cdf": instance.arrival_cdf is not None,
        "half_open": instance.interval == "half_open",
        "durations": bool(packing and packing.has_short_items),
    }
    return [name for name, is_used in used.items() if is_used]
