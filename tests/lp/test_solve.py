from fractions import Fraction
from itertools import combinations, product

import cvxpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tempsec_ref.lp.hint import estimate
from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.lp.solve import solve, solve_for_value
from tempsec_ref.proved.checkers.program import Program

HAIR = Fraction(1, 10**20)
NUMBERS = st.sampled_from(
    [1, 2, 0, 3, Fraction(1, 2), 1 + HAIR, 1 - HAIR, Fraction(1, 10**12), 10**22]
)


@st.composite
def programs(draw):
    rows, width = draw(st.integers(0, 3)), draw(st.integers(0, 4))
    numbers = draw(st.sampled_from([NUMBERS, st.integers(0, 2)]))
    columns = [[(row, draw(numbers)) for row in range(rows)] for _ in range(width)]
    return Program(
        values=tuple(draw(numbers) for _ in range(width)),
        columns=tuple(tuple(entry for entry in column if entry[1]) for column in columns),
        limits=tuple(draw(numbers) for _ in range(rows)),
    )


def solve_linear(equations):
    """Gauss-Jordan elimination on rows [a1, ..., ak, b]; None if singular."""
    rows = [[Fraction(entry) for entry in row] for row in equations]
    for place in range(len(rows)):
        pivot = next((other for other in range(place, len(rows)) if rows[other][place]), None)
        if pivot is None:
            return None
        rows[place], rows[pivot] = rows[pivot], rows[place]
        lead = [entry / rows[place][place] for entry in rows[place]]
        rows = [[a - row[place] * b for a, b in zip(row, lead, strict=True)] for row in rows]
        rows[place] = lead
    return [row[-1] for row in rows]


def vertices(program):
    width = len(program.columns)
    matrix = [
        [dict(column).get(row, 0) for column in program.columns]
        for row in range(len(program.limits))
    ]
    for pattern in product([0, 1, None], repeat=width):
        free = [column for column in range(width) if pattern[column] is None]
        room = [
            limit - dot(row, [x or 0 for x in pattern])
            for row, limit in zip(matrix, program.limits, strict=True)
        ]
        for tight in combinations(range(len(matrix)), len(free)):
            levels = solve_linear(
                [[*(matrix[row][column] for column in free), room[row]] for row in tight]
            )
            if levels is not None and all(0 <= level <= 1 for level in levels):
                point = tuple(
                    levels[free.index(c)] if c in free else pattern[c] for c in range(width)
                )
                if all(
                    dot(row, point) <= limit
                    for row, limit in zip(matrix, program.limits, strict=True)
                ):
                    yield point


def dot(first, second):
    return sum(a * b for a, b in zip(first, second, strict=True))


def best_vertex(program):
    return max(vertices(program), key=lambda point: (dot(program.values, point), point))


@given(programs())
def test_the_answer_is_the_lexicographically_greatest_optimal_vertex(program):
    assert solve(program).solution == best_vertex(program)


@given(programs(), st.data())
def test_no_hint_changes_the_answer(program, data):
    columns = data.draw(st.permutations(range(len(program.columns))))
    rows = [row for row in range(len(program.limits)) if data.draw(st.booleans())]
    assert optimise(program, Hint(columns, rows)).solution == best_vertex(program)


@given(programs())
def test_any_optimum_has_the_optimal_value(program):
    solution, _ = solve_for_value(program)
    assert dot(program.values, solution) == dot(program.values, best_vertex(program))


ORDINARY = Program((6, 5, 1), (((0, 2),), ((0, 2),), ((0, 2),)), (3,))


def test_the_solver_names_the_basis_of_an_ordinary_program():
    assert estimate(ORDINARY).hint == Hint([1], [0])


def test_a_failing_solver_costs_only_time(monkeypatch):
    def fail(*_, **__):
        raise cvxpy.SolverError

    monkeypatch.setattr(cvxpy.Problem, "solve", fail)
    assert solve(ORDINARY).solution == (1, Fraction(1, 2), 0)


@pytest.mark.parametrize("scale", [Fraction(1, 10**400), 1, 10**400])
def test_numbers_beyond_the_range_of_floats(scale):
    program = Program((scale, 1), (((0, scale),), ((0, 1 + HAIR),)), (scale + 1,))
    assert solve(program).solution == (1, 1 / (1 + HAIR))
