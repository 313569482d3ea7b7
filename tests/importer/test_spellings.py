"""However a log is saved, it gives the same instance."""

import csv
import io
import json
import re
from datetime import UTC, datetime, timedelta, timezone
from fractions import Fraction

import openpyxl
import pytest

from tempsec_ref import InputError
from tests.importer.logs import CLEAN, essence, imported

HEADER, *ROWS = CLEAN.splitlines()


def with_times(spell):
    return re.sub(r"2024[-\d: ]+", lambda m: f'"{spell(datetime.fromisoformat(m[0]))}"', CLEAN)


def with_values(*values, delimiter=","):
    rows = [[*row.split(",")[:3], f'"{value}"'] for row, value in zip(ROWS, values, strict=True)]
    return "\n".join(delimiter.join(row) for row in [HEADER.split(","), *rows])


def with_durations(*durations):
    rows = [f'{row},"{each}"' for row, each in zip(ROWS, durations, strict=True)]
    return "\n".join([f"{HEADER},duration", *rows])


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.active.append(["Nothing here"])
    for title in sheets:
        sheet = book.create_sheet(title)
        for row in (["Bookings"], [], HEADER.split(",")):
            sheet.append(row)
        for name, *times, value in (row.split(",") for row in ROWS):
            sheet.append([name, *map(datetime.fromisoformat, times), float(value)])
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_the_clean_log_is_scaled_to_its_horizon(tmp_path):
    instance = imported(tmp_path, CLEAN).instance
    assert [(item.id, item.value, item.arrival, item.duration) for item in instance.items] == [
        ("Zoë", Fraction("1250.5"), 0, Fraction(3, 600)),
        ("007", 80, Fraction("98.25") / 300, Fraction(3, 1200)),
        ("c", 3400, 1, Fraction(12, 300)),
    ]
    assert instance.gamma == Fraction(12, 300)
    assert instance.clock.reading(1) == "2024-03-13 21:00:00"


EAST = timezone(timedelta(hours=5, minutes=30))
FORMS = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "padded": CLEAN.replace(",", " , "),
    "headers": CLEAN.replace(HEADER, " ID ,Arrival,END, Value"),
    "title and blanks": "Bookings, March\n\n" + CLEAN.replace("\n", "\n,,,\n\n"),
    "unsorted": "\n".join([HEADER, *reversed(ROWS)]),
    "decimal commas": with_values("1.250,50", "80,00", "3.400", delimiter=";"),
    "thousands": with_values("1,250.50", "80", "3,400"),
    "spaces": with_values("1\u202f250,5 €", "80 €", "3\xa0400 €"),
    "dollars": with_values("$1,250.50", "$80.00", "$3,400.00"),
    "swiss": with_values("CHF 1'250.5", "CHF 80", "CHF 3'400"),
    "full width": with_values("１２５０．５", "８０", "3.4E+3"),
    "iso": with_times(datetime.isoformat),
    "zulu": with_times(lambda t: f"{t.isoformat()}.000Z"),
    "offsets": with_times(lambda t: t.replace(tzinfo=UTC).astimezone(EAST if t.day > 4 else UTC)),
    "day first": with_times(lambda t: f"{t:%d.%m.%Y %H:%M}"),
    "month first": with_times(lambda t: f"{t.month}/{t.day}/{t:%Y %I:%M %p}"),
    "named month": with_times(lambda t: f"{t:%b %d, %Y %H:%M}"),
    "mail": with_times(lambda t: f"{t:%a, %d %b %Y %H:%M:%S} GMT"),
    "apache": with_times(lambda t: f"{t:%d/%b/%Y:%H:%M:%S} +0000"),
    "finnish": with_times(lambda t: f"{t.day}.{t.month}.{t:%Y %H.%M}"),
    "spanish": with_times(lambda t: f"{t:%d/%m/%Y %I:%M} {'ap'[t.hour // 12]}. m."),
    "oracle": with_times(lambda t: f"{t:%d-%b-%y %I.%M.%S.000000 %p}".upper()),
    "powershell": with_times(lambda t: f"/Date({t.replace(tzinfo=UTC).timestamp() * 1000:.0f})/"),
    "psql": "\n".join([HEADER, "---+---+---+---", *ROWS, "(3 rows)"]).replace(",", " | "),
    "a note of two lines": CLEAN.replace("value", "value,note").replace(",80", ',80,"a, b\nc, d"'),
    "trailing commas": "\n".join([HEADER, *(f"{row}," for row in ROWS)]),
    "epoch": with_times(lambda t: int(t.replace(tzinfo=UTC).timestamp())),
    "epoch ms": with_times(lambda t: int(t.replace(tzinfo=UTC).timestamp()) * 1000),
    "json lines": "\n".join(map(json.dumps, csv.DictReader(CLEAN.splitlines()))),
    "xlsx": workbook("March"),
}


@pytest.mark.parametrize("form", FORMS)
def test_saved_another_way(tmp_path, form):
    assert essence(imported(tmp_path, FORMS[form])) == essence(imported(tmp_path, CLEAN))


SETTLED = {
    "sheet": (workbook("March", "April"), "--sheet", {"sheet": "april"}),
    "zones": (CLEAN.replace("09:00:00,2", "09:00:00Z,2"), "--timezone", {"timezone": "UTC"}),
    "zone name": (
        with_times(lambda t: f"{t} CST" if t.day < 10 else f"{t + timedelta(hours=1)} CDT"),
        "--timezone",
        {"timezone": "America/Chicago"},
    ),
    "minutes": (with_durations(90, 45, 720), "--duration-unit", {"duration_unit": "min"}),
    "clock": (with_durations("1:30", "0:45", "12:00"), "--duration-unit", {"duration_unit": "h"}),
}


@pytest.mark.parametrize("form", SETTLED)
def test_an_ambiguous_file_names_the_flag_that_settles_it(tmp_path, form):
    content, flag, options = SETTLED[form]
    timing = {"duration": "duration"} if "duration_unit" in options else {}
    with pytest.raises(InputError, match=flag):
        imported(tmp_path, content, skip_invalid=True, **timing)
    assert essence(imported(tmp_path, content, **timing, **options)) == essence(
        imported(tmp_path, CLEAN)
    )


def test_day_or_month_first_is_never_guessed(tmp_path):
    log = "arrival,value\n01/02/2024,1\n01/03/2024,1\n"
    with pytest.raises(InputError, match="--date-order dmy"):
        imported(tmp_path, log, length="1d")
    for order, gamma in (("dmy", Fraction(1, 29)), ("mdy", 1)):
        assert imported(tmp_path, log, length="1d", date_order=order).instance.gamma == gamma


def test_a_lone_separator_is_never_guessed(tmp_path):
    log = with_values("1,234", "80", "7")
    with pytest.raises(InputError, match="--decimal"):
        imported(tmp_path, log)
    for mark, value in (("point", 1234), ("comma", Fraction("1.234"))):
        assert imported(tmp_path, log, decimal=mark).instance.items[0].value == value


@pytest.mark.parametrize(
    "log",
    [
        "arrival;value\n0;1.200\n9;950",
        "arrival,value\n0,1.200 €\n9,950 €",
        "arrival\tvalue\ttip\n0\t1.200\t3,50\n9\t950\t0",
        "arrival,value,day\n0,1.200,13.03.2024\n9,950,",
    ],
)
def test_a_point_may_group_thousands_in_a_continental_log(tmp_path, log):
    with pytest.raises(InputError, match="--decimal"):
        imported(tmp_path, log, length="1")
    instance = imported(tmp_path, log, length="4.5", start="0.0", decimal="comma").instance
    assert (instance.items[0].value, instance.gamma) == (1200, Fraction(1, 2))


def test_a_year_before_a_named_month_is_read_if_that_order_is_given(tmp_path):
    log = "arrival,value\n24-Mar-01,$ -\n24-Mar-13,$5\n"
    instance = imported(tmp_path, log, length="1d", date_order="ymd").instance
    assert (instance.gamma, instance.items[0].value) == (Fraction(1, 12), 0)


def test_a_code_page_is_named_or_asked_for(tmp_path):
    assert "Windows-1252" in imported(tmp_path, CLEAN.encode("cp1252")).notes[0]
    log = CLEAN.replace("Zoë", "Привет").encode("cp1251")
    with pytest.raises(InputError, match="--encoding"):
        imported(tmp_path, log)
    assert imported(tmp_path, log, encoding="cp1251").instance.items[0].id == "Привет"


@pytest.mark.parametrize(
    "durations",
    [
        ("90min", "45 min", "12h"),
        ("1:30:00", "0:45:00", "12:00:00"),
        ("1h30", "2700s (~45 minutes)", "0-12:00:00"),
        ("1h 30m", "2700s", "0.5d"),
        ("PT1H30M", "PT45M", "0 days 12:00:00"),
    ],
)
def test_durations_may_carry_their_unit(tmp_path, durations):
    found = imported(tmp_path, with_durations(*durations), duration="duration")
    assert essence(found) == essence(imported(tmp_path, CLEAN))
