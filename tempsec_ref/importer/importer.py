"""From a log's records to an instance on the horizon [0, 1]."""

import os
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from statistics import median_low

from tempsec_ref.formats.files import Readable
from tempsec_ref.formats.instances import check_limits
from tempsec_ref.formats.validation import validate
from tempsec_ref.formats.wording import counted, show, show_reading
from tempsec_ref.importer.distribution import fit_cdf, uniformity_notes
from tempsec_ref.importer.durations import show_duration
from tempsec_ref.importer.frames import Frame
from tempsec_ref.importer.options import SECONDS_IN, LogOptions, check_flags, wanted_columns
from tempsec_ref.importer.records import RecordReader
from tempsec_ref.importer.table import LogSource, read_table
from tempsec_ref.model.errors import InputError, excerpt, expect
from tempsec_ref.model.instances import INSTANCE_TYPES, Instance
from tempsec_ref.model.scaling import sort_key

_SOURCES = "Pass a path, an open file, or a DataFrame; collect() a lazy one"
_YEAR = 366 * SECONDS_IN["d"]


@dataclass(frozen=True, slots=True)
class ImportedLog:
    """An instance, notes on what was dropped or inferred, and a line on what was read."""

    instance: Instance
    notes: tuple[str, ...]
    summary: str = ""


def import_log(source: LogSource, options: LogOptions) -> ImportedLog:
    """Read delimited text, JSON Lines or xlsx as an instance.

    The `source` is a path, "-" for standard input, an open file, or a frame of pandas or Polars.
    The problem is `packing` with `demand` or `budget`, `identical` with `length`, and otherwise
    `lengths`. Raises `InputError` for an invalid row, and wherever the file could mean two things.
    """
    expect("source", source, os.PathLike | str | Readable | Frame, _SOURCES)
    expect("options", options, LogOptions, "Pass LogOptions(**fields)")
    check_flags(options)
    table = read_table(source, options, wanted_columns(options))
    horizon = _Horizon(RecordReader(table, options))
    document = horizon.document()
    if options.cdf_from is None:
        table.notes.extend(uniformity_notes(horizon.arrivals))
    else:
        bare = options.model_copy(update=dict.fromkeys(("id", "length", "start", "until")))
        wanted = {"arrival": wanted_columns(options)["arrival"]}
        earlier = read_table(options.cdf_from, bare, wanted)
        quantiles = _Horizon(RecordReader(earlier, bare)).arrivals
        if not quantiles:
            raise InputError(f"{earlier.name}: all rows arrive at one instant. Use a longer log.")
        document["arrival_cdf"] = fit_cdf(quantiles, options.cdf_pieces)
        table.notes.extend(f"{earlier.name}: {note}" for note in earlier.notes)
    instance = validate(INSTANCE_TYPES[str(document["problem"])], document, table.name)
    check_limits(instance, table.name)
    return ImportedLog(instance, tuple(table.notes), horizon.summary())


class _Horizon:
    """The rows within the horizon, which is the stretch of the log that is scaled to [0, 1]."""

    def __init__(self, reader: RecordReader) -> None:
        self._name, self._notes, self._times = reader.table.name, reader.table.notes, reader.times
        self._options, records = reader.options, reader.read_all()
        start, until = (
            None if text is None else self._times.read_flag(flag, text)
            for flag, text in (("--from", reader.options.start), ("--until", reader.options.until))
        )
        if reader.options.as_is:
            start, until = Fraction(0), Fraction(1)
        if start is not None and until is not None and until <= start:
            raise InputError("--until is not after --from. Swap or widen them.")
        self._begun = [record for record in records if start is None or start <= record.arrival]
        kept = [record for record in self._begun if until is None or record.arrival <= until]
        if left_out := len(records) - len(kept):
            self._notes.append(f"Left out {counted(left_out, 'row')} outside the horizon given.")
        if not kept:
            advice = " ".join([*self._notes, "Check the file and the flags."])
            raise InputError(f"{self._name}: there are no data rows to import. {advice}")
        self._has_units = any(each.has_unit for each in kept)
        arrivals, spans = [each.arrival for each in kept], [each.span for each in kept]
        self._notes += self._times.notes(arrivals, spans, has_units=self._has_units)
        self._unit = SECONDS_IN.get(self._times.unit(arrivals) or "")
        spans.sort(key=sort_key)
        self._shortest, self._middle, self._longest = spans[0], median_low(spans), spans[-1]
        self._rows = sorted(kept, key=lambda record: sort_key(record.arrival))
        self._start = self._rows[0].arrival if start is None else start
        self._span = (self._rows[-1].arrival if until is None else until) - self._start
        self.arrivals = [(r.arrival - self._start) / self._span for r in self._rows if self._span]

    def document(self) -> dict[str, object]:
        """Return the fields of the instance."""
        self._check_ids()
        options, durations = self._options, self._durations()
        is_packing = options.capacity is None
        has_durations = self._shortest < self._longest if is_packing else options.length is None
        items = [
            {"id": record.id, "value": record.value, "arrival": arrival}
            | ({"duration": duration} if has_durations else {})
            | ({"demand": record.demand} if is_packing else {})
            for record, arrival, duration in zip(self._rows, self.arrivals, durations, strict=True)
        ]
        gamma = max(durations)
        clock = None if options.as_is else self._times.clock(self._start, self._span)
        shared = {"gamma": gamma, "interval": options.interval, "clock": clock, "items": items}
        if is_packing:
            limits = {"capacities": options.demand, "budgets": options.budget}
            return {**shared, "problem": "packing", **limits}
        problem = "lengths" if has_durations else "identical"
        return {**shared, "problem": problem, "capacity": options.capacity}

    def summary(self) -> str:
        """Say what was read, so that a misreading shows even if no rule foresees it."""
        clock, count = self._times.clock(Fraction(0), Fraction(1)), len(self._rows)
        first, last = (show_reading(clock, self._rows[at].arrival) for at in (0, -1))
        shortest, middle, longest = map(self._show, (self._shortest, self._middle, self._longest))
        return (
            f"Read {counted(count, 'row')}. Arrivals: first {first}, last {last}. "
            f"Durations: shortest {shortest}, middle {middle}, longest {longest}."
        )

    def _show(self, span: Fraction) -> str:
        if self._has_units or self._times.are_dates:
            return show_duration(span)
        return f"{show(span)} {self._options.arrival_unit or ''}".strip()

    def _check_ids(self) -> None:
        lines: dict[str, int] = {}
        other = "another column" if self._options.id else "another column with --id"
        for record in sorted(self._rows, key=lambda record: record.line):
            if (first := lines.setdefault(record.id, record.line)) != record.line:
                raise InputError(
                    f"{self._name}, line {record.line}: the id {excerpt(record.id)} is also on "
                    f"line {first}. Remove the duplicate, or take the ids from {other}."
                )

    def _durations(self) -> list[Fraction]:
        times, options = self._times, self._options
        unit = self._unit if self._has_units else 1
        if unit is None:
            raise InputError(
                f"{self._name}: the durations have a unit, and the arrivals are numbers without "
                "one. Pass --arrival-unit ms, s, min, h or d; for times of day, hhmm or hhmmss."
            )
        if self._has_units and not all(each.has_unit for each in self._rows):
            raise InputError(f"{self._name}: only some durations have units. Pass --duration-unit.")
        if self._longest <= (whole := self._span * unit):
            return [record.span / whole for record in self._rows]
        # A later --until lets more rows in, and must suit them too.
        most = max(each.span for each in self._begun)
        until = self._start + most / unit
        typed = times.spell(Fraction(ceil(until)) if times.are_dates else until)
        # No horizon mends times that are rounded, or an end that stands for "not yet".
        is_sound = not times.rounding_notes and most <= max(_YEAR, 20 * whole, 20 * self._middle)
        remedy = f", or widen the horizon with --until {typed}" if typed and is_sound else "."
        line = next(record.line for record in self._rows if record.span == self._longest)
        raise InputError(
            f"{'--length' if options.length else f'{self._name}, line {line}'}: the "
            f"duration ({self._show(self._longest)}) is longer than the horizon "
            f"({self._show(whole)}). Check the duration and its unit"
            f"{', or leave out --as-is.' if options.as_is else remedy}\n"
            f"{' '.join(self._notes)}".strip()
        )
