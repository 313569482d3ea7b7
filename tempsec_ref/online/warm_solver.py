"""Guess the LP's prices in floats, with every number in a unit that suits it. It is not trusted."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from tempsec_ref.model.contracts import Contract
from tempsec_ref.model.numbers import Number
from tempsec_ref.online.sifted_program import SiftedProgram

_DRIFT = 64
"""How far a number may outgrow its unit before the model is rebuilt in larger units."""

_UNLIMITED = Fraction(10**15)


class WarmSolver:
    """Each solve starts from the basis of the last."""

    def __init__(self, resources: Sequence[str]) -> None:
        self._offers: list[Sequence[Contract]] = []
        self._sizes: list[int] = []
        self._value_unit = Fraction(0)
        self._units = dict.fromkeys(resources, Fraction(0))
        self._program = SiftedProgram(len(resources))

    def add(self, kind: int, offer: Sequence[Contract]) -> None:
        """Add an item. Kinds are numbered as they first appear."""
        if kind < len(self._offers):
            self._sizes[kind] += 1
            self._program.resize(kind, self._sizes[kind])
            return
        self._offers.append(offer)
        self._sizes.append(1)
        before = (self._value_unit, dict(self._units))
        for contract in offer:
            self._value_unit = _unit_for(contract.value, self._value_unit)
            for resource, amount in contract.demand:
                self._units[resource] = _unit_for(amount, self._units[resource])
        is_rescaled = before != (self._value_unit, self._units)
        if is_rescaled:
            self._program = SiftedProgram(len(self._units))
        for each in range(0 if is_rescaled else kind, kind + 1):
            self._add_kind(each)

    def prices(self, limits: Mapping[str, Number]) -> list[Fraction]:
        """Guess the price of each resource under these limits."""
        units = {name: unit or Fraction(1) for name, unit in self._units.items()}
        room = [float(min(limits[name] / unit, _UNLIMITED)) for name, unit in units.items()]
        guesses = zip(self._program.prices(np.array(room)).tolist(), units.values(), strict=True)
        return [Fraction(price) * self._value_unit / unit for price, unit in guesses]

    def _add_kind(self, kind: int) -> None:
        offer = self._offers[kind]
        values = [float(each.value / self._value_unit) if each.value else 0.0 for each in offer]
        demands = [
            [
                float(demand[name] / unit) if name in demand else 0.0
                for name, unit in self._units.items()
            ]
            for demand in (dict(each.demand) for each in offer)
        ]
        self._program.add(values, demands, self._sizes[kind])


def _unit_for(number: Number, unit: Fraction) -> Fraction:
    return Fraction(number) if number > unit * _DRIFT else unit
