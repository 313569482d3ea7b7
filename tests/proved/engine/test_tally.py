"""The proofs cover the sums. They say nothing of speed, which rests on what is tested here."""

from fractions import Fraction
from math import log2

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tempsec_ref.proved.engine import tally as module
from tempsec_ref.proved.engine.tally import empty_tally, highest_first, weight_before, with_entry


@given(st.fractions(), st.fractions())
def test_keys_put_the_higher_number_first(first, gap):
    for second in (first + gap, first + gap / 10**30):
        assert (highest_first(first, 1, "") < highest_first(second, 0, "")) == (first > second)


@given(st.randoms(use_true_random=True))
def test_it_sums_the_weights_before_each_key(rng):
    tally, entries = empty_tally(), []
    for place in range(90):
        key = highest_first(Fraction(rng.randrange(30), 3), 0, str(rng.randrange(3)))
        weight = Fraction(1, rng.randint(1, 1 + place // 20))
        assert weight_before(tally, key) == sum(size for other, size in entries if other < key)
        tally = with_entry(tally, key, weight)
        entries.append((key, weight))


@pytest.mark.parametrize("stride", [1, -1, 7919])
def test_blocks_are_few_and_seldom_merged_and_weights_are_whole(stride, monkeypatch):
    size, tally, sorted_entries = 10_007, empty_tally(), []
    monkeypatch.setattr(
        module, "sorted", lambda some: sorted_entries.append(len(some)) or sorted(some), False
    )
    for step in range(size):
        key = highest_first(step * stride % size, 0, "")
        tally = with_entry(tally, key, Fraction(1, 1 + step // 1000))
        recent, blocks, _ = tally
        assert len(recent) < 16
        assert len(blocks) <= log2(size) / 2
    assert size < sum(sorted_entries) < 2 * size * log2(size)
    assert {type(total) for block in blocks for total in block.sums} == {int}
