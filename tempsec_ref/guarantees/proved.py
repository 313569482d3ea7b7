"""The ratios that spec/proofs/Statements.v gives, as the grid of arrival times grows fine."""

from collections.abc import Mapping
from fractions import Fraction
from math import floor

from tempsec_ref.guarantees.parameters import Parameters
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Problem
from tempsec_ref.model.numbers import Computed

PREMISE = "if arrival times are independent and uniform"

FORMULAS: Mapping[Problem, str] = {"identical": "", "lengths": "", "packing": ""}


class Proved(Frozen):
    """The best proved lower bound on E[ALG]/OPT* for each problem, or None if none is above 0."""

    identical: Computed | None
    lengths: Computed | None
    packing: Computed | None


def rounded_down(ratio: Fraction) -> Fraction:
    """Keep nine decimals."""
    return Fraction(floor(ratio * 10**9), 10**9)


def proved_ratio(problem: Problem, given: Parameters) -> Fraction | None:
    """Return what is proved of a problem's algorithm, if that is above 0."""
    del problem, given
    return None
