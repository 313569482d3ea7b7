"""A small log, and ways to import it."""

import io
import re
import zipfile

import openpyxl
import pytest

from tempsec_ref import InputError, LogOptions, import_log

CLEAN = """id,arrival,end,value
Zoë,2024-03-01 09:00:00,2024-03-01 10:30:00,1250.5
007,2024-03-05 11:15:00,2024-03-05 12:00:00,80
c,2024-03-13 21:00:00,2024-03-14 09:00:00,3400
"""


def imported(folder, content, **options):
    path = folder / "log"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    defaults = {} if {"demand", "budget"} & options.keys() else {"capacity": 2}
    if not {"duration", "length", "end"} & options.keys():
        defaults["end"] = "end"
    return import_log(path, LogOptions(**defaults | options))


def essence(found):
    """Return what the algorithms see, which is all but the clock."""
    return found.instance.model_copy(update={"clock": None})


def refusal(*arguments, **options):
    with pytest.raises(InputError) as caught:
        imported(*arguments, **options)
    return str(caught.value)


def rows_of(found):
    """Return each item's time since the start, duration and value, in the log's units or in s."""
    instance = found.instance
    span = instance.clock.span
    return [
        (item.arrival * span, getattr(item, "duration", instance.gamma) * span, item.value)
        for item in instance.items
    ]


def log_of(rows, header="arrival,duration"):
    """Return a log with these rows, which are given apart by spaces. Each has the value 1."""
    return f"{header},value\n" + "".join(f"{row},1\n" for row in rows.split())


def durations_of(found):
    return [duration for _, duration, _ in rows_of(found)]


def bytes_of(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def edited(book, pattern, replacement):
    """Return a workbook with a pattern replaced in each of its parts."""
    with (
        zipfile.ZipFile(io.BytesIO(book)) as old,
        zipfile.ZipFile(content := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, re.sub(pattern, replacement, old.read(name)))
    return content.getvalue()


def saved(*rows, formats=None, **settings):
    """Return a workbook. `formats` gives columns, by letter, their number format."""
    book = openpyxl.Workbook()
    for name, setting in settings.items():
        setattr(book, name, setting)
    for row in rows:
        book.active.append(row)
    for letter, number_format in (formats or {}).items():
        for cell in book.active[letter]:
            cell.number_format = number_format
    return bytes_of(book)
