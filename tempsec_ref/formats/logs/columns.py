"""Which column of a log plays which part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tempsec_ref.formats.logs.options import LogOptions, names_in
from tempsec_ref.formats.logs.table import Table
from tempsec_ref.model.errors import InputError, excerpt


@dataclass(frozen=True, slots=True)
class Columns:
    """Places in the header. A part that the log does not give has none."""

    arrival: Sequence[int]
    id: Sequence[int] = ()
    value: Sequence[int] = ()
    end: Sequence[int] = ()
    duration: Sequence[int] = ()
    demand: Mapping[str, int] = field(default_factory=dict)

    @property
    def numeric(self) -> list[int]:
        """The columns that may hold numbers."""
        return [*self.arrival, *self.end, *self.value, *self.duration, *self.demand.values()]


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


def _wanted(options: LogOptions) -> dict[str, tuple[str, ...]]:
    has_value, has_span = options.constant_value is not None, options.end or options.length
    return {
        "--arrival": names_in(options.arrival),
        "--value (or --constant-value)": () if has_value else names_in(options.value or "value"),
        "--end": names_in(options.end),
        "--duration (or --end, or --length)": ()
        if has_span
        else names_in(options.duration or "duration"),
        "--demand or --budget": (*options.demand, *options.budget),
    }


def needed_names(options: LogOptions) -> list[str]:
    """Return the columns of times and numbers, by which the table is recognised."""
    return [name for names in _wanted(options).values() for name in names]


def find_columns(table: Table, options: LogOptions) -> Columns:
    """Look up the columns that the flags name, or that have the usual names."""
    arrival, value, end, duration, demand = (
        [table.column(name, flag) for name in names] for flag, names in _wanted(options).items()
    )
    named = table.find("id") if options.id is None else table.column(options.id, "--id")
    resources = dict(zip((*options.demand, *options.budget), demand, strict=True))
    return Columns(arrival, () if named is None else (named,), value, end, duration, resources)
