"""One thing for Z3 to show, and its verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import z3

Verdict = Literal["proved", "refuted", "vacuous", "unknown"]

_TIMEOUT_MILLISECONDS = 60_000


@dataclass(frozen=True, slots=True)
class Obligation:
    """For all values of the free symbols, the hypotheses imply the goal."""

    name: str
    hypotheses: Sequence[z3.BoolRef]
    goal: z3.BoolRef


def discharge(obligation: Obligation) -> Verdict:
    """Return "proved" only if the hypotheses can hold, and cannot with the goal's negation."""
    satisfiable = _check(obligation.hypotheses)
    if satisfiable != z3.sat:
        return "vacuous" if satisfiable == z3.unsat else "unknown"
    refutable = _check([*obligation.hypotheses, z3.Not(obligation.goal)])
    return "proved" if refutable == z3.unsat else "refuted" if refutable == z3.sat else "unknown"


def _check(formulas: Sequence[z3.BoolRef]) -> z3.CheckSatResult:
    # In a context of its own, a verdict does not depend on what was solved before.
    context = z3.Context()
    solver = z3.Solver(ctx=context)
    solver.set(timeout=_TIMEOUT_MILLISECONDS)
    solver.add(*(formula.translate(context) for formula in formulas))
    return solver.check()
