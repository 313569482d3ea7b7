"""The types of a model's numbers: each is read exactly, and held to its range."""

from collections.abc import Callable
from fractions import Fraction
from typing import Annotated

from pydantic import (
    AfterValidator,
    PlainSerializer,
    PlainValidator,
    SerializationInfo,
    WithJsonSchema,
)

from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.numbers import (
    MAX_COMPUTED_DIGITS,
    MAX_DIGITS,
    SYNTAX,
    format_number,
    parse_integer,
    parse_number,
)
from tempsec_ref.proved.contracts import Number


def _within(holds: Callable[[Fraction], bool], allowed: str) -> AfterValidator:
    def check(number: Fraction) -> Fraction:
        if not holds(number):
            raise ValueError(f"{excerpt(format_number(number))} is out of range. Give {allowed}")
        return number

    return AfterValidator(check)


def _write(number: Number, info: SerializationInfo) -> int | str:
    """Leave no Fraction to pydantic: its versions differ on them, and it fails on long ones."""
    return number if isinstance(number, int) and info.mode == "python" else format_number(number)


_READ = PlainValidator(lambda raw: parse_number(raw, MAX_DIGITS))
_READ_COMPUTED = PlainValidator(lambda raw: parse_number(raw, MAX_COMPUTED_DIGITS))
_WRITE = PlainSerializer(_write)
_SCHEMA = WithJsonSchema(
    {"anyOf": [{"type": "string", "pattern": f"^(?:{SYNTAX})$"}, {"type": "number"}]}
)

StoredNumber = Annotated[Number, _READ_COMPUTED, _WRITE, _SCHEMA]
Computed = Annotated[Fraction, _READ_COMPUTED, _WRITE, _SCHEMA]
Rational = Annotated[Fraction, _READ, _WRITE, _SCHEMA]
NonNegative = Annotated[Rational, _within(lambda x: x.numerator >= 0, "0 or more")]
Positive = Annotated[Rational, _within(lambda x: x.numerator > 0, "more than 0")]
ZeroToOne = Annotated[
    Rational, _within(lambda x: 0 <= x.numerator <= x.denominator, "a number from 0 to 1")
]
PositiveToOne = Annotated[Rational, _within(lambda x: 0 < x <= 1, "more than 0 and at most 1")]
BelowOne = Annotated[Rational, _within(lambda x: 0 <= x < 1, "0 or more, but less than 1")]

Integer = Annotated[int, PlainValidator(parse_integer), WithJsonSchema({"type": "integer"})]
Count = Annotated[
    Integer,
    _within(lambda x: x >= 1, "1 or more"),
    WithJsonSchema({"type": "integer", "minimum": 1}),
]
Natural = Annotated[
    Integer,
    _within(lambda x: x >= 0, "0 or more"),
    WithJsonSchema({"type": "integer", "minimum": 0}),
]
