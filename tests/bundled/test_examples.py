import pytest

from tempsec_ref import examples, run


@pytest.mark.parametrize("instance", examples().values(), ids=examples())
def test_an_example_shows_an_acceptance_and_a_refusal(instance):
    assert {each.accepted for each in run(instance).decisions} == {True, False}
