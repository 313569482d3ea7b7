"""Anyone's policy, played on the trials of the paper's algorithm."""

import csv
import shlex
import sys
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import kstest, ttest_rel

from tempsec_ref import (
    Experiment,
    InputError,
    LengthsInstance,
    LogOptions,
    PackingInstance,
    PolicyError,
    Scheduler,
    import_log,
    load,
    run,
    run_policy,
    simulate,
)
from tempsec_ref.experiments.intervals import mean_difference
from tempsec_ref.model.scaling import common_divisor
from tempsec_ref.testing import instances
from tests.support import (
    EXTENSIONS,
    PROBLEMS,
    ROOT,
    identical,
    lengths,
    outside,
    packing,
    tempsec,
    tempsec_json,
)
from tests.test_documents import blocks, text_of

OUTSIDE = [sys.executable, "-S", str(Path(__file__).with_name("outside_policy.py"))]
EXAMPLE = [sys.executable, "-S", str(ROOT / "spec" / "candidates" / "candidate.py")]
SIZES = "--gamma 1/5 --capacity 2 --trials 3"
SMALL = f"--problem lengths --family pareto --items 40 {SIZES}".split()


class Refusing:
    def __init__(self, *_):
        pass

    def offer(self, _):
        return False


class Answering:
    def __init__(self, answer):
        self.offer = answer


def shown_in(experiment):
    """Return the parameters and the items that a policy gets in each trial."""
    trials = []

    def make(parameters):
        trials.append((parameters, items := []))
        return Answering(lambda item: items.append(item) or False)

    simulate(experiment, policy=make)
    return trials


def test_first_come_as_a_program_gets_exactly_the_figures_of_the_built_in():
    flags = [*SMALL, "--optimum", "--gamma", "1/9", "--csv", "out.csv"]
    cells = tempsec_json("simulate", *flags, "--", *OUTSIDE, "first come")["cells"]
    with Path("out.csv").open(encoding="utf-8-sig") as file:
        stated = [float(row["policy_to_optimum"]) for row in csv.DictReader(file)]
    assert stated == [cell["policy_to_optimum"]["estimate"] for cell in cells]
    for cell, alone in zip(cells, tempsec_json("simulate", *flags)["cells"], strict=True):
        assert cell["ratio_to_optimum"] == alone["ratio_to_optimum"]
        assert cell["policy_to_optimum"] == alone["first_come_to_optimum"]
        assert cell["policy_to_relaxation"] == alone["first_come_to_relaxation"]
        assert cell["policy_minus_algorithm"]["estimate"] == pytest.approx(
            cell["policy_to_relaxation"]["estimate"] - cell["ratio_to_relaxation"]["estimate"]
        )


@pytest.mark.parametrize(
    "flags",
    [
        "--problem identical --family top",
        "--problem lengths --family flat-rate --alpha 3/2 --interval half_open",
        "--problem identical --family equal --arrival-cdf [[0,0],[0.1,0.5],[1,1]] --ignore-cdf",
        "--problem packing --family equal --epsilon 1/4 --resources 2",
    ],
)
def test_the_example_candidate_gets_exactly_the_figure_of_the_paper(flags):
    flags = f"{flags} {SIZES} --items 16".split()
    cell, alone = (tempsec_json("simulate", *flags, *rest) for rest in (["--", *EXAMPLE], []))
    assert cell["policy_to_relaxation"] == alone["ratio_to_relaxation"]
    assert cell["policy_minus_algorithm"]["estimate"] == 0


@given(
    st.sampled_from(PROBLEMS).flatmap(
        lambda problem: instances(problem, max_items=8, extensions=EXTENSIONS)
    )
)
@settings(max_examples=60)
def test_the_disguise_changes_no_decision(instance):
    found, right = run_policy(instance, Scheduler), run(instance)
    assert dict(found) == {name: getattr(right, name) for name in ("accepted", "options", "value")}


@pytest.mark.parametrize(
    "instance",
    [
        identical(*((value, 0, -value) for value in range(200)), seed=4),
        identical(*((value // 100, 0, -value) for value in range(200))),
        packing(*((value, 0, {"cpu": 9}, None, -value) for value in range(200)), epsilon=0),
    ],
    ids=["apart", "two values", "packing"],
)
def test_only_the_value_tells_a_rank(instance):
    (parameters, items), (_, again) = shown_in(Experiment(instance=instance, trials=2))
    assert parameters.items == ()
    assert parameters.seed != instance.seed
    assert [item.id for item in items] == [str(number) for number in range(1, 201)]
    ranked = sorted(items, key=lambda item: item.value)
    assert [item.value for item in ranked] == [item.value for item in instance.items]
    for half in (ranked[:100], ranked[100:]):
        assert kstest([item.tiebreak / 2**48 for item in half], "uniform").pvalue > 0.001
    assert not {item.tiebreak for item in items} & {item.tiebreak for item in again}


@pytest.mark.parametrize("capacity", [1, 10**12], ids=["compiled", "online"])
def test_the_order_at_a_shared_instant_tells_no_rank(capacity, monkeypatch):
    monkeypatch.setattr("tempsec_ref.experiments.trials.DRAWS", 1)
    monkeypatch.setattr("tempsec_ref.experiments.policies.arrivals.ceil", lambda _: 1)
    instance = identical(*((n, 0) for n in range(99)), capacity=capacity)
    ((_, items),) = shown_in(Experiment(instance=instance, trials=1))
    assert {item.arrival for item in items} == {0}
    assert abs(np.corrcoef(range(99), [int(item.value) for item in items])[0, 1]) < 0.4


def test_the_grid_of_the_times_does_not_tell_the_number_of_items():
    def grid(count):
        instance = LengthsInstance(gamma="1/7", capacity=1)
        ((_, items),) = shown_in(Experiment(instance=instance, family="top", items=count, trials=1))
        return common_divisor([item.arrival for item in items])

    assert grid(40) == grid(700) == grid(40_000) < 2**-47


@pytest.mark.parametrize(("interval", "fits"), [("closed", False), ("half_open", True)])
@pytest.mark.parametrize("make", [identical, lengths])
def test_an_overload_of_one_instant_is_found(make, interval, fits, monkeypatch):
    def touching(_ranked, grid, _rng):
        return np.arange(2), np.array([0, int(grid.draws / 4)])

    monkeypatch.setattr("tempsec_ref.experiments.policies.batches.draw_in_order", touching)
    rows = [(1, 0, "1/4")[: 3 if make is lengths else 2]] * 2
    plan = Experiment(instance=make(*rows, interval=interval), trials=1)
    with nullcontext() if fits else pytest.raises(PolicyError, match="overload"):
        assert simulate(plan, policy=lambda _: Answering(bool)).policy_to_relaxation.estimate == 1


def test_an_overload_is_reported_before_a_later_crash():
    def accept_four(item):
        return int(item.id) < 5 or 1 // 0

    plan = Experiment(instance=identical(*[(1, 0)] * 9, gamma=1), trials=1)
    with pytest.raises(PolicyError, match="overload in trial 1"):
        simulate(plan, policy=lambda _: Answering(accept_four))


def test_a_policy_sees_the_values_of_the_file_and_the_default_epsilon():
    rows = ((Fraction(value, 7), 0, {"cpu": 1}) for value in (6, 9))
    instance = packing(*rows, capacities={"cpu": 200})
    ((parameters, _),) = shown_in(Experiment(instance=instance, trials=1))
    assert isinstance(parameters, PackingInstance)
    assert 0 < parameters.epsilon < 1
    ((_, items),) = shown_in(Experiment(instance=identical(("6/7", 0), ("9/7", 0)), trials=1))
    assert {item.value for item in items} == {Fraction(6, 7), Fraction(9, 7)}


def test_a_program_that_earns_next_to_nothing_is_reminded_of_the_profiles():
    notes = (
        tempsec("simulate", *SMALL, "--", *OUTSIDE, m).stderr for m in ("nothing", "first come")
    )
    assert ["--profile int64" in text for text in notes] == [True, False]


def test_a_command_cannot_carry_what_it_learns_into_the_next_trial(monkeypatch):
    monkeypatch.setattr("tempsec_ref.experiments.workers._MOST_BATCHES", 1)
    assert tempsec("simulate", *SMALL, "--", *OUTSIDE, "one start").exit_code == 0


def test_a_program_that_accepts_everything_fails_with_a_shrunk_overload():
    report = tempsec_json("simulate", *SMALL, "--", *OUTSIDE, "everything", code=1)
    (found,) = report["counterexamples"]
    assert (found["kind"], found["case"]) == ("overload", "trial 1")
    saved = load(found["files"][0])
    assert (len(saved.items), saved.capacity) == (2, 1)
    replayed = tempsec(*shlex.split(found["replay"])[1:])
    assert (replayed.exit_code, "Overload" in replayed.stdout) == (1, True)


@pytest.mark.parametrize(
    ("mode", "words"),
    [("crash", "Crash in trial 1"), ("hang", "Hang in trial 1"), ("bad ending", "code 5")],
)
def test_a_breakdown_is_reported_and_saved(mode, words, monkeypatch):
    monkeypatch.setattr("tempsec_ref.experiments.policies.runner.SHRINK_SECONDS", 0)
    timeout = ["--timeout", "0.1"] if mode == "hang" else []
    outcome = tempsec("simulate", *SMALL, *timeout, "--failures", "bad", "--", *OUTSIDE, mode)
    assert (outcome.exit_code, words in outcome.stdout) == (1, True)
    assert load(next(Path("bad").glob("*.json"))).items


@pytest.mark.parametrize(
    ("answer", "kind", "items", "words"),
    [
        (lambda _: np.True_, "overload", 2, "does not fit"),
        (lambda _: 1 // 0, "crash", 1, "ZeroDivisionError"),
        (lambda _: None, "bad answer", 1, "Return True, False"),
        (lambda _: 1, "bad answer", 1, "Return True, False"),
    ],
)
def test_a_failure_in_python_is_shrunk_too(answer, kind, items, words):
    with pytest.raises(PolicyError, match=words) as raised:
        run_policy(identical(*((7, Fraction(n, 9)) for n in range(9))), lambda _: Answering(answer))
    found = raised.value.counterexample
    assert (found.kind, len(load(found.files[0]).items)) == (kind, items)


@pytest.mark.slow
def test_the_example_of_the_manual_earns_what_the_manual_says(capsys):
    (program,), page = blocks("docs/experiments.md", "python"), text_of("docs/experiments.md")
    exec(program, scope := {})
    loss = -float(capsys.readouterr().out.split()[0].removeprefix("estimate="))
    assert f"{loss:.2f} of OPT\\* less" in page
    columns = {"arrival": "timestamp", "length": "5s", "value": "GeneratedTokens"}
    log = import_log(outside("data/azure_llm_code.csv"), LogOptions(**columns, capacity=4))
    value = run_policy(log.instance, scope["Restarting"]).value
    assert f"{int(value):,}, which is {float(value / 98_845):.2f} of OPT" in page


def test_an_option_is_chosen_by_returning_it():
    options = [{"value": 1, "demand": {}}, {"value": 3, "demand": {}}]
    item = {"id": "a", "arrival": 0, "options": options}
    instance = PackingInstance(gamma=1, capacities={}, items=[item])
    found = run_policy(instance, lambda _: Answering(lambda item: item.options[1]))
    assert (dict(found.options), found.value) == ({"a": 1}, 3)
    with pytest.raises(PolicyError, match="named none"):
        run_policy(instance, lambda _: Answering(lambda _: True))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"policy": "python mine.py"}, "neither a class nor a command"),
        ({"policy": Scheduler(identical())}, "not one that is made"),
        ({"policy": []}, "no command"),
        ({"policy": ["./absent"]}, "cannot be started"),
        ({"policy": OUTSIDE, "timeout": 0}, "timeout"),
    ],
)
def test_what_is_no_policy_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        simulate(Experiment(instance=identical((1, 0))), **arguments)


def test_the_interval_of_the_difference_is_that_of_the_paired_test():
    ours, theirs = np.array([0.1, 0.5, 0.3, 0.8]), np.array([0.15, 0.52, 0.37, 0.83])
    found = mean_difference(list(ours - theirs), slack=1, largest=0)
    assert (found.lower, found.upper) == pytest.approx(
        tuple(ttest_rel(ours, theirs).confidence_interval())
    )
    assert mean_difference(list(ours - theirs), 2, 0).lower == pytest.approx(2 * found.lower)
    assert dict(mean_difference([-0.5], 1, 0)) == {"estimate": -0.5, "lower": -1, "upper": 1}


@pytest.mark.parametrize("instance", [identical(), packing(epsilon=0)], ids=lambda it: it.problem)
def test_each_trial_gives_a_policy_its_own_seed_whatever_the_items_are(instance):
    def seeds(items, seed=0):
        given = []
        plan = Experiment(instance=instance, family="uniform", items=items, trials=4, seed=seed)
        simulate(plan, policy=lambda it: given.append(it.seed) or Scheduler(it))
        return given

    assert len({*seeds(3), *seeds(3, seed=1)}) == 8
    assert seeds(3) == seeds(5)


def test_the_failure_of_a_randomised_policy_recurs_with_its_seed():
    class Unlucky(Refusing):
        def __init__(self, parameters):
            self.is_eager = parameters.seed == seeds.setdefault("first", parameters.seed)

        def offer(self, _item):
            return self.is_eager

    seeds, plan = {}, Experiment(instance=identical(gamma=1), family="equal", items=3)
    with pytest.raises(PolicyError) as failure:
        simulate(plan, policy=Unlucky)
    with pytest.raises(PolicyError):
        run_policy(load(failure.value.counterexample.files[-1]), Unlucky)
