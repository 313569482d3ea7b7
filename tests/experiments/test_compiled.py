"""The compiled loops, decision for decision against the reference."""

from dataclasses import astuple, replace
from fractions import Fraction
from math import inf
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tempsec_ref import Experiment, IdenticalInstance, LengthsInstance, run
from tempsec_ref.experiments import compiled, kernels
from tempsec_ref.experiments.populations import make_population
from tempsec_ref.experiments.time_grids import exact_times, finest_grid
from tempsec_ref.experiments.trials import stream
from tempsec_ref.online.first_come import serve_in_order
from tempsec_ref.testing import instances
from tests.support import EXTENSIONS, identical, lengths


def assert_agrees(ranked, grid, drawn, engine, *, ignore_cdf=False):
    instance = ranked.instance_at(exact_times(drawn, grid.draws, ranked.parameters))
    told = instance.model_copy(update={"arrival_cdf": None}) if ignore_cdf else instance
    result = run(told, engine=engine)
    served = serve_in_order(instance.offers(), instance.setting)
    order = np.argsort(drawn, kind="stable")
    traces = [compiled.decide_in_order(ranked, grid, order, drawn[order], ignore_cdf=ignore_cdf)]
    for crowd in (inf, 0):  # with all arrivals sorted, and with as few as can be
        with patch.multiple(compiled, _CROWD=crowd, _SPARE_ITEMS=1, _KEYS_IN_A_BUCKET=3):
            traces.append(compiled.decide_drawn(ranked, grid, drawn.copy(), ignore_cdf=ignore_cdf))
    for found in traces:
        assert found.tentative.tolist() == [int(d.id) for d in result.decisions if d.tentative]
        assert found.accepted.tolist() == [int(name) for name in result.accepted]
        assert found.served.tolist() == [int(each.id) for each in served]


@given(
    instance=st.sampled_from(["identical", "lengths"])
    .flatmap(lambda problem: instances(problem, max_items=12, extensions=EXTENSIONS))
    .filter(lambda instance: instance.items),
    data=st.data(),
    ignore_cdf=st.booleans(),
)
@settings(max_examples=400)
def test_on_and_beside_exact_boundaries(instance, data, ignore_cdf):
    ranked = make_population(Experiment(instance=instance))
    grid, count = finest_grid(ranked), len(instance.items)
    grid = replace(grid, draws=60 * 10**6)  # every grid point of the strategy is a tick
    shares = [instance.elapsed(item.arrival) for item in instance.items]
    nudges = data.draw(st.lists(st.sampled_from([0, 0, 0, 1, -1]), min_size=count, max_size=count))
    drawn = np.clip(
        [round(share * grid.draws) for share in shares] + np.array(nudges), 0, grid.draws - 1
    )
    assert_agrees(ranked, grid, drawn, "literal", ignore_cdf=ignore_cdf)


@pytest.mark.parametrize("family", ["top", "pareto", "uniform"])
@pytest.mark.parametrize(
    "instance",
    [
        IdenticalInstance(gamma="1/100", capacity=3),
        IdenticalInstance(gamma="1/3", capacity=10**8),
        LengthsInstance(gamma="1/3", capacity=37, alpha=1),
        IdenticalInstance(gamma=10**-2.5, capacity=2, interval="half_open"),
        LengthsInstance(gamma=10**-1.5, capacity=2),
        LengthsInstance(gamma="3/70", capacity=2, alpha="9/10"),
        LengthsInstance(gamma="1/100", capacity=2, alpha="7/2"),
        LengthsInstance(
            gamma=1, capacity=5, arrival_cdf=[(0, 0), ("0.1", "0.7"), ("0.5", "0.7"), (1, 1)]
        ),
    ],
)
def test_on_long_histories_with_the_finest_grid(instance, family):
    ranked = make_population(Experiment(instance=instance, family=family, items=1_500))
    grid = finest_grid(ranked)
    assert_agrees(ranked, grid, grid.draw(stream(0, 0), 1_500), "online")


@pytest.mark.parametrize("kind", [IdenticalInstance, LengthsInstance])
@pytest.mark.parametrize("instants", [40, 10**6], ids=["shared instants", "apart"])
def test_leaving_arrivals_out_changes_no_decision(kind, instants):
    instance = kind(gamma="1/20", capacity=2)
    ranked = make_population(Experiment(instance=instance, family="uniform", items=20_000))
    grid, counts = replace(finest_grid(ranked), draws=instants * 1_000), []
    for number in range(50):
        drawn = stream(0, number).integers(0, instants, 20_000) * 1_000
        drawn[:2_000] = np.maximum(drawn[:2_000], number % 10 * instants * 100)  # the best are late
        order = np.argsort(drawn, kind="stable")
        whole = compiled.decide_in_order(ranked, grid, order, drawn[order])
        with (
            patch.object(compiled, "_CROWD", inf if number % 3 else 0),
            patch.object(kernels, "select", wraps=kernels.select) as select,
        ):
            found = compiled.decide_drawn(ranked, grid, drawn)
        assert all(map(np.array_equal, astuple(found), astuple(whole)))
        counts.append(len(select.call_args.args[0]))
    assert min(counts) < 3_000 < 15_000 < max(counts)


@pytest.mark.parametrize("longest", [2**15 - 1, 2**15])
def test_durations_on_both_sides_of_16_bits(longest):
    rows = ((n % 7, 0, Fraction(longest if n % 3 else 1, 2**18)) for n in range(300))
    ranked = make_population(Experiment(instance=lengths(*rows, capacity=3, alpha=2)))
    grid = finest_grid(ranked)
    assert ranked.steps.max() == longest
    assert_agrees(ranked, grid, grid.draw(stream(0, 0), 300), "online")


@pytest.mark.parametrize("alpha", [1, "0.999999", "0.000001", "1.000001", 4_000_000])
def test_no_kernel_overflows_at_the_end_of_the_horizon(alpha):
    instance = LengthsInstance(gamma=1, capacity=1_000, alpha=alpha)
    ranked = make_population(Experiment(instance=instance, family="top", items=1_200))
    grid = finest_grid(ranked)
    assert_agrees(ranked, grid, int(grid.draws) - 1 - np.arange(1_200), "online")


@pytest.mark.parametrize(
    "instance",
    [
        identical((1, 0), capacity=10**12),
        identical((1, 0), gamma=Fraction(1, 2**70)),
        lengths((1, 0, Fraction(1, 10**30))),
        lengths((1, 0, "1/4"), alpha=1 - Fraction(1, 10**15)),
        lengths((1, 0, "1/4"), alpha=2**32),
        lengths((1, 0, "1/4"), alpha=10**999),
    ],
)
def test_what_would_overflow_is_not_compiled(instance):
    assert finest_grid(make_population(Experiment(instance=instance))) is None
