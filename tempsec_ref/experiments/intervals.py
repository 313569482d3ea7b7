"""Confidence intervals for a ratio of means that lies in [0, 1]. Floats here only describe."""

from collections.abc import Sequence
from math import inf, log, sqrt

import numpy as np
from scipy.optimize import brentq
from scipy.special import rel_entr, stdtrit

from tempsec_ref.experiments.experiment import Estimate

RISK = 0.05
_EDGE = 1e-12


def ratio_of_means(
    values: Sequence[float], lowers: Sequence[float], uppers: Sequence[float], largest: float
) -> Estimate:
    """Estimate E[value]/E[benchmark], where each trial's benchmark is from `lowers` to `uppers`.

    The interval is Fieller's, which for a constant benchmark is Student's. It rests on the mean
    being nearly normal. That fails when one item matters much and is nearly always taken, or
    missed, so it is widened by what the `largest` item can add at a rate that no trial showed.
    """
    if not any(uppers):
        return Estimate(estimate=0, lower=0, upper=1)
    unseen = largest * log(2 / RISK) / sum(uppers)
    estimate = sum(values) / sum(uppers)
    lower, upper = _fieller(values, uppers)[0] - unseen, _fieller(values, lowers)[1] + unseen
    return Estimate(
        estimate=estimate, lower=max(0, min(lower, estimate)), upper=min(1, max(upper, estimate))
    )


def mean_difference(differences: Sequence[float], slack: float, largest: float) -> Estimate:
    """Estimate the mean of paired differences, in shares of a benchmark that is constant.

    The interval is Student's, widened as above. The true shares are up to `slack` times these.
    """
    count = len(differences)
    unseen, (lower, upper) = largest * log(2 / RISK) / count, _fieller(differences, [1] * count)
    return Estimate(
        estimate=sum(differences) / count,
        lower=max(-1, min(lower, lower * slack) - unseen),
        upper=min(1, max(upper, upper * slack) + unseen),
    )


def _fieller(tops: Sequence[float], bottoms: Sequence[float]) -> tuple[float, float]:
    """Return the range of r for which the mean of top - r·bottom could be 0."""
    count = len(tops)
    if count < 2 or not any(bottoms):
        return -inf, inf
    top, bottom = np.asarray(tops), np.asarray(bottoms)
    # Working from the estimate avoids subtracting nearly equal squares.
    ratio = float(top.sum() / bottom.sum())
    spread = np.cov(top - ratio * bottom, bottom) * stdtrit(count - 1, 1 - RISK / 2) ** 2 / count
    leading = bottom.mean() ** 2 - spread[1, 1]
    if leading <= 0:
        return -inf, inf
    reach = sqrt(spread[0, 1] ** 2 + leading * spread[0, 0])
    return ratio - (spread[0, 1] + reach) / leading, ratio - (spread[0, 1] - reach) / leading


def distribution_free(mean: float, count: int, risk: float = RISK) -> tuple[float, float]:
    """Bound the expectation of numbers in [0, 1] by Hoeffding's inequality in its entropy form.

    It holds for any distribution and any count, and so is wide.
    """

    def excess(truth: float) -> float:
        entropy = rel_entr(mean, truth) + rel_entr(1 - mean, 1 - truth)
        return float(count * entropy - log(2 / risk))

    def crossing(end: float) -> float:
        is_reached = abs(end - mean) > _EDGE and excess(end) > 0
        return brentq(excess, end, min(max(mean, _EDGE), 1 - _EDGE)) if is_reached else round(end)

    return crossing(_EDGE), crossing(1 - _EDGE)
