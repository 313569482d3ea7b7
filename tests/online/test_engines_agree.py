import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tempsec_ref import InputError, run
from tempsec_ref.testing.strategies import instances
from tests.support import EXTENSIONS, PROBLEMS, identical, lengths, packing


@pytest.mark.parametrize("extensions", [(), EXTENSIONS], ids=["plain", "extended"])
@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_decisions_and_reasons_are_the_same(problem, extensions, data):
    instance = data.draw(instances(problem, extensions=extensions))
    assert run(instance, engine="online") == run(instance, engine="literal")


@pytest.mark.parametrize("make", [identical, lengths])
def test_long_histories_agree(make):
    rng = random.Random(1)
    rows = [(rng.randrange(20), Fraction(rng.randrange(201), 200)) for _ in range(300)]
    if make is lengths:
        rows = [(*row, Fraction(1, rng.randrange(20, 60))) for row in rows]
    instance = make(*rows, gamma="1/20", capacity=7)
    assert run(instance, engine="online") == run(instance, engine="literal")


@pytest.mark.parametrize("certificates", [False, True])
@pytest.mark.parametrize("make", [identical, packing])
def test_a_misspelt_engine_is_refused(make, certificates):
    with pytest.raises(InputError, match='no engine "litteral"'):
        run(make(), engine="litteral", certificates=certificates)
