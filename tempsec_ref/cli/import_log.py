"""`tempsec import`."""
# ruff: noqa: ARG001 - the flags are declared as arguments, and passed on together by name

import shlex
import sys
from functools import partial
from pathlib import Path
from typing import Annotated, get_args

from typer import Argument, Context

from tempsec_ref import InputError, LogOptions, PackingInstance, import_log
from tempsec_ref.cli.arguments import INTERVAL, OUTPUT, Repeated, flag, switch
from tempsec_ref.cli.output import emit, note, progress
from tempsec_ref.cli.overwriting import refuse_overwriting
from tempsec_ref.display.summaries import SMALL_EPSILON, heading
from tempsec_ref.formats.instances import instance_document
from tempsec_ref.importer.options import DateOrder, DecimalMark, HeaderLayout, RepeatedHour, Unit
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.errors import excerpt, printable
from tempsec_ref.model.instances import Interval

_UNITS = ", ".join(get_args(Unit))
_FORMATS = "CSV, TSV, columns separated by spaces, JSON Lines or xlsx; - for stdin."
_SINGLE = ("id", "value", "arrival_unit", "duration_unit")  # lists only so that a repeat is seen
_Text = str | None

_COLUMNS = "Columns and problem"
_HORIZON = "Horizon (the stretch of time that is scaled to run from 0 to 1)"
_what, _when = partial(flag, panel=_COLUMNS), partial(flag, panel=_HORIZON)
_how = partial(flag, panel="Where the file is ambiguous")


def import_command(
    context: Context,
    source: Annotated[str, Argument(metavar="LOG", help=_FORMATS)],
    *,
    arrival: Annotated[Repeated, _what('Arrival times. The default is "arrival".', "COL")] = None,
    value: Annotated[Repeated, _what('Values. The default is "value".', "COL")] = None,
    constant_value: Annotated[_Text, _what("One value for every item.", "V")] = None,
    end: Annotated[Repeated, _what("End times, in place of durations.", "COL")] = None,
    duration: Annotated[Repeated, _what('Durations. The default is "duration".', "COL")] = None,
    length: Annotated[_Text, _what("One duration for all, such as 90min.", "L")] = None,
    id: Annotated[Repeated, _what('Ids. The default is "id", or row numbers.', "COL")] = None,  # noqa: A002
    capacity: Annotated[_Text, _what("How many items can be held at once.", "B")] = None,
    demand: Annotated[
        Repeated, _what("A resource, for packing. Repeatable.", "COL=CAPACITY")
    ] = None,
    budget: Annotated[Repeated, _what("A resource never given back.", "COL=AMOUNT")] = None,
    interval: Annotated[Interval, _what(INTERVAL)] = "closed",
    skip_invalid: Annotated[bool, switch("--skip-invalid", "Drop invalid rows.", _COLUMNS)] = False,
    start: Annotated[_Text, _when("Its start, if not the first arrival.", "TIME", "--from")] = None,
    until: Annotated[_Text, _when("Its end, if not the last arrival.", "TIME")] = None,
    as_is: Annotated[
        bool, switch("--as-is", "Arrivals run from 0 to 1 already.", _HORIZON)
    ] = False,
    cdf_from: Annotated[_Text, _when("Fit arrival_cdf to an earlier log.", "LOG")] = None,
    cdf_pieces: Annotated[int, _when("The most pieces in that curve.", "K")] = 20,
    duration_unit: Annotated[Repeated, _how(f"For bare durations: {_UNITS}.", "UNIT")] = None,
    arrival_unit: Annotated[
        Repeated, _how(f"For times that are numbers: {_UNITS}.", "UNIT")
    ] = None,
    date_order: Annotated[DateOrder | None, _how("The order of day, month and year.")] = None,
    timezone: Annotated[_Text, _how("The log's time zone, as Area/City.", "ZONE")] = None,
    repeated_hour: Annotated[RepeatedHour | None, _how("For a time that came twice.")] = None,
    layout: Annotated[HeaderLayout | None, _how("Whether there are titles or row names.")] = None,
    decimal: Annotated[DecimalMark | None, _how("The decimal mark.")] = None,
    encoding: Annotated[_Text, _how("The code page, such as cp1251.", "NAME")] = None,
    sheet: Annotated[_Text, _how("The sheet of a workbook.", "NAME")] = None,
    output: Annotated[Path | None, flag("Write here, not to stdout.", "FILE", *OUTPUT)] = None,
    as_json: Annotated[bool, switch("--json", "No effect, as the output is always JSON.")] = False,
) -> None:
    """Turn a log into an instance, and say on stderr what was read.

    A column (COL) is a name, a number from 1, or in JSON a path such as usage.tokens.
    Repeat --arrival or --end to join the parts of a date, and --duration to add columns up.
    """
    flags = {name: context.params[name] for name in LogOptions.model_fields}
    flags |= {name: _once(name, flags[name]) for name in _SINGLE}
    flags |= {"demand": _resources("--demand", demand), "budget": _resources("--budget", budget)}
    options = LogOptions(**{name: each for name, each in flags.items() if each not in (None, ())})
    refuse_overwriting([source, cdf_from], output or "-")
    with progress("Importing"):
        imported = import_log(source, options)
    note(*imported.notes)
    emit(instance_document(imported.instance), output)
    if output is not None:
        note(f"Wrote the instance ({heading(imported.instance)}).")
    if isinstance(imported.instance, PackingInstance):
        _note_missing_epsilon(imported.instance, str(output or "-"))
    sys.stderr.write(f"{imported.summary}\n")


def _note_missing_epsilon(instance: PackingInstance, path: str) -> None:
    try:
        epsilon_of(instance)
    except InputError:
        typed = shlex.quote(f"./{path}" if path.startswith("-") and path != "-" else path)
        command = f"tempsec run {printable(typed)} --epsilon 0"
        note(f"There is too little room for the paper's default ε, so run it with: {command}")
        note(f"{SMALL_EPSILON} If sizes differ much, also try a larger ε, such as 1/4.")


def _once(name: str, given: list[str] | None) -> str | None:
    typed = f"--{name.replace('_', '-')}"
    if given and len(given) > 1:
        raise InputError(
            f"{typed} is given more than once. Keep one; only --arrival, --end and --duration take "
            "several columns, and those share one unit."
        )
    if given and name.endswith("unit") and given[0] not in get_args(Unit):
        raise InputError(f"{typed}: {excerpt(given[0])} is not a unit. Use one of {_UNITS}.")
    return given[0] if given else None


def _resources(typed: str, pairs: list[str] | None) -> dict[str, str]:
    resources = {}
    for pair in pairs or ():
        column, _, amount = (part.strip() for part in pair.rpartition("="))
        if not column or column in resources:
            raise InputError(f"{typed}: {excerpt(pair)} names no new column. Write it as cpu=8.")
        resources[column] = amount
    return resources
