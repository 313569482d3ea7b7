"""How to read a log."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Literal

from immutabledict import immutabledict
from pydantic import Field, PlainValidator, StrictBool

from tempsec_ref.model.frozen import Frozen, FrozenMap, Name
from tempsec_ref.model.instances import Interval
from tempsec_ref.model.numbers import Count, NonNegative, Positive, format_number, parse_number

Unit = Literal["ns", "us", "ms", "s", "min", "h", "d", "hhmm", "hhmmss"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]
Layout = Literal["header", "row-names", "no-header"]
RepeatedHour = Literal["first", "second"]

SECONDS_IN: Mapping[str, Fraction] = immutabledict(
    {"ns": Fraction(1, 10**9), "us": Fraction(1, 10**6), "ms": Fraction(1, 10**3)}
    | {"s": Fraction(1), "min": Fraction(60), "h": Fraction(3600), "d": Fraction(86400)}
)


def _as_typed(raw: object) -> str:
    if isinstance(raw, str) and not raw:
        raise ValueError("this is empty. Give a value, or leave it out")
    return str(raw) if isinstance(raw, str) else format_number(parse_number(raw))


def _as_columns(raw: object) -> str | tuple[str, ...]:
    names = tuple(map(_as_typed, raw if isinstance(raw, list | tuple) else [raw]))
    if not names or len(set(names)) < len(names):
        raise ValueError("a column is repeated, or none is given. Name each once")
    return names if len(names) > 1 else names[0]


Column = Annotated[str | int, PlainValidator(_as_typed)]
Parts = Annotated[str | int | Sequence[str | int], PlainValidator(_as_columns)]
Time = Annotated[str | float | Fraction | Decimal, PlainValidator(_as_typed)]


def names_in(columns: Parts | None) -> tuple[str, ...]:
    """Return the columns of an option, be they none, one or several."""
    return tuple(map(str, [columns] if isinstance(columns, str | int) else columns or ()))


class LogOptions(Frozen):
    """The flags of `tempsec import`, by the same names; `start` is `--from`.

    A column is a name, or a number from 1. `arrival`, `end` and `duration` also take a list.
    """

    id: Column | None = None
    arrival: Parts = "arrival"
    value: Column | None = None
    constant_value: NonNegative | None = None
    end: Parts | None = None
    duration: Parts | None = None
    length: Time | None = None
    capacity: Count | None = None
    demand: FrozenMap[Positive] = immutabledict()
    budget: FrozenMap[Positive] = immutabledict()
    interval: Interval = "closed"

    start: Time | None = None
    until: Time | None = None
    as_is: StrictBool = False
    skip_invalid: StrictBool = False
    cdf_from: Name | None = None
    cdf_pieces: Count = Field(default=20, le=10_000)

    arrival_unit: Unit | None = None
    duration_unit: Unit | None = None
    date_order: DateOrder | None = None
    timezone: Name | None = None
    repeated_hour: RepeatedHour | None = None
    decimal: DecimalMark | None = None
    encoding: Name | None = None
    sheet: Name | None = None
    layout: Layout | None = None
