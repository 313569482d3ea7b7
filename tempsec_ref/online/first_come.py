"""The baseline that the paper's algorithms are compared with."""

from collections.abc import Iterable, Sequence

from tempsec_ref.online.ledger import Ledger
from tempsec_ref.proved.contracts import Contract, Setting


def serve_in_order(offers: Iterable[Sequence[Contract]], setting: Setting) -> list[Contract]:
    """Accept every item that fits, in its most valuable option that does."""
    ledger = Ledger(setting)
    taken = []
    for offer in offers:
        if fitting := [contract for contract in offer if ledger.blocker(contract) is None]:
            taken.append(max(fitting, key=lambda contract: contract.value))
            ledger.admit(taken[-1])
    return taken
