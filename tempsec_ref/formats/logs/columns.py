"""Which column of a log plays which part."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tempsec_ref.formats.logs.options import LogOptions
from tempsec_ref.formats.logs.table import Table
from tempsec_ref.model.errors import InputError, excerpt


@dataclass(frozen=True, slots=True)
class Columns:
    """Places in the header."""

    arrival: int
    id: int | None = None
    value: int | None = None
    end: int | None = None
    duration: int | None = None
    demand: Mapping[str, int] = field(default_factory=dict)

    @property
    def numeric(self) -> list[int]:
        """The columns that may hold numbers."""
        used = (self.arrival, self.end, self.value, self.duration, *self.demand.values())
        return [column for column in used if column is not None]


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
    for name in options.demand.keys() & options.budget.keys():
        raise InputError(
            f"--demand and --budget both name {excerpt(name)}. Copy the column under another name."
        )
    if options.capacity is None and not is_packing:
        raise InputError(
            "the capacity is missing. Pass --capacity B, or --demand COLUMN=CAPACITY for packing."
        )


def expected_names(options: LogOptions) -> list[str]:
    """Return the names by which the header row is recognised."""
    timing = options.end or options.duration or "duration"
    return [
        options.arrival,
        options.value or "value",
        options.id or "id",
        timing,
        *options.demand,
        *options.budget,
    ]


def find_columns(table: Table, options: LogOptions) -> Columns:
    """Look up the columns that the flags name, or that have the usual names."""
    arrival = table.column(options.arrival, "--arrival to name the column of arrival times")
    value = end = duration = None
    if options.constant_value is None:
        value = table.column(
            options.value or "value", "--value to name a column, or --constant-value"
        )
    if options.end is not None:
        end = table.column(options.end, "--end to name the column of end times")
    elif options.length is None:
        duration = table.column(
            options.duration or "duration", "--duration or --end to name a column, or --length"
        )
    return Columns(
        arrival=arrival,
        id=table.find("id")
        if options.id is None
        else table.column(options.id, "--id to name the column of ids"),
        value=value,
        end=end,
        duration=duration,
        demand={
            name: table.column(name, "--demand COLUMN=CAPACITY or --budget COLUMN=AMOUNT")
            for name in (*options.demand, *options.budget)
        },
    )
