"""The base of every model: immutable all the way down, hashable, always validated."""

import json
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from typing import Annotated, Any, Self, TypeVar

from immutabledict import immutabledict
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StrictBool,
    StringConstraints,
    WrapSerializer,
)

from tempsec_ref.model.numbers import is_boolean
from tempsec_ref.model.reprs import long_repr

_Value = TypeVar("_Value")

Name = Annotated[str, StringConstraints(strict=True, min_length=1)]
Flag = Annotated[StrictBool, BeforeValidator(lambda raw: bool(raw) if is_boolean(raw) else raw)]
Entries = Annotated[tuple[_Value, ...], Field(fail_fast=True)]
"""A list that may be long. An error for each of its entries would fill the memory."""

FrozenMap = Annotated[
    Mapping[Name, _Value],
    AfterValidator(lambda mapping: immutabledict(mapping)),  # noqa: PLW0108 - one argument only
    WrapSerializer(lambda mapping, serialize: serialize(dict(mapping))),
]


@cache
def _shared(names: frozenset[str]) -> set[str]:
    return set(names)


class Frozen(BaseModel):
    """A pydantic model without the ways round validation and exactness.

    Type checkers take a field's type for that of its argument, though it accepts more. So a model
    that users build declares its `__init__` under `TYPE_CHECKING`; a test holds the two together.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    def model_post_init(self, _context: object, /) -> None:
        """Share the set of given field names, which would outweigh the rest of an item."""
        shared = _shared(frozenset(self.__pydantic_fields_set__))
        object.__setattr__(self, "__pydantic_fields_set__", shared)

    def __repr_str__(self, join_str: str) -> str:
        """Show numbers of any length, in `repr` and `str`."""
        return join_str.join(f"{name}={long_repr(value)}" for name, value in self.__repr_args__())

    def model_copy(self, *, update: Mapping[str, object] | None = None, deep: bool = False) -> Self:
        """Copy with changes, which are validated. Nothing is mutable, so `deep` has no effect."""
        del deep
        given = {name: getattr(self, name) for name in self.model_fields_set}
        return self.model_validate({**given, **(update or {})})

    @classmethod
    def model_validate_json(
        cls,
        json_data: str | bytes | bytearray,
        **options: Any,  # noqa: ANN401 - passed on unread to pydantic
    ) -> Self:
        """Read JSON numbers from their digits; pydantic's parser goes through float."""
        return cls.model_validate(json.loads(json_data, parse_float=Decimal), **options)


class Lenient(Frozen):
    """For what other programs write. They may add fields of their own, which are not read."""

    model_config = ConfigDict(extra="ignore")
