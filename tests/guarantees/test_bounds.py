from fractions import Fraction
from math import log, sqrt

import pytest

from tempsec_ref import PackingInstance, bounds, run
from tempsec_ref.guarantees.formulas import FORMULAS
from tempsec_ref.guarantees.identical import erlang_ceiling
from tests.support import PROBLEMS, identical, lengths, packing, tempsec, tempsec_json

RUSH = "[[0,0],[0.8,0.2],[1,1]]"
RUSH_POINTS = [[0, 0], ["0.8", "0.2"], [1, 1]]


def theorem(number, *parameters):
    return next(each for each in bounds(*parameters).guarantees if each.theorem == number)


@pytest.mark.parametrize(
    ("number", "says_something", "says_nothing"),
    [
        (2, ("1/486", 1), ("1/485", 1)),
        (8, ("1/436", 1), ("1/435", 1)),
        (4, ("1e-9", 17), ("1e-9", 16)),
        (6, ("1/100", 144), ("1/100", 143)),
    ],
)
def test_each_bound_turns_positive_where_it_should(number, says_something, says_nothing):
    assert not theorem(number, *says_something).vacuous
    assert theorem(number, *says_nothing).vacuous


@pytest.mark.parametrize(
    ("problem", "flags", "least"),
    [
        ("identical", "--gamma 1/10", "0.12"),
        ("identical", "--gamma 1/50", "0.30"),
        ("identical", "--gamma 1/10 --capacity 10", "0.60"),
        ("identical", "--gamma 1/10 --capacity 100", "0.82"),
        ("lengths", "--gamma 1/100", "0.20"),
        ("lengths", "--gamma 1/100 --alpha 1", "0.29"),
        ("packing", "--gamma 1/4 --capacity 144", "0.19"),
        ("packing", "--gamma 1/50 --capacity 30 --epsilon 2/5", "0.35"),
    ],
)
def test_proved_ratios_say_something_where_the_paper_says_little(problem, flags, least):
    found = tempsec_json("bounds", *flags.split())
    assert Fraction(least) <= Fraction(found["proved"][problem]) < 1
    stated = [each["value"] for each in found["guarantees"] if each["problem"] == problem]
    assert all(value is None or Fraction(value) < Fraction(least) for value in stated)


@pytest.mark.parametrize(
    ("problem", "flags", "least", "earned"),
    [
        ("lengths", "--gamma 1/1000 --capacity 100 --alpha 1", "0.69", "0.92"),
        ("lengths", "--gamma 1/1000 --capacity 10", "0.40", "0.49"),
        ("identical", f"--gamma 1/1000 --capacity 10 --arrival-cdf {RUSH}", "0.37", "0.39"),
        ("lengths", f"--gamma 1/1000 --capacity 10 --alpha 1 --arrival-cdf {RUSH}", "0.17", "0.39"),
        ("packing", "--gamma 1/10 --capacity 100 --epsilon 1/4 -d 2 --budget 400", "0.40", "0.75"),
    ],
)
def test_ratios_for_many_slots_curves_and_budgets(problem, flags, least, earned):
    found = tempsec_json("bounds", *flags.split())["proved"][problem]
    assert Fraction(least) <= Fraction(found) < Fraction(earned)


@pytest.mark.parametrize(
    ("problem", "flags", "least", "earned"),
    [
        ("identical", "--gamma 1/5", "0.30", "0.34"),
        ("identical", "--gamma 1/4 --capacity 4", "0.51", "0.58"),
        ("packing", "--gamma 1/50 --capacity 10 --epsilon 2/5", "0.39", "0.57"),
        ("packing", "--gamma 1/10 --capacity 100 --epsilon 1/10", "0.50", "0.87"),
        ("lengths", "--gamma 1/50 --capacity 10", "0.40", "0.48"),
    ],
)
def test_ratios_at_everyday_sizes(problem, flags, least, earned):
    found = tempsec_json("bounds", *flags.split())["proved"][problem]
    assert Fraction(least) <= Fraction(found) < Fraction(earned)


def test_the_ceiling_for_few_items_is_near_one_half():
    assert Fraction("0.52") < bounds("1/10", 1).ceiling.identical <= Fraction("0.53")


@pytest.mark.parametrize("gamma", ["1", "9999/10000", "1/2", "2/5", "1/7", "1/64", "1/65"])
@pytest.mark.parametrize("capacity", [1, 2, 9, 64, 256])
def test_no_share_is_above_its_ceiling(gamma, capacity):
    table = bounds(gamma, capacity)
    assert (table.proved.identical or 0) < table.ceiling.identical <= 1


@pytest.mark.parametrize(("gamma", "factor"), [("1/10", Fraction(10, 11)), ("2/21", 1)])
def test_half_open_intervals_cost_the_turn_that_they_add_to_the_benchmark(gamma, factor):
    given = {"gamma": gamma, "capacity": 10}
    closed = bounds(**given, epsilon="1/2").proved
    table = bounds(**given, epsilon="1/2", interval="half_open")
    expected = (closed.identical * factor, closed.lengths, closed.packing * factor)
    assert [ratio for _, ratio in table.proved] == pytest.approx(expected, abs=2e-9)
    assert run(identical(**given, interval="half_open")).proved == table.proved.identical
    sizes = {"capacities": {"cpu": 10}, "epsilon": "1/2", "interval": "half_open"}
    assert run(packing((1, 0, {"cpu": 1}), gamma=gamma, **sizes)).proved == table.proved.packing


def test_half_open_intervals_have_no_ceiling():
    found = tempsec_json("bounds", "--gamma", "1/10", "--interval", "half_open")
    assert found["ceiling"]["identical"] is found["upper_bound"] is None
    assert found["proved"]["identical"]


@pytest.mark.parametrize(
    ("words", "said", "unsaid"),
    [
        ("says nothing here", "--gamma 1/10 --capacity 10", "--gamma 1/10 --capacity 9"),
        ("says nothing here", "--gamma 3/10 --capacity 10", "--gamma 3/10 --capacity 4"),
        ("(1 + γ)/2", "--gamma 1/2", "--gamma 1"),
        ("no solver is proved", "--gamma 1/10 --capacity 144", "--gamma 1/10"),
        ("shut out", "--gamma 1/10 --capacity 10 --epsilon 0.09", "--gamma 1/10 --capacity 10"),
        ("shut out", "--gamma 1/10 --epsilon 0.1", "--gamma 1/10 --capacity 10 --epsilon 0.1"),
    ],
)
def test_each_caveat_is_given_where_it_applies(words, said, unsaid):
    texts = (" ".join(tempsec("bounds", *each.split()).stdout.split()) for each in (said, unsaid))
    assert [words in text for text in texts] == [True, False]


def test_the_ceiling_is_rounded_up_and_needs_uniform_arrivals_and_whole_slots():
    found = tempsec_json("bounds", "--gamma", "1/1000", "--capacity", 10)["ceiling"]["identical"]
    assert erlang_ceiling(Fraction(1, 1000), 10) <= Fraction(found) <= Fraction("0.80")
    assert bounds("1/1000", "21/2").ceiling.identical is None
    curved = bounds("1/1000", 1, arrival_cdf=RUSH_POINTS)
    assert curved.ceiling.identical is curved.upper_bound is None


def test_the_text_opens_with_the_figures_and_has_formulas_on_request():
    flags = ("bounds", "--gamma", "1/1000", "--capacity", 10)
    short, full = tempsec(*flags).stdout, tempsec(*flags, "--formulas").stdout
    assert short.splitlines()[4].split()[-2:] == ["0.7768", "0.7950"]
    assert "√" not in short
    assert "drawn afresh, independently and uniformly" in " ".join(short.split())
    assert all(formula in full for formula in FORMULAS.values())


@pytest.mark.parametrize("curve", ["[[0,0]]", "3", "[[0,0],[1]", "[[0,0],[2,1],[1,1]]"])
def test_a_bad_curve_is_refused_by_its_flag(curve):
    outcome = tempsec("bounds", "--gamma", "1/10", "--arrival-cdf", curve)
    assert outcome.exit_code == 2
    assert outcome.stderr.startswith("Error: --arrival-cdf")


def test_a_run_takes_the_theorem_for_its_curve():
    given = {"gamma": "1/1000", "capacity": 10, "arrival_cdf": RUSH_POINTS}
    table = bounds(**given)
    assert run(identical(**given)).proved == table.proved.identical < Fraction("0.39")
    assert run(lengths(**given)).proved == table.proved.lengths < Fraction("0.17")
    assert run(lengths(**given, interval="half_open")).proved == table.proved.lengths


@pytest.mark.parametrize(
    ("demand", "budget"),
    [({"cpu": 1, "cash": 2}, 400), ({"cpu": 1, "cash": 10}, 80), ({"cpu": 1}, None)],
)
def test_a_run_counts_a_budget_in_its_largest_demand(demand, budget):
    sizes = {"capacities": {"cpu": 100}, "budgets": {"cash": 800}}
    instance = packing((1, 0, demand), (1, 0, {"cpu": 1}), gamma="1/10", epsilon="2/5", **sizes)
    table = bounds("1/10", 100, len(demand), epsilon="2/5", budget=budget)
    assert run(instance).proved == table.proved.packing > 0


def one_item(**fields):
    items = [{"id": "a", "arrival": 0, **fields}]
    return PackingInstance(gamma="1/10", capacities={"cpu": 400, "ram": 600}, items=items)


def test_each_option_counts_as_an_item():
    options = [{"value": 1, "demand": {"cpu": 2}}, {"value": 1, "demand": {"cpu": 1, "ram": 1}}]
    assert run(one_item(options=options)).proved == bounds("1/10", 200, 2).proved.packing > 0


def test_packing_with_durations_has_no_guarantee():
    assert run(one_item(value=1, demand={"cpu": 1}, duration="1/10")).proved > 0
    result = run(one_item(value=1, demand={"cpu": 1}, duration="1/20"))
    assert result.proved is None
    assert "our extension, not the paper's" in result.notes[0]


def test_nothing_is_proved_outside_the_premises():
    assert dict(bounds(1, 1).proved) == dict.fromkeys(PROBLEMS)
    assert [problem for problem, ratio in bounds("1/100", "289/2").proved if ratio] == ["packing"]
    assert bounds("1/100", 144, epsilon=0).proved.packing is None
    assert run(identical(gamma="1/100")).proved == bounds("1/100", 1).proved.identical > 0
    assert run(lengths(gamma="1/100", alpha=2)).proved == bounds("1/100", 1, alpha=2).proved.lengths


def test_the_longest_parameters_have_an_answer():
    tiny, huge = Fraction(7, 10**999 + 1), 10**999 + 7
    proved = bounds(tiny, huge, huge, alpha=1 + tiny, epsilon=Fraction(huge // 100, huge)).proved
    limits = {"identical": 1, "lengths": 1, "packing": Fraction(99, 100)}
    assert all(0 < limits[problem] - ratio < Fraction(1, 10**8) for problem, ratio in proved)


@pytest.mark.parametrize("sparsity", [10, 10**30])
def test_theorem_6_does_not_rest_on_lemma_12_as_printed(sparsity):
    assert theorem(6, "1/10", 1_000, 10).value < Fraction("0.436")
    assert (
        theorem(6, "1/10", 10**6, sparsity).value <= bounds("1/10", 10**6, sparsity).proved.packing
    )


def test_a_hidden_constant_is_no_guarantee():
    assert theorem(4, "1/1000", 400).status == "hidden constant"


def test_theorem_6_is_the_sum_in_its_proof():
    gamma, ratio, sparsity, rounds = 0.01, 1_000, 3, 200_000
    kept = 1 - sqrt(6 * (1 + log(sparsity) + log(ratio)) / ratio)
    first = round(2 * sqrt((1 + log(sparsity)) / ratio) * rounds)
    limit = kept * ratio / gamma / (1 + log(sparsity))
    terms = (1 - 9 / sqrt(now / rounds * limit) for now in range(first, rounds))
    expected = sum(terms) / rounds * kept / (1 + gamma) * (1 - 1 / ratio)
    assert float(theorem(6, gamma, ratio, sparsity).value) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("instance", "note"),
    [
        (identical(gamma="1/1000"), None),
        (identical(gamma="1/10"), "vacuous"),
        (identical(gamma="1/1000", interval="half_open"), "no guarantee"),
        (lengths(gamma="1/1000"), None),
        (lengths(gamma="1/1000", alpha=1), "assumes α = 1/2"),
        (packing((1, 0, {"cpu": Fraction(1, 100)}), gamma="1/10"), None),
        (packing((1, 0, {"cpu": Fraction(1, 100)}), gamma="1/10", epsilon=0), "another was set"),
        (packing((1, 0, {"cpu": Fraction(1, 20)}), gamma="1/10"), "B = 40 and d = 1"),
    ],
)
def test_a_run_says_when_no_theorem_applies(instance, note):
    notes = run(instance).notes
    assert notes == () if note is None else note in notes[0]
