"""From a log's records to an instance on the horizon [0, 1]."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from tempsec_ref.formats.files import Source
from tempsec_ref.formats.instances import check_limits
from tempsec_ref.formats.logs.columns import Columns, check_flags, find_columns, needed_names
from tempsec_ref.formats.logs.distribution import fit_cdf, uniformity_notes
from tempsec_ref.formats.logs.durations import show_duration
from tempsec_ref.formats.logs.options import LogOptions, names_in
from tempsec_ref.formats.logs.records import Record, RecordReader
from tempsec_ref.formats.logs.table import read_table
from tempsec_ref.formats.logs.times import TimeReader
from tempsec_ref.formats.validation import validate
from tempsec_ref.formats.wording import show
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import INSTANCE_TYPES, Instance
from tempsec_ref.model.numbers import sort_key


@dataclass(frozen=True, slots=True)
class ImportedLog:
    """An instance, and notes on rows dropped and on anything that was inferred."""

    instance: Instance
    notes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class _Horizon:
    """The records from `start` to `start + span` in order of arrival, and all from `start` on."""

    records: Sequence[Record]
    begun: Sequence[Record]
    start: Fraction
    span: Fraction

    def arrivals(self) -> list[Fraction]:
        return [(record.arrival - self.start) / self.span for record in self.records]


def import_log(source: Source, options: LogOptions) -> ImportedLog:
    """Read delimited text, JSON Lines or xlsx as an instance; "-" is standard input.

    The problem is `packing` with `demand` or `budget`, `identical` with `length`, and otherwise
    `lengths`. Raises `InputError` for an invalid row, and wherever the file could mean two things.
    """
    check_flags(options)
    table = read_table(source, options, needed_names(options))
    columns = find_columns(table, options)
    notes = [*table.notes, *table.encoding_notes([*columns.id, *columns.numeric])]
    reader = RecordReader(table, columns, options)
    horizon = _horizon(table.name, reader, options, notes)
    _check_ids(table.name, horizon.records)
    durations = _durations(table.name, horizon, reader.times, options, notes)
    arrivals = horizon.arrivals()
    document = _document(table.name, horizon.records, arrivals, durations, options)
    if not options.as_is:
        document["clock"] = reader.times.clock(horizon.start, horizon.span)
    if options.cdf_from is None:
        notes += uniformity_notes(arrivals)
    else:
        earlier = _earlier_arrivals(options.cdf_from, options, notes)
        document["arrival_cdf"] = fit_cdf(earlier, options.cdf_pieces)
    instance = validate(INSTANCE_TYPES[str(document["problem"])], document, table.name)
    check_limits(instance, table.name)
    return ImportedLog(instance, tuple(notes))


def _horizon(name: str, reader: RecordReader, options: LogOptions, notes: list[str]) -> _Horizon:
    records, skipped = reader.read_all()
    notes += skipped
    start, until = (
        None if text is None else reader.times.read_flag(flag, text)
        for flag, text in (("--from", options.start), ("--until", options.until))
    )
    if options.as_is:
        start, until = Fraction(0), Fraction(1)
    if start is not None and until is not None and until <= start:
        raise InputError("--until is not after --from. Swap or widen them.")
    begun = [record for record in records if start is None or start <= record.arrival]
    kept = [record for record in begun if until is None or record.arrival <= until]
    if left_out := len(records) - len(kept):
        notes.append(f"Left out {left_out:,} rows that arrive outside --from and --until.")
    if not kept:
        advice = " ".join([*notes, "Check the file and the flags."])
        raise InputError(f"{name}: there are no data rows to import. {advice}")
    notes += reader.times.notes([r.arrival for r in kept], [r.span for r in kept if r.span])
    kept.sort(key=lambda record: sort_key(record.arrival))
    start = kept[0].arrival if start is None else start
    return _Horizon(kept, begun, start, (kept[-1].arrival if until is None else until) - start)


def _check_ids(name: str, records: Sequence[Record]) -> None:
    lines: dict[str, int] = {}
    for record in records:
        if record.id in lines:
            first, second = sorted((lines[record.id], record.line))
            raise InputError(
                f"{name}, line {second}: the id {excerpt(record.id)} is also on line {first}. "
                "Remove the duplicate, choose another column with --id, or rename this one to "
                "have the rows numbered."
            )
        lines[record.id] = record.line


def _durations(
    name: str, horizon: _Horizon, times: TimeReader, options: LogOptions, notes: list[str]
) -> list[Fraction]:
    """Return each record's duration as a share of the horizon."""
    spans = [record.span for record in horizon.records if record.span]
    unit: Fraction | None = Fraction(1)
    if any(span.is_seconds for span in spans):
        unit, inferred = times.unit([record.arrival for record in horizon.records])
        notes += inferred
    if unit is None:
        raise InputError(
            f"{name}: the durations have a unit, and the arrivals are numbers without one. "
            "Pass --arrival-unit s, min, h or d."
        )
    if len({span.is_seconds for span in spans}) > 1:
        raise InputError(
            f"{name}: some durations have a unit and some do not. Pass --duration-unit."
        )
    whole = horizon.span * unit
    longest, record = max(zip(spans, horizon.records, strict=True), key=lambda p: p[0].amount)
    if longest.amount > whole:
        # A later --until lets more rows in, and must suit them too.
        most = max(each.span.amount for each in horizon.begun if each.span) / unit
        until = horizon.start + most
        typed = times.spell(Fraction(ceil(until)) if times.are_dates else until)
        flags = f"--until {typed}" if typed else "--from 0:00 --until 24:00"  # times of day
        remedy = f"widen the horizon with {flags}" if typed or most <= 86400 else "add dates"
        in_seconds = longest.is_seconds or times.are_dates
        shown = [show_duration(x) if in_seconds else show(x) for x in (longest.amount, whole)]
        raise InputError(
            f"{'--length' if options.length else f'{name}, line {record.line}'}: the duration "
            f"({shown[0]}) is longer than the horizon ({shown[1]}). Check the duration, or "
            f"{'leave out --as-is' if options.as_is else remedy}\n{' '.join(notes)}".strip()
        )
    return [span.amount / whole for span in spans]


def _document(
    name: str,
    records: Sequence[Record],
    arrivals: Sequence[Fraction],
    durations: Sequence[Fraction],
    options: LogOptions,
) -> dict[str, object]:
    items: list[dict[str, object]] = [
        {"id": record.id, "value": record.value, "arrival": arrival}
        for record, arrival in zip(records, arrivals, strict=True)
    ]
    shared = {"gamma": max(durations), "interval": options.interval, "items": items}
    if options.capacity is None:
        for item, record, duration in zip(items, records, durations, strict=True):
            item["demand"] = record.demand
            if duration != durations[0]:
                raise InputError(
                    f"{name}, line {record.line}: this duration differs from that on line "
                    f"{records[0].line}, and the paper has no algorithm for packing with differing "
                    "durations. Give all items one with --length."
                )
        limits = {"capacities": options.demand, "budgets": options.budget}
        return {**shared, "problem": "packing", **limits}
    if options.length is not None:
        return {**shared, "problem": "identical", "capacity": options.capacity}
    for item, duration in zip(items, durations, strict=True):
        item["duration"] = duration
    return {**shared, "problem": "lengths", "capacity": options.capacity}


def _earlier_arrivals(source: Source, options: LogOptions, notes: list[str]) -> list[Fraction]:
    """Read only the arrivals of an earlier log, on its own horizon."""
    options = options.model_copy(update=dict.fromkeys(("id", "length", "start", "until")))
    names = names_in(options.arrival)
    table = read_table(source, options, names)
    columns, found = Columns([table.column(name, "--arrival") for name in names]), list(table.notes)
    horizon = _horizon(table.name, RecordReader(table, columns, options), options, found)
    if horizon.span == 0:
        raise InputError(f"{table.name}: all rows arrive at one instant. Fit to a longer log.")
    notes += (f"{table.name}: {note}" for note in found)
    return horizon.arrivals()
