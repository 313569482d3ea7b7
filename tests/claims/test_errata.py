"""A witness for each entry of spec/errata.md."""

from fractions import Fraction
from itertools import combinations, product
from math import comb, isqrt, perm

import pytest

from spec.enumerated.arrangements import arrangements, long_tentative_chances
from spec.enumerated.patterns import failures_in_last_block, feasible_rounds, walk_bound
from tempsec_ref import InputError, bounds, default_epsilon
from tempsec_ref.model.enclosures import log_between, sqrt_above
from tempsec_ref.proved.checkers.program import packing_program
from tempsec_ref.proved.contracts import SLOTS, Contract, Setting
from tempsec_ref.proved.reference.lengths import greedy_round_up
from tempsec_ref.runs.literal import identical_decisions
from tests.support import identical, packing

PI_BELOW, PI_ABOVE = Fraction("3.14159"), Fraction("3.1416")


def root(number):
    return sqrt_above(number, 20)


def decimals(number):
    return f"{float(number):.2f}"


@pytest.mark.claim("lemma-12-printed", "example", "128,000 items, d = 2^3999")
def test_sampled_program_loses_more_than_lemma_12_allows():
    pairs, block = 4_000, 16
    sample = capacity = pairs * block
    assert 2 * root((1 + (pairs - 1) * log_between(2, 20)[1]) / capacity) < Fraction(1, 2)

    def chance(left, right):
        """That the sample has so many items of the two blocks of one pair."""
        ways = perm(sample, left + right) * perm(sample, 2 * block - left - right)
        return Fraction(comb(block, left) * comb(block, right) * ways, perm(2 * sample, 2 * block))

    counts = list(product(range(block + 1), repeat=2))
    assert sum(chance(*each) for each in counts) == 1
    at_most = sample - pairs * sum(chance(x, y) * abs(x - y) for x, y in counts) / 2
    claimed = (1 - 9 * root(Fraction(2, capacity))) * sample
    assert at_most < claimed
    assert (decimals(at_most), decimals(claimed)) == ("59521.58", "60780.06")


@pytest.mark.claim("independence", "example", "N = 5, γN = 2, B = 1, two items of value 1")
def test_value_depends_on_whether_the_item_fits():
    rounds = []  # for round 5: whether it is tentative, and whether an item would fit
    for arrivals in arrangements([(1, 2), (1, 2)], 5):
        steps = list(
            zip(arrivals, identical_decisions(arrivals, Setting(2, {SLOTS: 1})), strict=True)
        )
        is_tentative = any(step.tentative for item, step in steps if item.arrival == 5)
        rounds.append((is_tentative, not any(s.accepted for i, s in steps if i.arrival in (3, 4))))

    def mean(term):
        return Fraction(sum(term(*each) for each in rounds), len(rounds))

    pace, value = Fraction(1, 2), mean(lambda tentative, _: tentative)
    extra = (pace - value) / (1 - value)  # the coupling's coin
    coupled_and_free = mean(lambda tentative, fits: (1 if tentative else extra) * fits)
    assert mean(lambda tentative, fits: tentative and fits) == Fraction(1, 5)
    assert coupled_and_free / pace * value == Fraction(31, 150)


def test_random_walk_strays_further_than_stated():
    distance = Fraction(sum(comb(100, up) * abs(2 * up - 100) for up in range(101)), 2**100)
    assert (decimals(distance), decimals(root(200 / (3 * PI_BELOW)))) == ("7.96", "4.61")
    assert distance**2 < 200 / PI_ABOVE < (distance + Fraction(1, 50)) ** 2
    walk = 2 * root(4 / PI_BELOW)
    assert (decimals(1 + PI_BELOW**2 / 6 + walk), decimals(1 + walk)) == ("4.90", "3.26")


def binomial_moment(rounds, capacity, power):
    chance = Fraction(capacity, rounds)
    return sum(
        comb(rounds, k) * chance**k * (1 - chance) ** (rounds - k) * abs(k - capacity) ** power
        for k in range(rounds + 1)
    )


def test_mean_deviation_is_within_the_root_of_the_capacity():
    assert all(binomial_moment(60, size, 1) ** 2 <= size for size in range(1, 60))


def test_variance_has_the_capacity_squared():
    assert binomial_moment(10, 4, 2) == 4 - Fraction(4**2, 10) != 4 - Fraction(4, 10)


def test_walk_bound_can_be_exceeded():
    assert walk_bound((0, 1), (0, 1), capacity=1) == 0
    assert failures_in_last_block((0, 1, 0, 1), window=2, capacity=1) == 1


@pytest.mark.parametrize(("window", "capacity"), [(2, 1), (3, 1), (3, 2)])
def test_last_failure_bounds_the_others(window, capacity):
    excesses = set()
    for coupled in product((0, 1), repeat=2 * window + 1):
        limit = walk_bound(coupled[1:-window], coupled[-window:], capacity)
        for tentative in product(*(range(bit + 1) for bit in coupled)):
            free = feasible_rounds(tentative, window, capacity)
            failed = [now for now in range(window + 1, len(free)) if coupled[now] and not free[now]]
            if failed:
                crowd = sum(coupled[failed[-1] - window : failed[-1] + 1]) - capacity
                assert len(failed) <= crowd <= limit + 1
                excesses.add(len(failed) - limit)
    assert max(excesses) == 1


def test_default_epsilon_exceeds_one_for_small_capacities():
    assert all(6 * (1 + log_between(size, 20)[0]) > size for size in range(1, 26))
    assert default_epsilon(1, 26) < 1
    with pytest.raises(InputError, match="B = 25 and d = 1"):
        default_epsilon(1, 25)


def test_lemma_3_needs_and_gives_a_quarter_of_the_root():
    for blocks, window in product((2, 5, 10), (1, 3, 8)):  # 1/√γ and γN
        chances = [Fraction(1)] * window
        for _ in range(blocks * window):
            chances.append(1 - sum(chances[-window:]) / window)
        stretch, root_gamma = blocks * window, Fraction(1, blocks)
        average = sum(chances[window:]) / stretch
        assert average >= Fraction(1, 2) - root_gamma / 4 - Fraction(1, 4 * stretch)
        # Theorem 2 loses 3√γ/2 to the stretches that it leaves out, and states 7√γ/4 in all.
        stated, left_out = 7 * root_gamma / 4, 3 * root_gamma / 2
        assert left_out + root_gamma / 4 == stated < left_out + root_gamma


def test_union_bound_needs_no_further_factor():
    sparsity, capacity = 3, 200
    union = sum(Fraction(1, sparsity * capacity) for _ in range(sparsity))
    assert 1 - sparsity * union < 1 - Fraction(1, capacity) == 1 - union


def test_matrix_has_a_row_for_each_constraint():
    instance = packing(*[(1, 0, {"cpu": 1, "ram": 1})] * 3, capacities={"cpu": 1, "ram": 1})
    program = packing_program(instance.offers(), instance.capacities, instance.setting)
    assert (len(program.limits), len(program.columns)) == (2, 3)


@pytest.mark.claim("lemma-9-printed", "example", "α = 2, t = B = 1, γ = 1/1,000; one item")
def test_lemma_9_promises_more_than_there_is_for_a_large_alpha():
    alpha, gamma = 2, Fraction(1, 1_000)
    tentative = greedy_round_up([Contract("a", 1, 1, gamma, 0)], alpha)
    promised = alpha * (1 - 9 * root(gamma)) / (1 + gamma)  # OPT* is the one item
    assert sum(item.value for item in tentative) == 1 < promised
    assert decimals(promised) == "1.43"


@pytest.mark.claim("lemma-10-printed", "example", "α = γ = 1/2, t = 1/4; any items")
def test_lemma_10_promises_a_chance_above_one_in_early_rounds():
    alpha, window, now = Fraction(1, 2), 4, 2  # of 8 rounds
    assert 1 - alpha - Fraction(3 * window, now - window) == Fraction(13, 2)


def test_tentative_length_grows_with_the_capacity():
    alpha, capacity, rounds = Fraction(1, 2), 2, 5
    length = long_tentative_chances([(1, 1)] * rounds, rounds, capacity, alpha)[1, rounds]
    assert alpha + Fraction(1, rounds) < length <= alpha * capacity + Fraction(1, rounds)


def test_lemma_11_sums_to_more_than_lemma_10_takes():
    alpha, capacity, window, now = Fraction(1, 2), 1, 4, 100
    summed = sum((alpha * capacity + 1) / (now - i) for i in range(1, window + 1)) / capacity
    assert (alpha * window + 1) / (now - window) < summed
    assert summed <= (alpha + Fraction(1, capacity)) * window / (now - window)
    assert summed + Fraction(window, capacity * (now - 1)) < Fraction(3 * window, now - window)


def test_lemma_11_speaks_of_another_round_and_of_no_given_set():
    items = [(9, 1), (8, 1), (7, 1), (40, 2)]
    overall = long_tentative_chances(items, 4, 1, Fraction(1, 2))
    given_the_set = long_tentative_chances(items[:3], 3, 1, Fraction(1, 2))
    assert overall[1, 4] < overall[1, 3] < given_the_set[1, 3]


def test_a_mean_does_not_bound_a_shortfall_but_a_share_does():
    budget, outcomes = 1, (0, 2)
    assert sum(outcomes) == 2 * budget
    assert sum(max(budget - each, 0) for each in outcomes) > 0
    items = [Contract(str(length), 9, 0, length, 0) for length in (1, 2, 3, 4)]
    for budget in range(1, 11):
        lengths = [item.duration for item in greedy_round_up(items, budget)]
        for early in (c for size in range(5) for c in combinations(lengths, size)):
            assert budget - sum(early) <= budget * (1 - Fraction(sum(early), sum(lengths)))


def test_tentative_set_can_be_worth_less_than_the_fractional_one():
    instance = identical((1, "3/8", 0), (1, "3/8", 1))
    steps = identical_decisions([offer[0] for offer in instance.offers()], instance.setting)
    assert sum(step.tentative for step in steps) == 1 < Fraction(3, 8) / instance.gamma


def test_harmonic_sum_exceeds_the_logarithm_and_the_bound_survives():
    harmonic = inverse_roots = Fraction(0)
    for blocks in range(3, 1_001):  # 1/√γ
        harmonic += Fraction(1, blocks - 2)
        inverse_roots += root(Fraction(1, blocks - 1))
        low, high = log_between(blocks, 20)
        assert harmonic > high or blocks < 4
        lost = Fraction(1, 2 * blocks) + 9 * root(Fraction(1, blocks**3)) / 4 * inverse_roots
        assert lost + 3 * harmonic / (2 * blocks**2) <= Fraction(5, blocks) + 3 * low / (
            2 * blocks**2
        )


def test_theorem_8_needs_no_whole_root():
    for turns in (437, 500, 1_000, 99_999):
        assert isqrt(turns) ** 2 != turns
        table = bounds(Fraction(1, turns), 1)
        assert 0 < table.guarantees[-1].value < table.proved.lengths


def test_theorem_6_can_start_its_sum_too_early():
    capacity, gamma = 144, Fraction(3, 4)
    least_limit = (1 - default_epsilon(1, capacity)) * capacity / gamma
    printed, needed = Fraction(2, isqrt(capacity)), 2 * root(1 / least_limit)
    assert printed < needed < root(2) * printed
