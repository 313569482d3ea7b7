"""Which rows are tentative. `ahead` is the total weight of the better rows seen before."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from tempsec_ref.model.instances import IdenticalInstance, Instance, LengthsInstance
from tempsec_ref.model.numbers import format_ratio
from tempsec_ref.runs.bulk.ranking import order_keys
from tempsec_ref.runs.bulk.table import Row


class _Rule:
    def __init__(self, parameters: Instance, pace: Fraction, rows: Sequence[Row]) -> None:
        self._parameters, self._rows = parameters, rows
        self._pace_top, self._pace_bottom = pace.as_integer_ratio()
        self._is_uniform = parameters.arrival_cdf is None

    def _allowance(self, row: Row) -> tuple[int, int]:
        """Return the pace times the share of arrivals expected by now, as a top and a bottom."""
        top, bottom = row.arrival_top, row.arrival_bottom
        if not self._is_uniform:
            top, bottom = self._parameters.elapsed(Fraction(top, bottom)).as_integer_ratio()
        return top * self._pace_top, bottom * self._pace_bottom


class IdenticalRule(_Rule):
    """Algorithm 1: rows rank by value, and each weighs 1."""

    def __init__(self, parameters: IdenticalInstance, rows: Sequence[Row]) -> None:
        super().__init__(parameters, parameters.capacity / parameters.gamma, rows)

    def merits(self) -> list[int]:
        """Return keys that order the rows by value."""
        rows = self._rows
        return order_keys([row.value_top for row in rows], [row.value_bottom for row in rows])

    def weights(self) -> list[int]:
        """Return what each row adds to the rank of worse ones."""
        return [1] * len(self._rows)

    def is_tentative(self, row: Row, ahead: int) -> bool:
        """Tell whether the rank is within ⌊tB/γ⌋."""
        top, bottom = self._allowance(row)
        return ahead < top // bottom

    def reason(self, row: Row, ahead: int) -> str:
        """Return a `Rank` in JSON."""
        top, bottom = self._allowance(row)
        return f'{{"rank": {ahead + 1}, "cutoff": {top // bottom}}}'


class LengthsRule(_Rule):
    """Algorithm 3: rows rank by density, and each weighs its duration."""

    def __init__(self, parameters: LengthsInstance, rows: Sequence[Row]) -> None:
        super().__init__(parameters, parameters.alpha * parameters.capacity, rows)
        self._scale = lcm(*{row.duration_bottom for row in rows})

    def merits(self) -> list[int]:
        """Return keys that order the rows by value over duration."""
        return order_keys(
            [row.value_top * row.duration_bottom for row in self._rows],
            [row.value_bottom * row.duration_top for row in self._rows],
        )

    def weights(self) -> list[int]:
        """Return the durations over their common denominator."""
        return [row.duration_top * (self._scale // row.duration_bottom) for row in self._rows]

    def is_tentative(self, row: Row, ahead: int) -> bool:
        """Tell whether the denser rows last less than αtB together."""
        top, bottom = self._allowance(row)
        return ahead * bottom < top * self._scale

    def reason(self, row: Row, ahead: int) -> str:
        """Return a `Prefix` in JSON."""
        length, budget = format_ratio(ahead, self._scale), format_ratio(*self._allowance(row))
        return f'{{"length": "{length}", "budget": "{budget}"}}'
