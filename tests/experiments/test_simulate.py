import csv
import json
from decimal import Decimal
from fractions import Fraction
from math import inf
from typing import get_args

import numpy as np
import pytest
from scipy.stats import ttest_1samp

from tempsec_ref import (
    Experiment,
    IdenticalInstance,
    LengthsInstance,
    PackingInstance,
    Scheduler,
    examples,
    optimum,
    save,
    simulate,
    sweep,
)
from tempsec_ref.experiments.experiment import Family
from tempsec_ref.experiments.intervals import distribution_free, ratio_of_means
from tempsec_ref.experiments.populations import make_population
from tempsec_ref.experiments.relaxed import relaxation_of
from tempsec_ref.experiments.trials import draw_instance, stream
from tempsec_ref.model.epsilon import sparsity_and_ratio
from tempsec_ref.report.charts import erlang_share
from tests.support import identical, lengths, packing, tempsec, tempsec_json

SMALL = "--problem identical --family top --items 200 --gamma 1/50 --capacity 2 --trials 5"


@pytest.mark.parametrize(
    ("gamma", "capacity", "limit"), [("1e-4", 1, 0.5), ("1e-3", 100, 0.9243), ("1e-3", 400, 0.9611)]
)
def test_top_approaches_the_erlang_limit(gamma, capacity, limit):
    instance = IdenticalInstance(gamma=gamma, capacity=capacity)
    found = simulate(Experiment(instance=instance, family="top", items=10**6, trials=10))
    assert round(erlang_share(capacity), 4) == limit
    assert limit - 0.007 < found.ratio_to_relaxation.estimate < limit


@pytest.mark.parametrize("capacity", [1, 10**12], ids=["compiled", "online"])
def test_a_known_expectation_is_inside_both_intervals(capacity):
    # One item is accepted if tB/γ ≥ 1. The large capacity is too much for the compiled loops.
    instance = identical((7, 0), gamma="1/4", capacity=capacity)
    found = simulate(Experiment(instance=instance, trials=1_000))
    assert found.engine == ("compiled" if capacity == 1 else "online")
    for interval in (found.ratio_to_relaxation, found.distribution_free):
        assert interval.lower <= 1 - 1 / (4 * capacity) <= interval.upper < interval.lower + 0.1


@pytest.mark.parametrize(("chance", "count"), [(0.5, 5), (0.02, 20), (0.97, 20), (0.9, 200)])
def test_intervals_cover_even_an_all_or_nothing_outcome(chance, count):
    samples = (np.random.default_rng(0).random((400, count)) < chance).astype(float)
    usual = [ratio_of_means(list(row), [1] * count, [1] * count, largest=1) for row in samples]
    free = [distribution_free(row.mean(), count) for row in samples]
    assert np.mean([each.lower <= chance <= each.upper for each in usual]) >= 0.95
    assert np.mean([lower <= chance <= upper for lower, upper in free]) >= 0.95


def test_the_interval_of_a_ratio_of_means_has_its_stated_coverage():
    rng = np.random.default_rng(0)
    bottoms = rng.uniform(0.5, 1.5, (2_000, 12))
    tops = bottoms**2 * rng.uniform(0.2, 0.6, bottoms.shape)
    found = [
        ratio_of_means(list(x), list(y), list(y), 0) for x, y in zip(tops, bottoms, strict=True)
    ]
    assert 0.91 < np.mean([each.lower <= 0.4 * 13 / 12 <= each.upper for each in found]) < 0.97


def test_against_a_constant_the_interval_is_that_of_student():
    values = [0.4, 0.5, 0.45, 0.52]
    found = ratio_of_means(values, [1] * 4, [1] * 4, largest=0)
    assert (found.lower, found.upper) == pytest.approx(
        tuple(ttest_1samp(values, 0).confidence_interval())
    )


SETTINGS = [
    IdenticalInstance(gamma="1/7", capacity=2, interval="half_open"),
    LengthsInstance(gamma="1/7", capacity=2),
    PackingInstance(gamma="1/3", capacities={"a": 3, "b": 3}, budgets={"c": 6}, epsilon="1/4"),
]


@pytest.mark.parametrize(
    ("instance", "family"),
    [
        (each, name)
        for each, count in zip(SETTINGS, (5, 7, 9), strict=True)
        for name in get_args(Family)[:count]
    ],
)
def test_each_family_has_the_relaxation_of_its_instances(instance, family):
    population = make_population(Experiment(instance=instance, family=family, items=18))
    drawn = draw_instance(population, stream(0, 0))
    assert relaxation_of(population) == optimum(drawn, time_limit=inf).relaxation
    if instance.problem == "packing":
        assert sparsity_and_ratio(drawn) == (2 if family == "crossing" else 3, 3)


def test_jobs_differ_in_size_and_length_and_are_promised_nothing():
    instance = PackingInstance(gamma="1/5", capacities={"cpu": 2}, epsilon=0)
    plan = Experiment(instance=instance, family="jobs", items=30, trials=2, optimum=True)
    items = make_population(plan).items
    assert min(len({item.duration for item in items}), len({item.demand for item in items})) > 20
    found = simulate(plan, policy=Scheduler)
    assert (found.proved, found.guarantee) == (None, None)
    assert 0 < found.policy_to_optimum.estimate == found.ratio_to_optimum.estimate <= 1


def test_a_large_knapsack_is_bracketed(monkeypatch):
    population = make_population(Experiment(instance=SETTINGS[1], family="uniform", items=300))
    exact = relaxation_of(population).lower
    monkeypatch.setattr("tempsec_ref.experiments.relaxed._REACH", 2)
    found = relaxation_of(population)
    assert (
        exact * Fraction(98, 100) < found.lower <= exact < found.upper < exact * Fraction(102, 100)
    )


@pytest.mark.parametrize("name", examples())
def test_an_instance_is_simulated_against_its_optimum(name):
    found = simulate(Experiment(instance=examples()[name], trials=6, optimum=True))
    assert 0 < found.ratio_to_relaxation.estimate < found.ratio_to_optimum.estimate < 1


@pytest.mark.parametrize("instance", SETTINGS[1:], ids=["threads", "processes"])
def test_results_depend_on_the_seed_and_not_on_the_jobs(instance):
    experiment = Experiment(instance=instance, family="pareto", items=60, trials=7)
    found = simulate(experiment)
    assert simulate(experiment, jobs=2) == found
    other = simulate(experiment.model_copy(update={"seed": 1}))
    assert other.ratio_to_relaxation != found.ratio_to_relaxation


LONG = Fraction(10**999 - 1, 10**999 + 1)
LONG_CURVE = [(0, 0), (LONG / 3, Fraction(1, 3**2000)), (1, 1)]


@pytest.mark.parametrize(
    "fields",
    [
        {"instance": identical(*((Fraction(1, 10**600 + n), 0) for n in range(3)))},
        {"instance": identical((1, 0), (2, 0), gamma=LONG)},
        {"instance": identical((1, 0), (2, 0), arrival_cdf=LONG_CURVE)},
        {"instance": packing((1, 0, {"cpu": 1}), epsilon=0, arrival_cdf=LONG_CURVE)},
        {"instance": lengths(gamma=LONG), "family": "uniform", "items": 5},
    ],
    ids=["values", "ticks", "times", "packing times", "durations"],
)
def test_no_limit_on_digits_applies_to_numbers_that_the_trials_make(fields):
    found = simulate(Experiment(**fields, trials=3, optimum=True))
    assert 0 < found.first_come_to_relaxation.estimate <= found.first_come_to_optimum.estimate <= 1


def test_numpy_scalars_and_decimals_are_the_numbers_that_they_stand_for():
    plain = Experiment(instance=SETTINGS[0], family="top", items=30, trials=3, seed=7)
    given = Experiment(
        instance=SETTINGS[0],
        family=np.str_("top"),
        items=np.float64(30),
        trials=Decimal(3),
        seed=Decimal(7),
        optimum=np.False_,
    )
    assert list(sweep([given], jobs=Decimal(2))) == [simulate(plain)]


def test_a_sweep_over_alpha_ends_at_first_come_first_served():
    flags = "--problem lengths --family uniform --items 50 --gamma 1/10 --capacity 2 --trials 3"
    alphas = ["--alpha", "3/2", "--alpha", "1e6", "--alpha", "1e999"]
    cells = tempsec_json("simulate", *flags.split(), *alphas)["cells"]
    assert [cell["engine"] for cell in cells] == ["compiled", "compiled", "online"]
    are_same = [cell["ratio_to_relaxation"] == cell["first_come_to_relaxation"] for cell in cells]
    assert are_same == [False, True, True]


def test_quantiles_matter_only_off_the_uniform():
    def ratios(curve):
        arguments = [*SMALL.split(), "--arrival-cdf", curve]
        found = (tempsec_json("simulate", *arguments, *flag) for flag in ([], ["--ignore-cdf"]))
        return {each["ratio_to_relaxation"]["estimate"] for each in found}

    assert len(ratios("[[0, 0], [1, 1]]")) == 1
    assert len(ratios("[[0, 0], [0.1, 0.5], [1, 1]]")) == 2


def test_an_interrupted_sweep_resumes(tmp_path, monkeypatch):
    experiments = [
        Experiment(instance=SETTINGS[0], family="top", items=n, trials=3) for n in (9, 30)
    ]
    whole, steps = list(sweep(experiments)), iter(range(4, -1, -1))

    def interrupt():
        if next(steps) == 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(sweep(experiments, tmp_path / "sweep.json", progress=interrupt))
    ran = []
    monkeypatch.setattr(
        "tempsec_ref.experiments.sweeps.measure",
        lambda each, *_: ran.append(each) or simulate(each),
    )
    assert list(sweep(experiments, tmp_path / "sweep.json")) == whole
    assert ran == experiments[1:]


def test_the_command_sweeps_into_json_and_csv(tmp_path):
    arguments = [*SMALL.split(), "--gamma", "1/1000", "--csv", tmp_path / "out.csv"]
    cells = tempsec_json("simulate", *arguments, "-o", tmp_path / "out.json")["cells"]
    assert [cell["guarantee"] is None for cell in cells] == [True, False]
    assert json.loads((tmp_path / "out.json").read_text())["cells"] == cells
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        stated = [float(row["ratio_to_relaxation"]) for row in csv.DictReader(file)]
    assert stated == [cell["ratio_to_relaxation"]["estimate"] for cell in cells]
    assert "Theorem 2: vacuous" in tempsec("simulate", *arguments).stdout


def test_the_command_quotes_the_proved_guarantee_unless_the_curve_is_hidden(tmp_path, monkeypatch):
    monkeypatch.setattr("tempsec_ref.guarantees.promises.proved_ratio", lambda *_: Fraction(1, 8))
    arguments = [*SMALL.split(), "--csv", tmp_path / "out.csv"]
    assert tempsec_json("simulate", *arguments)["proved"] == "1/8"
    assert (
        next(csv.DictReader((tmp_path / "out.csv").read_text("utf-8").split()))["proved"] == "0.125"
    )
    assert "at least 0.1250 of OPT*" in tempsec("simulate", *arguments).stdout
    rush = ["--arrival-cdf", "[[0, 0], [0.1, 0.5], [1, 1]]", "--ignore-cdf"]
    assert tempsec_json("simulate", *arguments, *rush)["proved"] is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--family top", "Give --problem"),
        ("--problem lengths --family top --items 9 --capacity 1", "--gamma: it is missing"),
        ("--problem lengths --gamma 1 --capacity 1", "Give --family and --items"),
        (f"{SMALL} --family best", '--family: "best" is not known'),
        (f"{SMALL} --family mixed", "is for lengths or packing"),
        (f"{SMALL} --items 1e12", "over the limit"),
        ("--instance zero.json --family top --items 3e6 -- mine", "2,000,000 for a policy"),
        (f"{SMALL} -o zero.json -- mine zero.json", "this is the input"),
        (f"{SMALL} --alpha 1", "--alpha does not apply"),
        (f"{SMALL} --problem packing", "--epsilon"),
        (f"{SMALL} --problem packing --capacity 0", "--capacity"),
        (f"{SMALL} --problem packing --family crossing", "--resources 2"),
        (f"{SMALL} --scheduler nonsense://127.0.0.1", "--scheduler"),
        (f"{SMALL} -o zero.json", "not a format version"),
        (f"{SMALL} -o out --csv ./out", "another output"),
        (f"{SMALL} -o nowhere/out", "cannot be written"),
        (f"{SMALL} --trials 10000001", "--trials"),
        ("--instance zero.json -o zero.json", "this is the input"),
        ("--instance zero.json --resources 2", "--resources does not apply"),
        ("--instance zero.json", "OPT* is 0"),
    ],
)
def test_bad_requests_are_refused(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    save(identical((0, 0)), "zero.json")
    outcome = tempsec("simulate", *arguments.split())
    assert outcome.exit_code == 2
    assert message in outcome.stderr
