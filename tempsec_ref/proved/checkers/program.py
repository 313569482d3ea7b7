"""Algorithm 2's LP: how it is made from items, and how its solution leads back to them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from tempsec_ref.proved.contracts import Contract, Demand, Number, Offers, Request, Setting

Sparse = Sequence[tuple[int, Number]]
"""The entries of a vector that are not zero, as pairs of index and number."""


@dataclass(frozen=True, slots=True)
class Program:
    """Maximise `values`·x subject to Ax ≤ `limits` and 0 ≤ x ≤ 1, where A has these `columns`."""

    values: Sequence[Number]
    columns: Sequence[Sparse]
    limits: Sequence[Number]


def tie_order(request: Request) -> tuple[int, str]:
    """Return the key that orders items when the LP has several optimal solutions."""
    return request.tiebreak, request.id


def offers_in_tie_order(requests: Sequence[Request]) -> Offers:
    """Put the items in the order of the LP's columns."""
    return [request.contracts for request in sorted(requests, key=tie_order)]


def counted_demand(contract: Contract, setting: Setting) -> Demand:
    """Return a contract's entries in the LP: its demand, for a capacity times duration/γ."""
    if contract.duration == setting.gamma:
        return contract.demand
    share = Fraction(contract.duration, setting.gamma)
    return tuple(
        (name, amount if name in setting.budgets else amount * share)
        for name, amount in contract.demand
    )


def packing_program(offers: Offers, limits: Mapping[str, Number], setting: Setting) -> Program:
    """Make a column of each contract, in the order given.

    The rows are the resources by name, then "at most one" for each item with several options.
    """
    names = sorted([name for name, _ in limits.items()])
    choices = [offer for offer in offers if len(offer) > 1]
    row_of = {name: row for row, name in enumerate(names)}
    choice_row_of = {
        contract: len(names) + place for place, offer in enumerate(choices) for contract in offer
    }
    contracts = [contract for offer in offers for contract in offer]
    columns = [
        (
            *[(row_of[name], amount) for name, amount in counted_demand(contract, setting)],
            *([(choice_row_of[contract], 1)] if contract in choice_row_of else []),
        )
        for contract in contracts
    ]
    sizes = (*[limits[name] for name in names], *[1 for _ in choices])
    return Program([contract.value for contract in contracts], columns, sizes)


def shares_by_contract(offers: Offers, solution: Sequence[Number]) -> Mapping[Contract, Number]:
    """Return the x that a solution of `packing_program` gives each contract."""
    contracts = [contract for offer in offers for contract in offer]
    return {contract: solution[column] for column, contract in enumerate(contracts)}
