"""Solve the core of Algorithm 2's LP exactly, starting from the last core's basis.

Where many items tie, the core is large, and HiGHS cannot tell which of its bases wins the ties.
"""

from collections.abc import Mapping, Sequence
from itertools import islice

from tempsec_ref.lp.program import packing_program, tie_order
from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.model.contracts import Contract, Request
from tempsec_ref.model.numbers import Number
from tempsec_ref.online.kinds import Sample, Shares


class CoreSolver:
    """Remembers which columns were basic, and which rows had no price, even in tie terms."""

    def __init__(self) -> None:
        self._basic: set[Contract] = set()
        self._unpriced: set[str | Request] = set()

    def solve(
        self, samples: Sequence[Sample], room: Mapping[str, Number], guess: Sequence[Number]
    ) -> tuple[dict[Request, Shares], Sequence[Number]]:
        """Return the core's checked optimum, and its price for each resource."""
        requests = sorted((each for sample in samples for each in sample.requests()), key=tie_order)
        columns = [contract for request in requests for contract in request.contracts]
        rows: list[str | Request] = [
            *sorted(room),
            *(each for each in requests if len(each.contracts) > 1),
        ]
        hint = Hint(
            sorted(range(len(columns)), key=lambda column: columns[column] not in self._basic),
            [
                row
                for row, owner in enumerate(rows)
                if owner not in self._unpriced or (row < len(guess) and guess[row])
            ],
        )
        proof = optimise(packing_program([each.contracts for each in requests], room), hint)
        self._basic = {columns[column] for terms in proof.ties for column, _ in terms}
        self._unpriced = {owner for owner, terms in zip(rows, proof.ties, strict=True) if not terms}
        shares = iter(proof.solution)
        solved = {request: tuple(islice(shares, len(request.contracts))) for request in requests}
        return solved, proof.prices[: len(guess)]
