import pickle
from fractions import Fraction
from hashlib import sha256

import pytest
from hypothesis import given
from pydantic import ValidationError

from tempsec_ref import IdenticalInstance, InputError, default_epsilon, run
from tempsec_ref.model.epsilon import epsilon_of, sparsity_and_ratio
from tempsec_ref.testing import instances
from tests.support import EXTENSIONS, identical, lengths, packing


@given(instances(extensions=EXTENSIONS))
def test_instances_and_results_are_hashable_values(instance):
    twin = pickle.loads(pickle.dumps(instance))
    assert len({instance, twin}) == len({run(instance), run(twin)}) == 1


def test_nothing_can_be_changed():
    demand = {"cpu": 1}
    instance = packing((1, 0, demand))
    demand["cpu"] = 9
    assert instance.items[0].demand == {"cpu": 1}
    with pytest.raises(ValidationError, match="frozen"):
        instance.gamma = 1
    for container, key in (
        (instance.capacities, "cpu"),
        (instance.items[0].demand, "cpu"),
        (instance.items, 0),
    ):
        with pytest.raises(TypeError):
            container[key] = 1


def test_a_copy_is_validated():
    with pytest.raises(ValidationError, match="out of range"):
        identical().model_copy(update={"gamma": 2})


def test_json_numbers_do_not_pass_through_float():
    instance = IdenticalInstance.model_validate_json(
        '{"gamma": 0.29999999999999998, "capacity": 1}'
    )
    assert instance.gamma == Fraction(29999999999999998, 10**17)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: identical(gamma=0), "more than 0 and at most 1"),
        (lambda: identical(capacity=0), "1 or more"),
        (lambda: identical(capacity="3/2"), "not whole"),
        (lambda: identical((-1, 0)), "0 or more"),
        (lambda: identical((1, "1.01")), "from 0 to 1"),
        (lambda: lengths((1, 0, 0)), "more than 0"),
        (lambda: lengths((1, 0, "1/2")), "longer than gamma"),
        (lambda: lengths(alpha=0), "more than 0"),
        (lambda: packing(epsilon=1), "less than 1"),
        (lambda: packing((1, 0, {"cpu": 1}, 1)), "less than 1"),
        (lambda: packing((1, 0, {"gpu": 1})), 'no resource "gpu"'),
        (lambda: packing((1, 0)), '"demand" is missing'),
        (lambda: packing(budgets={"cpu": 1}), "also in"),
        (lambda: identical(arrival_cdf=[(0, 0), (1, "1/2")]), "incomplete"),
        (lambda: identical(arrival_cdf=[(0, 0), (0, "1/2"), (1, 1)]), "out of order"),
    ],
)
def test_ranges_are_enforced(build, cause):
    with pytest.raises(ValidationError, match=cause):
        build()


def test_defaults_come_from_the_seed_and_the_id():
    instance = packing((1, 0, {}), seed=-7)
    request = instance.request(instance.items[0])
    assert request.tiebreak == int(sha256(b"-7:tiebreak:a").hexdigest()[:12], 16)
    assert request.coin == Fraction(int(sha256(b"-7:coin:a").hexdigest()[:12], 16), 2**48)


def test_sparsity_and_ratio_count_only_what_is_demanded():
    rows = (1, 0, {"cpu": 2, "ram": 0}), (1, 0, {"cpu": 1, "cash": 4})
    instance = packing(*rows, capacities={"cpu": 400, "ram": 1}, budgets={"cash": 600})
    assert sparsity_and_ratio(instance) == (2, 150)
    assert epsilon_of(instance) == default_epsilon(2, 150)
    assert epsilon_of(packing((1, 0, {"cpu": 0}))) == 0


def test_default_epsilon_has_the_stated_thresholds():
    assert default_epsilon(1, 144) <= Fraction(1, 2) < default_epsilon(1, 143)
    for ratio in (25, Fraction(1, 10)):
        with pytest.raises(InputError, match="epsilon"):
            default_epsilon(1, ratio)
