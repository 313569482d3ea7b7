"""One HiGHS model that grows with the arrivals and guesses the LP's prices. It is not trusted."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import isfinite

import highspy
import numpy as np

from tempsec_ref.lp.highs import quiet_highs
from tempsec_ref.model.contracts import Contract
from tempsec_ref.model.numbers import Number

_DRIFT = 64
"""How far a number may outgrow its unit before the model is rebuilt in larger units."""

_UNLIMITED = Fraction(10**15)


class WarmSolver:
    """Each solve starts from the basis of the last."""

    def __init__(self, resources: Sequence[str]) -> None:
        self._row_of = {resource: row for row, resource in enumerate(resources)}
        self._offers: list[Sequence[Contract]] = []
        self._value_unit = Fraction(0)
        self._units = dict.fromkeys(resources, Fraction(0))
        self._sizes: list[int] = []
        self._places: list[tuple[int, int]] = []  # each kind's first column, and its own row
        self._highs = quiet_highs(presolve="off", simplex_scale_strategy=0)
        self._build()

    def add(self, kind: int, offer: Sequence[Contract]) -> None:
        """Add an item. Kinds are numbered as they first appear, and each has one set of columns."""
        if kind < len(self._offers):
            self._sizes[kind] += 1
            self._widen(kind)
            return
        self._offers.append(offer)
        self._sizes.append(1)
        before = (self._value_unit, dict(self._units))
        for contract in offer:
            self._value_unit = _unit_for(contract.value, self._value_unit)
            for resource, amount in contract.demand:
                self._units[resource] = _unit_for(amount, self._units[resource])
        if before == (self._value_unit, self._units):
            self._add_columns(kind)
        else:
            self._build()

    def prices(self, limits: Mapping[str, Number]) -> list[Fraction]:
        """Guess the price of each resource under these limits."""
        for resource, row in self._row_of.items():
            limit = min(limits[resource] / (self._units[resource] or Fraction(1)), _UNLIMITED)
            self._highs.changeRowBounds(row, -highspy.kHighsInf, float(limit))
        self._highs.run()
        duals = self._highs.getSolution().row_dual or [0.0] * len(self._units)
        return [
            Fraction(-dual) * self._value_unit / unit
            if unit and isfinite(dual) and dual < 0
            else Fraction(0)
            for unit, dual in zip(self._units.values(), duals, strict=False)
        ]

    def _build(self) -> None:
        self._highs.clearModel()
        self._places.clear()
        for _ in self._row_of:
            self._highs.addRow(-highspy.kHighsInf, 0, 0, np.zeros(0, np.int32), np.zeros(0))
        for kind in range(len(self._offers)):
            self._add_columns(kind)

    def _add_columns(self, kind: int) -> None:
        highs, offer, size = self._highs, self._offers[kind], self._sizes[kind]
        first = highs.getNumCol()
        self._places.append((first, highs.getNumRow()))
        for contract in offer:
            rows = np.array([self._row_of[name] for name, _ in contract.demand], np.int32)
            amounts = [float(amount / self._units[name]) for name, amount in contract.demand]
            cost = -float(contract.value / self._value_unit) if contract.value else 0.0
            highs.addCol(cost, 0, size, len(rows), rows, np.array(amounts))
        if len(offer) > 1:
            columns = np.arange(first, first + len(offer), dtype=np.int32)
            highs.addRow(-highspy.kHighsInf, size, len(offer), columns, np.ones(len(offer)))

    def _widen(self, kind: int) -> None:
        (first, row), options, size = self._places[kind], len(self._offers[kind]), self._sizes[kind]
        for column in range(first, first + options):
            self._highs.changeColBounds(column, 0, size)
        if options > 1:
            self._highs.changeRowBounds(row, -highspy.kHighsInf, size)


def _unit_for(number: Number, unit: Fraction) -> Fraction:
    return Fraction(number) if number > unit * _DRIFT else unit
