"""Programs with numbers of a fixed width, as policies."""

import json
import shlex
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from tempsec_ref import (
    Experiment,
    IdenticalInstance,
    InputError,
    LengthsInstance,
    PolicyError,
    Scheduler,
    examples,
    load,
    run,
    run_policy,
    save,
    simulate,
)
from tempsec_ref.experiments.policies.arrivals import Arrivals, draw_in_order, draw_tiebreaks
from tempsec_ref.experiments.populations import make_population
from tempsec_ref.experiments.time_grids import grid_for_policy
from tempsec_ref.experiments.trials import stream
from tempsec_ref.oracle.protocol.int64 import fits_int64
from tempsec_ref.oracle.protocol.messages import arrival_message
from tests.experiments.policies.test_policies import OUTSIDE, SMALL
from tests.support import ROOT, identical, lengths, packing, tempsec, tempsec_json

CURVE = [(0, 0), ("0.1", "0.5"), (1, 1)]


@pytest.fixture(scope="module")
def in_c(tmp_path_factory):
    if not shutil.which("cc"):
        pytest.skip("needs a C compiler")
    program = tmp_path_factory.mktemp("c") / "candidate"
    subprocess.run(["cc", "-o", program, ROOT / "spec/candidates/candidate.c"], check=True)
    return program


def arrivals_of(profile, **fields):
    ranked, rng = make_population(Experiment(**fields)), stream(0, 0)
    grid = grid_for_policy(ranked, profile)
    ranks, drawn = draw_in_order(ranked, grid, rng)
    times = grid.times(drawn, ranked.parameters)
    return Arrivals(ranked, grid.horizon, ranks, times, draw_tiebreaks(ranked, rng)[ranks])


@pytest.mark.parametrize(
    "flags",
    [
        "--problem identical --family top --gamma 3/70 --capacity 5",
        "--problem identical --family geometric --gamma 1 --capacity 300 --interval half_open",
        "--problem identical --family equal --gamma 1e-3 --capacity 1 --ignore-cdf --arrival-cdf [[0,0],[0.1,0.5],[1,1]]",  # noqa: E501
        "--problem lengths --family geometric --gamma 1/50 --capacity 6 --alpha 2/3",
        "--problem lengths --family flat-rate --gamma 1e-6 --capacity 1",
    ],
)
def test_the_c_example_gets_exactly_the_figure_of_the_paper(flags, in_c):
    flags = [*flags.split(), "--items", 2_000, "--trials", 2]
    cell = tempsec_json("simulate", *flags, "--profile", "int64", "--", in_c)
    alone = tempsec_json("simulate", *flags)
    assert (
        cell["policy_to_relaxation"] == cell["ratio_to_relaxation"] == alone["ratio_to_relaxation"]
    )
    assert (cell["engine"], cell["policy"]["profile"]) == ("compiled", "int64")


def test_the_c_example_plays_a_file_with_fractions_for_values(in_c):
    rows = ((Fraction(n * 7 % 31, 3), Fraction(n, 41), Fraction(n % 2 + 1, 9)) for n in range(40))
    save(instance := lengths(*rows, gamma="2/7", capacity=2), "file.json")
    found = tempsec_json("run", "file.json", "--compare", "--profile", "int64", "--", in_c)
    assert found["comparison"]["policy"]["accepted"] == list(run(instance).accepted)
    cell = simulate(Experiment(instance=instance, trials=3), policy=[in_c], profile="int64")
    assert cell.policy_to_relaxation == cell.ratio_to_relaxation


@pytest.mark.parametrize("profile", ["exact", "float", "int64"])
@pytest.mark.parametrize("kind", [IdenticalInstance, LengthsInstance])
def test_the_quick_messages_are_those_of_the_protocol(kind, profile):
    instance = kind(gamma="3/70", capacity=2, arrival_cdf=None if profile == "int64" else CURVE)
    arrivals = arrivals_of(profile, instance=instance, family="pareto", items=50)
    horizon = int(arrivals.horizon)
    usual = [(item.id, arrival_message(item, profile, horizon)) for item in arrivals.items()]
    for ours, theirs in zip(arrivals.arrival_messages(profile), usual, strict=True):
        assert (ours[0], json.loads(ours[1])) == (theirs[0], json.loads(theirs[1]))


@pytest.mark.parametrize(
    "instance",
    [
        LengthsInstance(gamma=1, capacity=1),
        LengthsInstance(gamma="1/7", capacity=2**20, alpha=Fraction(1, 2**12)),
        LengthsInstance(gamma="1e-6", capacity=2**20, alpha=Fraction(1_001, 2**10)),
    ],
)
def test_the_ticks_keep_the_promises_of_int64_and_tell_nothing_of_the_items(instance):
    few = arrivals_of("int64", instance=instance, family="equal", items=3)
    many = arrivals_of("int64", instance=instance, family="geometric", items=900)
    assert few.start_message("int64") == many.start_message("int64")
    assert json.loads(many.start_message("int64"))["horizon"] >= 2**30
    assert fits_int64(many.instance())


@pytest.mark.parametrize("profile", ["float", "int64"])
def test_an_overload_is_shrunk_and_replayed_in_its_profile(profile):
    flags = [*SMALL, "--profile", profile, "--", *OUTSIDE, "everything"]
    (found,) = tempsec_json("simulate", *flags, code=1)["counterexamples"]
    assert (found["kind"], found["items"]) == ("overload", 2)
    assert f"--profile {profile}" in found["replay"]
    assert tempsec(*shlex.split(found["replay"])[1:]).exit_code == 1


def test_a_program_in_doubles_is_measured():
    for flags in (SMALL, [*SMALL, "--alpha", "1e30"]):  # compiled, and not
        cell = tempsec_json("simulate", *flags, "--profile", "float", "--", *OUTSIDE, "first come")
        assert cell["policy_to_relaxation"] == cell["first_come_to_relaxation"]


def test_an_overload_by_rounding_gives_no_figure():
    touching = identical((1, "0.7"), (1, "0.8"), (1, 1), gamma="0.1")  # in doubles, 0.7 + 0.1 < 0.8
    with pytest.raises(PolicyError, match="Doubles may be too coarse") as raised:
        run_policy(touching, [*OUTSIDE, "first come"], profile="float")
    found = raised.value.counterexample
    assert (found.kind, len(load(Path(found.files[0])).items)) == ("overload", 2)
    assert tempsec(*shlex.split(found.replay)[1:]).exit_code == 1


@pytest.mark.parametrize(
    ("instance", "profile", "message"),
    [
        (packing((1, 0, {"cpu": 1}), epsilon=0), "int64", "no packing"),
        (identical((1, 0), arrival_cdf=CURVE), "int64", "no arrival curve"),
        (identical((1, 0), gamma=Fraction(1, 3**50)), "int64", "do not fit into 64 bits"),
        (identical((2**70, 0)), "int64", "do not fit into 64 bits"),
        (identical((10**400, 0)), "float", "too large for a double"),
        (identical((1, 0)), "int32", "is not known"),
    ],
)
def test_what_a_profile_cannot_carry_is_refused(instance, profile, message):
    with pytest.raises(InputError, match=message):
        run_policy(instance, OUTSIDE, profile=profile)
    with pytest.raises(InputError, match=message):
        simulate(Experiment(instance=instance), policy=OUTSIDE, profile=profile)


@pytest.mark.parametrize(
    ("instance", "policy", "message"),
    [
        (identical((2**32 + 1, 0)), OUTSIDE, "one is above"),
        (identical((1, 0), capacity=10**12), OUTSIDE, "do not fit"),
        (examples()["studio"], Scheduler, "is given exact numbers"),
        (examples()["studio"], None, "there is no policy"),
    ],
)
def test_simulate_refuses_int64_where_it_has_no_use_or_no_room(instance, policy, message):
    with pytest.raises(InputError, match=message):
        simulate(Experiment(instance=instance), policy=policy, profile="int64")
