"""From a log's records to an instance on the horizon [0, 1]."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from tempsec_ref.formats.files import Source
from tempsec_ref.formats.instances import check_limits
from tempsec_ref.formats.validation import validate
from tempsec_ref.formats.wording import show
from tempsec_ref.importer.distribution import fit_cdf, uniformity_notes
from tempsec_ref.importer.durations import show_duration
from tempsec_ref.importer.options import LogOptions, check_flags, wanted_columns
from tempsec_ref.importer.records import Record, RecordReader
from tempsec_ref.importer.table import read_table
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import INSTANCE_TYPES, Instance
from tempsec_ref.model.numbers import sort_key


@dataclass(frozen=True, slots=True)
class ImportedLog:
    """An instance, and notes on rows dropped and on anything that was inferred."""

    instance: Instance
    notes: tuple[str, ...]


def import_log(source: Source, options: LogOptions) -> ImportedLog:
    """Read delimited text, JSON Lines or xlsx as an instance; "-" is standard input.

    The problem is `packing` with `demand` or `budget`, `identical` with `length`, and otherwise
    `lengths`. Raises `InputError` for an invalid row, and wherever the file could mean two things.
    """
    check_flags(options)
    table = read_table(source, options, wanted_columns(options))
    horizon = _Horizon(RecordReader(table, options))
    _check_ids(table.name, horizon.records)
    durations, arrivals = horizon.durations(), horizon.arrivals()
    document = _document(table.name, horizon.records, arrivals, durations, options)
    if not options.as_is:
        document["clock"] = horizon.times.clock(horizon.start, horizon.span)
    if options.cdf_from is None:
        table.notes.extend(uniformity_notes(arrivals))
    else:
        plain = options.model_copy(update=dict.fromkeys(("id", "length", "start", "until")))
        wanted = {"arrival": wanted_columns(options)["arrival"]}
        earlier = read_table(options.cdf_from, plain, wanted)
        quantiles = _Horizon(RecordReader(earlier, plain)).arrivals()
        document["arrival_cdf"] = fit_cdf(quantiles, options.cdf_pieces)
        table.notes.extend(f"{earlier.name}: {note}" for note in earlier.notes)
    instance = validate(INSTANCE_TYPES[str(document["problem"])], document, table.name)
    check_limits(instance, table.name)
    return ImportedLog(instance, tuple(table.notes))


class _Horizon:
    """A log's records from `start` to `start + span`, in order of arrival."""

    def __init__(self, reader: RecordReader) -> None:
        self._name, self._notes, self.times = reader.table.name, reader.table.notes, reader.times
        self._options, records = reader.options, reader.read_all()
        start, until = (
            None if text is None else self.times.read_flag(flag, text)
            for flag, text in (("--from", reader.options.start), ("--until", reader.options.until))
        )
        if reader.options.as_is:
            start, until = Fraction(0), Fraction(1)
        if start is not None and until is not None and until <= start:
            raise InputError("--until is not after --from. Swap or widen them.")
        self._begun = [record for record in records if start is None or start <= record.arrival]
        kept = [record for record in self._begun if until is None or record.arrival <= until]
        if left_out := len(records) - len(kept):
            self._notes.append(
                f"Left out {left_out:,} rows that arrive outside --from and --until."
            )
        if not kept:
            advice = " ".join([*self._notes, "Check the file and the flags."])
            raise InputError(f"{self._name}: there are no data rows to import. {advice}")
        self._has_units = any(each.has_unit for each in kept)
        arrivals, spans = [each.arrival for each in kept], (each.span for each in kept)
        self._notes += self.times.notes(arrivals, spans, has_units=self._has_units)
        self.records = sorted(kept, key=lambda record: sort_key(record.arrival))
        self.start = self.records[0].arrival if start is None else start
        self.span = (self.records[-1].arrival if until is None else until) - self.start

    def arrivals(self) -> list[Fraction]:
        if self.span == 0:  # only an earlier log gets here, as any duration is longer than that
            raise InputError(f"{self._name}: all rows arrive at one instant. Fit to a longer log.")
        return [(record.arrival - self.start) / self.span for record in self.records]

    def durations(self) -> list[Fraction]:
        times, options = self.times, self._options
        unit = times.unit([each.arrival for each in self.records]) if self._has_units else 1
        if unit is None:
            raise InputError(
                f"{self._name}: the durations have a unit, and the arrivals are numbers without "
                "one. Pass --arrival-unit s, min, h or d."
            )
        if self._has_units and not all(each.has_unit for each in self.records):
            raise InputError(
                f"{self._name}: only some durations have a unit. Pass --duration-unit."
            )
        whole, longest = self.span * unit, max(self.records, key=lambda record: record.span)
        if longest.span <= whole:
            return [record.span / whole for record in self.records]
        # A later --until lets more rows in, and must suit them too.
        most = max(each.span for each in self._begun) / unit
        until = self.start + most
        typed = times.spell(Fraction(ceil(until)) if times.are_dates else until)
        flags = f"--until {typed}" if typed else "--from 0:00 --until 24:00"  # times of day
        remedy = f"widen the horizon with {flags}" if typed or most <= 86400 else "add dates"
        spell = show_duration if self._has_units or times.are_dates else show
        raise InputError(
            f"{'--length' if options.length else f'{self._name}, line {longest.line}'}: the "
            f"duration ({spell(longest.span)}) is longer than the horizon ({spell(whole)}). Check "
            f"the duration, or {'leave out --as-is' if options.as_is else remedy}\n"
            f"{' '.join(self._notes)}".strip()
        )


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
