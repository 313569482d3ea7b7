"""JSON logs with lines that are no rows, and files that are no tables."""

import json
import shutil
import subprocess

import pytest

from tests.support import tempsec

ROWS = ['{"arrival": 0, "duration": 1, "value": 5}', '{"arrival": 9, "duration": 1, "value": 7}']
RECORDS = [json.loads(row) for row in ROWS]


def imported(text, *flags):
    return tempsec("import", "-", "--capacity", 1, *flags, stdin=text)


@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize(
    "line",
    [
        "worker restarted",
        "[INFO] ready, set; go",
        '{"arri',
        '"arrival": 3, "duration": 1, "value": 5}',
        '{"job": {"arrival": 3, "duration": 1, "value": 5}',
        '{"arrival": 3, "duration": 1, "value": 5, "value": 6}',
        "{",
    ],
)
def test_a_line_that_cannot_be_read_is_an_invalid_row(line, place):
    text = "\n".join([*ROWS[:place], line, *ROWS[place:]])
    refused, skipped = imported(text), imported(text, "--skip-invalid")
    assert (refused.exit_code, f"line {place + 1}" in refused.stderr) == (2, True)
    assert ("--skip-invalid" in refused.stderr, "tempsec import" in refused.stderr) == (True, False)
    assert "Skipped 1 of 3 rows" in skipped.stderr
    assert [item["value"] for item in json.loads(skipped.stdout)["items"]] == ["5", "7"]


def test_a_prefix_and_a_repeated_key_that_is_not_read_change_nothing():
    logged = "".join(f'12:00:00 app[1]: {{"name": "a", "name": "b", {row[1:]}\n' for row in ROWS)
    assert imported(logged).stdout == imported("\n".join(ROWS)).stdout != ""


def test_a_table_whose_last_column_is_json_stays_a_table():
    text = 'arrival\tduration\tvalue\traw\n0\t1\t5\t{"value": 1}\n9\t1\t7\t{"value": 1}\n'
    assert imported(text).stdout == imported("\n".join(ROWS)).stdout


@pytest.mark.skipif(not shutil.which("jq"), reason="jq is not installed")
@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"count": 2, "jobs": RECORDS}, indent=2),
        json.dumps({"tags": [1], "the data": {"jobs": RECORDS}}),
        "\n".join(json.dumps({**each, "steps": [{"a": 1}]}, indent=1) for each in RECORDS),
    ],
    ids=["wrapped", "wrapped on one line", "indented"],
)
def test_the_filter_that_is_advised_gives_the_rows(text):
    command = imported(text, "--skip-invalid").stderr.splitlines()[-1]
    rows = subprocess.run(
        ["sh", "-c", command], input=text, capture_output=True, text=True, check=True
    )
    assert imported(rows.stdout).stdout == imported("\n".join(ROWS)).stdout


@pytest.mark.parametrize(
    "text",
    [
        "BEGIN:VEVENT\nSUMMARY:A talk\nDTSTART;TZID=UTC:20240301T100000\nEND:VEVENT\n",
        "<jobs>\n<job>\n<from>1</from>\n</job>\n</jobs>\n",
    ],
)
def test_what_is_no_table_is_called_so(text):
    assert "this is no table. Export it as CSV, xlsx or JSON Lines" in imported(text).stderr


def test_an_amount_with_a_unit_is_told_that_units_are_not_read():
    assert "units are not read" in imported("arrival,duration,value\n0,1,4G\n9,1,500M\n").stderr
