"""The test that every answer of the simplex method must pass. It knows nothing of the search."""

from math import lcm

import numpy as np

from tempsec_ref.lp.warm.int_vectors import VALUE, times
from tempsec_ref.lp.warm.moves import DENOMINATOR, TOTAL, Levels, Moves, Prices

_GAINS = "a move would gain"


def find_flaw(moves: Moves, levels: Levels, prices: Prices) -> str | None:
    """Return None if the prices prove that these levels are the one optimum, or what is wrong."""
    return (
        _find_level_flaw(moves, levels)
        or _find_price_flaw(moves, levels, prices)
        or _find_gain_in_basis(moves, levels, prices)
        or _find_gain_elsewhere(moves, levels, prices)
    )


def _find_level_flaw(moves: Moves, levels: Levels) -> str | None:
    shares = (*levels.values(), *moves.remainders(levels).values())
    if any(top < 0 or bottom <= 0 for top, bottom in shares):
        return "a share is negative"
    common = lcm(*(bottom * moves.items[move].denominator for move, (_, bottom) in levels.items()))
    left = times(common, moves.room)
    for move, (top, bottom) in levels.items():
        factor = top * moves.room[DENOMINATOR] * common // (bottom * moves.items[move].denominator)
        for axis, entry in moves.changes[move].items():
            left[axis] = left.get(axis, 0) - factor * entry
    is_filled = not any(rest for axis, rest in left.items() if axis not in (VALUE, DENOMINATOR))
    return None if is_filled else "the levels do not fill the room"


def _find_price_flaw(moves: Moves, levels: Levels, prices: Prices) -> str | None:
    ranks = {int(moves.ranks[move]) for move in levels}
    is_well_formed = TOTAL in prices and all(
        unit > 0
        and form.get(VALUE, 0) == (unit if place == TOTAL else 0)
        and (place == TOTAL or place[0] in ranks)
        for place, (form, unit) in prices.items()
    )
    return None if is_well_formed else "the prices are not those of a basis"


def _find_gain_in_basis(moves: Moves, levels: Levels, prices: Prices) -> str | None:
    for move in moves.siblings(levels):
        if gain := moves.gain(move, prices):
            if move in levels:
                return "a move with a level gains or loses"
            if gain[min(gain)] > 0:
                return _GAINS
    return None


def _find_gain_elsewhere(moves: Moves, levels: Levels, prices: Prices) -> str | None:
    tied = moves.all_but(moves.siblings(levels))
    for place in sorted(prices):
        if place != TOTAL:
            early = tied & (moves.ranks < place[0])
            if np.count_nonzero(early & moves.is_forward):
                return _GAINS
            tied ^= early
        signs = moves.table.signs(prices[place].form, tied)
        if np.count_nonzero(tied & (signs > 0)):
            return _GAINS
        tied &= signs == 0
        if not np.count_nonzero(tied):
            return None
    return _GAINS if np.count_nonzero(tied & moves.is_forward) else None
