import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tempsec_ref.lp.warm.signs import SignTable

PLAIN = [{0: 1}, {1: 1}, {2: 1}]
FRAME = (
    [{0: 7, 1: -3, 2: -5}, {1: 2, 2: -1}, {1: -1, 2: 4}],
    [
        {0: 1},
        {0: 17, 1: 28, 2: 7},
        {0: 13, 1: 7, 2: 14},
    ],
)
ENTRIES = st.integers(-3, 3) | st.integers(-(2**40), 2**40) | st.integers(-(10**400), 10**400)
TRIPLES = st.tuples(ENTRIES, ENTRIES, ENTRIES)


def sparse(entries):
    return {axis: entry for axis, entry in enumerate(entries) if entry}


def assert_signs_are_true(form, vectors, frame):
    table = SignTable(3)
    for index, vector in enumerate(vectors):
        table.put(index, {0: 1})
        if frame and index == len(vectors) // 2:
            table.reframe(*frame)
        table.put(index, sparse(vector))
    products = [sum(a * b for a, b in zip(form, vector, strict=True)) for vector in vectors]
    found = table.signs(sparse(form), np.ones(len(vectors), np.bool_))
    assert np.sign(found).tolist() == [(each > 0) - (each < 0) for each in products]


@given(TRIPLES, st.lists(TRIPLES, min_size=1, max_size=20), st.sampled_from([None, FRAME]))
def test_signs_are_those_of_the_full_products(form, vectors, frame):
    assert_signs_are_true(form, vectors, frame)


@pytest.mark.parametrize("frame", [None, FRAME], ids=["plain", "framed"])
@pytest.mark.parametrize("bits", [3, 20, 29, 31, 60, 200])
def test_ties_and_near_ties_are_told_apart(bits, frame):
    rng = random.Random(bits)
    for count in (4, 60):
        a, b, c = (rng.randrange(2**bits) + 1 for _ in range(3))
        pairs = [(rng.randrange(2**bits), rng.randrange(2**bits)) for _ in range(count)]
        vectors = [(b * x + c * y + rng.randint(-1, 1), a * x, a * y) for x, y in pairs]
        assert_signs_are_true((a, -b, -c), [*vectors, *vectors[:2]], frame)
