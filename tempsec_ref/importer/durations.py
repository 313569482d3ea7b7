"""Durations that carry their unit: 90min, 1h 30m, 1:30:00, 2 days 01:00:00, PT1H30M."""

import re
from collections.abc import Callable, Collection
from fractions import Fraction

from tempsec_ref.formats.wording import show
from tempsec_ref.importer.amounts import is_amount
from tempsec_ref.importer.cells import InvalidCellError, UnclearCellError
from tempsec_ref.importer.options import SECONDS_IN, Unit
from tempsec_ref.model.errors import InputError, excerpt

_SPELLINGS = {
    "ns": "ns|nanoseconds?",
    "us": "us|µs|μs|microseconds?",
    "ms": "ms|milliseconds?",
    "s": "s|secs?|seconds?",
    "min": "m|mins?|minutes?",
    "h": "h|hrs?|hours?",
    "d": "d|days?",
    "week": "w|weeks?",
}
_SECONDS = {**SECONDS_IN, "week": 7 * SECONDS_IN["d"]}
_UNITS = "|".join(f"(?P<{unit}>{spellings})" for unit, spellings in _SPELLINGS.items())
_PART = re.compile(rf"(?P<amount>[0-9.,]+) ?(?:{_UNITS})(?![a-z])\.?,? ?(?:and )?")
_WITH_COLONS = re.compile(
    r"(?:([0-9]+)[-.](?=.*:.*:))?([0-9]+):([0-5][0-9])(?::([0-5][0-9]))?(?:[.,]([0-9]+))?"
)
_ISO = re.compile(r"p((?:[0-9.,]+[wd])*)(?:t((?:[0-9.,]+[hms])+))?")
_HOURS_THEN_MINUTES = re.compile(r"^([0-9]+ ?h ?[0-5][0-9])$")
_TWO_FIELDS = re.compile(r"[0-9]+:[0-5][0-9](?:[.,][0-9]+)?")
_LAST_FIELD: dict[Unit | None, int] = {"h": 60, "hhmm": 60, "min": 1, "s": 1}
"""The seconds that the 30 of 1:30 counts, under each unit that settles it."""
_MONTH = r" ?(?:(?:y|yrs?|years?|mos?|mons?|mths?|months?)(?![a-su-z])|m(?=t| ?[0-9]+ ?[wd]))"
_MONTHS = re.compile(rf"(?i)^P[^T]*[0-9][YM]|[0-9]{_MONTH}")
_NO_MONTHS = re.compile(rf"(?i)(?<![0-9.,])0+{_MONTH},? ?")
_CAPITAL_M = re.compile(r"[^hHT]*[0-9] ?M")
"""Months to pandas and to finance; minutes only beside hours or seconds."""
_LONGEST = 100


def split_duration(text: str) -> tuple[list[tuple[str, Fraction]], re.Match[str] | None] | None:
    """Return a duration's amounts with their units in seconds, and its part like 1:30; or None."""
    rest = " ".join(_NO_MONTHS.sub("", text).lower().split()).removeprefix("-")
    rest = _HOURS_THEN_MINUTES.sub(r"\1m", rest.partition(" (~")[0])  # R adds "(~1 hours)"
    if iso := _ISO.fullmatch(rest):
        rest = iso[1] + (iso[2] or "")
    parts = []
    while len(text) <= _LONGEST and (part := _PART.match(rest)):
        parts.append((part["amount"], _SECONDS[str(part.lastgroup)]))
        rest = rest[part.end() :]
    fields = _WITH_COLONS.fullmatch(rest) if len(text) <= _LONGEST else None
    return (parts, fields) if fields or (parts and not rest) else None


def read_duration(text: str, unit: Unit | None, read_amount: Callable[[str], Fraction]) -> Fraction:
    """Return a duration in seconds. `unit` says whether 1:30 starts with hours or minutes."""
    is_capital = unit != "min" and _CAPITAL_M.fullmatch(text)
    if is_capital or _MONTHS.search(_NO_MONTHS.sub("", text)):
        raise UnclearCellError(
            f"{excerpt(text)} counts months or years, and a month has no fixed length. Write it in "
            "days, or give end dates with --end"
            + (". If M is minutes, pass --duration-unit min" if is_capital and not unit else "")
        )
    split = split_duration(text)
    if split is None:
        raise InvalidCellError("this is not a duration", text)
    parts, fields = split
    seconds = sum((read_amount(amount) * size for amount, size in parts), Fraction(0))
    if fields:
        days, first, second, third, decimals = fields.groups()
        if third is None and unit not in _LAST_FIELD and not decimals:
            flags = "Pass --duration-unit h or --duration-unit min"
            raise UnclearCellError(
                f"{excerpt(text)} is ambiguous: hours and minutes, or minutes and seconds. "
                + ("Write it with all three, as 1:30:00" if unit else flags)
            )
        last = Fraction(f"{third or second}.{decimals or 0}")
        minutes = int(first) * 60 + int(second) if third else int(first)
        seconds += (minutes * 60 + last) * (1 if third else _LAST_FIELD.get(unit, 1))
        seconds += int(days or 0) * SECONDS_IN["d"]
    return -seconds if text.startswith("-") else seconds


def mixed_form_notes(texts: Collection[str], unit: Unit | None, name: str) -> list[str]:
    """Stop or warn where durations like 45 stand beside ones like 1:10, as one unit sets both."""
    pair = next(filter(_TWO_FIELDS.fullmatch, texts), None)
    bare = pair and next((text for text in texts if is_amount(text) and text.strip("0.,")), None)
    if not (pair and bare) or unit not in (None, "min", "h"):
        return []
    both = f"durations {excerpt(bare)} and {excerpt(pair)}"
    if unit is None:
        raise InputError(
            f"{name}: the {both} have no unit. If they are seconds, and minutes and seconds, pass "
            "--duration-unit s. Otherwise write each with its unit, as 45min or 1h 10min."
        )
    last = "min" if unit == "h" else "s"
    return [f"The {both} were read as {unit} and as {unit}:{last}. If wrong, write their units."]


def show_duration(seconds: Fraction) -> str:
    """Write a duration as 65d 1h 30s."""
    parts = []
    for unit in ("d", "h", "min"):
        count, seconds = divmod(seconds, SECONDS_IN[unit])
        parts += [f"{count}{unit}"] if count else []
    return " ".join([*parts, f"{show(seconds)}s"] if seconds or not parts else parts)
