"""Placeholders, swapped and rounded dates, midnight, zones, and the forms of a duration."""

from datetime import datetime, time
from fractions import Fraction

import pytest

from tempsec_ref import run
from tests.importer.logs import durations_of, essence, imported, log_of, refusal, rows_of, saved

HOUR = 3600
BY_DURATION = {"duration": "duration"}
WITH_ENDS = "arrival,end"

REAL = "2025-06-03T08:00Z,1h 2025-06-03T08:30Z,1h 2025-06-04T17:00Z,1h"
UNIX = "1750000000,1h 1750003000,1h 1750090000,1h"


@pytest.mark.parametrize(
    ("rows", "placeholder"),
    [
        *(
            (REAL, f"{day}T00:00Z")
            for day in ("0001-01-01", "1601-01-01", "1753-01-01", "1899-12-30", "1900-01-01")
        ),
        (REAL, "1970-01-01T00:00Z"),
        (REAL, "1969-12-31T19:00-05:00"),
        (REAL, "9999-12-31T23:59:59.9999999Z"),
        ("13/06/2025,1h 14/06/2025,1h", "01/01/1970"),
        *((UNIX, number) for number in ("0", "0.0", "-1", "4294967295", "-62135596800")),
        (UNIX.replace(",", "000,"), "0"),
    ],
)
def test_a_placeholder_for_an_arrival_is_an_invalid_row(tmp_path, rows, placeholder):
    log = log_of(f"{rows} {placeholder},1h")
    place = f'line {len(rows.split()) + 2}, column "arrival": the time is a placeholder'
    assert place in refusal(tmp_path, log, **BY_DURATION)
    found = imported(tmp_path, log, skip_invalid=True, **BY_DURATION)
    assert found.instance == imported(tmp_path, log_of(rows), **BY_DURATION).instance


def test_without_its_placeholder_a_log_earns_what_it_should(tmp_path):
    log = """arrival,duration,value
0001-01-01 00:00,5s,2
2025-06-03 10:00,2h,4
2025-06-03 10:40,2h,60
2025-06-03 19:00,2h,7
"""
    found = imported(tmp_path, log, capacity=1, skip_invalid=True, **BY_DURATION)
    assert run(found.instance).value == 67


@pytest.mark.parametrize("end", ["9999-12-31", "2099-12-31", "2038-01-19", "1970-01-01"])
def test_a_placeholder_for_an_end_is_an_invalid_row(tmp_path, end):
    log = log_of(f"2025-06-01,2025-06-02 2025-06-05,{end} 2025-06-09,2025-06-10", WITH_ENDS)
    assert 'line 3, column "end": the time is a placeholder' in refusal(tmp_path, log)


@pytest.mark.parametrize("zero", [0, 1, datetime(1970, 1, 1)])
def test_a_placeholder_in_a_workbook_is_named(tmp_path, zero):
    rows = [[datetime(2025, 6, day, 9), datetime(2025, 6, day, 10), 1] for day in (3, 20)]
    book = saved(["arrival", "end", "value"], *rows, [rows[0][0], zero, 1], formats={"B": "d/m/yy"})
    assert 'line 4, column "end"' in refusal(tmp_path, book)


@pytest.mark.parametrize(
    ("rows", "options", "count"),
    [
        ("1970-01-01T00:00,1h 1970-01-01T05:00,1h 1970-01-09T00:00,1h", {}, 3),
        ("1970-01-01,1h 1985-06-01,1h 2025-06-01,1h", {}, 3),
        ("0,1s 400000000,1s 2500000000,1s", {}, 3),
        ("0,1s 1750000000,1s 1750000001,1s", {"arrival_unit": "ns"}, 3),
        (f"{REAL} 1970-01-01T00:00Z,1h", {"start": "1970-01-01T00:00Z"}, 4),
        (f"{REAL} 1970-01-01T00:00Z,1h", {"start": "2025-06-01T00:00Z"}, 3),
    ],
)
def test_such_a_date_can_be_meant_or_lie_outside_the_horizon(tmp_path, rows, options, count):
    options = {"arrival_unit": "s"} | options
    assert len(rows_of(imported(tmp_path, log_of(rows), **BY_DURATION, **options))) == count


@pytest.mark.parametrize(
    "arrivals",
    [
        (datetime(2025, 10, 4), datetime(2025, 12, 4), "13/04/2025", "15/04/2025"),
        (datetime(2025, 10, 4), datetime(2025, 12, 4), "04/13/2025", "4/15/25"),
        (datetime(2025, 1, 1), datetime(2025, 10, 4), "31.12.2025", "15.04.2025"),
    ],
)
@pytest.mark.parametrize("options", [{}, {"skip_invalid": True}, {"date_order": "dmy"}])
def test_dates_that_a_spreadsheet_half_converted_stop_the_import(tmp_path, arrivals, options):
    book = saved(["arrival", "value"], *([each, 1] for each in arrivals))
    text = "arrival,value\n" + "".join(f"{each},1\n" for each in arrivals)
    for log in (book, text):
        message = refusal(tmp_path, log, length="1h", **options)
        assert '"2025-10-04" may be 2025-04-10' in message
        assert "swapped day and month" in message


@pytest.mark.parametrize(
    ("first", "days"), [(datetime(2025, 4, 10), 5), (datetime(2025, 4, 4), 11)]
)
def test_dates_beside_text_are_kept_if_they_fit_it(tmp_path, first, days):
    book = saved(["arrival", "value"], [first, 1], ["15/04/2025", 1])
    assert imported(tmp_path, book, length="1h").instance.clock.span == days * 24 * HOUR


@pytest.mark.parametrize(
    ("times", "step"),
    [
        ("1.75003E+12 1.75003E+12 1.7501E+12", "10,000 s"),
        ('"1,75003E+12" "1,75004E+12"', "10,000 s"),
        ("1.750031e+09 1.750052e+09", "1,000 s"),
        ("1.75003E+18 1.75004E+18", "10,000 s"),
        ("1750030000000 1750030000000 1750040000000", "10,000 s"),
        ("2.34567E+07 2.34599E+07", "100,"),
        ("1.750031234000000000e+09 1.750052000000000000e+09", None),
        ("1e3 2.5e3", None),
    ],
)
def test_times_that_lost_digits_are_noted(tmp_path, times, step):
    notes = " ".join(imported(tmp_path, log_of(times, "arrival"), length="1").notes)
    assert f"rounded to {step}" in notes if step else "rounded" not in notes


@pytest.mark.parametrize(
    ("log", "options", "seconds"),
    [
        (log_of("2025-06-03,22:30,00:45 2025-06-09,9:00,10:00", "day,start,stop"), {}, 8100),
        (log_of("2025-06-03,2pm,11am 2025-06-09,9am,10am", "day,start,stop"), {}, 21 * HOUR),
        (log_of("2025-06-03,23:00,0:00 2025-06-09,9:00,10:00", "day,start,stop"), {}, HOUR),
        (
            log_of("2025-06-03,2230,45 2025-06-09,900,1000", "day,start,stop"),
            {"arrival_unit": "hhmm"},
            8100,
        ),
        (
            log_of("2025-03-29,22:00,06:00 2025-04-09,9:00,10:00", "day,start,stop"),
            {"timezone": "Europe/Berlin"},
            7 * HOUR,
        ),
        (
            log_of("2025-03-30,22:30,02:30 2025-04-09,9:00,10:00", "day,start,stop"),
            {"timezone": "Europe/Berlin"},
            4 * HOUR,
        ),
        (
            log_of("2025-06-03T22:30,00:45 2025-06-09T09:00,10:00", "start,stop"),
            {"arrival": "start", "end": "stop"},
            8100,
        ),
        (
            log_of("22:30,00:45 25:30,26:30", "start,stop"),
            {"arrival": "start", "end": "stop"},
            8100,
        ),
        (
            saved(
                ["day", "start", "stop", "value"],
                [datetime(2025, 6, 3), time(22, 30), time(0, 45), 1],
                [datetime(2025, 6, 9), time(9), time(10), 1],
            ),
            {},
            8100,
        ),
    ],
    ids=lambda each: "workbook" if isinstance(each, bytes) else None,
)
def test_an_end_without_a_date_of_its_own_can_be_past_midnight(tmp_path, log, options, seconds):
    found = imported(
        tmp_path, log, **{"arrival": ["day", "start"], "end": ["day", "stop"]} | options
    )
    assert durations_of(found) == [seconds, HOUR]
    assert "past midnight, a day later: 1, the first on line 2" in found.notes[0]


def test_other_early_ends_are_not_moved(tmp_path):
    dated = log_of("2025-06-03T22:30,2025-06-03T00:45 2025-06-09T09:00,2025-06-09T10:00", WITH_ENDS)
    assert "no positive duration" in refusal(tmp_path, dated)
    assert "no positive duration" in refusal(tmp_path, log_of("9:00,8:59 15:00,16:00", WITH_ENDS))
    westward = log_of("14:00+01:00,12:00-05:00 23:00+01:00,24:00+01:00", WITH_ENDS)
    assert durations_of(imported(tmp_path, westward)) == [4 * HOUR, HOUR]


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ("23:40:00,24:20:00 25:10:00,25:50:00", {}),
        ("23:40,24:20 25:10,25:50", {}),
        ("99:40:00,100:20:00 101:10:00,101:50:00", {}),
        ("2025-06-30T23:40,2025-06-30T24:20 2025-07-01T01:10,2025-06-30T25:50", {}),
        ("2340,2420 2510,2550", {"arrival_unit": "hhmm"}),
    ],
)
def test_a_timetable_runs_past_24_hours(tmp_path, rows, options):
    found = imported(tmp_path, log_of(rows, WITH_ENDS), **options)
    assert rows_of(found) == [(0, 2400, 1), (5400, 2400, 1)]


def test_a_time_past_24_hours_has_the_offset_of_the_next_day(tmp_path):
    log = log_of("2025-03-29T23:00,2025-03-29T28:00 2025-04-02T09:00,2025-04-02T10:00", WITH_ENDS)
    assert durations_of(imported(tmp_path, log, timezone="Europe/Berlin")) == [4 * HOUR, HOUR]


@pytest.mark.parametrize("arrival", ["2025-06-03T48:00", "9999-12-31T25:00", "2025-06-03T13:00PM"])
def test_other_hours_are_invalid(tmp_path, arrival):
    log = log_of(f"{arrival} 2025-06-09", "arrival")
    assert "line 2" in refusal(tmp_path, log, length="1h", until="2025-07-01")


def zoned(january, july):
    return f"arrival,value\nWed Jan 15 09:00:00 {january} 2025,1\nJul 15 2025 9:00 {july},1\n"


@pytest.mark.parametrize(
    ("names", "zone", "offsets"),
    [
        ("SGT SGT", "Asia/Singapore", "+08:00 +08:00"),
        ("NPT NPT", "Asia/Kathmandu", "+05:45 +05:45"),
        ("GST GST", "Asia/Dubai", "+04:00 +04:00"),
        ("BST BST", "Asia/Dhaka", "+06:00 +06:00"),
        ("PHT PHT", "Asia/Manila", "+08:00 +08:00"),
        ("WITA WITA", "Asia/Makassar", "+08:00 +08:00"),
        ("CLST CLT", "America/Santiago", "-03:00 -04:00"),
        ("MEZ MESZ", "Europe/Berlin", "+01:00 +02:00"),
        ("ET ET", "America/New_York", "-05:00 -04:00"),
        ("CST CST", "+08:00", "+08:00 +08:00"),
    ],
)
def test_an_abbreviation_is_read_in_the_zone_given(tmp_path, names, zone, offsets):
    clock = imported(tmp_path, zoned(*names.split()), length="1h", timezone=zone).instance.clock
    assert [clock.reading(t)[11:] for t in (0, 1)] == [f"09:00:00{o}" for o in offsets.split()]


@pytest.mark.parametrize(("names", "zone"), [("GST NPT", "Asia/Dubai"), ("GST GST", "UTC")])
def test_an_abbreviation_that_cannot_be_of_that_zone_stops_the_import(tmp_path, names, zone):
    assert f"does not fit {zone}" in refusal(
        tmp_path, zoned(*names.split()), length="1h", timezone=zone
    )


@pytest.mark.parametrize(
    ("durations", "unit", "seconds"),
    [
        ("42.50 1:10.25 55.00", "s", "42.5 70.25 55"),
        ("42 1:10 1:00:05", "s", "42 70 3605"),
        ("0:42.50 1:10.25", None, "42.5 70.25"),
        ("0130 2:15", "hhmm", "5400 8100"),
        ("P0Y0M0DT1H30M0S P0Y0M0DT0H20M0S", None, "5400 1200"),
        ("P0YT1H P0MT1M P00Y00M1D P0Y0M0W0DT0.5S", None, "3600 60 86400 0.5"),
        ("0_years_0_mons_0_days_1_hours_30_mins_0.0_secs 0y_0m_1d_0H_2M_0S", None, "5400 86520"),
    ],
)
def test_forms_of_a_duration(tmp_path, durations, unit, seconds):
    rows = " ".join(f"2025-06-{2 * n + 1:02},{each}" for n, each in enumerate(durations.split()))
    found = imported(tmp_path, log_of(rows).replace("_", " "), duration_unit=unit, **BY_DURATION)
    assert (durations_of(found), found.notes) == ([*map(Fraction, seconds.split())], ())


@pytest.mark.parametrize("length", ["P0Y1M0D", "P1Y0M", "P10Y", "P0.5Y", "0 years 2 mons"])
def test_months_that_are_not_zero_are_still_refused(tmp_path, length):
    assert "no fixed length" in refusal(tmp_path, log_of(REAL), length=length)


def test_a_unit_that_reads_two_forms_differently_is_noted(tmp_path):
    log = log_of("2025-06-01,45 2025-06-02,1:10")
    found = imported(tmp_path, log, duration_unit="min", **BY_DURATION)
    assert essence(found) == essence(
        imported(tmp_path, log_of("2025-06-01,45min 2025-06-02,70s"), **BY_DURATION)
    )
    assert "as min and as min:s" in found.notes[0]
