"""Published results, reproduced from files that the project may not ship."""

import json
import re
from fractions import Fraction

import pytest

from tempsec_ref import load, optimum, run
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.relaxation import solve_relaxation
from tests.support import ROOT, lengths, outside, packing, tempsec, tempsec_json


@pytest.mark.parametrize("engine", ["online", "literal"])
def test_worked_cases(engine):
    answers = sorted(outside("cases").glob("*.expected.json"))
    assert answers
    for answer in answers:
        case, expected = (
            answer.with_name(answer.name.replace(".expected", "")),
            json.loads(answer.read_text()),
        )
        result, best = tempsec_json("run", case, "--engine", engine), optimum(load(case))
        assert tempsec("verify", case, answer).exit_code == 0
        keys = ("id", "tentative", "feasible", "accepted")
        assert expected == {
            "accepted": result["accepted"],
            "value": result["value"],
            "optimum": str(best.optimum.upper),
            "relaxation": str(best.relaxation.upper),
            "decisions": [{key: each[key] for key in keys} for each in result["decisions"]],
        }


def or_library(name):
    numbers = iter(outside(f"data/{name}").read_text().split())
    for _ in range(int(next(numbers))):
        width, depth, known = int(next(numbers)), int(next(numbers)), Fraction(next(numbers))
        values, *weights = ([next(numbers) for _ in range(width)] for _ in range(depth + 1))
        capacities = {str(row): next(numbers) for row in range(depth)}
        rows = [
            (values[j], 0, {str(row): weights[row][j] for row in range(depth)})
            for j in range(width)
        ]
        yield packing(*rows, gamma=1, capacities=capacities), known


@pytest.mark.slow
def test_the_seven_optima_of_mknap1():
    problems = list(or_library("mknap1.txt"))
    found = [optimum(instance).optimum for instance, _ in problems]
    assert len(problems) == 7
    assert [(each.lower, each.certified) for each in found] == [
        (known, True) for _, known in problems
    ]


def test_the_thirty_lp_optima_of_mknapcb1():
    published = re.findall(r"5\.100-\d\d\s+(\S+e\+\d+)", outside("data/mkcbres.txt").read_text())
    found = [
        solve_relaxation(each, Deadline.after(60))[0] for each, _ in or_library("mknapcb1.txt")
    ]
    assert len(published) == 30
    assert all(bounds.certified for bounds in found)
    assert [f"{float(bounds.lower):.10e}" for bounds in found] == published


@pytest.mark.parametrize(
    ("name", "known"), [("knapPI_1_1000_1000_1", 54503), ("knapPI_2_1000_1000_1", 9052)]
)
def test_pisingers_knapsacks(name, known):
    (size, capacity), *goods = (
        line.split() for line in outside(f"data/{name}").read_text().splitlines()
    )
    rows = [
        (value, 0, Fraction(2 * int(weight), int(capacity))) for value, weight in goods[: int(size)]
    ]
    bounds = optimum(lengths(*rows, gamma=1)).relaxation
    assert bounds.lower == bounds.upper == known


def documented(start):
    """Return the figures in the row of docs/importing.md that starts with these cells."""
    page = (ROOT / "docs" / "importing.md").read_text("utf-8")
    (row,) = re.findall(rf"(?m)^\| {re.escape(start)} \|(.*)\|$", page)
    return [Fraction(re.sub("[ ,*]", "", cell)) for cell in row.split("|")]


LOGS = {
    "taxis": "taxis.csv --arrival pickup --end dropoff --value fare --skip-invalid",
    "Azure": "azure_llm_code.csv --arrival timestamp --length 5s --value GeneratedTokens",
    "HPC2N": "hpc2n.swf --arrival 2 --duration 4 --value 5 --skip-invalid",
    "Philly": "philly.csv --id job_id --arrival submit_time --duration duration --value num_gpu",
}
DEMANDS = {"Philly": "num_gpu"}


def imported(log, capacity):
    name, *flags = LOGS[log].split()
    room = (
        ["--demand", f"{DEMANDS[log]}={capacity}"] if log in DEMANDS else ["--capacity", capacity]
    )
    return tempsec("import", outside(f"data/{name}"), *flags, *room).stdout


@pytest.mark.parametrize(
    ("log", "capacity"),
    [
        ("taxis", 2),
        ("HPC2N", 5),
        ("Philly", 8),
        *(
            pytest.param(*case, marks=pytest.mark.slow)
            for case in (("taxis", 1), ("Azure", 4), ("Azure", 100), ("Philly", 32))
        ),
    ],
)
def test_a_real_log_earns_what_the_manual_says(log, capacity):
    margin = ["--epsilon", 0] if log in DEMANDS else []
    result = tempsec_json("run", "-", "--compare", *margin, stdin=imported(log, capacity))
    best, first_come = (result["comparison"][key] for key in ("optimum", "first_come"))
    assert best["lower"] == best["upper"]
    found = [best["lower"], result["value"], first_come["value"]]
    assert [*map(Fraction, found)] == documented(f"{log} | {capacity}")


def test_the_manual_gives_the_figures_that_were_computed_apart_for_philly():
    page = outside("data/README.md").read_text("utf-8").partition("The Philly log")[2]
    known = re.findall(r"(?m)^\| (\d+) \| (\d+) \| (\d+) \| (\d+) \|$", page)
    assert len(known) == 2
    for capacity, *figures in known:
        assert documented(f"Philly | {capacity}") == [*map(int, figures)]


@pytest.mark.slow
def test_hpc2n_goes_through_with_its_processors_as_the_demand():
    name, *flags = LOGS["HPC2N"].split()
    instance = tempsec("import", outside(f"data/{name}"), *flags, "--demand", "5=240").stdout
    assert len({item["duration"] for item in json.loads(instance)["items"]}) > 1
    value = Fraction(tempsec_json("run", "-", "--epsilon", 0, stdin=instance)["value"])
    best = tempsec_json("optimum", "-", "--time-limit", 2, stdin=instance)["optimum"]
    assert 0 < max(value, Fraction(best["lower"])) <= Fraction(best["upper"])


@pytest.mark.slow
@pytest.mark.parametrize("capacity", [1, 2])
def test_a_large_alpha_ends_at_first_come_on_the_taxi_log(tmp_path, capacity):
    (tmp_path / "taxis.json").write_text(imported("taxis", capacity))
    instance = load(tmp_path / "taxis.json")
    assert (len(instance.items), instance.gamma) == (6427, Fraction(6460, 2679282))
    values = [run(instance.model_copy(update={"alpha": a})).value for a in ("1/2", 1, 2, 4)]
    assert [*values, values[-1] + instance.arrivals()[0].value] == documented(str(capacity))
    assert documented(str(capacity))[-1] == documented(f"taxis | {capacity}")[-1]


def test_the_taxi_log_stops_at_its_first_empty_trip():
    flags = ["--arrival", "pickup", "--end", "dropoff", "--value", "fare", "--capacity", 2]
    outcome = tempsec("import", outside("data/taxis.csv"), *flags)
    assert outcome.exit_code == 2
    assert 'line 1692, column "dropoff"' in outcome.stderr
