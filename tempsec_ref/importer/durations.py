"""Durations that carry their unit: 90min, 1h 30m, 1:30:00, 2 days 01:00:00, PT1H30M."""

import re
from collections.abc import Callable
from fractions import Fraction

from tempsec_ref.formats.wording import show
from tempsec_ref.importer.cells import InvalidCellError, UnclearCellError
from tempsec_ref.importer.options import SECONDS_IN, Unit
from tempsec_ref.model.errors import excerpt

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
_CLOCK = re.compile(
    r"(?:([0-9]+)[-.](?=.*:.*:))?([0-9]+):([0-5][0-9])(?::([0-5][0-9]))?(?:[.,]([0-9]+))?"
)
_ISO = re.compile(r"p((?:[0-9.,]+[wd])*)(?:t((?:[0-9.,]+[hms])+))?")
_HOURS_THEN_MINUTES = re.compile(r"^([0-9]+ ?h ?[0-5][0-9])$")
_MONTHS = re.compile(
    r"(?i)^P[^T]*[0-9][YM]|[0-9] ?m ?[0-9]+ ?[wd]"
    r"|[0-9] ?(?:y|yrs?|years?|mos?|mons?|mths?|months?)(?![a-z])"
)
_CAPITAL_M = re.compile(r"[^hHT]*[0-9] ?M")
"""Months to pandas and to finance; minutes only beside hours or seconds."""
_LONGEST = 100


def split_duration(text: str) -> tuple[list[tuple[str, Fraction]], re.Match[str] | None] | None:
    """Return a duration's amounts with their units in seconds, and its clock part; or None."""
    rest = " ".join(text.lower().split()).removeprefix("-")
    rest = _HOURS_THEN_MINUTES.sub(r"\1m", rest.partition(" (~")[0])  # R adds "(~1 hours)"
    if iso := _ISO.fullmatch(rest):
        rest = iso[1] + (iso[2] or "")
    parts = []
    while len(text) <= _LONGEST and (part := _PART.match(rest)):
        parts.append((part["amount"], _SECONDS[str(part.lastgroup)]))
        rest = rest[part.end() :]
    clock = _CLOCK.fullmatch(rest) if len(text) <= _LONGEST else None
    return (parts, clock) if clock or (parts and not rest) else None


def read_duration(text: str, unit: Unit | None, read_amount: Callable[[str], Fraction]) -> Fraction:
    """Return a duration in seconds. `unit` says whether 1:30 starts with hours or minutes."""
    is_capital = unit != "min" and _CAPITAL_M.fullmatch(text)
    if is_capital or _MONTHS.search(text):
        raise UnclearCellError(
            f"{excerpt(text)} counts months or years, and a month has no fixed length. Write it in "
            "days, or give end dates with --end"
            + (". If M is minutes, pass --duration-unit min" if is_capital else "")
        )
    split = split_duration(text)
    if split is None:
        raise InvalidCellError("this is not a duration", text)
    parts, clock = split
    seconds = sum((read_amount(amount) * size for amount, size in parts), Fraction(0))
    if clock:
        days, first, second, third, decimals = clock.groups()
        if third is None and unit not in ("h", "min"):
            raise UnclearCellError(
                f"{excerpt(text)} is ambiguous: hours and minutes, or minutes and seconds. "
                "Pass --duration-unit h or --duration-unit min"
            )
        last = Fraction(f"{third or second}.{decimals or 0}")
        minutes = int(first) * 60 + int(second) if third else int(first)
        seconds += (minutes * 60 + last) * (60 if third is None and unit == "h" else 1)
        seconds += int(days or 0) * SECONDS_IN["d"]
    return -seconds if text.startswith("-") else seconds


def show_duration(seconds: Fraction) -> str:
    """Write a duration as 65d 1h 30s."""
    parts = []
    for unit in ("d", "h", "min"):
        count, seconds = divmod(seconds, SECONDS_IN[unit])
        parts += [f"{count}{unit}"] if count else []
    return " ".join([*parts, f"{show(seconds)}s"] if seconds or not parts else parts)
