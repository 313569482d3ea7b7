import io
import zipfile
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tempsec_ref import InputError, explain, optimum, run
from tests.importer.logs import CLEAN, essence, imported, refusal

NUMBERS = "arrival,duration,value,cpu,cost\n0.25,0.5,7,1,4\n0.75,0.25,9,2,0\n"


@pytest.mark.parametrize(
    ("row", "place", "cause"),
    [
        ("x,2024-03-06 10:00,2024-03-06 11:00,", ', column "value"', "empty"),
        ("x,2024-03-06 10:00,2024-03-06 11:00,NA", ', column "value"', "missing"),
        ("x,2024-03-06 10:00,2024-03-06 11:00,-1", ', column "value"', "negative"),
        ("x,2024-03-06 10:00,2024-03-06 11:00,1e999999999", ', column "value"', "limit"),
        ("x,2024-03-06 10:00,2024-03-06 10:00,1", ', column "end"', "no positive duration"),
        ("x,2024-02-30 10:00,2024-03-06 11:00,1", ', column "arrival"', "not a date"),
        ("x,2024-03-06 10:00,2024-03-06 11:00,1,000", "", "more cells"),
        ("Total,2024-03-06 10:00,2024-03-06 11:00,4730.5", "", "total"),
    ],
)
def test_an_invalid_row_stops_the_import_or_is_counted(tmp_path, row, place, cause):
    message = refusal(tmp_path, f"{CLEAN}\n{row}\n")
    assert all(part in message for part in (f"line 6{place}:", cause, "--skip-invalid"))
    found = imported(tmp_path, f"{CLEAN}\n{row}\n", skip_invalid=True)
    assert essence(found) == essence(imported(tmp_path, CLEAN))
    assert all(part in found.notes[0] for part in ("Skipped 1 of 4", cause, "line 6"))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (CLEAN, {"value": "fare"}, 'The columns are "id", "arrival", "end", "value"'),
        (CLEAN, {"length": "13d"}, "longer than the horizon"),
        (CLEAN.replace("2024-03-14", "2024-04-14"), {}, "line 4: the duration"),
        (CLEAN.replace("007", "c"), {}, "also on line 3"),
        (CLEAN.replace("007", '"007'), {}, "line 3: a quote is opened"),
        (CLEAN.replace("007", "0\x007"), {}, 'line 3: "\\x00" is not text'),
        (CLEAN.replace("80", "$80").replace("3400", "€3400"), {}, "currencies"),
        (CLEAN, {"start": "2025-01-01"}, "no data rows"),
        (CLEAN, {"as_is": True}, "outside [0, 1]"),
        (CLEAN, {"end": "end", "length": "1h"}, "cannot be used with"),
        ('arrival,value,note\n0,1,"a\n1,2,b\n2,3,"c"\n', {"length": "1"}, "looks like another row"),
        ("arrival,value,note\n0,1,150.00,\n9,2,\n", {"length": "1"}, "more cells"),
        ("arrival,value\n3/1,1\n3/13,1\n", {"length": "1"}, "seems meant as a date"),
        ("arrival,value\n240131,1\n240201,1", {"length": "1", "date_order": "ymd"}, "as a date"),
        ("arrival,value\nnoon,1\n", {"length": "1"}, "neither a number nor a date"),
        (CLEAN, {"start": "2024-03-01T00:00+09:00"}, "--timezone"),
        (CLEAN, {"demand": {"value": 9}, "budget": {"value": 9}}, "both name"),
        ('{\n  "arrival": 1\n}\n', {}, "jq -c"),
        ("arrival,end,value\n1700000000,1h,1\n1700009000,5,1", {"duration": "end"}, "only some"),
        (CLEAN[:21], {}, "no data rows"),
        ("", {}, "empty"),
        ('# log\n{"arrival": 1, "value": 1}\n', {"length": "1"}, "line 1: the line is not one"),
        ('{"arrival": 1, "arrival": 2, "value": 1}\n', {"length": "1"}, "repeated"),
        (b"PK\x03\x04 and no more", {}, "not a whole xlsx"),
        (b"\x1f\x8b\x08", {}, "gzip"),
    ],
)
def test_a_bad_log_is_refused_with_its_cause(tmp_path, content, options, message):
    assert message in refusal(tmp_path, content, **options)


def test_a_workbook_that_expands_too_far_is_refused_unread(tmp_path):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(20 * 2**20))
    assert "expands beyond the limit" in refusal(tmp_path, content.getvalue())


def test_the_horizon_can_be_set(tmp_path):
    def arrivals(**options):
        found = imported(tmp_path, NUMBERS, duration="duration", **options)
        return [(item.id, item.arrival) for item in found.instance.items]

    assert arrivals() == [("1", 0), ("2", 1)]
    assert arrivals(as_is=True) == [("1", Fraction(1, 4)), ("2", Fraction(3, 4))]
    assert arrivals(start="0.5", until="1.5") == [("2", Fraction(1, 4))]


def test_the_flags_choose_the_problem(tmp_path):
    alike = imported(tmp_path, NUMBERS, length="0.1", constant_value=3).instance
    assert (alike.problem, alike.gamma, alike.items[0].value) == ("identical", Fraction(1, 5), 3)
    packed = imported(
        tmp_path, NUMBERS, length="0.1", demand={"cpu": 8}, budget={"cost": 5}
    ).instance
    assert (packed.capacities, packed.budgets) == ({"cpu": 8}, {"cost": 5})
    assert packed.items[0].demand == {"cpu": 1, "cost": 4}


def test_the_unit_of_bare_durations_is_stated_where_it_may_surprise(tmp_path):
    log = "arrival,duration,value\n1709283600000,90,1\n1709383600000,30,1\n"
    assert "counted in ms" in imported(tmp_path, log, duration="duration").notes[0]


def test_explanations_show_the_time_of_the_log(tmp_path):
    instance = imported(tmp_path, CLEAN).instance
    assert "arrives at 2024-03-05 11:15:00" in explain(instance, run(instance), "007")


@pytest.mark.parametrize(
    ("times", "options", "shown"),
    [
        (("09:00", "13:30"), {}, "13:30:00"),
        (
            ("2024-03-01 10:00", "2024-04-16 10:00"),
            {"timezone": "Europe/Berlin"},
            "2024-04-16 10:00:00+02:00",
        ),
        (("2024-03-01T10:00-05:00", "2024-03-02T10:00-05:00"), {}, "2024-03-02 10:00:00-05:00"),
    ],
)
def test_the_clock_leads_back_to_what_was_written(tmp_path, times, options, shown):
    log = "arrival,value\n{},1\n{},1\n".format(*times)
    assert imported(tmp_path, log, length="1h", **options).instance.clock.reading(1) == shown


def test_times_that_pass_midnight_are_noted(tmp_path):
    assert "one day" in imported(tmp_path, "arrival,value\n23:30,1\n00:30,1", length="1h").notes[0]


def test_an_item_named_total_is_kept_unless_it_is_one(tmp_path):
    assert len(imported(tmp_path, CLEAN.replace("c,", "Total,")).instance.items) == 3


def test_one_long_early_item_can_take_the_slot_for_good(tmp_path):
    log = "arrival,duration,value\n1,999,1\n" + "".join(f"{t},1,2\n" for t in range(100, 1000, 2))
    instance = imported(
        tmp_path, log, duration="duration", start=0, until=1000, capacity=1
    ).instance
    assert (run(instance).value, optimum(instance).optimum.lower) == (1, 900)


def test_a_rush_is_noted_and_can_be_fitted(tmp_path):
    def log(times):
        return "arrival,value\n" + "".join(f"{time},1\n" for time in times)

    rush = log([*range(100), *range(100, 1001, 9)])
    assert imported(tmp_path, log(range(200)), length="1").notes == ()
    assert "far from uniform" in imported(tmp_path, rush, length="1").notes[0]
    (tmp_path / "earlier").write_text(rush.replace("value", "value,id"))  # only arrivals count
    fitted = imported(tmp_path, log(range(9)), length="1", cdf_from=str(tmp_path / "earlier"))
    assert Fraction("0.49") < fitted.instance.elapsed(Fraction(1, 10)) < Fraction("0.51")


PIECES = st.sampled_from(
    [*'019,;.:-/+eTZ" \n\t{}[]$€é\0#', "PM", "Mar", "9999", "0001", "min", "24:00"]
)
SETTINGS = [
    {},
    {"skip_invalid": True},
    {"duration": "end"},
    {"timezone": "CET"},
    {"arrival": "2", "end": "3", "value": "4"},
    {"arrival": ["2", "3"], "length": "1h", "constant_value": 1, "arrival_unit": "hhmm"},
    {"arrival": "1", "length": "1", "value": "2", "layout": "header", "skip_invalid": True},
    {"layout": "row-names"},
]


@given(
    noise=st.binary(max_size=40) | st.lists(PIECES, max_size=6).map(lambda p: "".join(p).encode()),
    start=st.integers(0, len(CLEAN)),
    cut=st.integers(0, 20),
    options=st.sampled_from(SETTINGS),
)
@settings(max_examples=500)
def test_any_bytes_give_an_instance_or_a_clear_error(tmp_path_factory, noise, start, cut, options):
    folder, clean = tmp_path_factory.getbasetemp(), CLEAN.encode()
    for content in (noise, clean[:start] + noise + clean[start + cut :]):
        try:
            outcome = len(imported(folder, content, **options).instance.items) > 0
        except InputError as error:
            outcome = str(error).startswith((str(folder), "--length"))
        assert outcome
