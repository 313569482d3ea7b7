"""A growing collection of weighted keys that gives the total weight before any key.

The newest entries are kept in a short list. The others are in a few sorted blocks, each with its
running sums and several times as large as the one before. So a query is a binary search in each
of O(log n) blocks, and an entry is merged into a larger block O(log n) times. The three numbers
below bear only on speed.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from tempsec_ref.proved.arithmetic import quotient
from tempsec_ref.proved.contracts import Number

MOST_RECENT = 16
GROWTH = 3
STEPS_IN_A_UNIT = 10**18

Key = tuple[int, Number, int, str]
Entry = tuple[int, Number, int, str, Number]
"""A key and then a weight of 0 or more, in one flat tuple, since those sort fastest."""


@dataclass(frozen=True, slots=True)
class Block:
    """Sorted entries. `sums[i]` is the weight of the first i. Each weight counts `factor` times.

    `roughs` has the first part of each entry, since plain integers are searched faster.
    """

    entries: Sequence[Entry]
    roughs: Sequence[int]
    sums: Sequence[Number]
    factor: int


Tally = tuple[Sequence[Entry], Sequence[Block], int]
"""The newest entries, the blocks, and the scale: all weights are kept times that, to be whole."""


def empty_tally() -> Tally:
    """Return a tally with no entry."""
    return (), (), 1


def highest_first(number: Number, tiebreak: int, name: str) -> Key:
    """Return a key that sorts by the higher number, the smaller tiebreak, and the smaller name.

    Its first part counts small steps, and is odd between two of them. So a `Fraction` is compared
    only with another that lies between the same two steps, and a short decimal never is.
    """
    top, bottom = -number.numerator * STEPS_IN_A_UNIT, number.denominator
    steps = top // bottom
    if steps * bottom == top:
        return 2 * steps, 0, tiebreak, name
    return 2 * steps + 1, -number, tiebreak, name


def weight_before(tally: Tally, key: Key) -> Number:
    """Return the total weight of the entries with a smaller key."""
    recent, blocks, scale = tally
    limit, rough = _entry(key, 0), key[0]
    total: Number = 0
    for entry in recent:
        if entry < limit:
            total += entry[4]
    for block in blocks:
        place = bisect_left(block.roughs, rough)
        if place != len(block.roughs) and block.roughs[place] == rough:
            place = bisect_left(block.entries, limit)
        total += block.sums[place] * block.factor
    return quotient(total, scale)


def with_entry(tally: Tally, key: Key, weight: Number) -> Tally:
    """Return a tally with one more entry."""
    recent, blocks, scale = tally
    scaled = quotient(weight.numerator * scale, weight.denominator)
    factor = scaled.denominator
    if factor != 1:
        recent, scale = _multiplied(recent, factor), scale * factor
        blocks = [Block(old.entries, old.roughs, old.sums, old.factor * factor) for old in blocks]
    recent = (*recent, _entry(key, scaled.numerator))
    if len(recent) < MOST_RECENT:
        return recent, blocks, scale
    return (), _merged(recent, blocks), scale


def _entry(key: Key, weight: Number) -> Entry:
    rough, exact, tiebreak, name = key
    return rough, exact, tiebreak, name, weight


def _multiplied(entries: Sequence[Entry], factor: int) -> Sequence[Entry]:
    if factor == 1:
        return entries
    return [
        (rough, exact, tiebreak, name, weight * factor)
        for rough, exact, tiebreak, name, weight in entries
    ]


def _merged(entries: Sequence[Entry], blocks: Sequence[Block]) -> Sequence[Block]:
    """Make one block of the entries and of each block that is not much larger."""
    kept: Sequence[Block] = ()
    for block in blocks:
        if len(block.entries) < GROWTH * len(entries):
            entries = (*_multiplied(block.entries, block.factor), *entries)
        else:
            kept = (*kept, block)
    entries = sorted(entries)
    sums = tuple(accumulate([entry[4] for entry in entries], initial=0))
    return (Block(entries, [entry[0] for entry in entries], sums, 1), *kept)
