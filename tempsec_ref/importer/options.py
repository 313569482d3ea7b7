"""How to read a log."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, Literal

from immutabledict import immutabledict
from pydantic import Field, PlainValidator

from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.frozen import Flag, Frozen, FrozenMap, Name
from tempsec_ref.model.instances import Interval
from tempsec_ref.model.number_fields import Count, NonNegative, Positive
from tempsec_ref.model.numbers import NumberLike, parse_number

Unit = Literal["ns", "us", "ms", "s", "min", "h", "d", "hhmm", "hhmmss"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]
HeaderLayout = Literal["header", "row-names", "no-header"]
RepeatedHour = Literal["first", "second"]

SECONDS_IN: Mapping[str, Fraction] = immutabledict(
    {"ns": Fraction(1, 10**9), "us": Fraction(1, 10**6), "ms": Fraction(1, 10**3)}
    | {"s": Fraction(1), "min": Fraction(60), "h": Fraction(3600), "d": Fraction(86400)}
)


def _as_typed(raw: object) -> str:
    if isinstance(raw, str) and not raw:
        raise ValueError("this is empty. Give a value, or leave it out")
    return str(raw) if isinstance(raw, str) else str(parse_number(raw))


def _as_columns(raw: object) -> str | tuple[str, ...]:
    names = tuple(map(_as_typed, raw if isinstance(raw, list | tuple) else [raw]))
    if not names or len(set(names)) < len(names):
        raise ValueError("a column is repeated, or none is given. Name each once")
    return names if len(names) > 1 else names[0]


_Typed = Annotated[str, PlainValidator(_as_typed)]
_Parts = Annotated[str | tuple[str, ...], PlainValidator(_as_columns)]
_Given = NumberLike | None
_GivenParts = NumberLike | Sequence[NumberLike] | None


class LogOptions(Frozen):
    """The flags of `tempsec import`, by the same names; `start` is `--from`.

    A column is a name, or a number from 1. `arrival`, `end` and `duration` also take a list.
    """

    id: _Typed | None = None
    arrival: _Parts = "arrival"
    value: _Typed | None = None
    constant_value: NonNegative | None = None
    end: _Parts | None = None
    duration: _Parts | None = None
    length: _Typed | None = None
    capacity: Count | None = None
    demand: FrozenMap[Positive] = immutabledict()
    budget: FrozenMap[Positive] = immutabledict()
    interval: Interval = "closed"

    start: _Typed | None = None
    until: _Typed | None = None
    as_is: Flag = False
    skip_invalid: Flag = False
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
    layout: HeaderLayout | None = None

    if TYPE_CHECKING:

        def __init__(
            self, *, id: _Given = ..., arrival: _GivenParts = ..., value: _Given = ...,  # noqa: A002
            constant_value: _Given = ..., end: _GivenParts = ..., duration: _GivenParts = ...,
            length: _Given = ..., capacity: _Given = ..., demand: Mapping[str, NumberLike] = ...,
            budget: Mapping[str, NumberLike] = ..., interval: Interval = ..., start: _Given = ...,
            until: _Given = ..., as_is: bool = ..., skip_invalid: bool = ...,
            cdf_from: str | None = ..., cdf_pieces: NumberLike = ...,
            arrival_unit: Unit | None = ..., duration_unit: Unit | None = ...,
            date_order: DateOrder | None = ..., timezone: str | None = ...,
            repeated_hour: RepeatedHour | None = ..., decimal: DecimalMark | None = ...,
            encoding: str | None = ..., sheet: str | None = ..., layout: HeaderLayout | None = ...,
        ) -> None: ...  # fmt: skip


def check_flags(options: LogOptions) -> None:
    """Refuse flags that contradict each other, before any file is read."""
    is_packing = bool(options.demand or options.budget)
    exclusive = (
        {"--end": options.end, "--duration": options.duration, "--length": options.length},
        {"--value": options.value, "--constant-value": options.constant_value},
        {"--as-is": options.as_is or None, "--from or --until": options.start or options.until},
        {"--capacity": options.capacity, "--demand or --budget": is_packing or None},
    )
    for flags in exclusive:
        given = [flag for flag, setting in flags.items() if setting is not None]
        if len(given) > 1:
            raise InputError(f"{given[0]} cannot be used with {given[1]}. Keep one of them.")
    if shared := options.demand.keys() & options.budget.keys():
        raise InputError(
            f"--demand and --budget both name {excerpt(min(shared))}. "
            "Copy the column under another name."
        )
    if options.capacity is None and not is_packing:
        raise InputError(
            "the capacity is missing. Pass --capacity B, or --demand COLUMN=CAPACITY for packing."
        )


def wanted_columns(options: LogOptions) -> dict[str, tuple[str, ...]]:
    """Return the names of the columns that play each part, be they none, one or several."""
    given = {
        "arrival": options.arrival,
        "end": options.end,
        "value": options.value or ("value" if options.constant_value is None else ()),
        "duration": options.duration or (() if options.end or options.length else "duration"),
        "id": options.id,
        "demand": (*options.demand, *options.budget),
    }
    return {part: (each,) if isinstance(each, str) else each or () for part, each in given.items()}
