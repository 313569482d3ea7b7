"""The closing line, and advice that is safe to follow."""

import json
import re
import shlex

import pytest

from tests.importer.logs import CLEAN, imported, log_of, saved
from tests.support import ROOT, tempsec


@pytest.mark.parametrize("flags", [[], ["--json"], ["-o", "out.json"], ["-o", "-", "--json"]])
def test_an_import_ends_with_what_it_read(tmp_path, monkeypatch, flags):
    monkeypatch.chdir(tmp_path)
    command = ["import", "-", "--end", "end", "--capacity", 1, "--skip-invalid", *flags]
    outcome = tempsec(*command, stdin=f"{CLEAN}d,,,\n")
    assert outcome.stderr.splitlines()[-1] == (
        "Read 3 rows. Arrivals: first 2024-03-01 09:00:00, last 2024-03-13 21:00:00. "
        "Durations: shortest 45min, middle 1h 30min, longest 12h."
    )
    assert "Read 3" not in outcome.stdout


@pytest.mark.parametrize(("unit", "shown"), [(None, ""), ("min", " min")])
def test_the_closing_line_has_the_rows_kept_and_not_the_horizon(tmp_path, unit, shown):
    log = log_of("70,4 -3,9 20.5,1 30,2 40,3")
    found = imported(tmp_path, log, duration="duration", start=0, until=99, arrival_unit=unit)
    assert found.summary == (
        "Read 4 rows. Arrivals: first 20.5, last 70. "
        f"Durations: shortest 1{shown}, middle 2{shown}, longest 4{shown}."
    )


def test_the_manual_shows_the_real_closing_line():
    page = (ROOT / "docs" / "importing.md").read_text("utf-8")
    log, flags = re.search(r"(?s)<<'END'\n(.*?)END\ntempsec import \S+ (.*?) -o", page).groups()
    assert f"```text\n{tempsec('import', '-', *flags.split(), stdin=log).stderr}```" in page


def said(log, flags):
    return tempsec("import", "-", "--capacity", 1, *flags.split(), stdin=log).stderr


ENDS = "arrival,end"


@pytest.mark.parametrize(
    ("log", "flags", "cause"),
    [
        (log_of("2025-06-01T09:00NPT,1h"), "--timezone Europe/Rome", "does not fit"),
        (log_of("2025-06-01,1:30"), "--duration-unit ms", "all three"),
        (log_of("2025-06-01,6M"), "--duration-unit s", "months"),
        (log_of("13/06/25,1h 14/06/25,1h"), "--date-order dmy", "two digits"),
        (log_of("01/06/2025,1h 02/06/2025,1h 13/06/2025,1h"), "--date-order mdy", "another order"),
        (log_of('0,1 5,1 9,"1,5"'), "--decimal point", "other mark"),
        (log_of('0,1.5 9,"1,5"'), "", "one mark"),
        (log_of("13/06/2025,1h 06/14/2025,1h"), "", "one order"),
        (log_of("0,0.1 1,0.1 7,0.1"), "--as-is", "outside [0, 1]"),
        (log_of("0,1 9,1"), "--value price", "no column"),
        (log_of("0,1 9,1"), "--id duration", "also on line 2"),
        (log_of("1.Mär.2025,1h 2.Mär.2025,1h"), "", "2 of 2 rows are invalid"),
        (log_of("1.75003E+12,1s 1.75003E+12,2s"), "", "rounded"),
        (log_of("1.75003E+9,1.75003E+9 1.7501E+9,1.7502E+9", ENDS), "--end end", "rounded"),
        (log_of("2025-06-01,2025-06-02 2025-06-09,2080-05-05", ENDS), "--end end", "line 3"),
        (log_of("1750000000,60 1750009000,4294967295"), "", "line 3"),
        (saved(["arrival"]), "--sheet March", 'has "Sheet"'),
    ],
    ids=lambda each: "workbook" if isinstance(each, bytes) else None,
)
def test_no_flag_is_advised_that_was_given_or_would_hide_the_cause(log, flags, cause):
    message = said(log, flags)
    assert cause in message
    assert not {*re.findall("(?<!out )--[a-z-]+", message)} & {
        *flags.split(),
        *("--skip-invalid", "--until", "--decimal", "--date-order"),
    }


@pytest.mark.parametrize(
    ("rows", "advice", "longest"),
    [
        ("2025-06-01,42.50 2025-06-02,1:10.25", "--duration-unit s", "1min 10.25s"),
        ("2025-06-01,1:10 2025-06-02,42", "--duration-unit s", "1min 10s"),
        ("0005,1h 093000,1h 143000,1h", "--arrival-unit hhmmss", "1h"),
    ],
)
def test_advice_fits_the_whole_column(rows, advice, longest):
    assert re.findall("--[a-z]+-unit [a-z]+", said(log_of(rows), ""))[:1] == [advice]
    assert said(log_of(rows), advice).endswith(f"longest {longest}.\n")


JOBS = "arrival,duration,end,value,gpus\n0,2,2,5,1\n4,1,5,6,8\n8,4,12,7,2\n"


@pytest.mark.parametrize("timing", [[], ["--duration", "duration"], ["--end", "end"]])
def test_jobs_keep_both_their_size_and_their_length(timing):
    document = json.loads(tempsec("import", "-", "--demand", "gpus=8", *timing, stdin=JOBS).stdout)
    assert (document["problem"], document["gamma"]) == ("packing", "1/2")
    found = [(item["demand"]["gpus"], item["duration"]) for item in document["items"]]
    assert found == [("1", "1/4"), ("8", "1/8"), ("2", "1/2")]


def test_jobs_of_one_length_need_no_extension(tmp_path):
    instance = imported(
        tmp_path, log_of("0,2 8,2"), duration="duration", demand={"value": 8}
    ).instance
    assert [item.duration for item in instance.items] == [None, None]


@pytest.mark.parametrize("target", [None, "my jobs.json", "-jobs.json"])
def test_a_log_with_little_room_gets_a_command_that_works(tmp_path, monkeypatch, target):
    monkeypatch.chdir(tmp_path)
    flags = ["--demand", "gpus=8", *(["-o", target] if target else [])]
    outcome = tempsec("import", "-", *flags, stdin=JOBS)
    command = shlex.split(re.search("with: tempsec (.*)", outcome.stderr)[1])
    assert tempsec(*command, stdin=outcome.stdout).exit_code == 0
    assert "With ε below 1/B" in outcome.stderr
    assert tempsec(*command[:2], stdin=outcome.stdout).exit_code == 2
    assert "--epsilon" not in tempsec("import", "-", "--demand", "gpus=800", stdin=JOBS).stderr
