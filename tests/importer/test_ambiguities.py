"""What could mean two things is refused or noted, and each refusal's remedy works as typed."""

import json
import re
from datetime import datetime
from fractions import Fraction

import pytest
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from openpyxl.workbook.properties import CalcProperties

from tests.importer.logs import edited, imported, log_of, refusal, rows_of, saved
from tests.support import tempsec


def with_formula(result, calculation, *, column=3, shown="General"):
    """Return a workbook whose one formula has this stored result."""
    row = ["a", 0, 2, 5]
    row[column] = "=B2*C2"
    book = saved(
        ["id", "arrival", "duration", "value"],
        row,
        ["b", 9, 1, 0],
        formats={"ABCD"[column]: shown},
        calculation=calculation,
    )
    return edited(book, rb"</f><v ?(?:/>|></v>)", b"</f>" + result)


BY_A_SCRIPT = CalcProperties(fullCalcOnLoad=True)
BY_HAND = CalcProperties(calcMode="manual", calcOnSave=False, fullCalcOnLoad=None)
CALCULATED = CalcProperties(fullCalcOnLoad=None)


@pytest.mark.parametrize(
    ("result", "calculation", "column"),
    [
        (b"<v>0</v>", BY_A_SCRIPT, 3),
        (b"<v>0</v>", BY_A_SCRIPT, 2),
        (b"<v>0</v>", BY_A_SCRIPT, 0),
        (b"<v>0</v>", BY_HAND, 3),
        (b"<v/>", BY_A_SCRIPT, 3),
        (b"", CALCULATED, 3),
    ],
)
def test_a_formula_that_was_never_calculated_is_refused(tmp_path, result, calculation, column):
    book = with_formula(result, calculation, column=column)
    message = refusal(tmp_path, book, duration="duration", skip_invalid=True)
    assert re.search(r'line 2, column "\w+": the formula "=B2\*C2" has no saved result', message)


@pytest.mark.parametrize("shown", ["yyyy-mm-dd", "[h]:mm"])
def test_a_stand_in_of_zero_is_seen_through_its_format(tmp_path, shown):
    book = with_formula(b"<v>0</v>", BY_A_SCRIPT, column=2, shown=shown)
    assert "no saved result" in refusal(tmp_path, book, duration="duration", skip_invalid=True)


@pytest.mark.parametrize(("value", "calculation"), [(0, CALCULATED), (8, BY_A_SCRIPT)])
def test_a_saved_result_is_read(tmp_path, value, calculation):
    book = with_formula(b"<v>%d</v>" % value, calculation)
    assert rows_of(imported(tmp_path, book, duration="duration")) == [(0, 2, value), (9, 1, 0)]


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
@pytest.mark.parametrize("shown", ["h:mm", "[h]:mm"])
def test_a_workbook_keeps_durations_of_a_day_or_more(tmp_path, epoch, shown):
    rows = [[datetime(2024, 3, 1 + 4 * n), days, 1] for n, days in enumerate((0.25, 1, 1.25))]
    book = saved(["arrival", "duration", "value"], *rows, formats={"B": shown}, epoch=epoch)
    found = imported(tmp_path, book, duration="duration")
    assert [duration / 3600 for _, duration, _ in rows_of(found)] == [6, 24, 30]


def mended(log, *flags):
    """Import a log that is refused, with the first remedy that the refusal names."""
    command = ["import", "-", "--capacity", 1, *flags]
    refused = tempsec(*command, "--skip-invalid", stdin=log)
    assert refused.exit_code == 2
    remedy = re.search(r"(?:[Pp]ass|with) ((?:--[a-z-]+ [^\s,]+ ?)+)", refused.stderr)[1]
    outcome = tempsec(*command, *remedy.split(), stdin=log)
    assert outcome.exit_code == 0, outcome.stderr
    document = json.loads(outcome.stdout)
    span = Fraction(document["clock"]["span"])
    durations = [Fraction(each.get("duration", document["gamma"])) for each in document["items"]]
    return refused.stderr, [duration * span for duration in durations]


@pytest.mark.parametrize(
    ("times", "flags"),
    [
        (("0845", "0905", "1300", "1400"), []),
        (("08.45", "09.05", "13.00", "14.00"), []),
        (("084500", "090500", "130000", "140000"), []),
        (("2024-03-01 0845", "2024-03-01 0905", "2024-03-01 1300", "2024-03-01 1400"), []),
        (("0845", "0905", "1300", "1400"), ["--from", "0800"]),
    ],
)
def test_times_without_a_colon(times, flags):
    log = "arrival,end,value\n{},{},1\n{},{},1\n".format(*times)
    assert mended(log, "--end", "end", *flags)[1] == [20 * 60, 3600]


def test_padded_numbers_can_be_numbers_and_durations_can_lack_a_colon(tmp_path):
    log = "arrival,duration,value\n0845,0130,1\n1300,0045,1\n"
    counted = imported(tmp_path, log, duration="duration", arrival_unit="s")
    assert rows_of(counted) == [(0, 130, 1), (455, 45, 1)]
    clocks = imported(tmp_path, log, duration="duration", arrival_unit="hhmm", duration_unit="hhmm")
    assert rows_of(clocks) == [(0, 5400, 1), (15_300, 2700, 1)]
    assert "hhmm" in refusal(tmp_path, log.replace("0845", "70"), duration="duration")


@pytest.mark.parametrize(
    "duration",
    ["6M", "6 M", "1.5M", "P6M", "P1Y", "6 months", "6mo", "1y", "1m 15d", "1 year 2 days"],
)
def test_a_month_has_no_fixed_length(tmp_path, duration):
    log = f"arrival,duration,value\n2024-01-01,{duration},1\n2024-02-01,1d,1\n2026-01-01,1d,1\n"
    assert "no fixed length" in refusal(tmp_path, log, duration="duration", skip_invalid=True)
    assert "no fixed length" in refusal(tmp_path, log, length=duration)


@pytest.mark.parametrize(
    ("duration", "unit"),
    [("90M", "min"), ("1H30M", None), ("PT90M", None), ("90M0S", None), ("90MIN", None)],
)
def test_a_capital_m_can_be_minutes(tmp_path, duration, unit):
    log = "arrival,value\n09:00,1\n12:00,1\n"
    assert rows_of(imported(tmp_path, log, length=duration, duration_unit=unit))[0][1] == 5400


@pytest.mark.parametrize("form", ["13-Mar-{}", "March 13, {}", "13/03/{}", "Mon 13 Mar {} 10:00"])
@pytest.mark.parametrize(("short", "year"), [(69, 1969), (70, 1970), (76, 1976), (68, 2068)])
def test_years_of_two_digits_follow_one_rule(tmp_path, form, short, year):
    log = f'arrival,value\n"{form.format(short)}",1\n2070-01-01,1\n'
    found = imported(tmp_path, log, length="1d")
    assert found.instance.clock.reading(0).startswith(f"{year}-03-13")
    assert f"is {year}-03-13" in found.notes[0]


@pytest.mark.parametrize(
    ("rows", "options", "note"),
    [
        ("45352.375,0.041666667 45352.416666667,0.5 45360,1", {}, "rounded days"),
        ("45352.375,1h 45352.416666667,1h 45360,1h", {"arrival_unit": "d"}, "rounded days"),
        ("45352.375,45352.416666667 45360,45361", {"end": "duration"}, "rounded days"),
        ("09:00,0.041666667 10:00,0.1 23:00,0.1", {"duration_unit": "d"}, "rounded days"),
        ("09:00,0.3333 09:20,1 23:00,1", {"duration_unit": "h"}, "rounded days"),
        ("950,1010 1130,1145", {"end": "duration"}, "--arrival-unit hhmm"),
        ("9.50,10.10 11.30,11.45", {"end": "duration"}, "--arrival-unit hhmm"),
        ("95012,101007 113059,114530", {"end": "duration"}, "--arrival-unit hhmmss"),
        ("0.25,0.1 0.55,0.1", {}, None),
        ("240131,1 240201,1", {}, "If they are dates"),
        ("202312,1 202401,1", {}, "If they are dates"),
        ("2024-01-01,6m 2024-09-01,1m", {}, "taken for minutes"),
        ("45352.375,1h 45360,1h", {"arrival_unit": "d"}, None),
        ("100,5 200,5 300,5", {}, None),
        ("0,5 130,5 245,5", {}, None),
        ("09:00,6m 10:00,1m", {}, None),
    ],
)
def test_what_looks_like_something_else_is_noted(tmp_path, rows, options, note):
    log = log_of(rows)
    notes = imported(
        tmp_path, log, **options if "end" in options else options | {"duration": "duration"}
    ).notes
    assert note in " ".join(notes) if note else notes == ()


AUTUMN = """arrival,end,value
2025-10-25 12:00,2025-10-25 12:30,1
2025-10-26 02:10,2025-10-26 02:30,1
2025-10-26 02:50,2025-10-26 02:05,1
2025-10-26 02:55,2025-10-26 03:05,1
2025-10-28 12:00,2025-10-28 13:00,1
"""


def test_the_repeated_hour_is_chosen_by_a_flag(tmp_path):
    _, durations = mended(AUTUMN, "--end", "end", "--timezone", "Europe/Berlin")
    assert [each / 60 for each in durations] == [30, 20, 15, 70, 60]
    later = imported(tmp_path, AUTUMN, timezone="Europe/Berlin", repeated_hour="second")
    assert [duration / 60 for _, duration, _ in rows_of(later)] == [30, 15, 20, 10, 60]


def test_a_time_that_the_clocks_skipped_is_an_invalid_row(tmp_path):
    log = "arrival,value\n2025-03-29 12:00,1\n2025-03-30 02:30,1\n2025-03-31 12:00,1\n"
    options = {"length": "1h", "timezone": "Europe/Berlin", "repeated_hour": "first"}
    assert "--skip-invalid" in refusal(tmp_path, log, **options)
    assert len(imported(tmp_path, log, skip_invalid=True, **options).instance.items) == 2


@pytest.mark.parametrize(
    ("rows", "flags", "said"),
    [
        ("2025-05-01,9d 2025-05-02,40d2h 2025-05-03,1d", [], "line 3: the duration (40d 2h)"),
        ("13.05.2025,0.0000001s 14.05.2025,2d0.0000001s", [], "line 3"),
        (
            "2025-10-25T12:00,1h 2025-10-25T13:00,14h30m",
            ["--timezone", "Europe/Berlin"],
            "02:30:00+02:00",
        ),
        ("2025-05-01T00:00-05:00,3d 2025-05-02T00:00Z,1h", [], "-05:00"),
        ("2025-05-01,3d 2025-05-02,1d 2025-05-03,9d", ["--until", "2025-05-02"], "05-10"),
        ("2025-05-01,1d 2025-05-01,1d", [], "horizon (0s)"),
        ("1700000000000,2h 1700000600000,1h", [], "--until 1700007200000"),
        ("-9,2.5 -8,1", [], "--until -6.5"),
        ("0,100s 1,1s", ["--arrival-unit", "min"], "--until 5/3"),
        ("09:00,3h 10:00,1h", [], "--until 12:00:00"),
        ("09:00,20h 10:00,1h", [], "--until 29:00:00"),
        ("0,1 1,1", ["--length", "7"], "--length: the duration (7)"),
    ],
)
def test_a_stay_longer_than_the_horizon_names_one_that_fits(rows, flags, said):
    assert said in mended(log_of(rows), *flags)[0]
