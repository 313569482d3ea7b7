"""`tempsec import`."""

from pathlib import Path
from typing import Annotated, get_args

from typer import Argument, Option

from tempsec_ref import InputError, LogOptions, import_log
from tempsec_ref.cli.arguments import protect
from tempsec_ref.cli.output import emit, note, progress
from tempsec_ref.cli.summaries import heading
from tempsec_ref.formats.instances import instance_document
from tempsec_ref.importer.options import DateOrder, DecimalMark, Layout, RepeatedHour, Unit
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Interval

_WHAT, _TIME, _HOW = "Columns and problem", "Horizon", "Where the file is ambiguous"
_UNITS = ", ".join(get_args(Unit))


def _flag(panel: str, metavar: str | None, text: str, *names: str) -> object:
    return Option(*names, metavar=metavar, help=text, rich_help_panel=panel)


def import_command(
    source: Annotated[
        str,
        Argument(
            metavar="LOG",
            help="CSV, TSV, columns apart by spaces, JSON Lines or xlsx; - for stdin.",
        ),
    ],
    *,
    arrival: Annotated[
        list[str] | None,
        _flag(_WHAT, "COL", 'Arrival times; the default is "arrival". Repeat for parts of a date.'),
    ] = None,
    value: Annotated[
        list[str] | None, _flag(_WHAT, "COL", 'Values. The default is "value".')
    ] = None,
    constant_value: Annotated[str | None, _flag(_WHAT, "V", "One value for every item.")] = None,
    end: Annotated[
        list[str] | None, _flag(_WHAT, "COL", "End times. Repeat for parts of a date.")
    ] = None,
    duration: Annotated[
        list[str] | None,
        _flag(_WHAT, "COL", 'Durations; the default is "duration". Repeat to add columns up.'),
    ] = None,
    length: Annotated[str | None, _flag(_WHAT, "L", "One duration for all, such as 90min.")] = None,
    id_column: Annotated[
        list[str] | None,
        _flag(_WHAT, "COL", 'Ids. The default is "id", or else row numbers.', "--id"),
    ] = None,
    capacity: Annotated[
        str | None, _flag(_WHAT, "B", "How many items can be held at once.")
    ] = None,
    demand: Annotated[
        list[str] | None, _flag(_WHAT, "COL=CAPACITY", "A resource, for packing. Repeatable.")
    ] = None,
    budget: Annotated[
        list[str] | None, _flag(_WHAT, "COL=AMOUNT", "A resource never given back. Repeatable.")
    ] = None,
    interval: Annotated[
        Interval, _flag(_WHAT, None, "half_open frees a slot at an item's end.")
    ] = "closed",
    skip_invalid: Annotated[
        bool, _flag(_WHAT, None, "Drop invalid rows, and say why.", "--skip-invalid")
    ] = False,
    start: Annotated[
        str | None, _flag(_TIME, "TIME", "Its start. The default is the first arrival.", "--from")
    ] = None,
    until: Annotated[
        str | None, _flag(_TIME, "TIME", "Its end. The default is the last arrival.")
    ] = None,
    as_is: Annotated[
        bool, _flag(_TIME, None, "Arrivals are from 0 to 1 already; do not rescale.", "--as-is")
    ] = False,
    cdf_from: Annotated[
        str | None, _flag(_TIME, "LOG", "Fit arrival_cdf to an earlier log.")
    ] = None,
    cdf_pieces: Annotated[int, _flag(_TIME, "K", "The most pieces in that curve.")] = 20,
    duration_unit: Annotated[
        list[str] | None, _flag(_HOW, "UNIT", f"The unit of bare durations: {_UNITS}.")
    ] = None,
    arrival_unit: Annotated[
        list[str] | None, _flag(_HOW, "UNIT", f"The unit of times that are numbers: {_UNITS}.")
    ] = None,
    date_order: Annotated[
        DateOrder | None, _flag(_HOW, None, "The order of day, month and year.")
    ] = None,
    timezone: Annotated[str | None, _flag(_HOW, "ZONE", "The zone of times without one.")] = None,
    repeated_hour: Annotated[
        RepeatedHour | None,
        _flag(_HOW, None, "Which is meant of a time that came twice in autumn."),
    ] = None,
    layout: Annotated[
        Layout | None,
        _flag(_HOW, None, "Whether there is a header, and whether rows start with a name."),
    ] = None,
    decimal: Annotated[DecimalMark | None, _flag(_HOW, None, "The decimal mark.")] = None,
    encoding: Annotated[str | None, _flag(_HOW, "NAME", "The code page, such as cp1251.")] = None,
    sheet: Annotated[str | None, _flag(_HOW, "NAME", "The sheet of a workbook.")] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Write here, not to stdout.")
    ] = None,
    _as_json: Annotated[
        bool, Option("--json", help="Accepted; the output is always JSON.")
    ] = False,
) -> None:
    """Turn a log into an instance. A column (COL) is a name, or a number from 1."""
    options = LogOptions(
        id=_once("--id", id_column),
        arrival=arrival or "arrival",
        value=_once("--value", value),
        constant_value=constant_value,
        end=end or None,
        duration=duration or None,
        length=length,
        capacity=capacity,
        demand=_resources("--demand", demand),
        budget=_resources("--budget", budget),
        interval=interval,
        start=start,
        until=until,
        as_is=as_is,
        skip_invalid=skip_invalid,
        cdf_from=cdf_from,
        cdf_pieces=cdf_pieces,
        arrival_unit=_unit("--arrival-unit", arrival_unit),
        duration_unit=_unit("--duration-unit", duration_unit),
        date_order=date_order,
        timezone=timezone,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        repeated_hour=repeated_hour,
        layout=layout,
    )
    protect([source, cdf_from], output or "-")
    with progress("Importing"):
        imported = import_log(source, options)
    note(*imported.notes)
    emit(instance_document(imported.instance), output)
    if output is not None:
        note(f"Wrote the instance ({heading(imported.instance)}).")


def _once(flag: str, given: list[str] | None) -> str | None:
    if given and len(given) > 1:
        raise InputError(
            f"{flag} is given more than once. Keep one; only --arrival, --end and --duration take "
            "several columns, and those share one unit."
        )
    return given[0] if given else None


def _unit(flag: str, given: list[str] | None) -> Unit | None:
    units: dict[str | None, Unit] = {unit: unit for unit in get_args(Unit)}
    if (word := _once(flag, given)) is not None and word not in units:
        raise InputError(f"{flag}: {excerpt(word)} is not a unit. Use one of {_UNITS}.")
    return units.get(word)


def _resources(flag: str, pairs: list[str] | None) -> dict[str, str]:
    resources = {}
    for pair in pairs or ():
        column, _, amount = (part.strip() for part in pair.rpartition("="))
        if not column or column in resources:
            raise InputError(
                f"{flag}: {excerpt(pair)} does not name a new column. Write it as cpu=8."
            )
        resources[column] = amount
    return resources
