"""Headers, row names, comments, spaces, and columns by number or in parts."""

import json
from datetime import date, time
from decimal import Decimal

import numpy as np
import pytest

from tempsec_ref import optimum
from tests.importer.logs import imported, refusal, rows_of, saved
from tests.support import tempsec

JOBS = [(0, 40, 6), (25, 10, 9), (300, 20, 3)]
BY_NAME = {"duration": "duration"}
BY_NUMBER = {"arrival": "2", "duration": "3", "value": "4"}
TRACE = "1 0 40 6 -1\n2 25 10 9 -1\n3 300 20 3 -1\n"
HEADER = "job arrival duration value user\n"


@pytest.mark.parametrize(
    "log",
    [
        TRACE,
        *(TRACE.replace(" ", mark) for mark in (",", ";", "\t", "|", ", ", "   ", " \t")),
        '; Site: "Far, far; away\n;\n; 2 3 4 5 6\n' + TRACE,
        "; one\n; two\n" + TRACE.replace(" ", ";"),
        "% id, arrival, value\n" + TRACE.replace(" ", ","),
        "// one\n" * 300 + TRACE,
        TRACE.replace("\n2", "\n#9 100 5 5 -1\n\n  2").replace("\n", " \r\n"),
        TRACE.replace("-1", '"two words"'),
        "Jobs of the week\n" + TRACE,
        HEADER + TRACE,
        (HEADER + TRACE).replace(" ", ","),
        "\t".join(["", "0", "40", "6\n", "25", "10", "9\n", "300", "20", "3\n"]),
        saved(*(line.split() for line in TRACE.splitlines())),
    ],
    ids=lambda log: repr(log[:24]) if isinstance(log, str) else "workbook",
)
def test_columns_by_number(tmp_path, log):
    assert rows_of(imported(tmp_path, log, **BY_NUMBER)) == JOBS


@pytest.mark.parametrize(
    "log",
    [
        HEADER + TRACE,
        f"# The arrival and the duration of each job, with its value\n{HEADER}{TRACE}# end\n",
        f"# {HEADER}{TRACE}",
        f"{HEADER}# paused, 1, 2, 3, 4\n{TRACE}".replace(" ", ",").replace("#,", "# "),
        "# id arrival duration value\n" + (HEADER + TRACE).replace(" ", ","),
    ],
)
def test_names_among_spaces_and_comments(tmp_path, log):
    assert rows_of(imported(tmp_path, log, **BY_NAME)) == JOBS
    assert rows_of(imported(tmp_path, log, duration="3", value="4")) == JOBS


def test_a_name_comes_before_a_number(tmp_path):
    pandas = imported(
        tmp_path,
        "0,1,2,3\n" + TRACE.replace(" -1", "").replace(" ", ","),
        arrival="1",
        duration="2",
        value="3",
    )
    assert rows_of(pandas) == JOBS
    assert "--layout no-header" in pandas.notes[0]
    years = "2023,2024\n0,6\n25,9\n"
    found = imported(tmp_path, years, arrival="2023", value="2024", length="5")
    assert rows_of(found) == [(0, 5, 6), (25, 5, 9)]


def test_a_first_row_that_counts_is_noted_and_can_be_settled(tmp_path):
    log, columns = "1,2,3\n10,2,5\n20,2,7\n", {"arrival": 1, "duration": 2, "value": 3}
    assert "--layout header" in refusal(tmp_path, log, **columns)
    for layout, count in (("header", 2), ("no-header", 3)):
        found = imported(tmp_path, log, layout=layout, **columns)
        assert (len(found.instance.items), found.notes) == (count, ())
    found = imported(tmp_path, log.replace(",", " "), **columns)
    assert len(found.instance.items) == 3
    assert "--layout header" in found.notes[0]


@pytest.mark.parametrize(
    ("log", "options", "message"),
    [
        (TRACE.replace("25 ", ""), {}, "line 2: the row lacks a cell"),
        (TRACE.replace("25 ", "25 7 "), {}, "line 2: the row has more cells"),
        (TRACE.replace("0 40", "NA 40"), {}, "line 1, column 2: the value is missing"),
        (TRACE, {"value": "9"}, "by number from 1 to 5"),
        (TRACE, {"value": "0"}, "by number from 1 to 5"),
        (TRACE, {"value": "price"}, "by number"),
        (TRACE, {"value": "price", "layout": "no-header"}, "each column by number"),
        (TRACE, {"arrival": ["1", "2"]}, "line 1, column 1, column 2: this is neither"),
        (
            "a\t0\t\t6\t1\nb\t25\t\t9\t1\nc\t300\t20\t3\t1\n",
            {},
            "line 1, column 3: the cell is empty",
        ),
    ],
)
def test_cells_never_slip_into_another_column(tmp_path, log, options, message):
    assert message in refusal(tmp_path, log, **BY_NUMBER | options)


def test_an_id_may_start_with_a_hash(tmp_path):
    log = "id,arrival,value\n#1001,0,6\n#1002,25,9\n"
    found = imported(tmp_path, log, length="5")
    assert ([item.id for item in found.instance.items], found.notes) == (["#1001", "#1002"], ())
    assert "If it is a comment" in imported(tmp_path, f"{log}x,30,1", length="5").notes[0]
    assert "1 comment lines" in imported(tmp_path, f"{log}# x,30,1", length="5").notes[0]


def r_table(names, last, *, mark="\t", quote='"'):
    titles = [f"{quote}{title}{quote}" for title in ("value", "arrival", "duration", "note")]
    rows = [
        [f"{quote}{name}{quote}", value, arrival, duration, last]
        for name, (arrival, duration, value) in zip(names, JOBS, strict=True)
    ]
    return "\n".join(mark.join(map(str, row)) for row in (titles, *rows))


@pytest.mark.parametrize(
    "log",
    [
        *(r_table("123", last, mark=mark) for last in ("", 7) for mark in "\t,;"),
        r_table("123", "NA", mark=" "),
        r_table("831", ""),
        r_table("123", "").rstrip(),
        r_table("xyz", 7),
        r_table("xyz", 7, quote=""),
        r_table("123", 7, quote=""),
        r_table("012", 7, mark="  ", quote=""),
    ],
)
def test_row_names_are_no_column(tmp_path, log):
    found = imported(tmp_path, log, **BY_NAME)
    assert (rows_of(found), optimum(found.instance).optimum.lower) == (JOBS, 18)
    assert "--layout header" in found.notes[0]


@pytest.mark.parametrize("log", [r_table("123", "", quote=""), r_table("831", 7, quote="")])
def test_row_names_that_could_be_data_are_asked_about(tmp_path, log):
    assert "--layout row-names" in refusal(tmp_path, log, skip_invalid=True, **BY_NAME)
    assert rows_of(imported(tmp_path, log, layout="row-names", **BY_NAME)) == JOBS
    as_data = imported(tmp_path, log, layout="header", length="1")
    assert [item.value for item in as_data.instance.items] != [6, 9, 3]


@pytest.mark.parametrize(
    "log",
    [
        "id,arrival,duration,value\n1,0,40,6,500\n2,25,10,9,250\n",
        "id arrival duration value\n1 2024-03-01 09:00 1h 6\n2 2024-03-02 10:00 1h 9\n",
    ],
)
def test_a_split_cell_is_not_taken_for_a_row_name(tmp_path, log):
    assert "put it in quotes" in refusal(tmp_path, log, id="id", **BY_NAME)


@pytest.mark.parametrize(
    ("first", "second", "options"),
    [
        ("2024,2,28,9,30", "2024,3,1,9,30", {}),
        ("2024.0,2.0,28.0", "2024.0,3.0,1.0", {}),
        ("2024,February,28", "2024,March,1", {}),
        ("28,2,2024", "1,3,2024", {}),
        ("24,2,28", "24,3,1", {"date_order": "ymd"}),
        ("2024,2,28,9:30 AM", "2024,3,1,09:30:00", {}),
        ("2024,2,28,5", "2024,3,1,0005", {"arrival_unit": "hhmm"}),
        ("2024-02-28,09:30", "2024-03-01,09:30", {}),
        ("28.02.2024 00:00,9", "01.03.2024 00:00,09", {}),
        ("20240228,9,30,0", "20240301,9,30,0", {}),
        ("2/28/2024,9:30,PM", "3/1/2024,9:30,PM", {}),
        ("2024-02-28,09:30,+01:00", "2024-03-01,08:30,Z", {}),
        ("09:30,2024-02-28", "09:30,2024-03-01", {}),
    ],
)
def test_a_date_in_several_columns(tmp_path, first, second, options):
    names = list("abcdef"[: first.count(",") + 1])
    log = f"{','.join(names)},value\n{first},1\n{second},2\n"
    found = imported(tmp_path, log, arrival=names, length="1h", **options)
    assert rows_of(found) == [(0, 3600, 1), (2 * 86400, 3600, 2)]
    assert "2024-02-28" in found.instance.clock.reading(0)


def test_a_workbook_has_its_date_and_times_apart(tmp_path):
    book = saved(
        ["day", "in", "out", "value"],
        [date(2024, 3, 1), time(9), time(9, 20), 1],
        [date(2024, 3, 2), time(10), time(11), 2],
    )
    found = imported(tmp_path, book, arrival=["day", "in"], end=["day", "out"])
    assert rows_of(found) == [(0, 1200, 1), (90_000, 3600, 2)]


STAYS = "y,m,d,weekend,week,price,tax\n2025,1,9,2,1,50,1\n2025,1,12,0,4,70,1\n2025,2,9,1,0,30,1\n"
PARTS = ["--arrival", "y", "--arrival", "m", "--arrival", "d", "--duration-unit", "d"]
FLAGS = [*PARTS, "--duration", "weekend", "--duration", "week", "--value", "price", "--capacity", 1]


def test_repeated_flags_join_a_date_and_add_up_a_duration():
    outcome = tempsec("import", "-", *FLAGS, stdin=STAYS)
    durations = [item["duration"] for item in json.loads(outcome.stdout)["items"]]
    assert durations == ["3/31", "4/31", "1/31"]


@pytest.mark.parametrize(
    ("log", "more", "message"),
    [
        (STAYS, ["--value", "tax"], "--value is given more than once"),
        (STAYS, ["--id", "y", "--id", "m"], "--id is given more than once"),
        (STAYS, ["--duration-unit", "h"], "--duration-unit is given more than once"),
        (STAYS, ["--arrival-unit", "week"], "is not a unit"),
        (STAYS, ["--duration", "week"], "repeated"),
        (STAYS.replace("2,1,50", "2,-1,50"), [], "no positive duration"),
        (STAYS.replace("2,1,50", "0,0,50"), [], "no positive duration"),
        (STAYS.replace("2,1,50", "2,,50"), [], "empty"),
        (STAYS.replace("1,9", "NA,9"), [], "missing"),
        (STAYS.replace("2,9", "2,30"), [], "not a date"),
    ],
)
def test_bad_parts_and_other_repeats_are_refused(log, more, message):
    outcome = tempsec("import", "-", *FLAGS, *more, stdin=log)
    assert (outcome.exit_code, message in outcome.stderr) == (2, True)


def test_the_earlier_log_is_not_written_over(tmp_path):
    (earlier := tmp_path / "earlier.csv").write_text(STAYS)
    outcome = tempsec("import", "-", *FLAGS, "--cdf-from", earlier, "-o", earlier, stdin=STAYS)
    assert (outcome.exit_code, earlier.read_text()) == (2, STAYS)
    assert (
        "arrival_cdf" in tempsec("import", "-", *FLAGS, "--cdf-from", earlier, stdin=STAYS).stdout
    )


def test_options_take_any_kind_of_number(tmp_path):
    numbers = {
        "length": Decimal("2.5"),
        "start": 0,
        "until": np.float32(25),
        "capacity": np.int8(1),
    }
    found = imported(
        tmp_path, TRACE, arrival=np.int64(2), value=4, skip_invalid=np.True_, **numbers
    )
    assert rows_of(found) == [(0, 2.5, 6), (25, 2.5, 9)]
