"""Time as whole ticks, so that compiled trials are exact.

Each item draws a whole number below `draws`. That number over `draws` is F(τ), the share of
arrivals expected by its arrival time τ. Every duration is a whole number of ticks; the horizon need
not be, so γ may have any number of digits.
"""

from bisect import bisect_right
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import ceil

import numpy as np

from tempsec_ref.experiments.families import TOP_VALUE, Integers
from tempsec_ref.experiments.populations import Population, RankedItems
from tempsec_ref.formats.limits import MAX_ITEMS
from tempsec_ref.model.instances import Instance, LengthsInstance
from tempsec_ref.model.scaling import common_denominator, common_divisor
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import INT64_MAX
from tempsec_ref.proved.contracts import Number

DRAWS = 2**48
"""For arrival times and coins, where no compiled loop sets a limit."""

_FEWEST_DRAWS = 2**30
_DRAWS_FOR_EACH_ITEM = 2**8


@dataclass(frozen=True, slots=True)
class Piece:
    """From `share` on, τ is `start` plus `slope` times the further share."""

    share: Fraction
    start: Fraction
    slope: Fraction


def inverse_cdf(instance: Instance) -> list[Piece]:
    """Return the pieces of F⁻¹. Where F is flat, nothing arrives."""
    points = instance.arrival_cdf or ((Fraction(0), Fraction(0)), (Fraction(1), Fraction(1)))
    return [
        Piece(low, start, (end - start) / (high - low))
        for (start, low), (end, high) in pairwise(points)
        if high > low
    ]


def exact_times(drawn: Integers, draws: Number, instance: Instance) -> list[Fraction]:
    """Turn draws into arrival times."""
    shares = [Fraction(number, draws) for number in drawn.tolist()]
    if instance.arrival_cdf is None:
        return shares
    pieces = inverse_cdf(instance)
    found = (pieces[bisect_right(pieces, share, key=lambda p: p.share) - 1] for share in shares)
    return [p.start + (share - p.share) * p.slope for p, share in zip(found, shares, strict=True)]


@dataclass(frozen=True, slots=True)
class TimeGrid:
    """The horizon has `draws * stretch` ticks."""

    draws: Fraction
    stretch: int

    @property
    def horizon(self) -> Fraction:
        """The number of ticks from 0 to 1."""
        return self.draws * self.stretch

    def draw(self, rng: np.random.Generator, count: int) -> Integers:
        """Return a draw for each item."""
        return rng.integers(0, ceil(self.draws), count)

    def times(self, drawn: Integers, instance: Instance) -> Integers:
        """Turn sorted draws into arrival times in ticks."""
        times = np.empty_like(drawn)
        for piece in inverse_cdf(instance):
            first = int(piece.share * self.draws)
            later = slice(np.searchsorted(drawn, first), None)
            # Beyond its own end a steep piece may wrap round, but the next piece overwrites that.
            times[later] = (drawn[later] - first) * int(piece.slope * self.stretch)
            times[later] += int(piece.start * self.horizon)
        return times


def pace_of(ranked: RankedItems) -> Fraction:
    """Return B, or αB."""
    parameters = ranked.parameters
    alpha = parameters.alpha if isinstance(parameters, LengthsInstance) else Fraction(1)
    return alpha * parameters.capacity


def finest_grid(population: Population) -> TimeGrid | None:
    """Return the finest grid on which a draw and a rank share one key.

    None means that the compiled loops cannot run these items, here and in `grid_for_policy`.
    """
    if not isinstance(population, RankedItems):
        return None
    grid = _grid(population, 2 ** (63 - population.rank_bits))
    return grid if grid and grid.draws >= _DRAWS_FOR_EACH_ITEM * len(population.values) else None


def grid_for_policy(population: Population, profile: Profile) -> TimeGrid | None:
    """Return a grid that tells nothing of the values, or of the number of items."""
    if not isinstance(population, RankedItems):
        return None
    return _int64_grid(population) if profile == "int64" else _grid(population, DRAWS)


def _int64_grid(ranked: RankedItems) -> TimeGrid | None:
    """Keep the profile's promises for all values up to `TOP_VALUE`, and any number of items."""
    parameters, alpha = ranked.parameters, pace_of(ranked) / ranked.parameters.capacity
    longest = INT64_MAX // max(TOP_VALUE, alpha.denominator * MAX_ITEMS)
    horizon = min(longest // parameters.gamma, INT64_MAX // (alpha.numerator * parameters.capacity))
    return _grid(ranked, min(DRAWS, horizon // _stretch(ranked)), 1, parameters.gamma)


def _grid(ranked: RankedItems, most_draws: int, *whole: Number) -> TimeGrid | None:
    """Return a grid on which no kernel overflows, or None if it would be too coarse.

    Each duration is a whole number of its ticks, and so is each of the times in `whole`.
    """
    pace, stretch, pieces = pace_of(ranked), _stretch(ranked), inverse_cdf(ranked.parameters)
    corners = (number for piece in pieces for number in (piece.share, piece.start))
    grain = 1 / common_divisor([ranked.step, *corners, *whole])
    # `select` holds at most the whole budget and two items; `admit` at most two horizons.
    largest_factor = stretch * (pace.numerator + 2 * pace.denominator)
    draws = min(most_draws, 2**62 // largest_factor) // grain * grain
    is_usable = draws >= _FEWEST_DRAWS and ranked.steps.dtype != object
    return TimeGrid(draws, stretch) if is_usable else None


def _stretch(ranked: RankedItems) -> int:
    return common_denominator(piece.slope for piece in inverse_cdf(ranked.parameters))
