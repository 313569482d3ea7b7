"""The checker that every LP answer must pass. It uses no solver and no float.

A feasible x is optimal if some row prices y ≥ 0 meet complementary slackness: a row with a
positive price is full, a column worth more than its cost is at 1, and one worth less is at 0.

Ties are settled by the same test. Raise the value of column j by δ^(j+1). For all small enough
δ > 0, the optimum of that LP is the lexicographically greatest optimum of the original. Prices
then are polynomials in δ, and the sign of a polynomial is that of its lowest term.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import lcm

from tempsec_ref.lp.program import Program, Sparse
from tempsec_ref.model.numbers import Number, scaled


@dataclass(frozen=True, slots=True)
class Certificate:
    """A solution and its proof. Row i costs `prices[i]` + Σ c·δ^(j+1) over (j, c) in `ties[i]`."""

    solution: tuple[Number, ...]
    prices: tuple[Number, ...]
    ties: tuple[Sparse, ...]


def find_flaw(program: Program, certificate: Certificate) -> str | None:
    """Return None if the certificate proves the one optimum, and otherwise what is wrong."""
    return (
        _find_misfit(program, certificate)
        or _find_row_flaw(program, certificate)
        or _find_column_flaw(program, certificate)
    )


def _find_misfit(program: Program, certificate: Certificate) -> str | None:
    if len(certificate.solution) != len(program.columns):
        return "the solution does not have one entry for each column"
    if not len(certificate.prices) == len(certificate.ties) == len(program.limits):
        return "the prices and tie terms do not have one entry for each row"
    for row, terms in enumerate(certificate.ties):
        named = {column for column, _ in terms if 0 <= column < len(program.columns)}
        if len(named) != len(terms):
            return f"row {row} has a tie term for an unknown or repeated column"
    return None


def _find_row_flaw(program: Program, certificate: Certificate) -> str | None:
    uses: list[list[tuple[Number, Number]]] = [[] for _ in program.limits]
    for entries, share in zip(program.columns, certificate.solution, strict=True):
        for row, amount in entries if share else ():
            uses[row].append((share, amount))
    for row, price in enumerate(certificate.prices):
        sign = price or _lowest_term(dict(certificate.ties[row]))
        room = _excess(program.limits[row], uses[row])
        if room < 0:
            return f"row {row} is over its limit"
        if sign < 0:
            return f"row {row} has a negative price"
        if sign > 0 and room > 0:
            return f"row {row} has a price but is not full"
    return None


def _find_column_flaw(program: Program, certificate: Certificate) -> str | None:
    for column, share in enumerate(certificate.solution):
        entries = program.columns[column]
        costs = [(certificate.prices[row], amount) for row, amount in entries]
        gain = _excess(program.values[column], costs) or _tie_gain(column, entries, certificate)
        if not 0 <= share <= 1:
            return f"column {column} is outside [0, 1]"
        if gain > 0 and share < 1:
            return f"column {column} is worth more than it costs but is not at 1"
        if gain < 0 and share > 0:
            return f"column {column} costs more than it is worth but is not at 0"
    return None


def _tie_gain(column: int, entries: Sparse, certificate: Certificate) -> Number:
    costs: dict[int, list[tuple[Number, Number]]] = {column: []}
    for row, amount in entries:
        for power, price in certificate.ties[row]:
            costs.setdefault(power, []).append((price, amount))
    return _lowest_term({power: _excess(int(power == column), costs[power]) for power in costs})


def _excess(whole: Number, products: Sequence[tuple[Number, Number]]) -> int:
    """Return an integer with the sign of whole - Σ a·b, several times faster than Fractions."""
    parts = [(a.numerator * b.numerator, a.denominator * b.denominator) for a, b in products]
    scale = lcm(whole.denominator, *[bottom for _, bottom in parts])
    return scaled(whole, scale) - sum([top * (scale // bottom) for top, bottom in parts])


def _lowest_term(terms: Mapping[int, Number]) -> Number:
    return next((terms[power] for power in sorted(terms) if terms[power]), 0)
