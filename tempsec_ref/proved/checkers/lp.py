"""The check that an LP's answer is its one optimum.

A feasible x is optimal if some row prices y ≥ 0 meet complementary slackness: a row with a
positive price is full, a column worth more than its cost is at 1, and one worth less is at 0.

Ties are settled by the same test. Raise the value of column j by δ^(j+1). For all small enough
δ > 0, the optimum of that LP is the lexicographically greatest optimum of the original. Prices
then are polynomials in δ, and the sign of a polynomial is that of its lowest term.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tempsec_ref.proved.checkers.program import Program, Sparse
from tempsec_ref.proved.contracts import Number

Flaw = tuple[str, int]
"""What is wrong, with a gap for the number beside it."""


@dataclass(frozen=True, slots=True)
class Certificate:
    """A solution and its proof. Row i costs `prices[i]` + Σ c·δ^(j+1) over (j, c) in `ties[i]`."""

    solution: Sequence[Number]
    prices: Sequence[Number]
    ties: Sequence[Sparse]


def find_flaws(program: Program, certificate: Certificate) -> Sequence[Flaw]:
    """Return nothing if the certificate proves the one optimum, and otherwise what is wrong."""
    misfit = _find_misfit(program, certificate)
    if len(misfit) != 0:
        return misfit
    return (*_find_row_flaw(program, certificate), *_find_column_flaw(program, certificate))


def _find_misfit(program: Program, certificate: Certificate) -> Sequence[Flaw]:
    width, height = len(program.columns), len(program.limits)
    if len(certificate.solution) != width:
        return [("the solution does not have one entry for each column ({} in all)", width)]
    if len(certificate.prices) != height or len(certificate.ties) != height:
        return [("the prices and tie terms do not have one entry for each row ({} in all)", height)]
    for row, terms in enumerate(certificate.ties):
        known = {column: term for column, term in terms if column >= 0 and column < width}
        if len(known) != len(terms):
            return [("row {} has a tie term for an unknown or repeated column", row)]
    return []


def _find_row_flaw(program: Program, certificate: Certificate) -> Sequence[Flaw]:
    used = _usage(program, certificate.solution)
    for row, limit in enumerate(program.limits):
        price = certificate.prices[row]
        sign = price if price != 0 else _lowest_term(certificate.ties[row])
        if used.get(row, 0) > limit:
            return [("row {} is over its limit", row)]
        if sign < 0:
            return [("row {} has a negative price", row)]
        if sign != 0 and used.get(row, 0) != limit:
            return [("row {} has a price but is not full", row)]
    return []


def _find_column_flaw(program: Program, certificate: Certificate) -> Sequence[Flaw]:
    for column, share in enumerate(certificate.solution):
        gain = _gain(program, certificate, column)
        if share < 0 or share > 1:
            return [("column {} is outside [0, 1]", column)]
        if share != 1 and gain > 0:
            return [("column {} is worth more than it costs but is not at 1", column)]
        if share != 0 and gain < 0:
            return [("column {} costs more than it is worth but is not at 0", column)]
    return []


def _usage(program: Program, solution: Sequence[Number]) -> Mapping[int, Number]:
    used: Mapping[int, Number] = {}
    for column, share in enumerate(solution):
        if share != 0:
            for row, amount in program.columns[column]:
                used = {**used, row: used.get(row, 0) + share * amount}
    return used


def _gain(program: Program, certificate: Certificate, column: int) -> Number:
    """Return a number with the sign of a column's value less its cost."""
    entries = program.columns[column]
    gain = program.values[column] - sum(certificate.prices[row] * amount for row, amount in entries)
    if gain != 0:
        return gain
    costs = [
        (power, -term * amount) for row, amount in entries for power, term in certificate.ties[row]
    ]
    return _lowest_term([(column, 1), *costs])


def _lowest_term(terms: Sparse) -> Number:
    """Add up the terms of each power, and return the first sum that is not 0."""
    last_power = 0
    total: Number = 0
    for power, term in sorted(terms):
        if power != last_power and total != 0:
            return total
        last_power, total = power, total + term
    return total
