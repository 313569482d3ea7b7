"""A packing LP, and how one is made from items."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from tempsec_ref.model.numbers import Number
from tempsec_ref.proved.contracts import Contract, Request, Setting

Sparse = tuple[tuple[int, Number], ...]
"""The entries of a vector that are not zero, as pairs of index and number."""


@dataclass(frozen=True, slots=True)
class Program:
    """Maximise `values`·x subject to Ax ≤ `limits` and 0 ≤ x ≤ 1. Nothing is negative."""

    values: tuple[Number, ...]
    columns: tuple[Sparse, ...]
    limits: tuple[Number, ...]


def tie_order(request: Request) -> tuple[int, str]:
    """Return the key that orders items when the LP has several optimal solutions."""
    return request.tiebreak, request.id


def prorated(contract: Contract, setting: Setting) -> Contract:
    """Return a contract as the LP counts it: its demand for a capacity times duration/γ."""
    if contract.duration == setting.gamma:
        return contract
    share = Fraction(contract.duration, setting.gamma)
    demand = tuple(
        (name, amount if name in setting.budgets else amount * share)
        for name, amount in contract.demand
    )
    return replace(contract, demand=demand)


def packing_program(offers: Sequence[Sequence[Contract]], limits: Mapping[str, Number]) -> Program:
    """Make a column of each contract, in the order given.

    The rows are the resources by name, then "at most one" for each item with several options.
    """
    row_of = {name: row for row, name in enumerate(sorted(limits))}
    sizes = [limits[name] for name in row_of]
    columns = []
    for offer in offers:
        at_most_one = ((len(sizes), 1),) if len(offer) > 1 else ()
        sizes.extend(size for _, size in at_most_one)
        for contract in offer:
            demand = tuple((row_of[name], amount) for name, amount in contract.demand)
            columns.append(demand + at_most_one)
    values = tuple(contract.value for offer in offers for contract in offer)
    return Program(values, tuple(columns), tuple(sizes))
