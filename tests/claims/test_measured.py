"""Results about expectations, at parameters where their bounds say something."""

from fractions import Fraction
from math import sqrt

import numpy as np
import pytest

from tempsec_ref import (
    Experiment,
    IdenticalInstance,
    LengthsInstance,
    PackingInstance,
    bounds,
    default_epsilon,
    run,
    simulate,
)
from tempsec_ref.experiments.compiled import decide_drawn
from tempsec_ref.experiments.intervals import distribution_free, ratio_of_means
from tempsec_ref.experiments.populations import make_population
from tempsec_ref.experiments.relaxed import relaxation_of
from tempsec_ref.experiments.time_grids import finest_grid
from tempsec_ref.experiments.trials import draw_instance, stream
from tempsec_ref.model.results import total_value
from tempsec_ref.proved.reference.lengths import greedy_round_up
from tempsec_ref.proved.reference.ranking import best_first, is_more_valuable
from tests.support import lengths

pytestmark = pytest.mark.slow


def measured(name, scope):
    return pytest.mark.claim(name, "measured", scope)


def plan(instance, items, family="top", trials=20):
    return Experiment(instance=instance, family=family, items=items, trials=trials, seed=1)


def interval(shares):
    return ratio_of_means(shares, [1] * len(shares), [1] * len(shares), largest=0)


def assert_separates(bound, right, broken):
    assert bound > 0, "the bound is vacuous"
    assert broken.upper < bound < right.lower


@measured("theorem-2", "γ = 1/10,000, B = 1, 100,000 items; top, pareto and geometric")
@pytest.mark.parametrize("family", ["top", "pareto", "geometric"])
def test_algorithm_1_earns_nearly_half(family):
    found = simulate(plan(IdenticalInstance(gamma="1e-4", capacity=1), 100_000, family))
    assert_separates(found.guarantee, found.ratio_to_relaxation, found.first_come_to_relaxation)


@measured("theorem-4", "γ = 1/1,000, B = 400, 10⁶ items; top and geometric; O(1/B) taken as 0")
@pytest.mark.parametrize("family", ["top", "geometric"])
def test_algorithm_1_earns_nearly_all_with_large_capacity(family):
    found = simulate(plan(IdenticalInstance(gamma="1e-3", capacity=400), 10**6, family, 10))
    bound = next(each.value for each in found.theorems if each.theorem == 4)
    assert_separates(bound, found.ratio_to_relaxation, found.first_come_to_relaxation)


@measured("theorem-6", "the sum in its proof; γ = 1/4, B = 144, d = 1, 800 items; top")
def test_algorithm_2_earns_what_the_proof_sums_to():
    instance = PackingInstance(gamma="1/4", capacities={"cpu": 144})
    found = simulate(plan(instance, 800, trials=4))
    timid = simulate(plan(instance.model_copy(update={"epsilon": "0.98"}), 800, trials=4))
    assert_separates(found.guarantee, found.ratio_to_relaxation, timid.ratio_to_relaxation)


@measured("theorem-8", "the form in its proof; γ = 1/10,000, B = 1, 10⁶ items; top and geometric")
@pytest.mark.parametrize("family", ["top", "geometric"])
def test_algorithm_3_earns_nearly_a_quarter(family):
    found = simulate(plan(LengthsInstance(gamma="1e-4", capacity=1), 10**6, family, 10))
    assert_separates(found.guarantee, found.ratio_to_relaxation, found.first_come_to_relaxation)


ERLANG = measured("erlang", "four pairs of γ and B, 20,000 items; top, pareto and geometric")
DIAL = measured("few-slots", "α from 1/4 to 4, γ = 1/1,000, B = 2, 20,000 items; the same three")
MARGIN = measured("packing", "γ = 1/10, B = 30, d = 1, ε = 2/5, 400 items; top")


@pytest.mark.parametrize(
    ("instance", "items"),
    [
        *(
            pytest.param(IdenticalInstance(gamma=gamma, capacity=capacity), 20_000, marks=ERLANG)
            for gamma, capacity in (("1/10", 1), ("1/1000", 1), ("3/10", 5), ("1/10", 100))
        ),
        *(
            pytest.param(
                LengthsInstance(gamma="1/1000", capacity=2, alpha=alpha), 20_000, marks=DIAL
            )
            for alpha in ("1/4", "1/2", "1", "4")
        ),
        pytest.param(
            PackingInstance(gamma="1/10", capacities={"cpu": 30}, epsilon="2/5"), 400, marks=MARGIN
        ),
    ],
)
def test_no_proved_ratio_is_above_the_measured_one(instance, items):
    families = ["top"] if instance.problem == "packing" else ["top", "pareto", "geometric"]
    found = [
        simulate(plan(instance, items, family, 8 if items < 1_000 else 60)) for family in families
    ]
    least = min(each.ratio_to_relaxation.upper for each in found)
    assert least / 3 < found[0].proved < least


def everyday(claim, scope, instance, *counts):
    return pytest.param(instance, counts, marks=measured(claim, scope), id=f"{claim}: {scope}")


def one_resource(gamma, capacity, epsilon, **fields):
    return PackingInstance(gamma=gamma, capacities={"cpu": capacity}, epsilon=epsilon, **fields)


FEW = "from as many items as OPT* takes to 2,000; top, equal and geometric"


@pytest.mark.parametrize(
    ("instance", "counts"),
    [
        everyday(
            "few-items", f"γ = 1/5, B = 1; {FEW}", IdenticalInstance(gamma="1/5", capacity=1),
            5, 2_000,
        ),
        everyday(
            "few-items", f"γ = 1/4, B = 4; {FEW}", IdenticalInstance(gamma="1/4", capacity=4),
            16, 2_000,
        ),
        everyday(
            "poisson", f"γ = 1/50, B = 10; {FEW}", LengthsInstance(gamma="1/50", capacity=10),
            510, 2_000,
        ),
        everyday(
            "poisson-packing", "γ = 1/50, B = 10, ε = 2/5; 600 items; top",
            one_resource("1/50", 10, "2/5"), 600,
        ),
        everyday(
            "poisson-packing", "γ = 1/10, B = 100, ε = 1/10; 1,200 items; top",
            one_resource("1/10", 100, "1/10"), 1_200,
        ),
        everyday(
            "half-open", f"identical, γ = 1/5, B = 1; {FEW}",
            IdenticalInstance(gamma="1/5", capacity=1, interval="half_open"), 6, 2_000,
        ),
        everyday(
            "half-open", f"lengths, γ = 1/50, B = 10; {FEW}",
            LengthsInstance(gamma="1/50", capacity=10, interval="half_open"), 510, 2_000,
        ),
        everyday(
            "half-open", "packing, γ = 1/10, B = 30, ε = 2/5; 400 items; top",
            one_resource("1/10", 30, "2/5", interval="half_open"), 400,
        ),
    ],
)  # fmt: skip
def test_shares_at_everyday_sizes_are_below_every_measured_interval(instance, counts):
    is_packing = instance.problem == "packing"
    found = [
        simulate(plan(instance, items, family, 8 if is_packing else 1_000))
        for family in (["top"] if is_packing else ["top", "equal", "geometric"])
        for items in counts
    ]
    least = min(each.ratio_to_relaxation.lower for each in found)
    assert least / 2 < found[0].proved < least


def test_below_one_over_the_capacity_tiny_items_shut_out_a_large_one():
    tiny = [{"id": str(k), "value": 1, "demand": {"cpu": "1/20"}} for k in range(2_400)]
    large = {"id": "large", "value": 10**7, "demand": {"cpu": 1}}
    items = [{"arrival": 0, **item} for item in (*tiny, large)]
    without, with_reserve = (
        simulate(Experiment(instance=one_resource("1/10", 10, epsilon, items=items), trials=20))
        for epsilon in (0, "1/4")
    )
    assert without.ratio_to_relaxation.estimate < 0.5
    assert with_reserve.ratio_to_relaxation.estimate > 0.9


RUSH = [[0, 0], ["0.8", "0.2"], [1, 1]]
MILD = [[0, 0], ["0.5", "0.4"], [1, 1]]


def close_to(claim, scope, instance, items, within):
    return pytest.param(instance, items, within, marks=measured(claim, f"{scope}; top"), id=claim)


@pytest.mark.parametrize(
    ("instance", "items", "within"),
    [
        close_to(
            "many-slots", "γ = 1/1,000, B = 10, α = 1/2; 20,000 items",
            LengthsInstance(gamma="1e-3", capacity=10), 20_000, 0.1,
        ),
        close_to(
            "many-slots", "γ = 1/1,000, B = 100, α = 1; 200,000 items",
            LengthsInstance(gamma="1e-3", capacity=100, alpha=1), 200_000, 0.25,
        ),
        close_to(
            "quantiles-identical", "γ = 1/1,000, B = 10, slopes 1/4 and 4; 20,000 items",
            IdenticalInstance(gamma="1e-3", capacity=10, arrival_cdf=RUSH), 20_000, 0.01,
        ),
        close_to(
            "quantiles-lengths", "γ = 1/1,000, B = 10, α = 1, slopes 1/4 and 4; 20,000 items",
            LengthsInstance(gamma="1e-3", capacity=10, alpha=1, arrival_cdf=RUSH), 20_000, 0.25,
        ),
        close_to(
            "quantiles-packing", "γ = 1/4, B = 100, ε = 2/5, slopes 4/5 and 6/5; 500 items",
            PackingInstance(gamma="1/4", capacities={"cpu": 100}, epsilon="2/5", arrival_cdf=MILD),
            500, 0.15,
        ),
        close_to(
            "budgets", "γ = 1/10, B = 100, ε = 1/4, a budget of 400; 500 items",
            PackingInstance(
                gamma="1/10", capacities={"cpu": 100}, budgets={"cash": 400}, epsilon="1/4"
            ),
            500, 0.25,
        ),
    ],
)  # fmt: skip
def test_a_proved_ratio_is_below_the_measured_one_and_near_it(instance, items, within):
    found = simulate(plan(instance, items, trials=8 if items < 1_000 else 20))
    assert found.proved < found.ratio_to_relaxation.lower < found.proved + within


@measured("options", "γ = 1/4, B = 60, ε = 2/5; 400 items that can use either of two resources")
def test_options_earn_their_proved_ratio():
    options = [{"value": 2, "demand": {"fast": 1}}, {"value": 1, "demand": {"slow": 1}}]
    instance = PackingInstance(
        gamma="1/4",
        capacities={"fast": 60, "slow": 60},
        epsilon="2/5",
        items=[{"id": str(number), "arrival": 0, "options": options} for number in range(400)],
    )
    found = simulate(Experiment(instance=instance, trials=8, seed=1))
    assert found.proved < found.ratio_to_relaxation.lower < found.proved + 0.25


@measured("ceiling", "γ = 1/1,000, B = 10, 10,000 items of one value; first come, first served")
def test_the_best_schedule_lies_just_below_the_ceiling():
    """With items that are all alike, to take whatever fits is optimal."""
    found = simulate(plan(IdenticalInstance(gamma="1e-3", capacity=10), 10_000, "equal"))
    assert 0 < bounds("1e-3", 10).ceiling.identical - found.first_come_to_relaxation.upper < 0.01


@measured("counted-ceiling", "γ = 1/10, B = 1, 10 items of one value; first come, first served")
def test_the_ceiling_for_few_items_is_what_the_best_schedule_earns():
    found = simulate(plan(IdenticalInstance(gamma="1/10", capacity=1), 10, "equal", 4_000))
    best = found.first_come_to_relaxation
    assert best.lower < bounds("1/10", 1).ceiling.identical < best.upper + 0.001


def share_at_half_time(population, choose):
    """Estimate the share of OPT* that `choose` finds among the items seen by t = 1/2."""
    whole = relaxation_of(population).upper
    instance = draw_instance(population, stream(1, 0))
    contracts = np.array([offer[0] for offer in instance.offers()])
    seen = (contracts[stream(1, n).random(len(contracts)) < 1 / 2] for n in range(1, 13))
    return interval([float(total_value(choose(list(each))) / whole) for each in seen])


@measured("lemma-1", "t = 1/2, γ = 1/100, B = 20, 6,000 items; top")
def test_best_items_so_far_are_worth_their_share():
    population = make_population(plan(IdenticalInstance(gamma="0.01", capacity=20), 6_000))
    bound = (1 - 9 / sqrt(1_000)) * (1 - sqrt(1 / 2_000) / 2) / 1.01 / 2
    best = share_at_half_time(population, lambda seen: best_first(seen, is_more_valuable)[:1_000])
    assert_separates(bound, best, share_at_half_time(population, lambda seen: seen[:1_000]))


@measured("lemma-9", "t = 1/2, γ = 1/100, B = 20, α = 1/2, 6,000 items; top")
def test_greedy_items_so_far_are_worth_their_share():
    population = make_population(plan(LengthsInstance(gamma="0.01", capacity=20), 6_000))
    bound = (1 - 9 / sqrt(1_000)) / 1.01 / 4
    best = share_at_half_time(population, lambda seen: greedy_round_up(seen, 5))
    assert_separates(bound, best, share_at_half_time(population, lambda seen: seen[:500]))


def traces(instance, items, trials, family="top"):
    """Yield compiled runs, with the arrival and end time of each rank."""
    ranked = make_population(plan(instance, items, family))
    ticks = finest_grid(ranked)
    for number in range(trials):
        drawn = ticks.draw(stream(1, number), items)
        starts = drawn / float(ticks.draws)
        yield decide_drawn(ranked, ticks, drawn), starts, starts + ranked.steps * float(ranked.step)


def accepted_share(gamma, capacity, length, trials):
    """Estimate E[Σ CF] / E[Σ C̃] over a stretch from t = 1/2. As C ≤ C̃, Σ C̃F is no less."""
    room = round(capacity / gamma)
    runs = traces(IdenticalInstance(gamma=gamma, capacity=capacity), 2 * room, trials)
    counts = [
        np.sum(abs(times[each.accepted] - 0.5 - length / 2) < length / 2) for each, times, _ in runs
    ]
    return interval([count / (room * length) for count in counts])


@measured("lemma-3", "with √γ/4, as Theorem 2 needs; t = 1/2, γ = 1/10,000, B = 2; top")
def test_half_of_the_tentative_items_fit():
    found, bound = accepted_share(1e-4, 2, 1e-2, 100), 1 / 2 - 1e-2 / 4
    assert 0 < bound < found.lower
    assert found.upper < 1.3 * bound


@measured("lemma-5", "O(1) taken as 0; t = 1/2, γ = 1/100, B = 400; top")
def test_few_tentative_items_fail():
    found = accepted_share(1e-2, 400, 1e-2, 50)
    assert 400 * (1 - found.lower) < 4 * sqrt(400) < 400
    assert 400 * (1 - found.upper) > sqrt(400) / 2


def chance(events):
    events = list(events)
    return distribution_free(float(np.mean(events)), len(events))


def test_algorithm_3_with_full_durations_selects_all_that_algorithm_2_does():
    """This lets the compiled loop bound Algorithm 2's tentative load from above."""
    instance = PackingInstance(gamma="1/4", capacities={"cpu": 20}, epsilon="1/2")
    drawn = draw_instance(make_population(plan(instance, 200)), stream(1, 0))
    contracts = [offer[0] for offer in drawn.offers()]
    twin = lengths(*((c.value, c.arrival, "1/4", c.tiebreak) for c in contracts), capacity=20)
    pairs = zip(run(drawn).decisions, run(twin).decisions, strict=True)
    outcomes = {(ours.tentative, theirs.tentative) for ours, theirs in pairs}
    assert (True, True) in outcomes
    assert (True, False) not in outcomes


@measured(
    "lemma-7", "through a superset of the tentative items; t = 1, γ = 1/4, B = 144, d = 1; top"
)
def test_tentative_items_rarely_fill_a_resource():
    def nearly_full(alpha):
        runs = traces(LengthsInstance(gamma="1/4", capacity=144, alpha=alpha), 1_000, 2_000)
        return chance(np.sum(times[each.tentative] >= 3 / 4) > 143 for each, times, _ in runs)

    assert Fraction("0.502") >= 1 - default_epsilon(1, 144) >= Fraction(1, 2)
    assert nearly_full("0.502")[1] < 1 / 144 < nearly_full(1)[0]


@measured("lemma-10", "averaged over the sets seen; t = 1/2, γ = 1/1,000, B = 1; flat-rate")
def test_a_slot_is_free_half_of_the_time():
    runs = list(traces(LengthsInstance(gamma="1e-3", capacity=1), 8_000, 300, "flat-rate"))

    def free_chance(rule):
        return chance(
            not np.any(((s <= 0.5) & (e >= 0.5))[getattr(each, rule)]) for each, s, e in runs
        )

    assert 0 < free_chance("served")[1] < 1 / 2 - 3e-3 / (0.5 - 1e-3) < free_chance("accepted")[0]
