"""The way from a solver to Algorithm 2, which leads through the proved checker."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from tempsec_ref.model.errors import UnfinishedError
from tempsec_ref.model.number_fields import StoredNumber
from tempsec_ref.proved.checkers.lp import Certificate, find_flaws
from tempsec_ref.proved.checkers.program import (
    Program,
    offers_in_tie_order,
    packing_program,
    shares_by_contract,
)
from tempsec_ref.proved.contracts import Contract, Number, Request, Setting

Prover = Callable[[Program], Certificate]
"""Returns the one optimum of an LP, with a certificate that has passed the checker."""


@dataclass(frozen=True, slots=True)
class StoredCertificate(Certificate):
    """A solution and its proof. Row i costs `prices[i]` + Σ c·δ^(j+1) over (j, c) in `ties[i]`."""

    # These types tell pydantic how to read and write the numbers.
    solution: tuple[StoredNumber, ...]
    prices: tuple[StoredNumber, ...]
    ties: tuple[tuple[tuple[int, StoredNumber], ...], ...]


def find_flaw(program: Program, certificate: Certificate) -> str | None:
    """Return None if the certificate proves the one optimum, and otherwise what is wrong."""
    return next((words.format(number) for words, number in find_flaws(program, certificate)), None)


def checked(program: Program, certificate: StoredCertificate) -> StoredCertificate:
    """Return the certificate of one of our own solvers, once it has passed."""
    if flaw := find_flaw(program, certificate):
        raise UnfinishedError(f"An LP answer failed its exact check: {flaw}. Please report this.")
    return certificate


def solve_by(
    prove: Prover, setting: Setting, seen: Sequence[Request], limits: Mapping[str, Number]
) -> Mapping[Contract, Number]:
    """Return each contract's x. With its first two arguments given, this is a `Solver`."""
    offers = offers_in_tie_order(seen)
    return shares_by_contract(offers, prove(packing_program(offers, limits, setting)).solution)
