from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tempsec_ref.lp.certificate import find_flaw
from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.proved.checkers.lp import Certificate
from tempsec_ref.proved.checkers.program import Program
from tests.lp.test_solve import HAIR, programs, vertices

HALF = Fraction(1, 2)
# Columns 1 and 2 tie. Row 1 has room to spare.
PROGRAM = Program((6, 4, 4, 1), (((0, 2), (1, 1)), ((0, 2),), ((0, 2),), ((0, 2),)), (3, 5))
PROOF = Certificate((1, HALF, 0, 0), (2, 0), (((1, HALF),), ()))


def test_a_true_certificate_is_accepted():
    assert find_flaw(PROGRAM, PROOF) is None


@pytest.mark.parametrize(
    ("change", "flaw"),
    [
        (
            {"solution": (1, HALF, 0)},
            "the solution does not have one entry for each column (4 in all)",
        ),
        (
            {"prices": (2,)},
            "the prices and tie terms do not have one entry for each row (2 in all)",
        ),
        ({"ties": ((),)}, "the prices and tie terms do not have one entry for each row (2 in all)"),
        ({"ties": (((4, 1),), ())}, "row 0 has a tie term for an unknown or repeated column"),
        ({"ties": (((-1, 1),), ())}, "row 0 has a tie term for an unknown or repeated column"),
        (
            {"ties": ((), ((1, 0), (1, 0)))},
            "row 1 has a tie term for an unknown or repeated column",
        ),
        ({"solution": (1, HALF + HAIR, 0, 0)}, "row 0 is over its limit"),
        ({"solution": (1, HALF - HAIR, 0, 0)}, "row 0 has a price but is not full"),
        ({"solution": (1 + HAIR, HALF - HAIR, 0, 0)}, "column 0 is outside [0, 1]"),
        ({"solution": (1, HALF + HAIR, -HAIR, 0)}, "column 2 is outside [0, 1]"),
        ({"solution": (HALF, 1, 0, 0)}, "column 0 is worth more than it costs but is not at 1"),
        ({"solution": (1, 0, 0, HALF)}, "column 3 costs more than it is worth but is not at 0"),
        ({"solution": (1, 0, HALF, 0)}, "column 2 costs more than it is worth but is not at 0"),
        ({"prices": (2, -HAIR)}, "row 1 has a negative price"),
        ({"prices": (2, HAIR)}, "row 1 has a price but is not full"),
        ({"prices": (2 - HAIR, 0)}, "column 1 is worth more than it costs but is not at 1"),
        ({"prices": (2 + HAIR, 0)}, "column 1 costs more than it is worth but is not at 0"),
        ({"ties": ((), ())}, "column 1 is worth more than it costs but is not at 1"),
        ({"ties": (((1, 1),), ())}, "column 1 costs more than it is worth but is not at 0"),
        ({"ties": (((1, HALF),), ((0, -1), (3, 1)))}, "row 1 has a negative price"),
        ({"ties": (((1, HALF),), ((3, 1), (0, 0)))}, "row 1 has a price but is not full"),
    ],
)
def test_a_certificate_corrupted_in_any_field_is_rejected(change, flaw):
    assert find_flaw(PROGRAM, replace(PROOF, **change)) == flaw


def test_an_optimum_that_loses_the_tie_is_rejected_under_its_own_basis():
    rival = Certificate((1, 0, HALF, 0), (2, 0), (((2, HALF),), ()))
    assert find_flaw(PROGRAM, rival) == "column 1 is worth more than it costs but is not at 1"


@given(programs(), st.data())
def test_no_other_vertex_passes_with_the_true_prices(program, data):
    proof = optimise(program, Hint())
    point = data.draw(st.sampled_from(sorted(set(vertices(program)))))
    assert (find_flaw(program, replace(proof, solution=point)) is None) == (point == proof.solution)
