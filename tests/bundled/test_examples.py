import pytest

from tempsec_ref import examples, run


@pytest.mark.parametrize("instance", examples().values(), ids=examples())
def test_an_example_shows_an_acceptance_and_both_reasons_for_a_refusal(instance):
    fates = {(each.tentative, each.accepted) for each in run(instance).decisions}
    assert fates == {(True, True), (True, False), (False, False)}
