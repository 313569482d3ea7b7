"""Times that are spread over several columns, or written without their colons."""

import re
from collections.abc import Sequence
from itertools import takewhile

from tempsec_ref.importer.cells import LogCell, require
from tempsec_ref.importer.options import SECONDS_IN, Unit
from tempsec_ref.importer.timestamps import split_stamp

_PART_OF_A_DAY = re.compile(r"[0-9]{1,4}|[A-Za-z]+\.?")
_LAST_DIGITS = re.compile(r"(?<![^ T])([0-9]+)(?:\.0|\.([0-9]{2}))?$")


def with_colons(cell: LogCell, unit: Unit | None) -> LogCell:
    """Turn 950 into 09:50, if the unit is hhmm or hhmmss."""
    if unit is None or unit in SECONDS_IN or not (match := _LAST_DIGITS.search(str(cell))):
        return cell
    digits = (match[1] + (match[2] or "")).zfill(len(unit))
    fields = [digits[:-2]] if unit == "hhmm" else [digits[:-4], digits[-4:-2]]
    return str(cell)[: match.start()] + ":".join([*fields, digits[-2:]])


def join_time(cells: Sequence[LogCell], unit: Unit | None) -> LogCell:
    """Join a date, or its three parts, to a time, or its hour, minute and second."""
    if len(cells) == 1:
        return with_colons(cells[0], unit)
    parts = [str(require(cell)).removesuffix(".0") for cell in cells]
    if len(parts) >= 3 and all(map(_PART_OF_A_DAY.fullmatch, parts[:3])):
        parts[:3] = ["-".join(parts[:3])]
    elif (stamp := split_stamp(parts[0])) and stamp.day and not (stamp.seconds or stamp.zone):
        parts[0] = stamp.day  # a spreadsheet's dates come with a midnight
    day, *rest = parts
    rest = [str(with_colons(part, unit)) for part in rest]
    if fields := [part.zfill(2) for part in takewhile(re.compile("[0-9]{1,2}").fullmatch, rest)]:
        rest[: len(fields)] = [":".join(fields + ["00"] * (3 - len(fields)))]
    return f"{day}, {' '.join(rest)}" if rest else day  # the comma keeps "1 200" from a number
