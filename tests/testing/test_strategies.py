import pytest
from hypothesis import Phase, find, given, settings

from tempsec_ref.model.instances import extensions_of
from tempsec_ref.testing import instances
from tests.support import EXTENSIONS, PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS)
def test_max_capacity_is_reached_and_kept(problem):
    def largest(instance):
        return max(instance.setting.capacities.values())

    @given(instances(problem, max_items=0, max_capacity=2))
    def check(instance):
        assert largest(instance) <= 2

    check()
    assert find(instances(problem, max_items=0, max_capacity=70), lambda each: largest(each) == 70)


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_an_extension_is_drawn_on_request(extension):
    drawn = instances("packing", max_items=4, extensions=[extension])
    found = find(drawn, extensions_of, settings=settings(phases=[Phase.generate]))
    assert extensions_of(found) == [extension]


@given(instances(max_items=3))
def test_no_extension_is_drawn_unasked(instance):
    assert extensions_of(instance) == []


@given(instances(max_items=4, filled_in=True))
def test_filled_in_items_are_in_order_and_leave_nothing_to_the_seed(instance):
    assert list(instance.items) == instance.arrivals()
    assert instance.offers() == instance.model_copy(update={"seed": instance.seed + 1}).offers()
    assert all(getattr(item, "coin", 0) is not None for item in instance.items)
