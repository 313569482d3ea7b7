"""Exact answers to packing LPs, by way of a hint from cvxpy."""

from tempsec_ref.lp.certificate import Certificate
from tempsec_ref.lp.hint import estimate
from tempsec_ref.lp.program import Program
from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.model.numbers import Number


def solve(program: Program) -> Certificate:
    """Return the lexicographically greatest optimum with its checked proof."""
    return optimise(program, estimate(program).hint)


def solve_for_value(program: Program) -> tuple[tuple[Number, ...], tuple[Number, ...]]:
    """Return some optimal solution and optimal prices, where any optimum will do."""
    guess = estimate(program)
    # With the solver's favourites first, its answer also wins the ties, which saves pivots.
    order = sorted(range(len(program.columns)), key=lambda column: -guess.solution[column])
    place_of = {column: place for place, column in enumerate(order)}
    reordered = Program(
        tuple(program.values[column] for column in order),
        tuple(program.columns[column] for column in order),
        program.limits,
    )
    hint = Hint([place_of[column] for column in guess.hint.columns], guess.hint.rows)
    proof = optimise(reordered, hint)
    return tuple(proof.solution[place_of[column]] for column in range(len(order))), proof.prices
