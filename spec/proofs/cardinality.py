"""A feasible schedule of `identical` has at most B⌈1/γ⌉ items, or B(⌊1/γ⌋ + 1) if half-open.

Number the n accepted items from 0, in order of arrival. The first induction, over the items, shows
that an item has ended when the B-th after it begins. The second, over k, shows that item kB begins
after kγ. So item B⌈1/γ⌉ would begin after 1.

Statements about all items enter as the instances that are needed, which keeps Z3 decisive.
"""

from collections.abc import Callable

import z3

from spec.proofs.feasibility import Arrival, Resource, holds
from spec.proofs.obligations import Obligation

Turns = Callable[[z3.ArithRef, z3.ArithRef, z3.BoolRef], z3.BoolRef]

_COUNT, _CAPACITY, _GAMMA = z3.Int("n"), z3.Int("B"), z3.Real("gamma")
_HALF_OPEN = z3.Bool("half_open")
_RANGES = (_COUNT >= 0, _CAPACITY >= 1, _GAMMA > 0, _GAMMA <= 1)
_start = z3.Function("start", z3.IntSort(), z3.RealSort())


def are_turns(turns: z3.ArithRef, gamma: z3.ArithRef, half_open: z3.BoolRef) -> z3.BoolRef:
    """Model `Setting.turns`: the least whole number of durations that reach, or pass, 1."""
    return z3.If(
        half_open,
        z3.And((turns - 1) * gamma <= 1, turns * gamma > 1),
        z3.And((turns - 1) * gamma < 1, turns * gamma >= 1),
    )


def are_closed_turns(turns: z3.ArithRef, gamma: z3.ArithRef, _: z3.BoolRef) -> z3.BoolRef:
    """Model a broken bound, which keeps ⌈1/γ⌉ for half-open intervals."""
    return are_turns(turns, gamma, z3.BoolVal(False))


def _holds(item: z3.ArithRef, instant: z3.ArithRef) -> z3.BoolRef:
    slots = Resource(_CAPACITY, _HALF_OPEN, z3.BoolVal(False))
    return holds(Arrival(_start(item), _GAMMA, z3.RealVal(1)), slots, instant)


def _is_sorted(first: z3.ArithRef, second: z3.ArithRef) -> z3.BoolRef:
    is_before = z3.And(first >= 0, first <= second, second < _COUNT)
    return z3.Implies(is_before, _start(first) <= _start(second))


def _is_spaced(item: z3.ArithRef) -> z3.BoolRef:
    """Say that an item does not hold when the B-th after it begins."""
    both_exist = z3.And(item >= 0, item + _CAPACITY < _COUNT)
    return z3.Implies(both_exist, z3.Not(_holds(item, _start(item + _CAPACITY))))


def _spacing() -> list[Obligation]:
    """Suppose that `first` is not spaced, and count the holders when the B-th after it begins."""
    first, place = z3.Ints("first place")
    last = first + _CAPACITY
    holders = z3.Function("holders_among_the_first", z3.IntSort(), z3.IntSort())
    counts = holders(place + 1) == holders(place) + z3.If(_holds(place, _start(last)), 1, 0)

    def has_many(items: z3.ArithRef) -> z3.BoolRef:
        least = z3.If(items <= first, 0, z3.If(items <= last, items - first, _CAPACITY + 1))
        return z3.Implies(z3.Not(_is_spaced(first)), holders(items) >= least)

    in_order = (_is_sorted(first, place), _is_sorted(place, last))
    return [
        Obligation("spacing: base", [*_RANGES, holders(0) == 0], has_many(z3.IntVal(0))),
        Obligation(
            "spacing: step", [*_RANGES, *in_order, counts, has_many(place)], has_many(place + 1)
        ),
        Obligation(
            "spacing: conclusion",
            [*_RANGES, has_many(_COUNT), holders(_COUNT) <= _CAPACITY],  # it is feasible
            _is_spaced(first),
        ),
    ]


def _begins_late(block: z3.ArithRef) -> z3.BoolRef:
    """Say that item kB begins at kγ or later, and strictly so for closed intervals and k ≥ 1."""
    start, earliest = _start(block * _CAPACITY), block * _GAMMA
    is_late = z3.If(z3.Or(_HALF_OPEN, block == 0), start >= earliest, start > earliest)
    return z3.Implies(block * _CAPACITY < _COUNT, is_late)


def obligations(bound: Turns = are_turns) -> list[Obligation]:
    """Return both inductions, and the bound that follows."""
    block, turns = z3.Ints("k turns")
    item = block * _CAPACITY
    known = (block >= 0, _is_sorted(item, item + _CAPACITY), _is_spaced(item), _begins_late(block))
    in_horizon = z3.Implies(turns * _CAPACITY < _COUNT, _start(turns * _CAPACITY) <= 1)
    return [
        *_spacing(),
        Obligation("lateness: base", [*_RANGES, _start(0) >= 0], _begins_late(z3.IntVal(0))),
        Obligation("lateness: step", [*_RANGES, *known], _begins_late(block + 1)),
        Obligation("turns are counted", [*_RANGES, bound(turns, _GAMMA, _HALF_OPEN)], turns >= 1),
        Obligation(
            "the bound",
            [*_RANGES, bound(turns, _GAMMA, _HALF_OPEN), _begins_late(turns), in_horizon],
            turns * _CAPACITY >= _COUNT,
        ),
    ]
