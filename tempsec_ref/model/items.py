"""The items of the three problems, as users give them."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Annotated, NotRequired, Self, TypedDict, Unpack

from pydantic import Field, model_validator

from tempsec_ref.model.frozen import Frozen, FrozenMap, Name
from tempsec_ref.model.number_fields import BelowOne, Integer, NonNegative, Positive, ZeroToOne
from tempsec_ref.model.numbers import NumberLike


class _Arriving(Frozen):
    id: Name
    arrival: ZeroToOne
    tiebreak: Integer | None = None


class _ItemArguments(TypedDict):
    id: str
    arrival: NumberLike
    tiebreak: NotRequired[NumberLike | None]


class IdenticalItem(_Arriving):
    """An item that holds one slot for γ."""

    value: NonNegative

    if TYPE_CHECKING:

        def __init__(self, *, value: NumberLike, **common: Unpack[_ItemArguments]) -> None: ...


class LengthsItem(_Arriving):
    """An item that holds one slot for its own duration (λ)."""

    value: NonNegative
    duration: Positive

    if TYPE_CHECKING:

        def __init__(
            self, *, value: NumberLike, duration: NumberLike, **common: Unpack[_ItemArguments]
        ) -> None: ...


class Option(Frozen):
    """One way to serve a packing item."""

    value: NonNegative
    demand: FrozenMap[NonNegative]

    if TYPE_CHECKING:

        def __init__(self, *, value: NumberLike, demand: Mapping[str, NumberLike]) -> None: ...


class PackingItem(_Arriving):
    """An item with a value and a demand, or else options. It holds for `duration`, or else γ."""

    value: NonNegative | None = None
    demand: FrozenMap[NonNegative] | None = None
    options: Annotated[tuple[Option, ...], Field(min_length=1)] | None = None
    coin: BelowOne | None = None
    duration: Positive | None = None

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            value: NumberLike | None = None,
            demand: Mapping[str, NumberLike] | None = None,
            options: Iterable[Option | Mapping[str, object]] | None = None,
            coin: NumberLike | None = None,
            duration: NumberLike | None = None,
            **common: Unpack[_ItemArguments],
        ) -> None: ...

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        for name, given in (("value", self.value), ("demand", self.demand)):
            if (given is None) == (self.options is None):
                fault = "is missing" if given is None else 'stands beside "options"'
                raise ValueError(
                    f'field "{name}" {fault}. Give "value" and "demand", or only "options"'
                )
        return self

    @property
    def alternatives(self) -> tuple[Option, ...]:
        """The options, where a plain item counts as having one."""
        if self.value is None or self.demand is None:
            return self.options or ()
        return (Option.model_construct(value=self.value, demand=self.demand),)


Item = IdenticalItem | PackingItem | LengthsItem
