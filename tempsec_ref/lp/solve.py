"""Exact answers to packing LPs, by way of a hint from cvxpy."""

from collections.abc import Callable, Sequence

from tempsec_ref.lp.certificate import StoredCertificate
from tempsec_ref.lp.hint import estimate
from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.proved.checkers.program import Program
from tempsec_ref.proved.contracts import Number


def solve(program: Program) -> StoredCertificate:
    """Return the lexicographically greatest optimum with its checked proof."""
    return optimise(program, estimate(program).hint)


class _OutOfTimeError(Exception):
    """The exact pivots were stopped."""


def solve_for_value(
    program: Program, is_late: Callable[[], bool] = lambda: False
) -> tuple[Sequence[Number], Sequence[Number]]:
    """Return some optimal solution and prices; or once it `is_late`, only feasible ones."""

    def give_up_if_late() -> None:
        if is_late():
            raise _OutOfTimeError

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
    try:
        proof = optimise(reordered, hint, give_up_if_late)
    except _OutOfTimeError:
        return _fill(program, order), guess.prices
    return tuple(proof.solution[place_of[column]] for column in range(len(order))), proof.prices


def _fill(program: Program, order: Sequence[int]) -> list[int]:
    """Take whole columns in this order, where they fit."""
    room, solution = list(program.limits), [0] * len(order)
    for column in order:
        if all(amount <= room[row] for row, amount in program.columns[column]):
            solution[column] = 1
            for row, amount in program.columns[column]:
                room[row] -= amount
    return solution
