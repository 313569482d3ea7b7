"""Dates with times and zones, as exact seconds since 1970."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from fractions import Fraction
from zoneinfo import ZoneInfo

from tempsec_ref.importer.cells import InvalidCellError, UnclearCellError
from tempsec_ref.importer.dates import DayReader, day_readings
from tempsec_ref.importer.options import LogOptions, RepeatedHour
from tempsec_ref.model.clock import Clock
from tempsec_ref.model.errors import InputError, excerpt

_OFFSET = r"[+-][0-9]{1,2}(?::?[0-9]{2})?"
_ZONE = (
    rf"(?:UTC|GMT)? ?{_OFFSET}(?: [A-Z]{{3,5}}\b| \(.*\)|\[.*\])?"
    r"|Z\b|(?:[A-Z]{1,4}T|UTC|MS[KD]|MES?Z|WIB|WITA|ChST)\b"
)
_TIME = re.compile(
    r"(?:^|T|,? (?:at )?|_|(?<=[0-9]{4}):)(?P<hour>[0-9]{1,3})"
    r"(?::(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:[.,](?P<part>[0-9]{1,30}))?)?"
    r"|(?= ?[AaPp]\.?[Mm]\b))"
    rf"(?![0-9:]) ?(?:(?P<half>[AaPp])\.?[Mm]\b\.?)? ?(?P<zone>{_ZONE})?"
)
_COMPACT = re.compile(r"^([0-9]{8})[T _]?([0-9]{2})([0-9]{2})([0-9]{2})?(?![0-9])")
_DOTTED = re.compile(r"(?<=[0-9]{2}),? ([0-9]{1,2})\.([0-9]{2})(?:\.([0-9]{2}))?(?![0-9])")
_DOT_NET = re.compile(r"/Date\(([0-9]{1,14})\)/")
_ZONE_HOURS = (
    {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3}
    | {"EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
    | {"MSK": 3, "JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13}
    | {"MEZ": 1, "MESZ": 2, "MET": 1, "MEST": 2, "WIB": 7, "HKT": 8, "PHT": 8, "SGT": 8}
)
"""Names such as CST, IST and BST are left out, as each stands for several zones."""

EPOCH = date(1970, 1, 1)
DAY = 86_400
_LONGEST = 120


@dataclass(frozen=True, slots=True)
class Stamp:
    """The parts of a timestamp. `day` is empty for a bare time of day."""

    day: str
    seconds: int | Fraction
    zone: str | None


def split_stamp(text: str) -> Stamp | None:
    """Take a timestamp apart, or return None if the text is not one."""
    if len(text) > _LONGEST:
        return None
    text = _COMPACT.sub(lambda m: f"{m[1]}T{m[2]}:{m[3]}:{m[4] or '00'}", " ".join(text.split()))
    if unix := _DOT_NET.fullmatch(text):
        return Stamp(EPOCH.isoformat(), Fraction(int(unix[1]), 1000), "Z")
    text = _DOTTED.sub(lambda m: f" {m[1]}:{m[2]}:{m[3] or '00'}", text).replace(". m.", ".m.")
    match = _TIME.search(text)
    if match is None:
        return Stamp(text, 0, None) if day_readings(text) else None
    day = f"{text[: match.start()]} {text[match.end() :]}".strip(" ,")
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if match["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if match["half"] in "Pp" else 0)
    seconds: int | Fraction = (hour * 60 + minute) * 60 + second
    if match["part"]:
        seconds += Fraction(f"0.{match['part']}")
    # A timetable runs on into the next day. Only a time elapsed, such as 72:00:00, goes further.
    is_too_late = hour >= 48 and (day or not match["second"])
    if minute > 59 or second > 59 or is_too_late or (day and not day_readings(day)):
        return None
    return Stamp(day, seconds, match["zone"])


def _fixed_zone(text: str) -> tzinfo | None:
    if offset := re.search(r"([+-])([0-9]{1,2}?)(?::?([0-9]{2}))?(?![0-9:])", text):
        shift = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(shift if offset[1] == "+" else -shift) if shift.days == 0 else None
    return timezone(timedelta(hours=_ZONE_HOURS[text])) if text in _ZONE_HOURS else None


def _named_zone(name: str) -> tzinfo:
    try:
        is_offset = re.fullmatch(rf"(?:UTC|GMT)?{_OFFSET}", name)
        return (is_offset and _fixed_zone(name)) or ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"--timezone: {excerpt(name)} is not known. Use one such as Europe/Berlin or +01:00."
        ) from None


class StampReader:
    """Reads a log's timestamps. They all have a zone, or none has, unless a zone is given."""

    def __init__(self, stamps: Sequence[Stamp], options: LogOptions) -> None:
        self.days = DayReader(options.date_order, {stamp.day for stamp in stamps})
        self._zone = None if options.timezone is None else _named_zone(options.timezone)
        self._first_zoned = next((stamp for stamp in stamps if stamp.zone), None)
        self._abbreviations: dict[timedelta, str] = {}
        self.has_days = any(stamp.day for stamp in stamps)

    def read(self, stamp: Stamp | None, text: str, hour: RepeatedHour | None) -> Fraction:
        """Return the seconds since 1970, in UTC if there are zones and on the wall clock if not."""
        day = self.days.read(stamp.day) if stamp and self.has_days else EPOCH
        if stamp is None or day is None or (day.year == date.max.year and stamp.seconds > DAY):
            raise InvalidCellError("this is not a date or a time", text)
        wall = (day - EPOCH).days * DAY + stamp.seconds
        return Fraction(wall - self._offset(stamp, day, text, hour) // timedelta(seconds=1))

    def clock(self, start: Fraction, span: Fraction) -> Clock:
        """Return the way back to these times, in the zone given or that of the first time."""
        if not self.has_days:
            return Clock(epoch=time().isoformat(), start=start, span=span)
        first = self._first_zoned
        zone = self._zone or (_fixed_zone(first.zone or "") if first else None)
        epoch = datetime.combine(EPOCH, time(), UTC)
        shown = epoch.replace(tzinfo=None) if zone is None else epoch.astimezone(zone)
        name = zone.key if isinstance(zone, ZoneInfo) else None
        return Clock(epoch=shown.isoformat(), zone=name, start=start, span=span)

    def _offset(self, stamp: Stamp, day: date, text: str, hour: RepeatedHour | None) -> timedelta:
        local = datetime.combine(day, time(), self._zone)
        # 24:00 keeps the offset of the day that it ends.
        local += timedelta(seconds=int(stamp.seconds) - (stamp.seconds == DAY))
        readings = (local, local.replace(fold=1))
        if stamp.zone is not None:
            return self._stated_offset(stamp.zone, readings, text)
        if self._zone is None and self._first_zoned:
            raise UnclearCellError(
                f"{excerpt(text)} has no time zone, and other times have one. Name the zone of "
                "those without it with --timezone"
            )
        first, second = (each.utcoffset() or timedelta() for each in readings)
        if first < second:
            raise InvalidCellError(f"the clocks skipped this time in {self._zone}", text)
        if first > second and hour is None:
            raise UnclearCellError(
                f"{excerpt(text)} came twice in {self._zone}, as the clocks went back. "
                "Pass --repeated-hour first or --repeated-hour second"
            )
        return second if hour == "second" else first

    def _stated_offset(self, zone: str, readings: Sequence[datetime], text: str) -> timedelta:
        if not (self._zone or self._first_zoned):
            raise UnclearCellError(
                f"{excerpt(text)} has a time zone, and the log's times have none. "
                "Remove it, or name theirs with --timezone"
            )
        names = {each.utcoffset() or timedelta(): each.tzname() or "" for each in readings}
        for offset, name in names.items():
            if zone in (name, name[:1] + name[2:]):  # ET is EST or EDT
                return offset
        if fixed := _fixed_zone(zone):
            return fixed.utcoffset(None) or timedelta()
        # Many zones have no abbreviation on record. Each of their offsets takes one from the log.
        taken = self._abbreviations
        free = [each for each, name in names.items() if not name.isalpha() and each not in taken]
        offsets = [each for each in names if taken.get(each) == zone] or free
        if self._zone and len(offsets) == 1:
            taken[offsets[0]] = zone
            return offsets[0]
        cause = f"does not fit {self._zone}" if self._zone else "is unknown or ambiguous"
        remedy = "Check the zone given" if self._zone else "Pass --timezone with its Area/City"
        raise UnclearCellError(
            f"the zone of {excerpt(text)} {cause}. {remedy}, or write offsets such as +01:00"
        )
