"""How to read a log."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal

from immutabledict import immutabledict
from pydantic import Field, StrictBool

from tempsec_ref.model.frozen import Frozen, FrozenMap, Name
from tempsec_ref.model.instances import Interval
from tempsec_ref.model.numbers import Count, NonNegative, Positive

Unit = Literal["ns", "us", "ms", "s", "min", "h", "d"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]

SECONDS_IN: Mapping[str, Fraction] = immutabledict(
    ns=Fraction(1, 10**9),
    us=Fraction(1, 10**6),
    ms=Fraction(1, 10**3),
    s=Fraction(1),
    min=Fraction(60),
    h=Fraction(3600),
    d=Fraction(86400),
)


class LogOptions(Frozen):
    """The flags of `tempsec import`, by the same names; `start` is `--from`."""

    id: Name | None = None
    arrival: Name = "arrival"
    value: Name | None = None
    constant_value: NonNegative | None = None
    end: Name | None = None
    duration: Name | None = None
    length: Name | None = None
    capacity: Count | None = None
    demand: FrozenMap[Positive] = immutabledict()
    budget: FrozenMap[Positive] = immutabledict()
    interval: Interval = "closed"

    start: Name | None = None
    until: Name | None = None
    as_is: StrictBool = False
    skip_invalid: StrictBool = False
    cdf_from: Name | None = None
    cdf_pieces: Count = Field(default=20, le=10_000)

    arrival_unit: Unit | None = None
    duration_unit: Unit | None = None
    date_order: DateOrder | None = None
    timezone: Name | None = None
    decimal: DecimalMark | None = None
    encoding: Name | None = None
    sheet: Name | None = None
