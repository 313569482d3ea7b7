"""A small log, and ways to import it."""

from tempsec_ref import LogOptions, import_log

CLEAN = """id,arrival,end,value
Zoë,2024-03-01 09:00:00,2024-03-01 10:30:00,1250.5
007,2024-03-05 11:15:00,2024-03-05 12:00:00,80
c,2024-03-13 21:00:00,2024-03-14 09:00:00,3400
"""


def imported(folder, content, **options):
    path = folder / "log"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    defaults = {} if {"demand", "budget"} & options.keys() else {"capacity": 2}
    if not {"duration", "length"} & options.keys():
        defaults["end"] = "end"
    return import_log(path, LogOptions(**defaults | options))


def essence(found):
    """Return what the algorithms see, which is all but the clock."""
    return found.instance.model_copy(update={"clock": None})
