"""Ask HiGHS, through cvxpy, where the optimum lies. Nothing here is trusted."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib.util import find_spec
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tempsec_ref.lp.simplex import Hint
from tempsec_ref.proved.checkers.program import Program

if TYPE_CHECKING:
    from scipy.sparse import csc_array

_NEGLIGIBLE = 1e-9


@dataclass(frozen=True, slots=True)
class FloatSolution:
    """A solution in floats, the basis that it suggests, and prices in the program's own units."""

    solution: NDArray[np.float64]
    hint: Hint
    prices: Sequence[Fraction]


def estimate(program: Program) -> FloatSolution:
    """Solve in floats. If cvxpy fails or is missing, the estimate is x = 0 and suggests nothing."""
    nothing = FloatSolution(
        np.zeros(len(program.columns)), Hint(), [Fraction(0)] * len(program.limits)
    )
    if not any(program.columns) or not any(program.values) or not find_spec("cvxpy"):
        return nothing
    import cvxpy  # the slim distribution lacks it

    values, matrix, limits, units = _normalised(program)
    shares = cvxpy.Variable(len(values), bounds=[0, 1])
    rows = cvxpy.Constant(matrix) @ shares <= limits
    problem = cvxpy.Problem(cvxpy.Maximize(values @ shares), [rows])
    try:
        with warnings.catch_warnings(action="ignore"):
            problem.solve(solver=cvxpy.HIGHS)  # type: ignore[no-untyped-call]  # untyped in cvxpy
    except (cvxpy.SolverError, ValueError):
        return nothing
    if shares.value is None or rows.dual_value is None:
        return nothing
    solution, prices = np.asarray(shares.value), np.asarray(rows.dual_value)
    gains = np.abs(values - matrix.T @ prices)
    is_fractional = np.minimum(solution, 1 - solution) > _NEGLIGIBLE
    likely = np.lexsort((-solution, ~is_fractional))
    likely = likely[(is_fractional | (gains <= _NEGLIGIBLE * values))[likely]]
    rates = [
        Fraction(max(price, 0)) * unit
        for price, unit in zip(np.nan_to_num(prices).tolist(), units, strict=True)
    ]
    return FloatSolution(
        solution, Hint(likely.tolist(), np.flatnonzero(prices > 0).tolist()), rates
    )


def _normalised(
    program: Program,
) -> tuple[NDArray[np.float64], "csc_array", NDArray[np.float64], list[Fraction]]:
    """Scale exactly so that the top value, and each row's top entry, is 1; then round.

    The last part is what a price of 1 stands for in each row.
    """
    from scipy.sparse import csc_array

    cells = [
        (row, column, amount)
        for column, entries in enumerate(program.columns)
        for row, amount in entries
    ]
    tops = dict.fromkeys(range(len(program.limits)), min(amount for _, _, amount in cells))
    for row, _, amount in cells:
        tops[row] = max(tops[row], amount)
    width, top_value = len(program.columns), max(program.values)
    matrix = csc_array(
        (
            [float(amount / tops[row]) for row, _, amount in cells],
            ([row for row, _, _ in cells], [column for _, column, _ in cells]),
        ),
        shape=(len(program.limits), width),
    )
    limits = [
        float(min(limit, tops[row] * (width + 1)) / tops[row])
        for row, limit in enumerate(program.limits)
    ]
    values = [float(value / top_value) for value in program.values]
    return (
        np.array(values),
        matrix,
        np.array(limits),
        [Fraction(top_value, top) for top in tops.values()],
    )
