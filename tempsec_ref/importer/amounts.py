"""Numbers as people write them: with currency signs, thousands separators or decimal commas."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction

from tempsec_ref.importer.cells import InvalidCellError, LogCell, UnclearCellError, require
from tempsec_ref.importer.options import DecimalMark
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.numbers import MAX_DIGITS, TooLongError, parse_number

_SIGNS = "".join(char for char in map(chr, range(0x2100)) if unicodedata.category(char) == "Sc")
_CODES = (
    "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW|SGD|HKD|TRY|RUB"
    r"|kr\.?|Fr\.|Rs\.?|zł|Kč|Ft|円|元|￥"
)
_CURRENCY = rf"(?:[A-Z]{{0,2}}[{re.escape(_SIGNS)}]|{_CODES})"
_AMOUNT = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+−])? ?(?P<before>{_CURRENCY})? ?(?P<late_sign>[-+−])?"
    r"(?P<digits>[0-9.,](?:[0-9.,'’ _]*[0-9.,])?)(?P<tail>[eE][-+]?[0-9]+|/[0-9]+)?"
    rf" ?(?P<after>{_CURRENCY})?(?(open)\))"
)
_ACCOUNTING_ZERO = re.compile(rf"{_CURRENCY}-|-{_CURRENCY}")
_CONTINENTAL = re.compile(r"[0-9]{1,2}\. ?[0-9]{1,2}\. ?[0-9]{2,4}(?: .*)?|[0-9.]+,[0-9]{1,2}")
_FROM_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}


def _digits_pattern(group: str, mark: str) -> re.Pattern[str]:
    thousands = rf"[1-9][0-9]{{0,2}}(?P<group>[{group}'’ _])(?:[0-9]{{3}}(?P=group))*[0-9]{{3}}"
    lakhs = rf"[1-9][0-9]?(?:{group}[0-9]{{2}})+{group}[0-9]{{3}}" if group == "," else "(?!)"
    return re.compile(rf"(?P<whole>[0-9]*|{thousands}|{lakhs})(?:[{mark}](?P<part>[0-9]*))?")


_DIGITS: dict[DecimalMark, re.Pattern[str]] = {
    "point": _digits_pattern(",", "."),
    "comma": _digits_pattern(".", ","),
}


def _split(text: str) -> re.Match[str] | None:
    if len(text) > 3 * MAX_DIGITS:
        return None
    return _AMOUNT.fullmatch(" ".join(text.translate(_FROM_FULL_WIDTH).split()))


def _readings(digits: str) -> dict[DecimalMark, str]:
    """Return the plain spelling of the digits under each decimal mark that fits them."""
    readings = {}
    for mark, pattern in _DIGITS.items():
        if (match := pattern.fullmatch(digits)) and (match["whole"] or match["part"]):
            whole = re.sub("[^0-9]", "", match["whole"])
            readings[mark] = f"{whole}.{match['part']}" if match["part"] else whole
    return readings


def is_amount(cell: LogCell) -> bool:
    """Tell whether a cell is a number under some decimal mark."""
    if not isinstance(cell, str):
        return True
    match = _split(cell)
    return match is not None and bool(_readings(match["digits"]))


def marks_shown(cells: Iterable[LogCell]) -> dict[DecimalMark, str]:
    """Return, for each decimal mark, a cell that can be read only with it."""
    shown: dict[DecimalMark, str] = {}
    for cell in dict.fromkeys(cells):
        if isinstance(cell, str) and (match := _split(cell)):
            readings = _readings(match["digits"])
            if len(readings) == 1:
                shown.setdefault(next(iter(readings)), cell)
    return shown


def looks_continental(cells: Iterable[LogCell]) -> bool:
    """Tell whether a dotted date or a decimal comma suggests that a point may group thousands."""
    return any(isinstance(cell, str) and _CONTINENTAL.fullmatch(cell) for cell in cells)


class AmountReader:
    """Reads one column of numbers.

    The decimal mark is the one given, or else the one that the column shows, or else the one that
    the log's other numbers show. Without any of these, 1,234 is unclear. So is 1.234 beside a
    currency, or in a log that `is_continental`.
    """

    def __init__(
        self, given: DecimalMark | None, shown: dict[DecimalMark, str], *, is_continental: bool
    ) -> None:
        self._shown = shown if given is None else {given: ""}
        self._is_continental = is_continental
        self._currency: str | None = None

    def read(self, cell: LogCell) -> Fraction:
        """Return the number in a cell."""
        text = str(require(cell))
        try:
            return parse_number(self._plain(text) if isinstance(cell, str) else text)
        except ValueError as error:
            reason = "this is not a number"
            if isinstance(error, TooLongError):
                reason = f"the number is over the limit of {MAX_DIGITS:,} digits"
            elif re.fullmatch(r"[0-9][0-9.,]* ?[A-Za-z%]{1,4}", text):
                reason = "this is not a number, and units are not read"
            raise InvalidCellError(reason, cell) from None

    def read_flag(self, cell: LogCell) -> Fraction:
        """Return a number from the command line, where either decimal mark may be used."""
        shown = marks_shown([cell]) or self._shown
        return AmountReader(None, shown, is_continental=False).read(cell)

    def _plain(self, text: str) -> str:
        if _ACCOUNTING_ZERO.fullmatch("".join(text.split())):
            return "0"
        match = _split(text)
        if match is None or (match["sign"] and match["late_sign"]):
            return text
        self._check_currency(match["before"] or match["after"])
        is_negative = match["open"] or (match["sign"] or match["late_sign"] or "+") != "+"
        sign = "-" if is_negative else ""
        return f"{sign}{self._digits(match['digits'], text)}{match['tail'] or ''}"

    def _digits(self, digits: str, text: str) -> str:
        readings = _readings(digits)
        if not readings or len(set(readings.values())) < len(readings):
            return readings.get("point", "")
        if len(self._shown) > 1:
            raise UnclearCellError(
                f"decimal points ({excerpt(self._shown['point'])}) and decimal commas "
                f"({excerpt(self._shown['comma'])}) are mixed. Write all numbers with one mark"
            )
        if mark := next(iter(self._shown), None):
            if mark in readings:
                return readings[mark]
            remedy = "It is one with the other mark. Check which the log uses."
            raise InvalidCellError(f"this is no number with a decimal {mark}", text, remedy)
        if len(readings) == 1 or ("." in digits and not (self._is_continental or self._currency)):
            return next(iter(readings.values()))
        raise UnclearCellError(
            f"{excerpt(text)} is ambiguous: {readings['point']} with a decimal point, and "
            f"{readings['comma']} with a decimal comma. Pass --decimal point or --decimal comma"
        )

    def _check_currency(self, currency: str | None) -> None:
        self._currency = self._currency or currency
        if currency not in (None, self._currency):
            raise UnclearCellError(
                f"the currencies {self._currency} and {currency} are mixed. Convert them to one"
            )
