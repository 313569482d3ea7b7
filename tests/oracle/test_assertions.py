import json

import pytest

from tempsec_ref import run
from tempsec_ref.testing import assert_keeps_invariants, assert_matches_reference
from tests.support import EXTENSIONS, PROBLEMS


def half_open(instance):
    return run(instance.model_copy(update={"interval": "half_open"})).accepted


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("check", [assert_matches_reference, assert_keeps_invariants])
def test_the_reference_passes(check, problem):
    check(run, problem, examples=10, max_items=3, extensions=EXTENSIONS)


@pytest.mark.parametrize("check", [assert_matches_reference, assert_keeps_invariants])
def test_a_wrong_callable_fails_on_a_shrunk_instance(check):
    with pytest.raises(AssertionError, match="would hold") as caught:
        check(half_open, "identical")
    assert len(json.loads(str(caught.value).partition("\n\n")[2])["items"]) <= 6
