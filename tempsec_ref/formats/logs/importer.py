"""From a log's records to an instance on the horizon [0, 1]."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from tempsec_ref.formats.files import Source
from tempsec_ref.formats.instances import check_limits
from tempsec_ref.formats.logs.columns import Columns, check_flags, expected_names, find_columns
from tempsec_ref.formats.logs.distribution import fit_cdf, uniformity_notes
from tempsec_ref.formats.logs.options import LogOptions
from tempsec_ref.formats.logs.records import Record, RecordReader, Span
from tempsec_ref.formats.logs.table import read_table
from tempsec_ref.formats.logs.times import TimeReader
from tempsec_ref.formats.validation import validate
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import INSTANCE_TYPES, Instance
from tempsec_ref.model.numbers import format_number, sort_key


@dataclass(frozen=True, slots=True)
class ImportedLog:
    """An instance, and notes on rows dropped and on anything that was inferred."""

    instance: Instance
    notes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class _Horizon:
    """The records from `start` to `start + span`, in order of arrival."""

    records: Sequence[Record]
    start: Fraction
    span: Fraction

    def arrivals(self) -> list[Fraction]:
        return [(record.arrival - self.start) / self.span for record in self.records]


def import_log(source: Source, options: LogOptions) -> ImportedLog:
    """Read CSV, TSV, JSON Lines or xlsx as an instance; "-" is standard input.

    The problem is `packing` with `demand` or `budget`, `identical` with `length`, and otherwise
    `lengths`. Raises `InputError` for an invalid row, and wherever the file could mean two things.
    """
    check_flags(options)
    table = read_table(source, options, expected_names(options))
    columns = find_columns(table, options)
    notes = table.encoding_notes([columns.id, *columns.numeric])
    reader = RecordReader(table, columns, options)
    horizon = _horizon(table.name, reader, options, notes)
    _check_ids(table.name, horizon.records)
    length = None if options.length is None else reader.read_length(options.length)
    durations = _durations(table.name, horizon, length, reader.times, notes)
    if columns.end is None and not any(
        s and s.is_seconds for s in (length, horizon.records[0].span)
    ):
        notes += reader.times.bare_duration_notes([record.arrival for record in horizon.records])
    arrivals = horizon.arrivals()
    document = _document(table.name, horizon.records, arrivals, durations, options)
    if not options.as_is:
        document["clock"] = reader.times.clock(horizon.start, horizon.span)
    if options.cdf_from is None:
        notes += uniformity_notes(arrivals)
    else:
        document["arrival_cdf"] = fit_cdf(
            _earlier_arrivals(options.cdf_from, options, notes), options.cdf_pieces
        )
    instance = validate(INSTANCE_TYPES[str(document["problem"])], document, table.name)
    check_limits(instance, table.name)
    return ImportedLog(instance, tuple(notes))


def _horizon(name: str, reader: RecordReader, options: LogOptions, notes: list[str]) -> _Horizon:
    records, skipped = reader.read_all()
    notes += skipped + reader.times.midnight_notes([record.arrival for record in records])
    start = None if options.start is None else reader.times.read_flag("--from", options.start)
    until = None if options.until is None else reader.times.read_flag("--until", options.until)
    if options.as_is:
        start, until = Fraction(0), Fraction(1)
    if start is not None and until is not None and until <= start:
        raise InputError("--until is not after --from. Swap or widen them.")
    kept = [
        record
        for record in records
        if (start is None or start <= record.arrival) and (until is None or record.arrival <= until)
    ]
    if len(kept) < len(records):
        notes.append(
            f"Left out {len(records) - len(kept):,} rows that arrive outside --from and --until."
        )
    if not kept:
        raise InputError(
            " ".join(
                [
                    f"{name}: there are no data rows to import.",
                    *notes,
                    "Check the file and the flags.",
                ]
            )
        )
    kept.sort(key=lambda record: sort_key(record.arrival))
    start = kept[0].arrival if start is None else start
    span = (kept[-1].arrival if until is None else until) - start
    if span == 0:
        raise InputError(
            f"{name}: all {'kept ' if notes else ''}rows arrive at one instant, so the horizon has "
            f"no length. Set it with --from and --until. {' '.join(notes)}".strip()
        )
    return _Horizon(kept, start, span)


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
    name: str, horizon: _Horizon, length: Span | None, times: TimeReader, notes: list[str]
) -> list[Fraction]:
    """Return each record's duration as a share of the horizon."""
    spans = [span for record in horizon.records if (span := record.span or length)]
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
    for record, span in zip(horizon.records, spans, strict=True):
        if span.amount > whole:
            place = "--length" if length else f"{name}, line {record.line}"
            suffix = " s" if span.is_seconds or times.are_dates else ""
            raise InputError(
                f"{place}: the duration ({format_number(span.amount)}{suffix}) is longer than the "
                f"horizon ({format_number(whole)}{suffix}). Check it, or widen the horizon with "
                "--from and --until."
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
        return {
            **shared,
            "problem": "packing",
            "capacities": options.demand,
            "budgets": options.budget,
        }
    if options.length is not None:
        return {**shared, "problem": "identical", "capacity": options.capacity}
    for item, duration in zip(items, durations, strict=True):
        item["duration"] = duration
    return {**shared, "problem": "lengths", "capacity": options.capacity}


def _earlier_arrivals(source: Source, options: LogOptions, notes: list[str]) -> list[Fraction]:
    """Read only the arrivals of an earlier log, on its own horizon."""
    options = options.model_copy(update={"start": None, "until": None})
    table = read_table(source, options, [options.arrival])
    columns = Columns(table.column(options.arrival, "the same name for arrivals in both logs"))
    found: list[str] = []
    horizon = _horizon(table.name, RecordReader(table, columns, options), options, found)
    notes += (f"{table.name}: {note}" for note in found)
    return horizon.arrivals()
