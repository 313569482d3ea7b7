"""Times that are written as plain numbers, and what else they may be meant as."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from statistics import median_high

from tempsec_ref.importer.amounts import is_amount
from tempsec_ref.importer.cells import UnclearCellError
from tempsec_ref.importer.options import SECONDS_IN, LogOptions
from tempsec_ref.importer.timestamps import DAY, EPOCH, split_stamp
from tempsec_ref.model.errors import excerpt

_COMPACT_DATE = re.compile(r"(?:19|20)[0-9]{6}(?:[0-9]{4}(?:[0-9]{2})?)?")
_DAY_AND_MONTH = re.compile(r"(?:0?[1-9]|[12][0-9]|3[01])/(?:0?[1-9]|[12][0-9]|3[01])")
_HHMM = re.compile(r"(?:[01]?[0-9]|2[0-9])(?:\.?[0-5][0-9]|(?:[0-5][0-9]){2})|[0-5]?[0-9]")
_SHORT_DATE = re.compile(r"[0-9]{2}(?:0[1-9]|1[0-2])[0-3][0-9]|(?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])")
_SCIENTIFIC = re.compile(r"[1-9][.,]([0-9]+)[eE]\+?0*([6-9]|1[0-9])")
_SIX_DIGITS = re.compile(r"1[0-9]{5}0{4}(?:000){0,3}")
"""A Unix time that was shown as 1.71041E+12, and saved so."""
_WHOLE = re.compile(r"(-?[0-9]{1,22})(?:[.,][0-9]*)?")
_BEYOND_CHANCE = 12  # so many plain numbers seldom all end below 60
_EPOCH_SECONDS = (3 * 10**8, 5 * 10**9)  # 1979 to 2128; in s, ms, µs and ns these do not overlap
_SPREADSHEET_DAYS = (25_569, 54_789)  # 1970 to 2050


def lack_colons(texts: Iterable[str]) -> bool:
    """Tell whether most numbers are times of day, and one has a leading zero, as in 0950."""
    fits = {text: bool(_HHMM.fullmatch(text)) for text in texts if text[:1].isdigit()}
    is_padded = any(fit and re.match("0[0-9].{2}", text) for text, fit in fits.items())
    return is_padded and 4 * sum(fits.values()) >= 3 * len(fits)


class NumberTimes:
    """Those of a log's times that are numbers. Only all of them together show what they mean."""

    def __init__(self, times: Collection[str], options: LogOptions) -> None:
        self._options = options
        self.texts = texts = [text for text in times if is_amount(text)]
        self.rounding_notes = _rounding_notes(texts)
        self.are_compact_dates = bool(texts) and all(
            _COMPACT_DATE.fullmatch(text) and split_stamp(text) for text in texts
        )
        self._lack_colons = options.arrival_unit is None and lack_colons(texts)
        # As fractions, 3/1 or 04/02 would not be written so.
        self._lack_years = (
            not options.as_is
            and all(map(_DAY_AND_MONTH.fullmatch, texts))
            and any(str(Fraction(text)) != text for text in texts)
        )
        has_seconds = any(re.search("(?:^| )[0-9]{5,6}$", text) for text in times)
        self._time_of_day_flag = f"--arrival-unit {'hhmmss' if has_seconds else 'hhmm'}"

    def unix_days(self) -> dict[str, int]:
        """Return the ordinal of the day in each number, if most are Unix times."""
        whole = {m.string: int(m[1]) for m in map(_WHOLE.fullmatch, self.texts) if m}
        unit = unix_unit([Fraction(median_high(whole.values()))]) if len(whole) > 2 else None
        if unit is None or self._options.arrival_unit not in (None, unit):
            return {}
        per_day = int(DAY / SECONDS_IN[unit])
        return {text: EPOCH.toordinal() + number // per_day for text, number in whole.items()}

    def refuse_time_of_day(self, text: str) -> None:
        """Refuse 0950, alone or after a date, where it may mean 9:50."""
        day, _, last = text.rpartition(" ")
        is_after_day = day and len(last) > 2 and split_stamp(day.rstrip(","))
        if (is_after_day or self._lack_colons) and _HHMM.fullmatch(last):
            raise UnclearCellError(
                f"{excerpt(last)} is ambiguous: a time of day without a colon, or a number. "
                f"Pass {self._time_of_day_flag} for times"
                + ("" if is_after_day else ", or the unit of the numbers")
            )

    def refuse_date(self, text: str) -> None:
        """Refuse a number that may be meant as a date."""
        if self._options.date_order is not None or self._lack_years:
            raise UnclearCellError(
                f"{excerpt(text)} seems meant as a date, and would be read as a number. Write "
                "dates in full, as 2024-03-01; numbers take decimals, and no date order"
            )
        if self.are_compact_dates and self._options.arrival_unit is None:
            raise UnclearCellError(
                f"{excerpt(text)} is ambiguous: a date without separators, or a number. "
                "Pass --date-order ymd for dates, or --arrival-unit for numbers"
            )

    def unit_notes(self, arrivals: Collection[Fraction], *, has_units: bool) -> Iterator[str]:
        """Say which unit was assumed, where none is given and the numbers look like dates."""
        are_days = are_spreadsheet_days(arrivals)
        unit = "d" if are_days else unix_unit(arrivals)
        if unit and has_units and not are_days:
            yield f"Arrivals were taken as Unix times in {unit}. If wrong, pass --arrival-unit."
        if unit and not has_units and self._options.end is None:
            yield (
                "Durations were taken in the unit of the arrivals, which look like dates counted "
                f"in {unit}. If their unit differs, pass --arrival-unit {unit} and --duration-unit."
            )

    def disguise_notes(self) -> Iterator[str]:
        """Say so if every number could be a short date, or a time of day."""
        if all(map(_SHORT_DATE.fullmatch, self.texts)):
            yield "The times were taken as numbers. If they are dates, write them as 2024-03-01."
        elif all(_HHMM.fullmatch(text) and text[:2] != "0." for text in self.texts):
            endings = [text[-2:] for text in self.texts if len(text) > 2]
            if len(endings) >= min(_BEYOND_CHANCE, len(self.texts)) and set(endings) != {"00"}:
                flag = self._time_of_day_flag
                yield f"The times were taken as numbers. If they are times of day, pass {flag}."


def _rounding_notes(numbers: Sequence[str]) -> list[str]:
    """Say so if a program seems to have kept only the first digits of the times."""
    lost = {m[0]: int(m[2]) - len(m[1]) for m in map(_SCIENTIFIC.fullmatch, numbers) if m}
    if not lost and all(map(_SIX_DIGITS.fullmatch, numbers)):
        lost = {text: len(text) - 6 for text in numbers}
    text = min(lost, key=lost.__getitem__, default="")
    if lost.get(text, 0) <= 0:
        return []
    unit = unix_unit([Fraction(text.replace(",", "."))])
    step = 10 ** lost[text]
    shown = f"{float(step * SECONDS_IN[unit]):,.12g} s" if unit else f"{step:,}"
    return [
        f"Times such as {excerpt(text)} seem rounded to {shown}, as a spreadsheet saves long "
        "numbers. If they are, import the original file, or export it with all its digits."
    ]


def _lie_in(times: Collection[Fraction], limits: tuple[int, int], unit: str = "s") -> bool:
    return limits[0] <= min(times) * SECONDS_IN[unit] <= max(times) * SECONDS_IN[unit] <= limits[1]


def are_spreadsheet_days(times: Collection[Fraction]) -> bool:
    """Tell whether numbers could count days as a spreadsheet does."""
    return _lie_in(times, _SPREADSHEET_DAYS)


def unix_unit(arrivals: Collection[Fraction]) -> str | None:
    """Return the unit in which all the numbers are plausible Unix times, if there is one."""
    return next((u for u in ("s", "ms", "us", "ns") if _lie_in(arrivals, _EPOCH_SECONDS, u)), None)
