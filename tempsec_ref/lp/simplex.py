"""An exact dual simplex method on integers. It can start from any basis, such as a solver's guess.

Every variable has two bounds, so any basis is dual feasible once each other variable sits at the
bound that its gain favours. Under the perturbation of `checkers.lp`, no gain outside the basis is
zero. Each pivot therefore lowers the dual objective, and the method cannot cycle.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from math import lcm

from tempsec_ref.lp.certificate import StoredCertificate, checked
from tempsec_ref.model.scaling import common_denominator, scaled
from tempsec_ref.proved.checkers.program import Program
from tempsec_ref.proved.contracts import Number


@dataclass(frozen=True, slots=True)
class Hint:
    """A guess at the optimal basis: likely columns, best first, and the rows that have a price."""

    columns: Sequence[int] = ()
    rows: Collection[int] = ()


def optimise(
    program: Program, hint: Hint, on_pivot: Callable[[], None] = lambda: None
) -> StoredCertificate:
    """Return the lexicographically greatest optimum, checked. A bad hint only costs time.

    `on_pivot` may raise, to give up.
    """
    basis = _Basis(program, on_pivot)
    basis.follow(hint)
    while (certificate := basis.improve()) is None:
        pass
    return checked(program, certificate)


class _Basis:
    """A basis and its inverse, kept as integers over the common denominator `determinant`.

    Variables are numbered columns first, then one slack for each row.
    """

    def __init__(self, program: Program, on_pivot: Callable[[], None]) -> None:
        self.on_pivot = on_pivot
        self.width = len(program.columns)
        self.value_scale = common_denominator(program.values)
        self.row_scales = [limit.denominator for limit in program.limits]
        for entries in program.columns:
            for row, amount in entries:
                self.row_scales[row] = lcm(self.row_scales[row], amount.denominator)
        rows = range(len(program.limits))
        self.limits = [scaled(program.limits[row], self.row_scales[row]) for row in rows]
        self.values = [scaled(value, self.value_scale) for value in program.values]
        self.values += [0 for _ in rows]
        self.columns = [
            [(row, scaled(amount, self.row_scales[row])) for row, amount in entries]
            for entries in program.columns
        ] + [[(row, 1)] for row in rows]
        # No feasible slack reaches this bound, so no price is negative at the end.
        self.upper = [1] * self.width + [limit + 1 for limit in self.limits]
        self.basic = {self.width + row for row in rows}
        self.inverse = [{self.width + row: 1} for row in rows]
        self.determinant = 1

    def follow(self, hint: Hint) -> None:
        """Swap hinted columns for the slacks of hinted rows, as far as they are independent."""
        leaving = {self.width + row for row in hint.rows}
        for column in hint.columns:
            if not leaving:
                break
            # Late rows are the "at most one" rows, and using them first keeps the inverse sparse.
            slack = max(leaving.intersection(self._express(self.columns[column])), default=None)
            if slack is not None:
                self._pivot(column, slack)
                leaving.remove(slack)

    def improve(self) -> StoredCertificate | None:
        """Return the certificate if the basis is optimal; otherwise make one pivot."""
        prices = [sum(self.values[v] * c for v, c in part.items()) for part in self.inverse]
        gains = {
            variable: self.values[variable] * self.determinant
            - sum(prices[row] * amount for row, amount in entries)
            for variable, entries in enumerate(self.columns)
            if variable not in self.basic
        }
        raised = {v for v, gain in gains.items() if (gain or self._tie_gains(v)[0][1]) > 0}
        room = list(self.limits)
        for variable in raised:
            for row, amount in self.columns[variable]:
                room[row] -= amount * self.upper[variable]
        levels = self._express(enumerate(room))
        excesses = {
            variable: level if level < 0 else level - self.upper[variable] * self.determinant
            for variable, level in levels.items()
            if not 0 <= level <= self.upper[variable] * self.determinant
        }
        if not excesses:
            return self._certificate(prices, raised, levels)
        leaving = max(
            excesses, key=lambda variable: abs(excesses[variable]) // self.upper[variable]
        )
        self._pivot(self._entering(leaving, excesses[leaving], gains, raised), leaving)
        return None

    def _entering(self, leaving: int, excess: int, gains: dict[int, int], raised: set[int]) -> int:
        """Move variables to their other bound, cheapest first, until one absorbs the excess."""
        weights = [part.get(leaving, 0) for part in self.inverse]
        slopes = {}
        for variable in gains:
            slope = sum(weights[row] * amount for row, amount in self.columns[variable])
            slope = slope if excess > 0 else -slope
            if slope and (slope < 0) == (variable in raised):
                slopes[variable] = slope
        costs = {variable: Fraction(-gains[variable], slope) for variable, slope in slopes.items()}
        remaining = abs(excess)
        for _, group in groupby(sorted(costs, key=costs.__getitem__), key=costs.__getitem__):
            reach = {variable: abs(slopes[variable]) * self.upper[variable] for variable in group}
            if sum(reach.values()) < remaining:
                remaining -= sum(reach.values())
                continue
            for variable in sorted(reach, key=lambda each: self._tie_cost(each, slopes[each])):
                remaining -= reach[variable]
                if remaining <= 0:
                    return variable
        raise AssertionError("x = 0 is feasible, so some variable can enter")

    def _tie_gains(self, variable: int) -> list[tuple[int, int]]:
        """Return the terms in δ of a variable's gain, lowest power first."""
        terms = {basic: -c for basic, c in self._express(self.columns[variable]).items()}
        terms[variable] = self.determinant
        return sorted(term for term in terms.items() if term[0] < self.width)

    def _tie_cost(self, variable: int, slope: int) -> list[tuple[Number, ...]]:
        """Return a key that sorts as the polynomial -gain/slope does for small δ."""
        terms = [(power, Fraction(-gain, slope)) for power, gain in self._tie_gains(variable)]
        return [*((1, -power, c) if c > 0 else (-1, power, c) for power, c in terms), (0,)]

    def _express(self, entries: Iterable[tuple[int, int]]) -> dict[int, int]:
        """Write a column in terms of the basic variables."""
        terms: dict[int, int] = {}
        for row, amount in entries:
            for variable, coefficient in self.inverse[row].items():
                terms[variable] = terms.get(variable, 0) + coefficient * amount
        return {variable: term for variable, term in terms.items() if term}

    def _pivot(self, entering: int, leaving: int) -> None:
        """Update the inverse by Bareiss's rule, in which every division is exact."""
        self.on_pivot()
        column = self._express(self.columns[entering])
        pivot = column.pop(leaving)
        old, new = self.determinant, abs(pivot)
        for row, part in enumerate(self.inverse):
            if leaving not in part and old == new:
                continue
            factor = part.pop(leaving, 0) * (1 if pivot > 0 else -1)
            terms = {variable: coefficient * new for variable, coefficient in part.items()}
            if factor:
                terms[entering] = factor * old
                for variable, coefficient in column.items():
                    terms[variable] = terms.get(variable, 0) - factor * coefficient
            self.inverse[row] = {variable: term // old for variable, term in terms.items() if term}
        self.determinant = new
        self.basic ^= {entering, leaving}

    def _certificate(
        self, prices: list[int], raised: set[int], levels: dict[int, int]
    ) -> StoredCertificate:
        unit = self.determinant
        return StoredCertificate(
            solution=tuple(
                Fraction(levels[column], unit) if column in levels else int(column in raised)
                for column in range(self.width)
            ),
            prices=tuple(
                Fraction(price * scale, unit * self.value_scale)
                for price, scale in zip(prices, self.row_scales, strict=True)
            ),
            ties=tuple(
                tuple(
                    (v, Fraction(c * scale, unit))
                    for v, c in sorted(part.items())
                    if v < self.width
                )
                for part, scale in zip(self.inverse, self.row_scales, strict=True)
            ),
        )
